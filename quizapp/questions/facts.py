"""Facts to know by heart, in the ranges that a drill may cover."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from random import Random

from quizapp.maths.units import write, write_rounded

DRILL_LENGTH = 15


@dataclass(frozen=True, slots=True)
class Fact:
    text: str  # Drills store it, so it never changes.
    value: Fraction
    unit: str = "number"

    @property
    def answer(self) -> str:
        """A percentage with a fraction in it is given in decimals too, since books print both."""
        exact, decimal = write(self.value, self.unit), write_rounded(self.value, self.unit)
        return exact if exact == decimal else f"{exact} or {decimal}"


@dataclass(frozen=True, slots=True)
class FactRange:
    id: str
    kind: str
    title: str
    facts: tuple[Fact, ...]


def _tables(first: int, last: int) -> FactRange:
    facts = (Fact(f"{a} × {b}", Fraction(a * b)) for a in range(first, last + 1) for b in range(2, 10))
    return FactRange(f"tables-{first}-{last}", "Tables", f"{first} to {last}", tuple(facts))


def _powers(kind: str, power: int, first: int, last: int) -> FactRange:
    sign = {2: "²", 3: "³"}[power]
    facts = (Fact(f"{number}{sign}", Fraction(number**power)) for number in range(first, last + 1))
    return FactRange(f"{kind.lower()}-{first}-{last}", kind, f"{first} to {last}", tuple(facts))


def _fractions(name: str, title: str, pairs: Iterable[tuple[int, int]]) -> FactRange:
    facts = (Fact(f"{a}/{b}", Fraction(100 * a, b), "percent") for a, b in pairs if gcd(a, b) == 1)
    return FactRange(f"fractions-{name}", "Fractions as percentages", title, tuple(facts))


RANGES = {
    each.id: each
    for each in (
        _tables(2, 10),
        _tables(11, 15),
        _tables(16, 20),
        _tables(21, 30),
        _powers("Squares", 2, 2, 15),
        _powers("Squares", 2, 16, 30),
        _powers("Squares", 2, 31, 50),
        _powers("Cubes", 3, 2, 10),
        _powers("Cubes", 3, 11, 20),
        _fractions("2-10", "1/2 to 1/10", ((1, b) for b in range(2, 11))),
        _fractions("11-20", "1/11 to 1/20", ((1, b) for b in range(11, 21))),
        _fractions("others", "2/3, 3/8 and more", ((a, b) for b in range(3, 10) for a in range(2, b))),
    )
}
FACTS = {fact.text: fact for each in RANGES.values() for fact in each.facts}


def deal(facts: Collection[Fact], missed: Collection[Fact], rng: Random) -> list[Fact]:
    """A drill's facts, with those missed last time among them. A small range comes round a second time."""
    shuffled = rng.sample(list(facts), len(facts))
    chosen = sorted(shuffled, key=lambda fact: fact not in missed)[:DRILL_LENGTH]
    dealt = rng.sample(chosen, len(chosen))
    again = [fact for fact in chosen if fact != dealt[-1]]
    return (dealt + again)[:DRILL_LENGTH]
