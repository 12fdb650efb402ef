"""An expression as a value: it can be printed, worked out and compared, and nothing in it is simplified."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from quizapp.questions.language.limits import TemplateError

MAX_SIZE = 250

# Each says how its number is written. A "put" number stands where a symbol stood.
NUMBERS = frozenset({"number", "value", "decimal", "fraction", "mixed", "recurring", "put"})
RATIOS = frozenset({"sin", "cos", "tan", "cot", "sec", "cosec"})


@dataclass(frozen=True, slots=True)
class FreeSymbol:
    """A letter that stands for any number, or for any between two bounds."""

    letter: str
    bounds: tuple[Fraction, ...] = ()


@dataclass(frozen=True, slots=True)
class Notation:
    """An operation on its parts. A number, a symbol or a word has no parts."""

    op: str
    parts: tuple["Notation", ...] = ()
    value: Any = None  # a number, a `FreeSymbol`, a word, the marks of a bracket, or a relation's signs
    name: str = field(default="", compare=False)  # of the template's value that it came from
    size: int = field(default=1, compare=False)
    # Steps and mistakes share most of their parts with the question, so each part is worked and set once.
    remembered: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    def leaves(self) -> Iterator["Notation"]:
        if not self.parts:
            yield self
        for part in self.parts:
            yield from part.leaves()

    @property
    def names(self) -> set[str]:
        """The template's numbers that stand in it."""
        return {leaf.name for leaf in self.leaves() if leaf.name and leaf.op in NUMBERS}


def joined(op: str, *parts: Notation, value: Any = None) -> Notation:
    size = 1 + sum([part.size for part in parts])
    if size > MAX_SIZE:
        raise TemplateError(f"written mathematics may have at most {MAX_SIZE} numbers, letters and signs")
    return Notation(op, parts, value, "", size)


def chained(op: str, parts: list[Notation]) -> Notation:
    """a + b + c, from the left."""
    if not parts:
        raise TemplateError("the list is empty")
    result = parts[0]
    for part in parts[1:]:
        result = joined(op, result, part)
    return result


def numeral(value: Fraction | int, op: str = "number") -> Notation:
    return Notation(op, (), Fraction(value))


def as_notation(value: Any, name: str = "") -> Notation:
    if isinstance(value, Notation):
        return value
    if isinstance(value, str):
        return Notation("words", (), value)
    if isinstance(value, list | tuple):
        return joined("list" if isinstance(value, list) else "ratio", *map(as_notation, value))
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise TemplateError("mathematics is made of numbers, symbols and words, and this is none of them")
    return Notation("number", (), Fraction(value) if type(value) is int else value, name)


def substituted(notation: Notation, given: Mapping[str, Notation]) -> Notation:
    """With a number or an expression in place of each named symbol."""
    if notation.op == "symbol" and notation.name in given:
        new = given[notation.name]
        if new.op == "negative" and new.parts[0].op == "number":
            new = numeral(-new.parts[0].value)
        return replace(new, op="put") if new.op == "number" else new
    if not notation.parts or not given:
        return notation
    return joined(notation.op, *[substituted(part, given) for part in notation.parts], value=notation.value)
