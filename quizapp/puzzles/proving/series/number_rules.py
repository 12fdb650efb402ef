"""Tries hundreds of formulas on the examples of a number analogy or grid, and then on each option."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, permutations, product

from quizapp.puzzles.proving.series.rivals import sole_fit
from quizapp.puzzles.stated import Line, Picture, Stated, Unsound

Row = tuple[int, ...]

_PRIMES = [n for n in range(2, 200) if all(n % divisor for divisor in range(2, n))]
_MOST_TIMES, _MOST_ADDED = 12, 12  # in a rule that both multiplies and adds, and has only two examples


def check_analogy(stated: Stated) -> list[list[int]]:
    ((asked, options),) = stated.questions
    examples = [_row(line) for line in stated.lines if line.key in ("pair", "set")]
    offered = [_row(option) if isinstance(option, Line) else _row(asked[-1], option) for option in options]
    return sole_fit([[*examples, row] for row in offered], _gives_the_last, _has_any_rule)


def check_grid(stated: Stated) -> list[list[int]]:
    (grid,), ((_, options),) = [each for each in stated.given if isinstance(each, Picture)], stated.questions
    labels = sorted(grid.figure.labels, key=lambda label: label.at[::-1])
    heights = sorted({label.at[1] for label in labels})
    cells = [[label.text for label in labels if label.at[1] == height] for height in heights]
    if cells != [line["numbers"] for line in grid.words]:
        raise Unsound("the grid and its words differ")
    readings = [[_filled(row, option) for row in cells] for option in options]
    return sole_fit(
        readings,
        _gives_the_last,
        lambda rows: _has_any_rule(rows) or _has_any_rule(list(zip(*rows, strict=True))),
    )


def _row(line: Line, missing: object = None) -> Row:
    return _filled(line["numbers"] if line.key == "set" else [line["first"], line["last"]], missing)


def _filled(cells: Sequence[object], missing: object) -> Row:
    return tuple(int(str(missing if cell == "?" else cell)) for cell in cells)


def _gives_the_last(rows: Sequence[Row]) -> bool:
    return _follows([row[:-1] for row in rows], [row[-1] for row in rows])


def _has_any_rule(rows: Sequence[Row]) -> bool:
    """Any number may come from the others, or each from the one before it, or all may add up alike."""
    width, columns = len(rows[0]), list(zip(*rows, strict=True))
    return (
        len({sum(row) for row in rows}) == 1
        or any(_follows([row[:at] + row[at + 1 :] for row in rows], columns[at]) for at in range(width))
        or any(_follows([(row[a],) for row in rows], columns[b]) for a, b in permutations(range(width), 2))
    )


def _follows(inputs: Sequence[Row], results: Sequence[int]) -> bool:
    return any(_is_in_line(values, results) for values in zip(*map(_formulas, inputs), strict=True))


def _is_in_line(values: Sequence[float], results: Sequence[int]) -> bool:
    """Whether one multiplication and one addition turn each value into its result."""
    run, rise = values[1] - values[0], results[1] - results[0]
    if not (run and rise) or (values[-1] - values[0]) * rise != (results[-1] - results[0]) * run:
        return False
    if any(
        (value - values[0]) * rise != (result - results[0]) * run
        for value, result in zip(values, results, strict=True)
    ):
        return False
    times, added = rise / run, results[0] - values[0] * rise / run
    is_small = (2 * times).is_integer() and abs(times) <= _MOST_TIMES and abs(added) <= _MOST_ADDED
    return len(values) > 3 or times == 1 or added == 0 or is_small


@lru_cache(maxsize=256)
def _formulas(numbers: Row) -> tuple[float, ...]:
    """In the same order for any numbers. One that does not come out whole is NaN, which equals nothing."""
    if len(numbers) == 1:
        return tuple(_of_one(*numbers))
    return tuple(_of_two(*numbers) if len(numbers) == 2 else _of_three(numbers))


def _of_one(n: int) -> Iterator[float]:
    yield from (n, n**4, n * (n + 1) * (n + 2), (n - 1) * n * (n + 1))
    for near in range(-5, 6):
        yield from ((n + near) ** 2, (n + near) ** 3, n * (n + near), n**3 + near * n, n**3 + near * n**2)
        for degree in (2, 3):
            root = round(abs(n + near) ** (1 / degree))
            yield from (root**power if root**degree == n + near else math.nan for power in (1, 2, 3))
    yield next((prime for prime in _PRIMES if prime > n), math.nan)
    yield _PRIMES[n - 1] if 0 < n <= len(_PRIMES) else math.nan
    yield 2**n if n < 20 else math.nan


def _of_two(a: int, b: int) -> Iterator[float]:
    for one, other in product(_forms(a), _forms(b)):
        yield from _joined(one, other)
    for joined in _joined(a, b):
        yield from (joined**2, joined**3)
        for again in (a, b, a + b, a - b):
            yield from _joined(joined, again)
    for weight, way in product(range(2, 7), (1, -1)):
        yield from (weight * a + way * other * b for other in range(1, 7))
        yield from (a + way * weight * b, (a + way * weight) * b, a * (b + way * weight))
    yield from ((a + one) * (b + other) for one, other in product((1, -1), repeat=2))
    yield from (math.gcd(a, b), math.lcm(a, b), abs(a - b))


def _of_three(numbers: Row) -> Iterator[float]:
    for one, other in combinations(range(3), 2):
        a, b, c = numbers[one], numbers[other], numbers[3 - one - other]
        for x, y in ((a, b), (a**2, b), (a, b**2), (a**2, b**2)):
            for joined in _joined(x, y):
                yield from (joined, *_joined(joined, c), *_joined(joined, c**2))
        for joined in _joined(a, b):
            yield from _joined(joined**2, c)
    yield from (
        sum(numbers) ** 2,
        sum(n**3 for n in numbers),
        sum(a * b for a, b in combinations(numbers, 2)),
    )


def _forms(n: int) -> tuple[float, ...]:
    return n, n**2, n**3, math.isqrt(n) if math.isqrt(n) ** 2 == n else math.nan


def _joined(a: float, b: float) -> tuple[float, ...]:
    return (
        a + b,
        a - b,
        a * b,
        a / b if b and a % b == 0 else math.nan,
        b / a if a and b % a == 0 else math.nan,
    )
