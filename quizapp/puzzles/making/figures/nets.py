"""An opened cube. Opposite faces are two apart in a straight line, or at the two ends of a Z."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from random import Random

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Fill
from quizapp.puzzles.making.figures.faces import Face, neighbours, opposite_asked
from quizapp.puzzles.making.figures.frames import Pane, picture
from quizapp.puzzles.making.figures.shapes import Path
from quizapp.puzzles.posed import Ask, Move, Posed
from quizapp.puzzles.stated import Picture, say

# The eleven nets of a cube, row by row.
_CROSSES = ("x/xxxx/x", ".x/xxxx/.x")
_FOUR_IN_A_ROW = ("x/xxxx/.x", "x/xxxx/..x", "x/xxxx/...x", ".x/xxxx/..x")
_STEPPED = ("xx/.xxx/.x", "xx/.xxx/..x", "xx/.xxx/...x")
_STAIRS = ("xx/.xx/..xx", "xxx/..xxx")
_NETS = {1: _CROSSES + _FOUR_IN_A_ROW, 2: _FOUR_IN_A_ROW + _STEPPED, 3: _STEPPED + _STAIRS * 2}
_WAYS = (1 + 0j, 1j, -1 + 0j, -1j)
_CELL = 38

Net = Mapping[complex, Face]


def pose_net(level: int, faces: Sequence[Face], random: Random) -> Posed:
    net = dict(zip(_cells(random.choice(_NETS[level]), random), faces, strict=True))
    routes = sorted(_routes(net), key=len)
    route = random.choice([route for route in routes if (len(route) == 3) == (level == 1)])
    start, end = random.sample([route[0], route[-1]], 2)
    asked, key = net[start], net[end]
    touching = [net[start + way] for way in _WAYS if start + way in net]
    beside = {face: say("share-an-edge", asked=asked, wrong=face) for face in touching}
    moves = [Move(say("touching", asked=asked, faces=touching))]
    if level > 1 and len(routes[1]) == 3:
        moves += [_pairing(net, each) for each in routes[:2]]
        moves.append(Move(say("left-over", asked=asked, key=key), _shown(net, route)))
    else:
        moves += [Move(say("rule-line" if len(route) == 3 else "rule-z")), _pairing(net, route)]
    ask = Ask(opposite_asked(asked, random), key, neighbours(faces, asked, beside, random), moves)
    return Posed([say("net"), _shown(net)], [ask])


def _cells(rows: str, random: Random) -> list[complex]:
    """Turned and flipped by chance, with the top left of the whole at the origin."""
    spin, flip = random.choice(_WAYS), random.choice((1, -1))
    cells = [
        spin * complex(flip * x, y)
        for y, row in enumerate(rows.split("/"))
        for x, mark in enumerate(row)
        if mark == "x"
    ]
    corner = complex(min(cell.real for cell in cells), min(cell.imag for cell in cells))
    return sorted((cell - corner for cell in cells), key=lambda cell: (cell.imag, cell.real))


def _routes(net: Net) -> Iterator[Path]:
    """From each face to its opposite: one step, then sideways for any distance, then the first step again."""
    for start in net:
        for way in _WAYS[:2]:
            for sideways, length in [(0j, 0), *product((way * 1j, way * -1j), range(1, 4))]:
                middle = [start + way + sideways * step for step in range(length + 1)]
                route = (start, *middle, middle[-1] + way)
                if all(cell in net for cell in route):
                    yield route


def _pairing(net: Net, route: Path) -> Move:
    one, *between, other = (net[cell] for cell in route)
    line = say("in-a-line" if len(route) == 3 else "ends-of-z", one=one, other=other, between=between)
    return Move(line, _shown(net, route))


def _shown(net: Net, route: Path = ()) -> Picture:
    """The ends of the route are dark, and the faces between them light."""
    columns, rows = max(cell.real for cell in net) + 1, int(max(cell.imag for cell in net)) + 1
    window = Pane(Canvas(), complex((WIDTH - columns * _CELL) / 2, 2), _CELL)
    for cell, face in net.items():
        fill: Fill = "light" if cell in route[1:-1] else "dark" if cell in route else "none"
        window.polygon((cell, cell + 1, cell + 1 + 1j, cell + 1j), fill)
        window.canvas.label(window.point(cell + 0.5 + 0.5j), str(face), bold=True)
    words = [
        say("cell", face=face, row=int(cell.imag) + 1, column=int(cell.real) + 1)
        for cell, face in net.items()
    ]
    return picture(window.canvas, rows * _CELL + 4, words)
