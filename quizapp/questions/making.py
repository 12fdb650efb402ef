"""From one draw of a template's values to a question, with its key, steps, traps and options."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from quizapp.maths.prose import prose
from quizapp.maths.rounding import round_half_up
from quizapp.maths.surd_writing import common_factor
from quizapp.maths.surds import Surd, as_fraction
from quizapp.maths.tree import Step
from quizapp.questions.case import Case
from quizapp.questions.choices import Deal, deal
from quizapp.questions.counted_options import chance_options, product_options
from quizapp.questions.direction import Direction, direction_in
from quizapp.questions.language.figures import as_answer, as_held, in_words, is_clean, surd_in
from quizapp.questions.language.limits import TemplateError, UnusableError, Values
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.listed_options import listed_options
from quizapp.questions.options import Bounds, build_options, natural_floor
from quizapp.questions.presenting import givens_of
from quizapp.questions.question import CHOICE, Answer, Option, Question, Trap, Value
from quizapp.questions.set_drawing import Draw as Draw
from quizapp.questions.set_drawing import Presented
from quizapp.questions.template import Template
from quizapp.questions.traps import Solved
from quizapp.questions.working import Route, Worked, ending_in, is_value

_PERCENTS = ("percent", "profit", "change")
_FAMILIAR_RATES = {Fraction(25, 4), Fraction(25, 3), Fraction(50, 3), Fraction(100, 3), Fraction(200, 3)}


@dataclass(slots=True)
class Making:
    """Turns one draw of values into a question, or finds it unusable."""

    template: Template
    case: Case
    level: int
    values: Values
    shown: set[str]
    flaws: list[str]
    presented: Presented | None = None  # for a question of a set

    def make(
        self, wording: Phrase, seed: int, count: int, random: Random, part: int | None = None
    ) -> Question:
        template, case, values = self.template, self.case, self.values
        answer = None if case.choices else self._answer()
        text = wording.write(values, case.looks, self.shown)
        presented = self.presented
        stimulus = presented.stimulus if presented else case.stimulus.present(values, self.shown, random)
        if case.figure:
            stimulus = case.figure.above_question(stimulus, values, self.shown)
        givens = self._givens()
        self.shown |= case.named
        options: tuple[Option, ...] = ()
        if answer is None:
            dealt = deal(case.choices, case.fixed_choices, count, values, case.looks, self.shown, random)
            values["answer"], options = dealt.right, dealt.options
            answer = Answer(None, CHOICE, next(option.text for option in options if option.correct))
            shortcut = case.shortcut.work(values.copy(), self._visible()).steps
            steps = self._illustrated(case.steps.work(values, self._visible()).steps + dealt.reasons)
            options = tuple(self._worded(dealt, answer.text))
            traps = [self._trap(name) for name in dict.fromkeys(o.mistake for o in options if o.mistake)]
        else:
            shortcut = self._route(case.shortcut, values.copy(), answer).steps if case.shortcut.lines else ()
            worked = self._route(case.steps, values, answer)
            steps = worked.steps
            values["answer"] = values[case.answer]
            answer = replace(answer, direction=self._direction(text))
            traps = self._traps(answer, worked)
            bounds = self._bounds(answer)
            steps = self._illustrated(steps)
            if case.among is not None:
                options = listed_options(answer, traps, case.among(values), count, random)
            elif case.out_of is not None:
                options = chance_options(answer, traps, case.out_of.number(values), count, random)
            elif case.products:
                options = product_options(answer, traps, count, random)
            elif count:
                options = build_options(answer, traps, bounds, count, random)
        return Question(
            template=template.id,
            content_hash=template.content_hash,
            title=template.title,
            topic=template.topic,
            skill=template.skill,
            level=self.level,
            seed=seed,
            text=prose(stimulus.in_words, "\n", text) if stimulus else text,
            stimulus=stimulus,
            stem=text if stimulus else None,
            part=part,
            givens=givens,
            answer=answer,
            options=options,
            steps=steps,
            shortcut=shortcut,
            table=case.table.fill(values, case.looks) if case.table else None,
            traps=tuple(traps),
        )

    def _illustrated(self, steps: tuple[Step, ...]) -> tuple[Step, ...]:
        figure, route = self.case.figure, self.case.steps
        return (
            figure.in_solution(steps, self.values, route.looks, self.shown, route.results)
            if figure
            else steps
        )

    def _visible(self) -> set[str]:
        """Numbers may stand in the choices, so their steps are denied only the values with letters."""
        return self.shown | (self.case.looks.units.keys() - self.case.looks.letters.keys())

    def _answer(self) -> Answer:
        case = self.case
        key = self.values[case.answer]
        if not is_value(key) or (
            isinstance(key, tuple) and (case.unit != "ratio" or case.places is not None)
        ):
            raise TemplateError(f"answer: “{case.answer}” is not a quantity in the unit {case.unit}")
        key = as_fraction(key) if type(key) is Surd else key
        if case.places is not None:
            key = round_half_up(key, case.places)
        elif not is_clean(key, case.unit):
            raise UnusableError("answer: it is not clean")
        if (
            self.level == 1
            and not _is_easy(key, case.unit)
            and "not_whole" not in self.template.shape.exceptions
        ):
            raise UnusableError("answer: it is not whole at level 1")
        any_sign = case.any_sign or case.unit in ("percent", "money-profit")
        if not any_sign and natural_floor(key, case.unit) is None:
            raise UnusableError("answer: it is not above zero")
        return Answer(key, case.unit, as_answer(key, case.unit, case.places), case.places)

    def _direction(self, text: str) -> Direction:
        stated = self.case.directions
        if not stated:
            return direction_in(text, self.case.unit)
        return next((direction for direction, holds in stated.items() if holds(self.values)), "up")

    def _givens(self) -> dict[str, Value]:
        before, givens = (self.presented.shown, self.presented.givens) if self.presented else (set(), {})
        givens = givens | givens_of(self.shown - before, self.values, self.case.looks)
        if self.case.answer in givens:
            raise TemplateError("ask: the text shows the answer")
        return givens

    def _route(self, route: Route, values: Values, answer: Answer) -> Worked:
        """Works the steps, which must end at the key. A shortcut may be words alone."""
        worked = route.work(values, self.shown)
        result = worked.result and as_held(worked.result)
        field = "steps" if route is self.case.steps else "shortcut"
        if result is None:
            if field == "steps":
                raise TemplateError("steps: the last one must work out the answer")
            return worked
        if answer.places is not None and isinstance(result, Fraction):
            if round_half_up(result, answer.places) != answer.value:
                raise UnusableError(f"{field}: working from the text rounds to another key")
            return replace(worked, steps=ending_in(worked.steps, answer.text))
        if result != answer.value:
            reached = in_words(result, answer.unit)
            raise TemplateError(f"{field}: they reach {reached}, but the answer is {answer.text}")
        return worked

    def _traps(self, answer: Answer, worked: Worked) -> list[Trap]:
        looks = self.case.steps.looks
        looks = replace(looks, units={"answer": answer.unit, "yours": answer.unit} | looks.units)
        solved = Solved(self.values, looks, answer.unit, worked.steps, worked.lines)
        traps: list[Trap] = []
        for mistake in self.case.mistakes:
            if mistake.when is not None and not mistake.when(self.values):
                continue
            try:
                value = mistake.formula(self.values)
            except UnusableError:
                continue
            if not is_value(value) or (isinstance(value, tuple) and answer.unit != "ratio"):
                raise TemplateError(f"{mistake.formula.place}: it must give a quantity like the answer")
            value = as_held(value)
            if _passes_for(value, answer):
                if mistake.may_give_key:
                    continue
                raise UnusableError(f"{mistake.formula.place}: it gives the key")
            if answer.unit == "ratio" and isinstance(value, Fraction) and value <= 0:
                continue
            # Where two mistakes lead to one value, the first in the file names it.
            if all(trap.value != value for trap in traps):
                traps.append(mistake.worded(self._trap(mistake.mistake, value), solved, self.flaws))
        return traps

    def _trap(self, name: str, value: Value | None = None) -> Trap:
        mistake = self.template.mistakes[name]
        return Trap(name, mistake.name, mistake.explanation, mistake.remedy, value)

    def _worded(self, dealt: Deal, key: str) -> Iterator[Option]:
        for choice, option in zip(dealt.offered, dealt.options, strict=True):
            try:
                yield choice.worded(option, key, self.values, self.case.looks, self.shown)
            except TemplateError as flaw:
                self.flaws.append(str(flaw))
                yield option

    def _bounds(self, answer: Answer) -> Bounds:
        assert answer.value is not None
        above, below = (
            limit.number(self.values) if limit else None for limit in (self.case.above, self.case.below)
        )
        if below is None and (answer.unit, answer.direction) == ("percent", "down"):
            # Nothing falls by more than all of itself. A larger key shows a wrongly guessed direction.
            below = Fraction(100) if isinstance(answer.value, Fraction) and answer.value < 100 else None
        if above is None and not self.case.any_sign:
            above = natural_floor(answer.value, answer.unit)
        apart = self.case.apart.number(self.values) if self.case.apart else Fraction(0)
        bounds = Bounds(above, below, self.case.any_sign, apart)
        if isinstance(answer.value, Fraction) and answer.value not in bounds:
            raise UnusableError("options: the key is outside the bounds")
        return bounds


def _is_easy(key: Value, unit: str) -> bool:
    if surd := surd_in(key):
        return common_factor(surd).denominator == 1 or unit in ("ratio", "fraction", "radians")
    if isinstance(key, tuple) or key.denominator == 1 or unit in ("ratio", "fraction"):
        return True
    if unit in _PERCENTS:
        return key.denominator == 2 or abs(key) in _FAMILIAR_RATES
    return unit == "years" and key.denominator == 2


def _passes_for(value: Value, answer: Answer) -> bool:
    """Whether a mistake's result, typed as a pupil would type it, could be marked right."""
    key = answer.value
    if isinstance(value, tuple) or not isinstance(key, Fraction) or answer.unit in ("ratio", "fraction"):
        # These are typed exactly, and two small probabilities may well differ by less than 0.01.
        return value == key
    if answer.places is not None and round_half_up(value, answer.places) == key:
        return True
    (a, b), (c, d) = value.as_integer_ratio(), key.as_integer_ratio()
    return 100 * abs(a * d - c * b) < b * d  # within 0.01
