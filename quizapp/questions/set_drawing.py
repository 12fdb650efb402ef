"""Drawing one set: its stimulus, then each of its questions in turn."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from quizapp.errors import QuizError
from quizapp.questions.case import Case
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at, placed
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.presenting import givens_of
from quizapp.questions.question import Question, Value
from quizapp.questions.set_plans import SetPlan
from quizapp.questions.stimulus import Stimulus

MAX_DRAWS = 400
# An ask that does not suit the stimulus after this many draws gives way to the next.
DRAWS_AN_ASK = 30
_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class Draw:
    """A question with what went into it, for the checks."""

    question: Question
    case: Case
    values: Values
    shown: set[str]
    refusals: list[str]  # why each earlier draw was thrown away
    flaws: list[str]  # why any of the feedback that the template asks for was left out


@dataclass(frozen=True, slots=True)
class Presented:
    """A set's stimulus, with the values behind it."""

    stimulus: Stimulus | None
    values: Values
    shown: set[str]
    givens: dict[str, Value]


# Makes the question of one part from an ask's values, or raises UnusableError.
Make = Callable[[Case, Phrase, Values, Presented, int], Draw]


def draw_parts(plan: SetPlan, size: int, random: Random, make: Make) -> Iterator[Draw]:
    """A part depends on those before it and never on those after, so a caller may stop at any one.

    The stimulus cannot be drawn again for the sake of a later part. So if too few asks suit it, one comes a
    second time with other numbers, which `templates check` reports.
    """
    refusals: list[str] = []
    presented = _present(plan, random, refusals)
    earlier: list[Draw] = []
    for number in random.sample(range(len(plan.asks)), len(plan.asks)) * _ROUNDS:
        case = plan.case(number)
        drawn = _ask(case, random.choice(case.wordings), presented, earlier, random, make, refusals)
        if drawn:
            yield drawn
            earlier.append(drawn)
            refusals = []
            if len(earlier) == size:
                return
    raise TemplateError(f"{plan.place}: too few asks suit the stimulus; {commonest(refusals)}")


def draw_ask(plan: SetPlan, case: Case, wording: Phrase, random: Random, make: Make) -> Draw:
    """One wording of one ask, on the first stimulus that it suits."""
    refusals: list[str] = []
    while len(refusals) < MAX_DRAWS:
        if drawn := _ask(case, wording, _present(plan, random, refusals), [], random, make, refusals):
            return drawn
    raise TemplateError(f"{case.place}: no usable numbers in {MAX_DRAWS} draws; {commonest(refusals)}")


def commonest(refusals: list[str]) -> str:
    return f"the commonest cause is {Counter(refusals).most_common(1)[0][0]}"


def _present(plan: SetPlan, random: Random, refusals: list[str]) -> Presented:
    common, values = plan.common, Values()
    with at(plan.place):
        for _ in range(MAX_DRAWS):
            try:
                common.recipe.draw(values, random)
                shown: set[str] = set()
                stimulus = common.stimulus.present(values, shown, random)
                return Presented(stimulus, values, shown, givens_of(shown, values, common.value_set.looks))
            except UnusableError as refusal:
                refusals.append(str(refusal))
                values.check_time()
                values.clear()
        raise TemplateError(f"no usable numbers in {MAX_DRAWS} draws; {commonest(refusals)}")


def _ask(
    case: Case,
    wording: Phrase,
    presented: Presented,
    earlier: list[Draw],
    random: Random,
    make: Make,
    refusals: list[str],
) -> Draw | None:
    deadline = Values().deadline
    for _ in range(DRAWS_AN_ASK):
        values = Values(deadline)
        values.update(presented.values)
        try:
            values.check_time()
            case.plan.draw(values, random)
            taken = (other.case.about(other.values) for other in earlier if other.case.about)
            if case.about and case.about(values) in taken:
                raise UnusableError("about: another question of the set is about the same")
            drawn = make(case, wording, values, presented, len(earlier) + 1)
            if any(gives_away(other.question, drawn.question, presented.givens) for other in earlier):
                raise UnusableError("another question of the set gives its key away")
        except UnusableError as refusal:
            refusals.append(str(refusal))
        except QuizError as error:
            raise placed(case.place, error) from error
        else:
            drawn.refusals.extend(refusals)
            return drawn
    return None


def gives_away(earlier: Question, later: Question, common: dict[str, Value]) -> bool:
    """Whether either's own words hold the other's key, or the earlier solution reaches the later key."""

    def told(question: Question) -> list[Value]:
        return [value for name, value in question.givens.items() if name not in common]

    if later.answer.value is None:
        return later.wording == earlier.wording
    reached = [step.value for step in earlier.steps + earlier.shortcut]
    return later.answer.value in (earlier.answer.value, *reached, *told(earlier)) or (
        earlier.answer.value in told(later)
    )
