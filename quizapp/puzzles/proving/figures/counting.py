"""Counts shapes by trying every set of points as corners."""

from collections.abc import Sequence
from itertools import combinations, permutations

from quizapp.puzzles.proving.figures.ink import CLOSE, given_figure, side
from quizapp.puzzles.proving.figures.lines import lies_on, meeting_points, whole_lines
from quizapp.puzzles.stated import Stated

Joined = Sequence[set[int]]  # for each point, the others to which a drawn line runs


def check(stated: Stated) -> list[list[int]]:
    lines = whole_lines(given_figure(stated))
    points = meeting_points(lines)
    joined: list[set[int]] = [set() for _ in points]
    for line in lines:
        for one, other in permutations([n for n, point in enumerate(points) if lies_on(point, line)], 2):
            joined[one].add(other)
    ((asked, options),) = stated.questions
    if asked[0].key == "ask-triangles":
        count = _triangles(points, joined)
    else:
        sides = _rectangles(points, joined)
        count = {"ask-rectangles": len(sides), "ask-squares": sum(abs(a - b) < CLOSE for a, b in sides)}[
            asked[0].key
        ]
    return [[place for place, option in enumerate(options) if option == count]]


def _triangles(points: Sequence[complex], joined: Joined) -> int:
    return sum(
        {b, c} <= joined[a] and c in joined[b] and abs(side(points[a], (points[b], points[c]))) > CLOSE
        for a, b, c in combinations(range(len(points)), 3)
    )


def _rectangles(points: Sequence[complex], joined: Joined) -> list[tuple[float, float]]:
    """The two sides of each. Its diagonals are equal and cut each other in half."""
    found = []
    for a, c in combinations(range(len(points)), 2):
        for b, d in combinations([corner for corner in joined[a] & joined[c] if corner > a], 2):
            p, q, r, s = (points[corner] for corner in (a, b, c, d))
            if abs(p + r - q - s) < CLOSE and abs(abs(p - r) - abs(q - s)) < CLOSE:
                found.append((abs(q - p), abs(s - p)))
    return found
