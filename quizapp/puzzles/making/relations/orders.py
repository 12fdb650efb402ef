"""What may be known about an order of people, and the clues that say it. Place 0 is the highest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from random import Random

from quizapp.puzzles.stated import Line, say

MEASURES = ("height", "weight", "marks", "age")


@dataclass(frozen=True, slots=True)
class Outranks:
    who: str
    other: str


@dataclass(frozen=True, slots=True)
class HoldsPlace:
    who: str
    place: int


@dataclass(frozen=True, slots=True)
class AvoidsPlace:
    who: str
    place: int


OrderFact = Outranks | HoldsPlace | AvoidsPlace


@dataclass(frozen=True, slots=True)
class OrderClue:
    line: Line
    facts: tuple[OrderFact, ...]


def draw_order(size: int, random: Random) -> list[str]:
    return random.sample(random.choice(["PQRSTUV", "ABCDEFG"])[:size], size)


def comparisons(order: Sequence[str]) -> list[OrderFact]:
    return [Outranks(*pair) for pair in combinations(order, 2)]


def fitting_orders(people: Sequence[str], facts: Sequence[OrderFact]) -> Iterator[tuple[str, ...]]:
    """Fills the places from the top."""
    above = {who: {f.who for f in facts if isinstance(f, Outranks) and f.other == who} for who in people}
    barred = {(f.who, f.place) for f in facts if isinstance(f, AvoidsPlace)}
    held = {f.place: f.who for f in facts if isinstance(f, HoldsPlace)}
    free = [who for who in people if who not in held.values()]

    def after(start: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        place = len(start)
        if place == len(people):
            yield start
        for who in [held[place]] if place in held else free:
            if who not in start and (who, place) not in barred and above[who].issubset(start):
                yield from after((*start, who))

    return after(())


def rank(measure: str, place: int, size: int) -> Line:
    """The noun for a place, counted from the nearer end."""
    end, count = ("top", place + 1) if 2 * place < size else ("bottom", size - place)
    return say(f"{measure}-{end}") if count == 1 else say(f"{measure}-nth-{end}", nth=say(f"ordinal-{count}"))


def worded(measure: str, size: int, facts: Sequence[OrderFact], random: Random) -> list[OrderClue]:
    """Clues that say just these facts, some of them two to a sentence."""
    left = sorted(random.sample(facts, len(facts)), key=lambda fact: isinstance(fact, Outranks))
    clues = []
    while left:
        fact = left.pop(0)
        joined = next(
            ((other, clue) for other in left if (clue := _joined(measure, size, fact, other))), None
        )
        if joined and random.random() < 0.75:
            left.remove(joined[0])
            clues.append(joined[1])
        else:
            clues.append(OrderClue(_single(measure, size, fact, random), (fact,)))
    return random.sample(clues, len(clues))


def _single(measure: str, size: int, fact: OrderFact, random: Random) -> Line:
    if isinstance(fact, Outranks):
        more = say(f"{measure}-more", who=fact.who, others=[fact.other])
        return random.choice([more, say(f"{measure}-less", who=fact.other, others=[fact.who])])
    if isinstance(fact, AvoidsPlace):
        return say(f"{measure}-is-not", who=fact.who, rank=rank(measure, fact.place, size))
    side, count = random.choice([("above", fact.place), ("below", size - 1 - fact.place)])
    if 2 <= count <= 3:
        return say(f"{measure}-count-{side}", who=fact.who, count=say(f"count-{count}"))
    return say(f"{measure}-is", who=fact.who, rank=rank(measure, fact.place, size))


def _joined(measure: str, size: int, one: OrderFact, two: OrderFact) -> OrderClue | None:
    if not isinstance(two, Outranks) or isinstance(one, AvoidsPlace):
        return None
    if isinstance(one, HoldsPlace):
        if one.place == 1 and two.other == one.who:
            line = say(f"{measure}-less-only", who=one.who, other=two.who)
            return OrderClue(line, (one, HoldsPlace(two.who, 0)))
        if one.place == size - 2 and two.who == one.who:
            line = say(f"{measure}-more-only", who=one.who, other=two.other)
            return OrderClue(line, (one, HoldsPlace(two.other, size - 1)))
        return None
    for upper, lower in ((one, two), (two, one)):
        if upper.other == lower.who:
            line = say(f"{measure}-between", who=lower.who, upper=upper.who, lower=lower.other)
            return OrderClue(line, (upper, lower))
    if one.who == two.who:
        return OrderClue(say(f"{measure}-more-both", who=one.who, others=[one.other, two.other]), (one, two))
    if one.other == two.other:
        return OrderClue(say(f"{measure}-less-both", who=one.other, others=[one.who, two.who]), (one, two))
    return None
