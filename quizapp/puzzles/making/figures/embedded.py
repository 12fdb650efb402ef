"""A bent line on a lattice, hidden among other lines in one square of four."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from random import Random

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Stroke
from quizapp.puzzles.making.figures.frames import OPTION, Pane, picture
from quizapp.puzzles.making.figures.parts import way_of
from quizapp.puzzles.making.figures.shapes import Path
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

# Lines run between even points. Slanting ones also cross at odd points, so a step is half a cell.
_SIDE, _UNIT = 8, 13
_FORWARD = (1 + 0j, 1j, 1 - 1j, 1 + 1j)
_WAYS = (*_FORWARD, *(-way for way in _FORWARD))
_STROKES = {1: 4, 2: 5, 3: 7}
_INK = {1: 24, 2: 38, 3: 52}  # steps of line inside each square
_TRIES = 60

Step = tuple[complex, complex]  # a point, and one of _FORWARD from it
Ink = frozenset[Step]


def _way(start: complex, end: complex) -> tuple[complex, int]:
    length = int(max(abs((end - start).real), abs((end - start).imag)))
    return (end - start) / length, length


def _step(point: complex, way: complex) -> Step:
    return (point, way) if way in _FORWARD else (point + way, -way)


def _ink(path: Iterable[complex]) -> Ink:
    runs = ((start, *_way(start, end)) for start, end in pairwise(path))
    return frozenset(
        _step(start + count * way, way) for start, way, length in runs for count in range(length)
    )


_BORDER = _ink((0j, _SIDE + 0j, complex(_SIDE, _SIDE), _SIDE * 1j, 0j))
_POINTS = [complex(x, y) for x in range(_SIDE + 1) for y in range(_SIDE + 1)]
_INSIDE = frozenset(_POINTS)
_CORNERS = [point for point in _POINTS if point.real % 2 == point.imag % 2 == 0]


def pose(level: int, random: Random) -> Posed:
    target = _bent_line(_STROKES[level], random)
    hidden = _placed(target, level, random)
    drawing = _cluttered(_ink(hidden), None, level, random)
    spin, sign = random.choice((1j, -1, -1j)), random.choice((1, -1))
    turned = tuple(point * spin for point in target)
    mirrored = tuple(point.conjugate() * sign for point in target)
    wrong = [
        _changed(turned, target, level, random, "turned"),
        _lacking(target, level, random),
        _changed(mirrored, target, level, random, "mirrored"),
    ]
    decoys, near_misses = [decoy for decoy, _ in wrong], [move for _, move in wrong]
    key = _square(drawing)
    options = [key, *(decoy.shown for decoy in decoys)]
    if len({repr(each.words) for each in options if isinstance(each, Picture)}) < len(options):
        raise Redraw("two options have the same words")
    ask = Ask(say("ask"), key, decoys, _reasoning(target, hidden, drawing, near_misses))
    return Posed([say("figure"), _alone(target)], [ask])


def _bent_line(strokes: int, random: Random) -> Path:
    """It starts at the origin and fits in three cells by three. Only its end may touch it again."""
    for _ in range(_TRIES * 10):
        path, visited, last = [0j], [0j], 0j
        for _ in range(strokes):
            last = random.choice([way for way in _WAYS if way not in (last, -last)])
            visited += [path[-1] + last * count for count in range(1, random.choice((2, 2, 4)) + 1)]
            path.append(visited[-1])
        size = _corner(path, max) - _corner(path, min)
        slanting = sum(abs(_way(*stroke)[0]) > 1 for stroke in pairwise(path))
        is_simple = len(set(visited[:-1])) == len(visited) - 1 and len(_ink(path)) == len(visited) - 1
        if is_simple and 0 < slanting < strokes - 1 and {size.real, size.imag} <= {4, 6}:
            return tuple(path)
    raise Redraw("no bent line fits")


def _corner(path: Sequence[complex], pick: Callable[[Iterable[float]], float]) -> complex:
    return complex(pick(point.real for point in path), pick(point.imag for point in path))


def _placed(path: Path, level: int, random: Random) -> Path:
    """Anywhere in the square, with one stroke along its border only at level 3."""
    shifts = (point - path[0] for point in _CORNERS)
    moved = [tuple(point + shift for point in path) for shift in shifts]
    inside = [each for each in moved if _INSIDE.issuperset(each)]
    clear = [
        each for each in inside if sum(_ink(stroke) <= _BORDER for stroke in pairwise(each)) <= level // 3
    ]
    if not clear:
        raise Redraw("the figure lies along the border")
    return random.choice(clear)


def _holds(ink: Ink, target: Path) -> bool:
    """With strokes of any lengths, so that no wrong option holds even a stretched copy."""
    reached = set(_POINTS)
    for stroke in pairwise(target):
        way, ends = _way(*stroke)[0], set()
        while reached := {point + way for point in reached if _step(point, way) in ink}:
            ends |= reached
        reached = ends
    return bool(reached)


def _run_on(point: complex, way: complex, ink: Ink) -> Ink:
    """A line from the point as far as the next line that it meets at a corner of a cell."""
    steps = []
    while point + way in _INSIDE:
        steps.append(_step(point, way))
        point += way
        if point in _CORNERS and _degree(point, ink):
            break
    return frozenset(steps)


def _degree(point: complex, ink: Ink) -> int:
    return sum(_step(point, way) in ink for way in _WAYS)


def _cluttered(planted: Ink, shunned: Path | None, level: int, random: Random) -> Ink:
    """Lines are run on past their ends, and new ones branch off, until every option is as full."""
    ink = planted | _BORDER
    if shunned and _holds(ink, shunned):
        raise Redraw("a wrong option holds the figure")
    for _ in range(_TRIES):
        loose = [point for point in _CORNERS if _degree(point, ink) == 1]
        if len(ink - _BORDER) >= _INK[level] and not loose:
            return ink
        point = random.choice(loose or [point for point in _CORNERS if _degree(point, ink)])
        free = [way for way in _WAYS if point + way in _INSIDE and _step(point, way) not in ink]
        onward = [way for way in free if _step(point, -way) in ink]
        if free:
            more = ink | _run_on(point, random.choice(onward * 4 + free), ink)
            ink = ink if shunned and _holds(more, shunned) else more
    raise Redraw("no room for more lines")


def _changed(path: Path, target: Path, level: int, random: Random, how: str) -> tuple[Decoy, Move]:
    """A wrong option, and the step of the solution that shows what it holds."""
    placed = _placed(path, level, random)
    ink = _cluttered(_ink(placed), target, level, random)
    decoy = Decoy(_square(ink), f"embedded-{how}", say(f"embedded-{how}"))
    return decoy, Move(say(f"only-{how}"), _traced(ink, placed))


def _lacking(target: Path, level: int, random: Random) -> tuple[Decoy, Move]:
    placed = _placed(target, level, random)
    strokes = list(pairwise(placed))
    gap = strokes.pop(random.randrange(len(strokes)))
    ink = _cluttered(frozenset().union(*map(_ink, strokes)), target, level, random)
    decoy = Decoy(_square(ink), "embedded-line-missing", say("line-missing", line=_slant(_way(*gap)[0])))
    return decoy, Move(say("only-broken"), _traced(ink, placed), tells=True)


def _slant(way: complex) -> Line:
    return say(f"slant-{_FORWARD.index(_step(0, way)[1])}")


def _lines(ink: Ink) -> Iterator[tuple[complex, complex]]:
    """Steps joined into whole lines, so that the stored figure is small."""
    for way in _FORWARD:
        for start in _POINTS:
            if (start, way) in ink and (start - way, way) not in ink:
                end = start
                while (end, way) in ink:
                    end += way
                yield start, end


def _drawn(ink: Ink, width: float, stroke: Stroke) -> tuple[Pane, Line]:
    window = Pane(Canvas(), complex(width, OPTION) / 2 - _UNIT * complex(_SIDE, _SIDE) / 2, _UNIT)
    inner = list(_lines(ink - _BORDER))
    window.polygon((0, _SIDE, complex(_SIDE, _SIDE), _SIDE * 1j), stroke=stroke)
    for line in inner:
        window.line(line, stroke)
    counts = Counter(_way(*line)[0] for line in inner)
    level, upright, rising, falling = (counts[way] for way in _FORWARD)
    return window, say("square", level=level, upright=upright, rising=rising, falling=falling)


def _square(ink: Ink) -> Picture:
    window, words = _drawn(ink, OPTION, "plain")
    return picture(window.canvas, OPTION, [words], OPTION)


def _traced(ink: Ink, path: Path) -> Picture:
    """An option with the path picked out: thick where the option has it, and dashed where it does not."""
    window, words = _drawn(ink, WIDTH, "thin")
    for line in _lines(_ink(path) & ink):
        window.line(line, "thick")
    for line in _lines(_ink(path) - ink):
        window.line(line, "dashed")
    window.canvas.circle(window.point(path[0]), 3)
    return picture(window.canvas, OPTION, [words, say("picked-out")])


def _route(path: Path) -> list[Line]:
    strokes = [_way(*stroke) for stroke in pairwise(path)]
    return [say("long" if length > 2 else "short", way=way_of(way)) for way, length in strokes]


def _alone(target: Path, picked_out: Path = ()) -> Picture:
    low, high = _corner(target, min), _corner(target, max)
    height = (high - low).imag * _UNIT + 12
    window = Pane(Canvas(), complex(WIDTH, height) / 2 - _UNIT * (low + high) / 2, _UNIT)
    window.line(target)
    if picked_out:
        window.line(picked_out, "thick")
        window.canvas.circle(window.point(picked_out[0]), 3)
    return picture(window.canvas, height, [say("bent-line", route=_route(target))])


def _reasoning(target: Path, hidden: Path, drawing: Ink, near_misses: Iterable[Move]) -> list[Move]:
    first, second, *rest = _route(target)
    return [
        Move(say("start", first=first, second=second), _alone(target, target[:3])),
        Move(say("follow", route=rest)),
        *near_misses,
        Move(say("found"), _traced(drawing, hidden)),
    ]
