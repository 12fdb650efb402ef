"""A worked solution turned into small questions, one for each step that has a result."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd
from random import Random

from quizapp.maths.rounding import decimal_places, round_half_up
from quizapp.maths.tree import Step, to_text
from quizapp.maths.units import UNITS
from quizapp.questions.grading import Grade, grade_option, grade_step, grade_typed
from quizapp.questions.hints import hint_count, hints
from quizapp.questions.language.figures import as_answer, in_words, is_printable, surd_in
from quizapp.questions.language.limits import UnusableError
from quizapp.questions.options import Bounds, build_options, natural_floor
from quizapp.questions.question import CHOICE, Answer, Option, Question
from quizapp.questions.withholding import is_rounded, numbers_in, reaches_answer, result_of, states, with_gap

PICKS = 4
_LARGEST_TYPED_TERM = 100
_MOST_TYPED_DECIMALS = 4
# Sentences use these for their own ends, as in "a year has 12 months" and "take away the 1".
_COMMON_NUMBERS = ("1", "2", "12", "60", "100", "365", "1000")
_PLAIN_SAY = "Work this out."
_ANSWER_SAY = "Now find the answer."
_CHOOSE_SAY = "Now choose the answer."


@dataclass(frozen=True, slots=True)
class GuidedStep:
    place: int  # in `Question.steps`; past their end for an answer that none of them works out
    lead: tuple[Step, ...]  # the steps just before it that are only read, such as an equation
    asked: Step  # its sentence, and its working without the result
    solved: Step
    answer: Answer
    final: bool  # it asks for the question's own answer


def guided_steps(question: Question) -> list[GuidedStep]:
    """Never empty: the last asks for the answer. Only `solved` and `answer` hold a result."""
    steps, found = _steps_before_answer(question), []
    lead: list[Step] = []
    for place, step in enumerate(steps):
        say, gap = _safe_say(question, place), with_gap(step)
        if step.value is None or step.unit is None:
            working = None if reaches_answer(step, question) else step.working
            lead += [step.asking(say, working)] if say or working else []
        elif say or gap:
            answer = Answer(step.value, step.unit, result_of(step))
            found.append(
                GuidedStep(place, tuple(lead), step.asking(say or _PLAIN_SAY, gap), step, answer, False)
            )
            lead = []
    if question.answer.unit == CHOICE or not question.steps:
        say = _CHOOSE_SAY if question.options else _ANSWER_SAY
        place, asked, solved = len(question.steps), Step(say), Step(say)
    else:
        place, solved = len(steps), question.steps[-1]
        asked = solved.asking(_safe_say(question, place) or _ANSWER_SAY, with_gap(solved))
    return [*found, GuidedStep(place, tuple(lead), asked, solved, question.answer, True)]


def picks(question: Question, step: GuidedStep, missed: bool) -> tuple[Option, ...]:
    """The options to offer, the same each time. With none, the result is typed."""
    if step.final and question.options:
        return question.options
    if not missed and (step.final or _is_easy_to_type(step)):
        return ()
    answer = step.answer if step.final else _as_shown(step.answer)
    assert answer.value is not None
    floor = natural_floor(answer.value, answer.unit)
    bounds = Bounds(floor, None, any_sign=floor is None and not UNITS[answer.unit].signed)
    random = Random(f"{question.template}/{question.seed}/{step.place}")
    key = answer.value
    if answer.unit == "fraction" and isinstance(key, Fraction) and key > 0 and not surd_in(key):
        return _over_the_same_bottom(key, random)
    try:
        return build_options(answer, question.traps if step.final else (), bounds, PICKS, random)
    except UnusableError:
        return ()


def grade_try(question: Question, step: GuidedStep, missed: bool, option: int | None, typed: str) -> Grade:
    if offered := picks(question, step, missed):
        grade = grade_option(replace(question, options=offered), -1 if option is None else option)
    else:
        grade = grade_typed(question, typed) if step.final else grade_step(question, step.place, typed)
    # A student who was given the right working did not use a wrong method, whatever number they reached.
    return replace(grade, mistake=None) if step.asked.working else grade


def mistake_in_words(question: Question, mistake: str | None, option: int | None) -> str:
    """For a student who may try again. A sentence about a choice often says which one is right."""
    trap = question.trap(mistake, option if question.options else None)
    if trap is None:
        return ""
    telling = question.answer.unit == CHOICE or _gives_away(trap.feedback, question.answer.text, set())
    return trap.explanation if telling else trap.feedback


def reasons_for_a_second_try(question: Question) -> list[Step]:
    """A choice has no working to follow, so a miss earns the hints that its steps kept back."""
    return hints(question)[len(_steps_before_answer(question)) :] if question.answer.unit == CHOICE else []


def _steps_before_answer(question: Question) -> tuple[Step, ...]:
    if question.answer.unit != CHOICE:
        return question.steps[:-1]
    if question.hints is not None:
        return question.steps[: question.hints]
    # After its sums, a choice's steps pass judgement on the options.
    sums = [place for place, step in enumerate(question.steps, start=1) if step.value is not None]
    return question.steps[: max(sums, default=min(1, hint_count(question)))]


def _safe_say(question: Question, place: int) -> str:
    """The step's sentence, or nothing if it states a result that is still to be asked for."""
    step, later = question.steps[place], question.steps[place:]
    if question.hints is not None and place >= question.hints:
        return ""
    in_view = [question.text, *(to_text(each.working) for each in question.steps[:place] if each.working)]
    if gap := with_gap(step):
        in_view.append(to_text(gap))
    known = {*_COMMON_NUMBERS, *numbers_in(" ".join(in_view))}
    results = [result_of(each) for each in later if each.value is not None]
    if question.answer.unit != CHOICE:
        results.append(question.answer.text)
    return "" if any(_gives_away(step.say, result, known) for result in results) else step.say


