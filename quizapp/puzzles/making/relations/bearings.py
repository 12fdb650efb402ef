"""How far one end of a path is from the other, and in which direction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from quizapp.maths.tree import number, power, root, row, sign
from quizapp.puzzles.making.near_numbers import believable
from quizapp.puzzles.making.relations.compass import EAST, NORTH, direction
from quizapp.puzzles.making.relations.numbers import around, summed
from quizapp.puzzles.making.relations.walk_map import Leg
from quizapp.puzzles.posed import Ask, Decoy, Move
from quizapp.puzzles.stated import Line, Picture, say

# Those who have practised look for these, so wrong options are among them too.
_HYPOTENUSES = (5, 10, 13, 15, 17, 20, 25, 26, 29, 30)


@dataclass(frozen=True, slots=True)
class Trail:
    legs: Sequence[Leg]  # from `of` to `who`
    of: str
    who: str
    unit: str
    picture: Picture
    mirrored: int | None  # the heading that is reached with every left and right swapped

    @property
    def sides(self) -> tuple[int, int]:
        return abs(_net(self.legs, EAST)), abs(_net(self.legs, NORTH))

    @property
    def distance(self) -> int:
        return round(math.hypot(*self.sides))

    def line(self, key: str, **gaps: object) -> Line:
        return say(key, who=self.who, of=self.of, unit=say(self.unit), **gaps)


def heading_of(legs: Sequence[Leg]) -> int:
    east, north = (max(-1, min(1, _net(legs, axis))) for axis in (EAST, NORTH))
    return round(math.atan2(east, north) * 4 / math.pi) % 8


def ask_about(trail: Trail, asked: str, random: Random) -> Ask:
    heading, moves = heading_of(trail.legs), _totalled(trail)
    ways, lengths = _wrong_ways(trail, random), _wrong_lengths(trail, random)
    rule = [say("between-rule")] if heading % 2 else []
    if asked == "direction":
        moves.append(Move(trail.line("so-direction", way=direction(heading)), trail.picture))
        return Ask([trail.line("ask-direction"), *rule], direction(heading), ways, moves)
    moves.append(_straight_line(trail))
    if asked == "distance":
        return Ask(trail.line("ask-distance"), trail.distance, lengths, moves, unit=trail.unit)

    def both(length: object, way: object) -> Line:
        return say("far-and-way", length=length, unit=say(trail.unit), way=way)

    way, (length, spare) = ways[0], random.sample(lengths, 2)
    decoys = [
        Decoy(both(trail.distance, way.shown), way.mistake, way.because),
        Decoy(both(length.shown, direction(heading)), length.mistake, length.because),
        Decoy(both(length.shown, way.shown)),
        Decoy(both(spare.shown, ways[1].shown)),
    ]
    moves.append(Move(trail.line("so-both", length=trail.distance, way=direction(heading))))
    return Ask([trail.line("ask-both"), *rule], both(trail.distance, direction(heading)), decoys, moves)


def _along(legs: Sequence[Leg], heading: int) -> list[int]:
    """The legs on this line, with those that go the opposite way negative."""
    return [
        leg.length * (1 if leg.heading == heading else -1) for leg in legs if leg.heading % 4 == heading % 4
    ]


def _net(legs: Sequence[Leg], heading: int) -> int:
    return sum(_along(legs, heading))


def _totalled(trail: Trail) -> list[Move]:
    moves: list[Move] = []
    for axis in sorted((EAST, NORTH), key=lambda axis: _net(trail.legs, axis) != 0):
        heading = axis if _net(trail.legs, axis) >= 0 else axis + 4
        terms = sorted(_along(trail.legs, heading), key=lambda term: term < 0)
        gaps = {"way": direction(heading), "back": direction(heading + 4)}
        tells = 0 in trail.sides and sum(terms) > 0
        opening = [] if moves else [trail.line("follow-path")]
        if len(terms) == 1:
            moves.append(Move([*opening, trail.line("one-stretch", length=terms[0], **gaps)], tells=tells))
        else:
            said = trail.line("net-stretch" if min(terms) < 0 else "add-stretches", **gaps)
            moves.append(summed([*opening, said], *terms, tells=tells))
    return moves


def _straight_line(trail: Trail) -> Move:
    if 0 in trail.sides:
        return Move(trail.line("on-one-line", length=trail.distance), trail.picture)
    one, other = (power(number(str(side)), number("2")) for side in trail.sides)
    working = row(root(row(one, sign("+"), other)), sign("="), number(str(trail.distance)))
    return Move(trail.line("pythagoras"), trail.picture, working, trail.distance, tells=True)


def _wrong_ways(trail: Trail, random: Random) -> list[Decoy]:
    heading = heading_of(trail.legs)
    named = [Decoy(direction(heading + 4), "direction-seen-from-other-end", trail.line("why-other-end"))]
    if trail.mirrored is not None and (trail.mirrored - heading) % 4:
        named.append(Decoy(direction(trail.mirrored), "direction-turn-swapped", say("why-mirrored")))
    random.shuffle(named)
    others = [Decoy(direction(heading + turn)) for turn in (2, -2, random.choice([1, -1, 3, -3]))]
    return [*named, *(decoy for decoy in others if all(decoy.shown != each.shown for each in named))]


def _wrong_lengths(trail: Trail, random: Random) -> list[Decoy]:
    path = sum(leg.length for leg in trail.legs)
    named = [Decoy(path, "direction-whole-path-given", trail.line("why-whole-path", length=path))]
    if 0 in trail.sides:
        heading = heading_of(trail.legs)
        added = sum(map(abs, _along(trail.legs, heading)))
        because = say("why-added", way=direction(heading), back=direction(heading + 4))
        named.insert(0, Decoy(added, "direction-opposite-legs-added", because))
        # These keep together, away from the key, or it would often be one of the two closest options.
        gap = random.randint(2, 4)
        named += [Decoy(trail.distance - gap - further) for further in range(3)]
    else:
        because = say("why-sides", one=trail.sides[0], other=trail.sides[1])
        named.insert(0, Decoy(sum(trail.sides), "direction-sides-added", because))
        named += map(Decoy, sorted(_HYPOTENUSES, key=lambda length: abs(length - trail.distance)))
    near = list(believable(trail.distance, named).values())
    # One real mistake may be far from the key. A second would leave too few options worth weighing.
    far = [decoy for decoy in named if decoy.mistake and not believable(trail.distance, [decoy])]
    return around(trail.distance, [*far[:1], *near], random)
