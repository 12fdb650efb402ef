"""The [values] of a template, and drawing one set of them that is clean by construction."""

import keyword
from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from quizapp.questions import people
from quizapp.questions.language.algebra.notation import FreeSymbol, Notation
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import TEXT, check_unit
from quizapp.questions.language.functions import FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at, unknown
from quizapp.questions.language.phrase import Looks
from quizapp.questions.lists import DrawnList
from quizapp.questions.rows import Rows, names_in, with_likes_copied
from quizapp.questions.schema import DrawShape, ValueShape

MAX_VALUES = 120
SYMBOL = "symbol"
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "theta": "θ", "phi": "φ"}
# Even a list of one row takes from a generator. Working that is sometimes skipped may not use the question's.
_ASIDE = Random(0)


@dataclass(slots=True)
class Source:
    """Sets one value, or a row of values that are drawn together."""

    names: list[str]
    needs: frozenset[str]  # must be set first
    mentions: frozenset[str]  # must be set by the time any text is written
    draw: Callable[[Values, Random], None]
    is_random: bool = True


def _leave(values: Values, random: Random) -> None:
    """The source of a value that was drawn earlier, for the whole set."""


def check_name(name: str) -> None:
    if not name.isidentifier() or not name.isascii() or keyword.iskeyword(name) or name in ("true", "false"):
        raise TemplateError(f"“{name}” cannot be a name; use letters, digits and _, and no reserved word")


class ValueSet:
    def __init__(self, shapes: dict[str, ValueShape], level: int, given: "ValueSet | None" = None) -> None:
        """`given` are the values of a set, which are there before any of these is drawn."""
        if len(shapes) > MAX_VALUES:
            raise TemplateError(f"values: there may be at most {MAX_VALUES}")
        self.looks = Looks()
        self.sources: dict[str, Source] = {}
        self._ranges: list[_Range] = []
        self.named: set[str] = set()  # those that the text gives in words, as it does a row of a table
        self._has_cast = given is not None
        if given is not None:
            self.looks = deepcopy(given.looks)
            drawn_before = Source(list(given.sources), frozenset(), frozenset(), _leave, is_random=False)
            self.sources = dict.fromkeys(given.sources, drawn_before)
            self.named |= given.named
        for key, shape in with_likes_copied(shapes).items():
            place = f"values.{key}"
            if shape.unit == [SYMBOL]:
                with at(place):
                    names = self._declare(key, ValueShape.model_validate({"unit": TEXT}))
                    self.sources.update(dict.fromkeys(names, _symbols(names, shape)))
                continue
            with at(place):
                names = self._declare(key, shape)
            way = _at_level(shape, level, place)
            if shape.count is not None:
                listed = DrawnList(names, shape, way, self.looks, place)
                source = Source(names, listed.needs, listed.mentions, listed.draw)
            elif shape.model_fields_set & {"order", "repeats", "total"}:
                raise TemplateError(f"{place}: order, repeats and total go with count")
            else:
                source = self._source(names, way, shape.where, place)
            self.named.update(names if shape.named else ())
            self.sources.update(dict.fromkeys(names, source))
        for drawn in self._ranges:
            drawn.connect(self)

    def _declare(self, key: str, shape: ValueShape) -> list[str]:
        names = names_in(key)
        units: list[str | None] = [unit or None for unit in shape.unit] or [None]
        if len(units) not in (1, len(names)):
            raise TemplateError("give one unit, or one for each name")
        for name, unit in zip(names, units * len(names), strict=False):
            check_name(name)
            check_unit(unit)
            if name in self.looks.units:
                raise TemplateError(f"“{name}” is defined twice")
            self.looks.units[name] = unit
            if shape.letter:
                self.looks.letters[name] = shape.letter
            if shape.words:
                self.looks.words[name] = {
                    Expression(number, {}, "words").number(Values()): said
                    for number, said in shape.words.items()
                }
        return names

    def _source(self, names: list[str], shape: DrawShape, where: str | None, place: str) -> Source:
        if shape.so_that_whole and not shape.between:
            raise TemplateError(f"{place}: so_that_whole goes with between")
        if shape.choices is not None:
            rows = Rows(names, shape.choices, where, self.looks, place)
            return Source(names, rows.needs, rows.mentions, rows.draw, is_random=len(rows.table) > 1)
        if where is not None:
            raise TemplateError(f"{place}: where goes with a list")
        if len(names) > 1:
            raise TemplateError(f"{place}: values that are drawn together need rows in “from”")
        if shape.between is not None:
            self._ranges.append(_Range(names[0], shape.between, shape, place))
            return self._ranges[-1].source
        formula, name = Expression(shape.formula or "", FOR_VALUES, place), names[0]

        def compute(values: Values, random: Random) -> None:
            values[name] = formula(values)

        return Source(names, formula.names, frozenset(), compute, is_random=False)

    def ordered(self, names: Iterable[str], place: str = "values") -> list[Source]:
        """The sources of these names and of all they need, each after what it needs."""
        done: dict[int, Source] = {}

        def visit(name: str, path: tuple[str, ...]) -> None:
            source = self.sources.get(name)
            if source is None:
                if name not in people.NAMES:
                    where = f"values.{path[-1]}" if path else place
                    raise TemplateError(f"{where}: {unknown('value', name, self.sources)}")
            elif name in path:
                raise TemplateError(f"values: these depend on each other: {' → '.join((*path, name))}")
            elif id(source) not in done:
                for need in sorted(source.needs):
                    visit(need, (*path, name))
                done[id(source)] = source

        for name in names:
            visit(name, ())
        return list(done.values())

    def plan(self, used: set[str], requirements: list[Expression], later: set[str]) -> "Recipe":
        """`later` are the names that steps define, which a text value may mention."""
        self.ordered(self.sources)
        stages: list[Callable[[Values, Random], None]] = []
        ready: set[int] = set()
        used = set(used)

        def add(names: Iterable[str], place: str) -> None:
            for source in self.ordered(sorted(names), place):
                if id(source) not in ready:
                    ready.add(id(source))
                    stages.append(source.draw)
                    used.update(source.needs, source.mentions - (later - self.sources.keys()))

        # Each condition is tried as soon as it can be, so that a failed draw costs little.
        for requirement in requirements:
            add(requirement.names, requirement.place)
            stages.append(_requiring(requirement))
        count = -1
        while count != len(used):
            count = len(used)
            add(used, "values")
        for drawn in self._ranges:
            if id(drawn.source) in ready and drawn.targets:
                stages.append(drawn.confirm)
        return Recipe(stages, bool(used & people.NAMES) and not self._has_cast)