def _gives_away(text: str, result: str, known: set[str]) -> bool:
    """A number that the student has before them already tells nothing by being repeated."""
    wanted, found = numbers_in(result), numbers_in(text)
    if not wanted:
        return states(text, result)
    return not known.issuperset(wanted) and any(
        found[start : start + len(wanted)] == wanted for start in range(len(found))
    )


def _is_easy_to_type(step: GuidedStep) -> bool:
    value, unit = step.answer.value, step.answer.unit
    if not isinstance(value, Fraction) or value < 0 or UNITS[unit].signed or is_rounded(step.solved):
        return False
    if surd := surd_in(value):
        return len(surd.terms) == 1
    if unit in ("fraction", "ratio"):
        return max(value.numerator, value.denominator) <= _LARGEST_TYPED_TERM
    return decimal_places(value) in range(_MOST_TYPED_DECIMALS + 1)


def _as_shown(answer: Answer) -> Answer:
    """The other options are modelled on the result as the working prints it, which may be rounded."""
    value, unit = answer.value, answer.unit
    assert value is not None
    if isinstance(value, tuple) or is_printable(value, unit):
        return replace(answer, text=in_words(value, unit))
    places = len(numbers_in(answer.text)[0].partition(".")[2])
    unit = "number" if unit in ("fraction", "ratio") else unit
    return Answer(round_half_up(value, places), unit, as_answer(value, unit, places), places)


def _over_the_same_bottom(key: Fraction, random: Random) -> tuple[Option, ...]:
    """Beside 9261/8000, nobody would take 7438/9127 for a power of 21/20."""
    top, bottom = key.as_integer_ratio()
    stride = 10 ** max(len(str(top)) - 2, 0)
    tops = [top + stride * away for away in range(-12, 25) if top + stride * away > 0]
    alike = sorted(tops, key=lambda each: (each != top and gcd(each, bottom) > 1, abs(each - top)))[
        : 2 * PICKS
    ]
    alike.sort()
    # The key's rank is drawn, so that it is not always the middle one.
    first = max(min(alike.index(top) - random.randrange(PICKS), len(alike) - PICKS), 0)
    values = [Fraction(each, bottom) for each in alike[first : first + PICKS]]
    return tuple(Option(in_words(value, "fraction"), value, value == key) for value in values)
