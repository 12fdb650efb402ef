"""Questions that are answered by choosing a statement or a formula."""

from dataclasses import dataclass
from random import Random

from quizapp.maths.tree import Step, to_text
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import FOR_CHECKS, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Option
from quizapp.questions.schema import ChoiceShape
from quizapp.questions.working import optional

USUAL_COUNT = 4
MAX_COUNT = 6


class Alternative:
    """One entry of a template's `choices`: a statement or a formula, which may be right or wrong."""

    def __init__(self, name: str, shape: ChoiceShape) -> None:
        place = f"choices.{name}"
        if (shape.say is None) == (shape.formula is None):
            raise TemplateError(f"{place}: give either say or formula")
        self.name = name
        self.mistakes = {
            mistake: Expression(condition, FOR_VALUES, f"{place}.mistake")
            for mistake, condition in shape.mistake.items()
        }
        self.say = None if shape.say is None else Phrase(shape.say, f"{place}.say")
        self.why = None if shape.why is None else Phrase(shape.why, f"{place}.why")
        self.formula = optional(shape.formula, f"{place}.formula")
        self.when = optional(shape.when, f"{place}.when")
        self.right = Expression(shape.right, FOR_VALUES, f"{place}.right")
        self.check = None if shape.check is None else Expression(shape.check, FOR_CHECKS, f"{place}.check")

    def parts(self) -> list[Expression | Phrase]:
        own = (self.say, self.why, self.formula, self.when, self.right, self.check)
        return [part for part in (*own, *self.mistakes.values()) if part]

    def option(self, values: Values, looks: Looks, shown: set[str], correct: bool) -> Option:
        mistake = (
            None if correct else next((name for name, fits in self.mistakes.items() if fits(values)), None)
        )
        if self.formula is None:
            assert self.say is not None
            return Option(self.say.write(values, looks), None, correct, mistake)
        self.formula(values)
        letters = {name: letter for name, letter in looks.letters.items() if name not in shown}
        formula = Display(self.formula, looks.units, letters).show(values)
        return Option(to_text(formula), None, correct, mistake, formula)


@dataclass(frozen=True, slots=True)
class Deal:
    """The alternatives that one question offers."""

    right: str
    options: tuple[Option, ...]
    reasons: tuple[Step, ...]


def deal(
    choices: list[Alternative],
    fixed: bool,
    count: int,
    values: Values,
    looks: Looks,
    shown: set[str],
    random: Random,
) -> Deal:
    """Fixed choices all appear, in order. Otherwise one right choice is dealt among wrong ones."""
    available = [choice for choice in choices if choice.when is None or choice.when(values)]
    rights = [choice for choice in available if choice.right(values)]
    if not rights or (fixed and len(rights) > 1):
        raise UnusableError(f"choices: {len(rights)} are right, and exactly one must be")
    right = random.choice(rights)
    if not fixed:
        wrong = [choice for choice in available if choice not in rights]
        random.shuffle(wrong)
        available = [right, *wrong[: (count or USUAL_COUNT) - 1]]
        random.shuffle(available)
    options = tuple(choice.option(values, looks, shown, choice is right) for choice in available)
    if len({option.text for option in options}) < max(len(options), 2):
        raise UnusableError("choices: two of them read the same, or none is wrong")
    explained = sorted(available, key=lambda choice: choice is right)
    reasons = tuple(Step(choice.why.write(values, looks)) for choice in explained if choice.why)
    return Deal(right.name, options, reasons)
