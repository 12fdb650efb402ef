"""A family as far as it is known, grown one person at a time from the person whom a question is about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

from quizapp.puzzles.making.relations.kin import BACK, OTHER_SEX, RISE, SEX, WAY, WORDS, Kin, Sex, Tie, Way

# The step that two steps within one household come to: a father's son is a brother.
_FOLDED: dict[tuple[Way, Way], Way] = {
    ("up", "spouse"): "up",
    ("up", "down"): "side",
    ("side", "up"): "up",
    ("side", "side"): "side",
    ("spouse", "down"): "down",
    ("down", "up"): "spouse",
    ("down", "side"): "down",
}


@dataclass(frozen=True, slots=True)
class Relative:
    """A household is a couple and their children, and has a number."""

    name: str  # a letter, or a number for someone whom the question does not name
    sex: Sex | None
    born_in: int
    wed_in: int
    generation: int = 0
    via: tuple[str, Way] | None = None  # the last step of the shortest path from the first person


Family = Mapping[str, Relative]


def draw_letters(random: Random) -> list[str]:
    # There is no X, which looks like the sign × of a coded relation.
    return random.sample(random.choice(["ABCDEFGH", "PQRSTUVY"]), 8)


def founded(name: str, sex: Sex | None = None) -> Family:
    return {name: Relative(name, sex, 0, 1)}


def reachable(family: Family, start: str, way: Way) -> list[Relative]:
    """Those who are one step from `start`."""
    home = family[start].born_in if way in ("up", "side") else family[start].wed_in
    others = [each for each in family.values() if each.name != start]
    return [each for each in others if (each.wed_in if way in ("up", "spouse") else each.born_in) == home]


def with_relative(family: Family, start: str, way: Way, name: str) -> Family | None:
    """None if there is no room: nobody has a third parent or a second spouse."""
    if way in ("up", "spouse") and len(reachable(family, start, way)) == (2 if way == "up" else 1):
        return None
    known, fresh = family[start], 2 * len(family)
    home = known.born_in if way in ("up", "side") else known.wed_in
    born_in, wed_in = (fresh, home) if way in ("up", "spouse") else (home, fresh)
    via = (start, way)
    if known.via and (known.via[1], way) in _FOLDED:
        via = (known.via[0], _FOLDED[known.via[1], way])
    added = Relative(name, None, born_in, wed_in, known.generation + RISE[way], via)
    grown = {**family, name: added}
    partner = next((each for each in reachable(grown, name, "spouse") if each.sex), None)
    return with_sex(grown, name, OTHER_SEX[partner.sex]) if partner and partner.sex else grown


def with_sex(family: Family, name: str, sex: Sex) -> Family | None:
    """It settles the sex of a spouse too. None if the opposite is known."""
    if family[name].sex not in (None, sex):
        return None
    spouses = {each.name: replace(each, sex=OTHER_SEX[sex]) for each in reachable(family, name, "spouse")}
    return {**family, name: replace(family[name], sex=sex), **spouses}


def with_tie(family: Family, tie: Tie) -> Family | None:
    """At least one of its people is in the family. If both are, the tie must agree with their places."""
    grown: Family | None = family
    if tie.who not in family:
        grown = with_relative(family, tie.of, WAY[tie.word], tie.who)
    elif tie.of not in family:
        grown = with_relative(family, tie.who, BACK[WAY[tie.word]], tie.of)
    return grown and with_sex(grown, tie.who, SEX[tie.word])


def grown_from(first: str, ties: Sequence[Tie]) -> list[Family] | None:
    """The family after each tie. None if the ties contradict each other."""
    stages = [founded(first)]
    for tie in ties:
        family = with_tie(stages[-1], tie)
        if family is None:
            return None
        stages.append(family)
    return stages[1:]


def route(family: Family, name: str) -> list[tuple[str, Way, str]]:
    """Each step of the shortest path from the first person."""
    via = family[name].via
    return [*route(family, via[0]), (*via, name)] if via else []


def kin_of(family: Family, name: str) -> Kin | None:
    """How someone is related to the first person, if every sex on the way is known."""
    steps = [(way, family[end].sex) for _, way, end in route(family, name)]
    words = tuple(WORDS[way][sex] for way, sex in steps if sex)
    return words if len(words) == len(steps) else None


def draw_ties(names: Sequence[str], random: Random, forwards: float) -> tuple[list[Tie], Family]:
    """Ties each name to the one before. `forwards` is the chance that a tie is told of the later one."""
    family, ties = founded(names[0]), list[Tie]()
    while len(family) < len(names):
        known, new = names[len(ties) : len(ties) + 2]
        who, of = (new, known) if random.random() < forwards else (known, new)
        tie = Tie(who, random.choice(list(WAY)), of)
        if grown := with_tie(family, tie):
            family = grown
            ties.append(tie)
    return ties, family
