"""Rules that give the last number of a pair, set or row from the numbers before it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Literal

from quizapp.maths.tree import Node, brackets, number, power, row, sign, words
from quizapp.puzzles.stated import Redraw

Finish = Literal["nothing", "times", "plus", "both"]
Numbers = tuple[int, ...]

_POWERS = {"²": "2", "³": "3"}
_LARGEST = 1500
_MOST_TIMES = {"itself": 9, "sum": 5, "difference": 5}


@dataclass(frozen=True, slots=True)
class Core:
    """The main operation of a rule. Its `pattern` shows it, with a, b and c for the numbers."""

    pattern: str
    value: Callable[..., int]
    highest: int  # of the numbers that it is used on, so that the sums can be done in the head
    lookalike: str | None = None  # the core that it is mistaken for
    clue: Callable[..., int] | None = None  # what is left of the result when a person takes part of it away


CORES: Mapping[str, Core] = {
    "itself": Core("a", lambda a: a, 19),
    "square": Core("a²", lambda a: a**2, 16),
    "cube": Core("a³", lambda a: a**3, 11),
    "times-next": Core("a × (a + 1)", lambda a: a * (a + 1), 16, "square", clue=lambda a: a + 1),
    "next-squared": Core("(a + 1)²", lambda a: (a + 1) ** 2, 16, "times-next", clue=lambda a: a + 1),
    "cube-and-itself": Core("a³ + a", lambda a: a**3 + a, 11, "cube", clue=lambda a: a**3),
    "sum": Core("a + b", lambda a, b: a + b, 25, "difference"),
    "difference": Core("a − b", lambda a, b: a - b, 40, "sum"),
    "product": Core("a × b", lambda a, b: a * b, 13),
    "square-and-second": Core("a² + b", lambda a, b: a**2 + b, 15, "squares-added", clue=lambda a, b: a**2),
    "cube-and-second": Core("a³ + b", lambda a, b: a**3 + b, 10, "square-and-second", clue=lambda a, b: a**3),
    "squares-added": Core("a² + b²", lambda a, b: a**2 + b**2, 14, "sum-squared", clue=lambda a, b: b**2),
    "squares-subtracted": Core(
        "a² − b²", lambda a, b: a**2 - b**2, 16, "squares-added", clue=lambda a, b: b**2
    ),
    "sum-squared": Core("(a + b)²", lambda a, b: (a + b) ** 2, 12, "squares-added", clue=lambda a, b: a + b),
    "product-and-sum": Core(
        "a × b + a + b", lambda a, b: a * b + a + b, 13, "product", clue=lambda a, b: a + b
    ),
    "sum-of-three": Core("a + b + c", lambda a, b, c: a + b + c, 19),
    "product-and-third": Core(
        "a × b + c", lambda a, b, c: a * b + c, 14, "product-less-third", clue=lambda a, b, c: a * b
    ),
    "product-less-third": Core(
        "a × b − c", lambda a, b, c: a * b - c, 14, "product-and-third", clue=lambda a, b, c: a * b
    ),
    "sum-times-third": Core(
        "(a + b) × c", lambda a, b, c: (a + b) * c, 13, "product-and-third", clue=lambda a, b, c: a + b
    ),
    "difference-times-third": Core(
        "(a − b) × c", lambda a, b, c: (a - b) * c, 16, "sum-times-third", clue=lambda a, b, c: a - b
    ),
    "three-squares": Core(
        "a² + b² + c²", lambda a, b, c: a**2 + b**2 + c**2, 10, clue=lambda a, b, c: b**2 + c**2
    ),
}


@dataclass(frozen=True, slots=True)
class NumberRule:
    core: str
    times: int = 1
    plus: int = 0

    @property
    def size(self) -> int:
        """How many numbers it works on."""
        return len(set(CORES[self.core].pattern) & set("abc"))

    @property
    def bare(self) -> "NumberRule":
        return NumberRule(self.core)

    def of(self, numbers: Sequence[int]) -> int:
        return CORES[self.core].value(*numbers) * self.times + self.plus

    def written(self, numbers: Sequence[int | str]) -> Node:
        pattern = CORES[self.core].pattern
        if self.times != 1:
            is_sum = re.search("[+−]", re.sub(r"\(.*?\)", "", pattern))
            pattern = f"({pattern}) × {self.times}" if is_sum else f"{pattern} × {self.times}"
        if self.plus:
            pattern += f" {'+' if self.plus > 0 else '−'} {abs(self.plus)}"
        return _node(pattern, dict(zip("abc", numbers, strict=False)))

    def worked(self, numbers: Sequence[int]) -> Node:
        return equation(self.written(numbers), self.of(numbers))


def draw_rule(choices: Sequence[tuple[str, Finish]], random: Random) -> NumberRule:
    core, finish = random.choice(choices)
    rule = NumberRule(core)
    if finish in ("times", "both"):
        rule = replace(rule, times=random.randint(2, _MOST_TIMES.get(core, 3)))
    if finish in ("plus", "both"):
        rule = replace(rule, plus=random.choice((1, -1)) * random.randint(1, 5))
    return rule


def draw_inputs(rule: NumberRule, count: int, random: Random) -> list[Numbers]:
    """No two start alike or give the same result, since those would hide what the rule does."""
    found: list[Numbers] = []
    for _ in range(40 * count):
        numbers = tuple(
            random.sample(range(3 if rule.size == 1 else 2, CORES[rule.core].highest + 1), rule.size)
        )
        result = rule.of(numbers)
        is_fair = (
            result - rule.plus > max(3 * abs(rule.plus), rule.times)
            and 1 < result <= _LARGEST
            and result not in numbers
        )
        if is_fair and all(numbers[0] != other[0] and result != rule.of(other) for other in found):
            found.append(numbers)
        if len(found) == count:
            return found
    raise Redraw("too few numbers suit the rule")


def equation(left: Node, result: int) -> Node:
    items = left[1] if left[0] == "row" else (left,)
    return row(*items, sign("="), number(str(result).replace("-", "−")))


def _node(pattern: str, numbers: Mapping[str, int | str]) -> Node:
    tokens = re.findall(r"\(.*?\)[²³]?|\S+", pattern)
    if len(tokens) > 1:
        return row(*[_node(token, numbers) for token in tokens])
    if pattern[-1] in _POWERS:
        return power(_node(pattern[:-1], numbers), number(_POWERS[pattern[-1]]))
    if pattern[0] == "(":
        return brackets(_node(pattern[1:-1], numbers))
    if pattern in "+−×":
        return sign(pattern)
    text = str(numbers.get(pattern, pattern))
    return number(text) if text.isdecimal() else words(text)
