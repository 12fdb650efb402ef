"""Walks with turns, and points placed from each other: telling them, and drawing them clue by clue."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from quizapp.puzzles.making.relations.bearings import Trail, ask_about, heading_of
from quizapp.puzzles.making.relations.compass import CARDINALS, direction
from quizapp.puzzles.making.relations.walk_map import Leg, Spot, WalkMap
from quizapp.puzzles.posed import Move, Posed
from quizapp.puzzles.stated import Line, Piece, say

_SIDES = ((3, 4), (6, 8), (5, 12), (9, 12), (8, 15), (12, 16), (15, 20), (7, 24), (10, 24))
_LONGEST = 30


@dataclass(frozen=True, slots=True)
class _Telling:
    given: list[Piece]
    drawn: list[tuple[Leg, list[Line]]]  # each leg as it is drawn, with what the solution says of it
    names: dict[Spot, str]


def pose(level: int, random: Random) -> Posed:
    count, asked = random.choice(
        {
            1: ((3, "direction"), (3, "both"), (4, "distance"), (4, "distance")),
            2: ((4, "distance"), (4, "both"), (5, "distance"), (5, "direction")),
            3: ((6, "distance"), (6, "both")),
        }[level]
    )
    straight = level == 1 and asked != "direction"
    sides = (0, random.randint(2, 12)) if straight else random.choice(_SIDES[level - 1 : 3 * level])
    legs, unit = _draw_legs(count, sides, random), random.choice(["km", "metres"])
    by_compass = level == 1 and count == 4 and random.random() < 0.5
    tell = random.choice([_two_walkers, _points]) if level == 3 else _one_walker
    telling = (
        _one_walker(legs, say(unit), random, by_compass) if by_compass else tell(legs, say(unit), random)
    )
    ends = (legs[0].start, legs[-1].end)
    chart = WalkMap([leg for leg, _ in telling.drawn], telling.names, ends, unit)
    arrows = tell is not _points
    moves = [
        Move(said, chart.picture(place, arrows), tells=place == count and asked != "distance")
        for place, (_, said) in enumerate(telling.drawn, 1)
    ]
    # With the first leg kept, swapping every left and right gives the walk's mirror image.
    mirrored = 2 * legs[0].heading - heading_of(legs) if tell is _one_walker else None
    of, who = (telling.names[end] for end in ends)
    if level == 2 and random.random() < 0.4:
        legs, of, who = [leg.backwards() for leg in reversed(legs)], who, of
        mirrored = None if mirrored is None else mirrored + 4
    trail = Trail(legs, of, who, unit, chart.picture(count, arrows, joined=True), mirrored)
    return Posed(telling.given, [ask_about(trail, asked, random)], moves)


def _draw_legs(count: int, sides: tuple[int, int], random: Random) -> list[Leg]:
    """Each leg turns from the last, and none meets another. The last two make the ends `sides` apart."""
    while True:
        target = [side * random.choice([1, -1]) for side in random.sample(sides, 2)]
        legs, here, heading = list[Leg](), (0, 0), random.choice(CARDINALS)
        for place in range(count):
            length, axis = random.randint(2, max(12, *sides)), 0 if heading % 4 else 1
            if place >= count - 2:
                rest = target[axis] - here[axis]
                length, heading = abs(rest), heading % 4 + (4 if rest < 0 else 0)
            legs.append(Leg(here, heading, length))
            here, heading = legs[-1].end, (heading + random.choice([2, -2])) % 8
        trodden = [(0, 0), *(leg.after(step + 1) for leg in legs for step in range(leg.length))]
        if len(set(trodden)) == len(trodden) and all(2 <= leg.length <= _LONGEST for leg in legs):
            return legs


def _walked(who: str, legs: Sequence[Leg], unit: Line, by_compass: bool) -> list[tuple[Line, list[Line]]]:
    """Each clue, and what the solution says of it."""
    told = []
    for before, leg in zip([None, *legs], legs, strict=False):
        gaps = {"who": who, "length": leg.length, "unit": unit}
        if before is None or by_compass:
            clue = say("then-walks" if before else "walks", way=direction(leg.heading), **gaps)
            told.append((clue, [say("draw-clue", clue=clue)]))
        else:
            side = say("right" if (leg.heading - before.heading) % 8 == 2 else "left")
            clue = say("turns-and-walks", side=side, **gaps)
            turned = say(
                "turn-gives", side=side, before=direction(before.heading), way=direction(leg.heading)
            )
            told.append((clue, [say("quote-leg", clue=clue), turned]))
    return told


def _one_walker(legs: Sequence[Leg], unit: Line, random: Random, by_compass: bool = False) -> _Telling:
    who, (start, end) = random.choice("PQR"), random.choice([("A", "B"), ("X", "Y")])
    told = _walked(who, legs, unit, by_compass)
    story = (
        say("starts", who=who, point=start),
        *(clue for clue, _ in told),
        say("stops", who=who, point=end),
    )
    drawn = [(leg, said) for leg, (_, said) in zip(legs, told, strict=True)]
    given: list[Piece] = [story if by_compass else (*story, say("side-is-90"))]
    return _Telling(given, drawn, {legs[0].start: start, legs[-1].end: end})


def _two_walkers(legs: Sequence[Leg], unit: Line, random: Random) -> _Telling:
    """They set out from the middle of the path, and go to its two ends."""
    walks = {"P": [leg.backwards() for leg in reversed(legs[:3])], "Q": list(legs[3:])}
    start, *stops = list(random.choice(["ABC", "XYZ"]))
    telling = _Telling([say("both-start", people=list(walks), point=start)], [], {legs[3].start: start})
    for (who, walk), stop in zip(walks.items(), stops, strict=True):
        told = _walked(who, walk, unit, by_compass=False)
        telling.given.append((*(clue for clue, _ in told), say("stops", who=who, point=stop)))
        telling.drawn.extend((leg, said) for leg, (_, said) in zip(walk, told, strict=True))
        telling.names[walk[-1].end] = stop
    telling.given.append(say("side-is-90"))
    return telling


def _points(legs: Sequence[Leg], unit: Line, random: Random) -> _Telling:
    spots = [legs[0].start, *(leg.end for leg in legs)]
    names = dict(zip(spots, random.sample(random.choice(["ABCDFGH", "PQRTUVX"]), len(spots)), strict=True))
    clues, drawn = [], []
    for leg in legs:
        told = random.choice([leg, leg.backwards()])
        gaps = {"length": leg.length, "unit": unit}
        clues.append(
            say("lies", who=names[told.end], of=names[told.start], way=direction(told.heading), **gaps)
        )
        turned = say("so-lies", who=names[leg.end], of=names[leg.start], way=direction(leg.heading), **gaps)
        said = (
            [say("draw-clue", clue=clues[-1])] if told is leg else [say("quote-leg", clue=clues[-1]), turned]
        )
        drawn.append((leg, said))
    return _Telling([tuple(random.sample(clues, len(clues)))], drawn, names)
