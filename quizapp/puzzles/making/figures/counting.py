"""How many triangles, squares or rectangles a drawing has. The solution names them, smallest first."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from string import ascii_uppercase

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH
from quizapp.maths.tree import Node, number, row, sign
from quizapp.puzzles.making.figures.frames import Pane, picture
from quizapp.puzzles.making.figures.line_drawings import crossed_outline, fan, grid, with_diamond
from quizapp.puzzles.making.figures.networks import Network, distance, is_square
from quizapp.puzzles.making.figures.shapes import Path
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, Shown, say

_COUNTS = {1: range(5, 10), 2: range(10, 19), 3: range(17, 37)}
_FANS = {1: [(1, 4), (2, 3)], 2: [(1, 5), (2, 4)], 3: [(2, 5), (3, 4)]}
_GRIDS = {
    "squares": {1: [(2, 2), (3, 2), (2, 3), (4, 2)], 2: [(3, 3), (4, 3), (3, 4)], 3: [(4, 3), (4, 4)]},
    "rectangles": {1: [(3, 1), (2, 2)], 2: [(3, 2), (2, 3), (4, 1)], 3: [(3, 3), (4, 2)]},
}
_MOST_GROUPS = 4
_MARGIN, _LABEL_ROOM = 22, 9.6
_LABEL_WAYS = [cmath.rect(1, cmath.tau * (step + 4) / 32) for step in range(32)]


@dataclass(frozen=True, slots=True)
class _Group:
    sort: str  # the end of its sentence's key
    size: int
    shapes: list[Path]


@dataclass(frozen=True)
class _Drawing:
    kind: str
    network: Network
    shortcut: tuple[Move, ...] = ()

    @cached_property
    def shapes(self) -> list[Path]:
        found = self.network.triangles() if self.kind == "triangles" else self.network.rectangles()
        return sorted((shape for shape in found if self.kind != "squares" or is_square(shape)), key=self.name)

    @cached_property
    def groups(self) -> list[_Group]:
        """Squares go by their side, and other shapes by their pieces. The smallest come first."""
        if self.kind == "squares":
            cell = min(point.real for point in self.network.points if point.real)
            sides = {shape: abs(shape[1] - shape[0]) / cell for shape in self.shapes}
            return [
                _Group("tilted" if side % 1 else "side", int(side), [s for s in sides if sides[s] == side])
                for side in sorted(set(sides.values()))
            ]
        pieces = {shape: self.network.pieces(shape) for shape in self.shapes}
        sizes = sorted(set(pieces.values()))
        grouped = [[size] for size in sizes[: _MOST_GROUPS - 1]] + [sizes[_MOST_GROUPS - 1 :]]
        return [
            _Group(
                "single" if each == [1] else "several" if len(each) == 1 else "larger",
                each[0],
                [shape for shape in pieces if pieces[shape] in each],
            )
            for each in grouped
            if each
        ]

    def name(self, points: Sequence[complex]) -> str:
        return "".join(ascii_uppercase[self.network.points.index(point)] for point in points)

    @cached_property
    def label_places(self) -> list[complex]:
        return [_label_place(point, self.network) for point in self.network.points]

    def shown(self, shaded: Path = ()) -> Picture:
        """The solution's pictures shade one shape, and name the points."""
        points = self.network.points
        width, height = max(point.real for point in points), points[-1].imag
        margin = _MARGIN if shaded else 4
        window = Pane(Canvas(), complex((WIDTH - width) / 2, margin), 1)
        for line in self.network.lines:
            window.line(line)
        words = say("lines", lines=[self.name(run) for run in self.network.runs])
        if shaded:
            window.polygon(shaded, "light", "thick")
            for point, at in zip(points, self.label_places, strict=True):
                window.canvas.label(window.point(at), self.name([point]))
            words = say("shaded", shape=self.name(shaded))
        return picture(window.canvas, height + 2 * margin, [words])


def pose(level: int, random: Random) -> Posed:
    kind = random.choice(["triangles"] * 3 + ["squares", "rectangles"])
    # The kind is kept while drawings are tried, or the kinds that fit most easily would crowd out the rest.
    drawings = (_drawing(kind, level, random) for _ in range(6))
    drawing = next((each for each in drawings if len(each.shapes) in _COUNTS[level]), None)
    if drawing is None or len(drawing.groups) < 2:
        raise Redraw("too few or too many shapes")
    asked = [say(f"ask-{kind}"), *[say("squares-count")] * (kind == "rectangles")]
    ask = Ask(asked, len(drawing.shapes), _decoys(drawing, random), _reasoning(drawing), drawing.shortcut)
    return Posed([drawing.shown()], [ask])


