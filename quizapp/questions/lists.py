"""A value that is a list, drawn with `count`: a row of numbers, of names or of years."""

import math
from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import Any

from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.rows import Rows
from quizapp.questions.schema import DrawShape, ValueShape

MOST_ITEMS = 60
_LARGEST_POOL = 10**15
_TRIES_FOR_A_TOTAL = 60


class DrawnList:
    """With several names, each takes one of the items."""

    def __init__(self, names: list[str], shape: ValueShape, way: DrawShape, looks: Looks, place: str) -> None:
        if way.formula is not None or way.so_that_whole or shape.where is not None:
            raise TemplateError(f"{place}: count goes with from or between, and without a condition")
        if shape.total is not None and (way.between is None or shape.order == "consecutive"):
            raise TemplateError(f"{place}: total goes with between, and not with consecutive")
        self.names, self.place, self._order, self._repeats = names, place, shape.order, shape.repeats
        self._count = Expression(shape.count or "", FOR_VALUES, f"{place}.count")
        self._total = None if shape.total is None else Expression(shape.total, FOR_VALUES, f"{place}.total")
        self._rows = None if way.choices is None else Rows(names[:1], way.choices, None, looks, place)
        bounds = (*way.between, way.step or "1") if way.between else ()
        self._bounds = [Expression(bound, FOR_VALUES, f"{place}.between") for bound in bounds]
        read = (self._count, self._total, *self._bounds)
        self.needs = frozenset(name for each in read if each for name in each.names)
        self.needs |= self._rows.needs if self._rows else frozenset()
        self.mentions = self._rows.mentions if self._rows else frozenset()

    def draw(self, values: Values, random: Random) -> None:
        count, bottom = self._count.number(values).as_integer_ratio()
        if bottom != 1 or not 1 <= count <= MOST_ITEMS or len(self.names) not in (1, count):
            raise TemplateError(f"{self.place}.count: it is 1 to {MOST_ITEMS}, or the number of names")
        items: list[Any]
        if self._rows:
            cells = [self._rows.table[n][0] for n in self._pick(range(len(self._rows.table)), count, random)]
            items = [(c if c.gaps else c.start) if isinstance(c, Phrase) else c(values) for c in cells]
        else:
            items = self._multiples(count, values, random)
        values.update(zip(self.names, items if self.names[1:] else [items], strict=True))

    def _multiples(self, count: int, values: Values, random: Random) -> list[Fraction]:
        low, high, step = (bound.number(values) for bound in self._bounds)
        if step <= 0 or high - low > step * _LARGEST_POOL:
            raise TemplateError(f"{self.place}.step: it must be above zero, and not tiny beside the bounds")
        pool = range(math.ceil(low / step), math.floor(high / step) + 1)
        if self._total is None:
            picked = self._pick(pool, count, random)
        else:
            picked = self._adding_to(self._total.number(values) / step, pool, count, random)
        top, bottom = step.as_integer_ratio()
        return [Fraction(top * each, bottom) for each in picked]

    def _pick(self, pool: Sequence[int], count: int, random: Random) -> list[int]:
        if len(pool) < (1 if self._repeats and self._order != "consecutive" else count):
            raise UnusableError(f"{self.place}: there are fewer than {count} to draw from")
        if self._order == "consecutive":
            start = random.randrange(len(pool) - count + 1)
            return list(pool[start : start + count])
        picked = [random.choice(pool) for _ in range(count)] if self._repeats else random.sample(pool, count)
        return sorted(picked) if self._order == "kept" else picked

    def _adding_to(self, total: Fraction, pool: range, count: int, random: Random) -> list[int]:
        for _ in range(_TRIES_FOR_A_TOTAL if total.denominator == 1 else 0):
            picked = self._pick(pool, count - 1, random)
            last = total.numerator - sum(picked)
            if last in pool and (self._repeats or last not in picked):
                return sorted([*picked, last]) if self._order == "kept" else [*picked, last]
        raise UnusableError(f"{self.place}.total: the items do not come to it")