@dataclass(frozen=True, slots=True)
class Recipe:
    """How one case draws its values, in order."""

    stages: list[Callable[[Values, Random], None]]
    has_people: bool

    def draw(self, values: Values, random: Random) -> None:
        if self.has_people:
            people.cast(values, random)
        for stage in self.stages:
            stage(values, random)


class _Range:
    """A multiple of `step` between two bounds, narrowed to those that make the targets whole."""

    def __init__(self, name: str, between: tuple[str, str], shape: DrawShape, place: str) -> None:
        self.name, self.place = name, place
        self.low, self.high = (Expression(bound, FOR_VALUES, f"{place}.between") for bound in between)
        self.step = Expression(shape.step or 1, FOR_VALUES, f"{place}.step")
        self.targets = [
            Expression(t, FOR_VALUES, f"{place}.so_that_whole") for t in shape.so_that_whole or ()
        ]
        needs = self.low.names | self.high.names | self.step.names
        self.source = Source([name], needs, frozenset(), self.draw)
        self._between: list[Callable[[Values, Random], None]] = []
        self._inputs: list[str] = []
        self._known: dict[tuple[Any, ...], tuple[int, int]] = {}

    def connect(self, value_set: ValueSet) -> None:
        """Finds the formulas that lead from this value to its targets; all else they need is drawn first."""
        downstream, inputs = {self.name}, set(self.step.names)
        seen: set[str] = set()

        def reaches(name: str) -> bool:
            source = value_set.sources.get(name)
            if name not in seen and name != self.name and source is not None:
                seen.add(name)
                if [need for need in sorted(source.needs) if reaches(need)]:
                    if source.is_random:
                        raise TemplateError(
                            f"{self.place}.so_that_whole: “{name}” is drawn after {self.name}"
                        )
                    downstream.update(source.names)
                    self._between.append(source.draw)
                    inputs.update(source.needs)
            return name in downstream

        for target in self.targets:
            inputs.update(target.names)
            for name in sorted(target.names):
                reaches(name)
        self._inputs = sorted(inputs - downstream)
        self.source.needs |= set(self._inputs)
        self.source.mentions |= downstream - {self.name}

    def draw(self, values: Values, random: Random) -> None:
        step = self.step.number(values)
        top, bottom = step.as_integer_ratio()
        if top <= 0:
            raise TemplateError(f"{self.place}.step: it must be above zero")
        low, high = self.low.number(values).as_integer_ratio(), self.high.number(values).as_integer_ratio()
        first, last = -(-low[0] * bottom // (low[1] * top)), high[0] * bottom // (high[1] * top)
        offset, stride = self._progression(values, step) if self.targets else (0, 1)
        first += (offset - first) % stride
        if first > last:
            raise UnusableError(f"{self.place}: no value between the bounds fits")
        steps = first + stride * random.randrange((last - first) // stride + 1)
        values[self.name] = Fraction(steps * top, bottom)

    def _progression(self, values: Values, step: Fraction) -> tuple[int, int]:
        """The multiples k of the step that make every target whole, as k = offset (mod stride)."""
        key = tuple([tuple(v) if type(v) is list else v for v in map(values.__getitem__, self._inputs)])
        try:
            return self._known[key]
        except KeyError:
            found = self._solve(values, step)
            if len(self._known) < 500:
                self._known[key] = found
            return found
        except TypeError:
            return self._solve(values, step)

    def _solve(self, values: Values, step: Fraction) -> tuple[int, int]:
        offset, stride = 0, 1
        at_one, at_two = (self._targets_at(values, step * k) for k in (1, 2))
        for one, two in zip(at_one, at_two, strict=True):
            # A target is taken to be linear in this value: slope × j + start, where k = offset + stride × j.
            slope, start = (two - one) * stride, one + (two - one) * (offset - 1)
            bottom = slope.denominator
            if bottom % start.denominator:
                raise UnusableError(f"{self.place}: no multiple of the step makes the targets whole")
            offset += stride * (-int(start * bottom) * pow(slope.numerator, -1, bottom) % bottom)
            stride *= bottom
        return offset, stride

    def _targets_at(self, values: Values, value: Fraction) -> list[Fraction]:
        trial = values.copy()
        trial[self.name] = value
        for work_out in self._between:
            work_out(trial, _ASIDE)
        return [target.number(trial) for target in self.targets]

    def confirm(self, values: Values, random: Random) -> None:
        for target in self.targets:
            if target.number(values).denominator != 1:
                raise UnusableError(f"{target.place}: “{target.source}” is not linear in {self.name}")


def _symbols(names: list[str], shape: ValueShape) -> Source:
    if shape.model_fields_set - {"unit", "letter", "between"} or (shape.letter and len(names) > 1):
        raise TemplateError("a symbol has no value; it may have a letter of its own, and “between”")
    bounds = tuple(Expression(bound, {}, "between").number(Values()) for bound in shape.between or ())
    symbols = {
        name: Notation(SYMBOL, (), FreeSymbol(shape.letter or _GREEK.get(name, name), bounds), name)
        for name in names
    }
    return Source(names, frozenset(), frozenset(), lambda values, _: values.update(symbols), is_random=False)


def _requiring(requirement: Expression) -> Callable[[Values, Random], None]:
    def require(values: Values, random: Random) -> None:
        if not requirement(values):
            raise UnusableError(f"require: “{requirement.source}” fails")

    return require


def _at_level(shape: ValueShape, level: int, place: str) -> DrawShape:
    ways = [way for way in (shape.formula, shape.choices, shape.between, shape.by_level) if way is not None]
    if len(ways) != 1:
        raise TemplateError(f"{place}: give exactly one of is, from, between and by_level")
    if shape.by_level is None:
        return shape
    own = shape.by_level[level - 1]
    if sum(way is not None for way in (own.formula, own.choices, own.between)) != 1:
        raise TemplateError(f"{place}.by_level[{level}]: give exactly one of is, from and between")
    if own.between is None:
        return own
    whole = shape.so_that_whole if own.so_that_whole is None else own.so_that_whole
    return own.model_copy(update={"step": own.step or shape.step, "so_that_whole": whole})
