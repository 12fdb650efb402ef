"""Where labels go: beside what they name, else at the end of a leader line, else in a key underneath."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from quizapp.figures.geometry.board import Board, half_size
from quizapp.figures.geometry.sketch import LengthMark, dot

_COMPASS = [cmath.rect(1, math.tau * step / 12) for step in range(12)]
_LEADERS = (14, 26, 42, 62, 88)
_FROM_ARC = (1, 4, 8, 13, 19, 26, 34, 43)


@dataclass(frozen=True, slots=True)
class Wedge:
    """A marked angle as it is drawn."""

    vertex: complex
    start: float
    sweep: float
    radius: float
    arm: float  # the shorter one

    def holds(self, turn: float) -> bool:
        return 0.01 < (turn - self.start) % math.tau < self.sweep - 0.01


@dataclass(frozen=True, slots=True)
class Leader:
    """A label that found no room beside its place. These wait until all the others are written."""

    at: complex
    text: str
    way: complex
    subject: str = ""
    dotted: bool = True


def reach(half: complex, way: complex) -> float:
    """From the middle of a label to its edge, going this way."""
    return 1 / max(abs(way.real) / half.real, abs(way.imag) / half.imag)


def depth(half: complex, way: complex) -> float:
    """How far the middle of a label must be from a line that lies across this way."""
    return abs(way.real) * half.real + abs(way.imag) * half.imag


def name_point(
    board: Board, at: complex, text: str, outward: complex, wedges: Sequence[Wedge]
) -> Leader | None:
    """In the widest gap between the lines that meet there, and not in a marked angle."""
    half, turns = half_size(text), board.ways_from(at)
    own = [wedge for wedge in wedges if abs(wedge.vertex - at) < 1]
    gaps = []
    for turn, following in zip(turns, [*turns[1:], *(first + math.tau for first in turns[:1])], strict=True):
        if following - turn > 0.6:
            middle = (turn + following) / 2
            way, taken = cmath.rect(1, middle), any(wedge.holds(middle) for wedge in own)
            gaps.append((following - turn + 0.15 * dot(way, outward) - 4 * taken, way))
    gaps.sort(key=lambda gap: -gap[0])

    def places() -> Iterator[tuple[complex, float]]:
        yield from ((way, apart) for _, way in gaps for apart in (2.5, 6, 10, 15))
        yield from ((way, apart) for apart in (4, 9) for way in _compass_from(outward))

    for way, apart in places():
        place = at + way * (reach(half, way) + apart)
        # Beyond another line, the letter would seem to name a point of that line.
        if board.has_room(place, half) and (apart < 3 or not board.crossings(at + way, place)):
            board.write(place, text, half)
            return None
    return Leader(at, text, outward, dotted=False)


def label_length(board: Board, length: LengthMark) -> Leader | None:
    """Near the middle of the line, and for choice where no other line is as near."""
    start, end, text, across = length.start, length.end, length.text, length.side
    half = half_size(text)
    apart = depth(half, across) + 2.5
    shares = (0.5, 0.42, 0.58, 0.33, 0.67) if abs(end - start) > 30 else (0.5,)
    tight = []
    for share in shares:
        for way in (across, -across):
            place = start + (end - start) * share + way * apart
            if board.has_room(place, half):
                if board.has_room(place + 4 * way, half):
                    board.write(place, text, half)
                    return None
                tight.append(place)
    # A mark on the line, or an arrow's head, may be all that is in the way.
    tight += [(start + end) / 2 + across * (apart + 3)]
    return (
        None
        if _write_in_first(board, tight, text, half)
        else Leader((start + end) / 2, text, across, length.subject)
    )


def label_angle(
    board: Board, wedge: Wedge, text: str, subject: str, smaller: Sequence[Wedge]
) -> Leader | None:
    """Just beyond its arc, in a part of the angle that no smaller marked angle shares."""
    half = half_size(text)
    turns = [wedge.start + wedge.sweep * share for share in (0.5, 0.72, 0.28, 0.85, 0.15)]
    turns = [turn for turn in turns if not any(other.holds(turn) for other in smaller)] or turns
    for turn in turns[: 1 if wedge.sweep < 0.6 else 3]:
        way = cmath.rect(1, turn)
        on_arc, least = wedge.vertex + way * (wedge.radius + 1), reach(half, way)
        for further in _FROM_ARC:
            if further > 13 and wedge.radius + least + further > 0.75 * wedge.arm:
                break
            place = on_arc + way * (least + further)
            if board.has_room(place, half):
                if board.crossings(on_arc, place):
                    break
                board.write(place, text, half)
                return None
    way = cmath.rect(1, turns[0])
    return Leader(wedge.vertex + way * wedge.radius, text, way * 1j, subject)


def write_note(board: Board, at: complex, text: str, outward: complex) -> Leader | None:
    """On its point, or a little way off in the same part of the figure."""
    half = half_size(text)
    nearby = (at + way * apart for apart in (6, 13) for way in _COMPASS[::3])
    places = chain([at], (place for place in nearby if not board.crossings(at, place)))
    return None if _write_in_first(board, places, text, half) else Leader(at, text, outward)


def _write_in_first(board: Board, places: Iterable[complex], text: str, half: complex) -> bool:
    for place in places:
        if board.has_room(place, half):
            board.write(place, text, half)
            return True
    return False


def _compass_from(way: complex) -> list[complex]:
    return sorted(_COMPASS, key=lambda other: -dot(way, other))


def lead(board: Board, leader: Leader) -> None:
    """The shortest leader that crosses little. A line crossed counts as much as a longer leader."""
    at, text = leader.at, leader.text
    half, ways = half_size(text), _compass_from(leader.way)
    best: tuple[float, complex, complex] | None = None
    for length in _LEADERS:
        if best is not None and best[0] <= length:
            break
        for each in ways:
            end = at + each * length
            place = end + each * (reach(half, each) + 0.5)
            if board.has_room(place, half) and board.misses_labels(at, end):
                # A slanting leader is not taken for a line of the figure.
                square = abs(each.real * each.imag) < 0.1
                cost = length + 14 * board.crossings(at + 2 * each, end) + 6 * square
                if best is None or cost < best[0]:
                    best = cost, end, place
                if cost == length:
                    break
    if best is None:
        board.key.append(f"{leader.subject} = {text}" if leader.subject else text)
        return
    board.line((at, best[1]), "thin")
    if leader.dotted:
        board.circle(at, 1.1, "none", "solid")
    board.write(best[2], text, half)
