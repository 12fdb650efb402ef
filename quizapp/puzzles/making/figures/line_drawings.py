"""The drawings in which shapes are counted. Each starts at the origin, and is clear enough to label."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from random import Random

from quizapp.puzzles.making.figures.networks import Network, Span, angle_between, distance
from quizapp.puzzles.making.figures.shapes import Path

_OUTLINES: tuple[Path, ...] = (
    (120, 240 + 192j, 192j),
    (120, 240 + 192j, 192j),
    (0, 192, 192 + 192j, 192j),
    (0, 240, 240 + 144j, 144j),
    (96, 192 + 72j, 192 + 204j, 204j, 72j),
    (60, 180, 240 + 156j, 156j),
)
_NEAREST_POINTS, _NEAREST_LINE, _LEAST_ANGLE = 34, 18, 17
_MOST_POINTS = 14
_TRIES = 14


def _sides(outline: Path) -> tuple[Span, ...]:
    return tuple(pairwise((*outline, outline[0])))


def crossed_outline(lines: int, random: Random) -> Network:
    """Up to so many lines join its corners and the middles of its sides, often in mirrored pairs."""
    outline = random.choice(_OUTLINES)
    width = max(corner.real for corner in outline)
    network = Network(_sides(outline))
    ends = [*outline, *outline, *((start + end) / 2 for start, end in network.lines)]
    is_mirrored = random.random() < 0.7
    for _ in range(_TRIES):
        start, end = random.sample(ends + network.points, 2)
        added = [(start, end)]
        image = width - start.conjugate(), width - end.conjugate()
        if is_mirrored and set(image) != {start, end}:
            added.append(image)
        wider = Network((*network.lines, *added))
        if abs(end - start) > 70 and len(wider.lines) <= len(outline) + lines and _is_clear(wider):
            network = wider
    return network


def _is_clear(network: Network) -> bool:
    """Nothing so nearly meets, or so nearly runs straight on, that the eye could doubt it."""
    for one, other in combinations(network.lines, 2):
        touches = min(*(distance(end, other) for end in one), *(distance(end, one) for end in other)) < 1
        if touches and angle_between(one, other) < _LEAST_ANGLE:
            return False
    points = network.points
    return (
        len(points) <= _MOST_POINTS
        and all(abs(one - other) >= _NEAREST_POINTS for one, other in combinations(points, 2))
        and not any(
            0.001 < distance(point, line) < _NEAREST_LINE for point in points for line in network.lines
        )
    )


def fan(bases: int, rays: int) -> Network:
    """A triangle with `rays` lines from its top corner, its sides among them, across `bases` level lines."""
    top, left, right = 120 + 0j, 192j, 240 + 192j
    feet = [left + (right - left) * index / (rays - 1) for index in range(rays)]
    depths = [1 - index * 0.24 for index in range(bases)]
    levels = [(top + (left - top) * depth, top + (right - top) * depth) for depth in depths]
    return Network((*((top, foot) for foot in feet), *levels))


def grid(columns: int, rows: int, cut_short: int, random: Random) -> Network:
    """A grid of squares, of whose inner lines up to `cut_short` stop at another line."""
    cell = 60 if max(columns, rows) < 4 else 54
    lines = [(complex(x), complex(x, rows)) for x in range(columns + 1)]
    lines += [(complex(0, y), complex(columns, y)) for y in range(rows + 1)]
    inner = [*range(1, columns), *range(columns + 2, columns + rows + 1)]
    for index in random.sample(inner, cut_short):
        start, end = lines[index]
        step = (end - start) / abs(end - start)
        shorter = [*lines]
        shorter[index] = random.choice([(start + step, end), (start, end - step)])
        if _has_no_loose_end(shorter):
            lines = shorter
    return Network(tuple((cell * start, cell * end) for start, end in lines))


def _has_no_loose_end(lines: Sequence[Span]) -> bool:
    return all(sum(distance(end, other) < 0.001 for other in lines) > 1 for line in lines for end in line)


def with_diamond(network: Network, random: Random) -> Network:
    """A tilted square, two cells wide, about an inner point of a grid."""
    cell, corner = min(point.real for point in network.points if point.real), network.points[-1]
    inner = [
        point for point in network.points if 0 < point.real < corner.real and 0 < point.imag < corner.imag
    ]
    middle = random.choice(inner)
    return Network((*network.lines, *_sides(tuple(middle + cell * way for way in (-1j, 1, 1j, -1)))))
