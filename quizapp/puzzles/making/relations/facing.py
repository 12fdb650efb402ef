"""The way that someone faces after turns, before them, or by a shadow; and a compass that is renamed."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from quizapp.puzzles.making.relations.compass import CARDINALS, EAST, WEST, dial, direction
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, say

_SWAPPED, _MISSED = "direction-turn-swapped", "direction-turn-missed"
_SHADOWS = {"ahead": 0, "right": 2, "behind": 4, "left": 6}


@dataclass(frozen=True, slots=True)
class _Swivel:
    line: Line
    eighths: int  # clockwise


def pose(level: int, random: Random) -> Posed:
    who, other = random.sample(random.choice(["ABC", "PQR"]), 2)
    form = random.random()
    if level == 1:
        turns = _turns(who, random.randint(2, 3), 0, random)
        return _forwards(who, random.choice(CARDINALS), turns, random)
    if level == 2 and form < 0.6:
        return _forwards(who, random.randrange(8), _turns(who, 3, 3, random), random)
    if level == 2:
        return _backwards(who, random.choice(CARDINALS), _turns(who, 3, 0, random), random)
    if form < 0.45:
        return _by_shadow(who, other, _turns(who, 3, 2, random), random)
    if form < 0.8:
        return _backwards(who, random.randrange(8), _turns(who, 4, 3, random), random)
    return _renamed(random)


def _turns(who: str, count: int, in_degrees: int, random: Random) -> list[_Swivel]:
    turns = []
    for place, by_degrees in enumerate(random.sample([n < in_degrees for n in range(count)], count)):
        sense, then = random.choice([1, -1]), "then" if place else "first"
        if by_degrees:
            size = random.choice([1, 1, 2, 3, 3, 4, 5, 6])
            line = say(f"{then}-degrees", who=who, degrees=45 * size, sense=_sense(sense))
        elif random.random() < 0.2:
            size, line = 4, say(f"{then}-about", who=who)
        else:
            size, line = 2, say(f"{then}-side", who=who, side=say("right" if sense > 0 else "left"))
        turns.append(_Swivel(line, sense * size))
    return turns if _are_worth_asking(turns, in_degrees > 0) else _turns(who, count, in_degrees, random)


def _are_worth_asking(turns: Sequence[_Swivel], by_degrees: bool) -> bool:
    """They differ. Turns in degrees also go both ways, and come to less than a full circle."""
    one_is_undone = any((one.eighths + other.eighths) % 8 == 0 for one, other in pairwise(turns))
    if len({turn.eighths % 8 for turn in turns}) == 1 or (one_is_undone and (by_degrees or len(turns) == 2)):
        return False
    return not by_degrees or (0 < abs(_net(turns)) < 8 and len({turn.eighths > 0 for turn in turns}) == 2)


def _sense(eighths: int) -> Line:
    return say("clockwise" if eighths > 0 else "anticlockwise")


def _net(turns: Sequence[_Swivel]) -> int:
    return sum(turn.eighths for turn in turns)


def _rule(turns: Sequence[_Swivel]) -> list[Line]:
    return [say("side-is-90")] if any(turn.line.key.endswith("side") for turn in turns) else []


def _followed(who: str, start: int, turns: Sequence[_Swivel], undo: bool = False) -> list[Move]:
    moves, heading = [], start
    for turn in reversed(turns) if undo else turns:
        by = -turn.eighths if undo else turn.eighths
        key = "undo-turn" if undo else "make-turn"
        said = say(
            key, clue=turn.line, who=who, degrees=45 * abs(by), sense=_sense(by), now=direction(heading + by)
        )
        moves.append(Move(said, dial(heading + by, heading, by)))
        heading += by
    return moves


def _slips(start: int, turns: Sequence[_Swivel], way: int, random: Random) -> list[Decoy]:
    """Where one turn is made the wrong way, or is left out. `way` is -1 when the turns are undone."""
    key, decoys = start + way * _net(turns), []
    for place, turn in enumerate(turns, 1):
        nth, by = say(f"ordinal-{place}"), way * turn.eighths
        swapped = say("why-swapped", nth=nth, right=_sense(turn.eighths), wrong=_sense(-turn.eighths))
        decoys.append(Decoy(direction(key - 2 * by), _SWAPPED, swapped))
        decoys.append(Decoy(direction(key - by), _MISSED, say("why-missed", nth=nth)))
    return random.sample(decoys, len(decoys))


def _options(key: int, named: Sequence[Decoy], random: Random, square: bool) -> list[Decoy]:
    """The first three and the key make a pattern on the compass in which each looks like the others."""
    pattern = [2, 4, 6] if square else random.choice([[2, 4, 6], [1, 4, 5], [-1, 4, 3]])
    reasons = {decoy.shown: decoy for decoy in reversed(named)}
    shown = [direction(key + offset) for offset in [*pattern, *random.sample(range(1, 8), 7)]]
    return [reasons.get(each, Decoy(each)) for each in shown]


def _is_square(turns: Sequence[_Swivel]) -> bool:
    return all(turn.eighths % 2 == 0 for turn in turns)


def _forwards(who: str, start: int, turns: Sequence[_Swivel], random: Random) -> Posed:
    key, opening = start + _net(turns), say("faces", who=who, way=direction(start))
    moves = [Move([opening, say("draw-arrow")], dial(start)), *_followed(who, start, turns)]
    decoys = _options(key, _slips(start, turns, 1, random), random, _is_square(turns))
    shortcut = [] if _is_square(turns) else [_all_at_once(start, turns)]
    ask = Ask(say("faces-now", who=who), direction(key), decoys, moves, shortcut)
    return Posed([(opening, *(turn.line for turn in turns), *_rule(turns))], [ask])


def _all_at_once(start: int, turns: Sequence[_Swivel]) -> Move:
    net = _net(turns)
    totals = say(
        "turn-totals",
        clockwise=sum(45 * turn.eighths for turn in turns if turn.eighths > 0),
        anticlockwise=sum(-45 * turn.eighths for turn in turns if turn.eighths < 0),
    )
    rest = say(
        "one-turn",
        degrees=45 * abs(net),
        sense=_sense(net),
        start=direction(start),
        end=direction(start + net),
    )
    return Move([totals, rest])


def _backwards(who: str, end: int, turns: Sequence[_Swivel], random: Random) -> Posed:
    key, closing = end - _net(turns), say("ends-facing", who=who, way=direction(end))
    moves = [Move([closing, say("work-back")], dial(end)), *_followed(who, end, turns, undo=True)]
    repeated = Decoy(
        direction(end + _net(turns)), "direction-turns-not-undone", say("why-not-undone", way=direction(end))
    )
    decoys = _options(key, [repeated, *_slips(end, turns, -1, random)], random, _is_square(turns))
    given = (say("stands", who=who), *(turn.line for turn in turns), closing, *_rule(turns))
    return Posed([given], [Ask(say("faced-first", who=who), direction(key), decoys, moves)])


def _by_shadow(who: str, other: str, turns: Sequence[_Swivel], random: Random) -> Posed:
    time, falls = random.choice([("morning", WEST), ("evening", EAST)])
    side = random.choice(["left", "right", "left", "right", "ahead", "behind"])
    start = falls - _SHADOWS[side] + 4
    key, shadow = start + _net(turns), say(f"shadow-{side}", who=other)
    cast = say("shadows-fall", sun=direction(falls + 4), way=direction(falls))
    opposite = say("so-opposite", who=who, other=other, way=direction(start))
    moves = [
        Move(cast),
        Move(
            [shadow, say(f"so-{side}", who=other, shadow=direction(falls), way=direction(start + 4))],
            dial(start + 4),
        ),
        Move(opposite, dial(start)),
        *_followed(who, start, turns),
    ]
    named = [Decoy(direction(key + 4), "direction-shadow-reversed", [cast, opposite])]
    decoys = _options(key, [*named, *_slips(start, turns, 1, random)], random, _is_square(turns))
    given = (say(time), say("face-to-face", who=who, other=other), shadow, *(turn.line for turn in turns))
    return Posed([(*given, *_rule(turns))], [Ask(say("faces-now", who=who), direction(key), decoys, moves)])


def _renamed(random: Random) -> Posed:
    old, asked = random.sample(range(8), 2)
    by = random.choice([-3, -2, -1, 1, 2, 3])
    clue = say("renamed", old=direction(old), new=direction(old + by))
    amount = {"degrees": 45 * abs(by), "sense": _sense(by)}
    found = say("name-shift", old=direction(old), new=direction(old + by), **amount)
    applied = say("same-shift", old=direction(asked), new=direction(asked + by), **amount)
    moves = [Move(found, dial(old + by, old, by)), Move(applied, dial(asked + by, asked, by))]
    named = [Decoy(direction(asked - by), _SWAPPED, [found, say("why-other-way", sense=_sense(-by))])]
    decoys = _options(asked + by, named, random, square=True)
    ask = Ask(say("new-name", old=direction(asked)), direction(asked + by), decoys, moves)
    return Posed([(say("renaming"), clue)], [ask])
