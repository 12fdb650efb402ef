"""How a flat page appears from a camera that is not square on to it."""

from collections.abc import Sequence

from quizapp.bubbles.geometry import Spot

Perspective = tuple[float, ...]  # eight numbers, as Pillow's perspective transform takes them


def fit_perspective(pairs: Sequence[tuple[Spot, Spot]]) -> Perspective:
    """The one that takes each first spot nearest to its second, by least squares."""
    equations: list[tuple[float, ...]] = []
    for (x, y), (u, v) in pairs:
        equations.append((x, y, 1, 0, 0, 0, -u * x, -u * y, u))
        equations.append((0, 0, 0, x, y, 1, -v * x, -v * y, v))
    rows = [[sum(each[i] * each[j] for each in equations) for j in range(9)] for i in range(8)]
    # Normal equations are positive definite, so elimination needs no pivoting.
    for i in range(8):
        rows[i] = pivot = [value / rows[i][i] for value in rows[i]]
        for other, row in enumerate(rows):
            if other != i:
                rows[other] = [value - row[i] * taken for value, taken in zip(row, pivot, strict=True)]
    return tuple(row[8] for row in rows)


def project(perspective: Perspective, spot: Spot) -> Spot:
    a, b, c, d, e, f, g, h = perspective
    x, y = spot
    depth = g * x + h * y + 1
    return (a * x + b * y + c) / depth, (d * x + e * y + f) / depth
