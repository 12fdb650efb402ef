"""Questions that are answered by choosing a statement or a formula."""

from dataclasses import dataclass, replace
from random import Random

from quizapp.maths.prose import prose
from quizapp.maths.tree import Step, to_text
from quizapp.questions.language.algebra.evaluation import same
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.algebra.setting import set_out
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import FOR_CHECKS, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Option
from quizapp.questions.schema import CaseShape, ChoiceShape
from quizapp.questions.sentences import Extras, write_sentence
from quizapp.questions.values import ValueSet
from quizapp.questions.working import optional

USUAL_COUNT = 4
MAX_COUNT = 6


class Alternative:
    """One entry of a template's `choices`: a statement or a formula, which may be right or wrong."""

    def __init__(self, name: str, shape: ChoiceShape, shared: dict[str, Phrase], value_set: ValueSet) -> None:
        place = f"choices.{name}"
        if (shape.say is None) == (shape.formula is None):
            raise TemplateError(f"{place}: give either say or formula")
        self.name = name
        self.mistakes = {
            mistake: Expression(named.when, FOR_VALUES, f"{place}.mistake")
            for mistake, named in shape.mistake.items()
        }
        self.sentences = {
            mistake: Phrase(named.say, f"{place}.mistake.say") if named.say else shared[mistake]
            for mistake, named in shape.mistake.items()
            if named.say or mistake in shared
        }
        self._extras = Extras(self.sentences.values(), value_set, set())
        self.say = None if shape.say is None else Phrase(shape.say, f"{place}.say")
        self.why = None if shape.why is None else Phrase(shape.why, f"{place}.why")
        self.formula = optional(shape.formula, f"{place}.formula")
        self.when = optional(shape.when, f"{place}.when")
        self.right = Expression(shape.right, FOR_VALUES, f"{place}.right")
        self.check = None if shape.check is None else Expression(shape.check, FOR_CHECKS, f"{place}.check")

    def parts(self) -> list[Expression | Phrase]:
        own = (self.say, self.why, self.formula, self.when, self.right, self.check)
        return [part for part in (*own, *self.mistakes.values()) if part]

    def as_answer(self, values: Values) -> Notation | str:
        """What `answer` is in a check: its written mathematics if it has any, and otherwise its name."""
        written = self.formula and self.formula(values)
        return written if type(written) is Notation else self.name

    def option(self, values: Values, looks: Looks, shown: set[str], correct: bool) -> Option:
        mistake = (
            None if correct else next((name for name, fits in self.mistakes.items() if fits(values)), None)
        )
        if self.formula is None:
            assert self.say is not None
            return Option(self.say.write(values, looks), None, correct, mistake)
        if type(written := self.formula(values)) is Notation:
            formula = set_out(written, looks.units, looks.letters)
            return Option(prose(formula), None, correct, mistake, formula)
        letters = {name: letter for name, letter in looks.letters.items() if name not in shown}
        formula = Display(self.formula, looks.units, letters).show(values)
        return Option(to_text(formula), None, correct, mistake, formula)

    def worded(self, option: Option, key: str, values: Values, looks: Looks, shown: set[str]) -> Option:
        """The option with its mistake's sentence, if it has one."""
        sentence = self.sentences.get(option.mistake or "")
        if sentence is None:
            return option
        with at(f"choices.{self.name}"):
            # A letter stands for a number that the student never sees.
            numbers = [
                gap.expression for gap in sentence.gaps if not gap.expression.source.startswith("maths(")
            ]
            for name in sorted(
                {name for each in numbers for name in each.names} & looks.letters.keys() - shown
            ):
                raise TemplateError(f"{sentence.place}: “{name}” is not in the question's text")
            values = self._extras.added_to(values)
            values["answer"] = key
            values.setdefault("yours", option.text)
            if self.why:
                values.setdefault("why", self.why)
            return replace(option, sentence=write_sentence(sentence, values, looks))


def alternatives(shape: CaseShape, value_set: ValueSet) -> list[Alternative]:
    """An entry of `mistakes` with no formula is the sentence for every choice that names that mistake."""
    shared = {
        name: Phrase(mistake.say, f"mistakes.{name}.say")
        for name, mistake in shape.mistakes.items()
        if mistake.formula is None and mistake.say and shape.choices
    }
    return [Alternative(name, choice, shared, value_set) for name, choice in shape.choices.items()]


@dataclass(frozen=True, slots=True)
class Deal:
    """The alternatives that one question offers."""

    right: Notation | str
    options: tuple[Option, ...]
    offered: tuple[Alternative, ...]  # one for each option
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
    wrong = [choice for choice in available if choice not in rights]
    key = right.as_answer(values)
    if isinstance(key, Notation):
        # Of them all, dealt or not, so that the numbers of a seed do not depend on the count.
        _refuse_another_key(key, wrong, values)
        if len({choice.option(values, looks, shown, False).text for choice in wrong}) < len(wrong):
            raise UnusableError("choices: two of them read the same")
    if not fixed:
        random.shuffle(wrong)
        available = [right, *wrong[: (count or USUAL_COUNT) - 1]]
        random.shuffle(available)
    options = tuple(choice.option(values, looks, shown, choice is right) for choice in available)
    if len({option.text for option in options}) < max(len(options), 2):
        raise UnusableError("choices: two of them read the same, or none is wrong")
    explained = sorted(available, key=lambda choice: choice is right)
    reasons = tuple(Step(choice.why.write(values, looks)) for choice in explained if choice.why)
    return Deal(key, options, tuple(available), reasons)


def _refuse_another_key(key: Notation, wrong: list[Alternative], values: Values) -> None:
    for choice in wrong:
        with at(f"choices.{choice.name}"):
            if isinstance(written := choice.as_answer(values), Notation) and same(written, key):
                raise UnusableError("it is the key in another form")