def _drawing(kind: str, level: int, random: Random) -> _Drawing:
    if kind == "triangles":
        if random.random() > 0.08:
            return _Drawing(kind, crossed_outline(2 * level + random.randint(0, 1), random))
        bases, rays = random.choice(_FANS[level])
        return _Drawing(kind, fan(bases, rays), _fan_shortcut(bases, rays))
    columns, rows = random.choice(_GRIDS[kind][level])
    cut_short = min(random.randint(0, level + 1), columns + rows - 2) if rows > 1 else 0
    network = grid(columns, rows, cut_short, random)
    if kind == "squares" and level > 1 and random.random() < 0.4:
        return _Drawing(kind, with_diamond(network, random))
    return _Drawing(kind, network, () if cut_short else _grid_shortcut(kind, columns, rows))


def _sum(terms: Sequence[Sequence[int]], total: int) -> Node:
    """Each term is a product."""
    items = [
        node
        for term in terms
        for index, factor in enumerate(term)
        for node in (sign("×" if index else "+"), number(str(factor)))
    ]
    return row(*items[1:], sign("="), number(str(total)))


def _counting_up(line: Line, last: int) -> tuple[Move, int]:
    total = last * (last + 1) // 2
    working = _sum([[each] for each in range(1, last + 1)], total) if last > 1 else None
    return Move(line, working=working), total


def _fan_shortcut(bases: int, rays: int) -> tuple[Move, ...]:
    first, each = _counting_up(say("fan", parts=rays - 1), rays - 1)
    if bases == 1:
        return (first,)
    return first, Move(say("fan-bases", bases=bases), working=_sum([[each, bases]], each * bases))


def _grid_shortcut(kind: str, columns: int, rows: int) -> tuple[Move, ...]:
    if kind == "squares":
        terms = [(columns - less, rows - less) for less in range(min(columns, rows))]
        working = _sum(terms, sum(a * b for a, b in terms))
        return (Move(say("grid-squares", columns=columns, rows=rows), working=working),)
    across, widths = _counting_up(say("grid-columns", columns=columns), columns)
    if rows == 1:
        return (across,)
    down, heights = _counting_up(say("grid-rows", rows=rows), rows)
    return across, down, Move(say("grid-multiply"), working=_sum([[widths, heights]], widths * heights))


def _label_place(point: complex, network: Network) -> complex:
    """Near its own point, clear of every line, and not to be taken for another point's."""
    for reach in (14, 18, 23):
        lines = [line for line in network.lines if distance(point, line) < reach + 2 * _LABEL_ROOM]
        spots = [point + reach * way for way in _LABEL_WAYS]
        for spot in sorted(spots, key=lambda at: -round(min(distance(at, line) for line in lines), 1)):
            if min(distance(spot, line) for line in lines) < _LABEL_ROOM:
                break
            if all(abs(spot - other) > reach + 14 for other in network.points if other != point):
                return spot
    raise Redraw("a point has no room for its name")


def _reasoning(drawing: _Drawing) -> list[Move]:
    moves = [Move(say("by-side" if drawing.kind == "squares" else "by-pieces"))]
    for group in drawing.groups:
        names = [drawing.name(shape) for shape in group.shapes]
        listed = say(f"{drawing.kind}-{group.sort}", size=group.size, names=names, count=len(names))
        moves.append(Move([listed, say("shaded", shape=names[0])], drawing.shown(group.shapes[0])))
    total = len(drawing.shapes)
    working = _sum([[len(group.shapes)] for group in drawing.groups], total)
    return [*moves, Move(say("add"), working=working, value=total)]


def _miscounts(drawing: _Drawing) -> Iterator[Decoy]:
    def leaving_out(shapes: Sequence[Path], mistake: str) -> Decoy:
        because = say(mistake, count=len(shapes), example=drawing.name(shapes[0]))
        return Decoy(len(drawing.shapes) - len(shapes), mistake, because)

    squares = [shape for shape in drawing.shapes if drawing.kind == "rectangles" and is_square(shape)]
    if 1 < len(squares) < len(drawing.shapes):
        yield leaving_out(squares, "shapes-squares-left-out")
    smallest, *larger = drawing.groups
    yield from (leaving_out(each.shapes, "shapes-tilted-missed") for each in larger if each.sort == "tilted")
    if smallest.size == 1:
        yield leaving_out([shape for group in larger for shape in group.shapes], "shapes-smallest-only")
    if larger[-1].sort != "tilted":
        yield leaving_out(larger[-1].shapes, "shapes-largest-missed")


def _decoys(drawing: _Drawing, random: Random) -> list[Decoy]:
    """Mistakes make the count too small, so how many options lie below the key is left to chance."""
    total, below = len(drawing.shapes), random.randrange(5)
    named = list(_miscounts(drawing))
    random.shuffle(named)
    lower: dict[Shown, Decoy] = {}
    for decoy in [*named, *(Decoy(total - step) for step in range(1, 5))]:
        lower.setdefault(decoy.shown, decoy)
    # Those above are spread as widely as mistakes are, so that the gaps do not point to the key.
    higher = random.sample(range(total + 1, total + max(5, total // 2)), 4 - below)
    decoys = [*list(lower.values())[:below], *map(Decoy, higher)]
    random.shuffle(decoys)
    return decoys
