"""The rules that number series follow in exam papers, and a search for those that fit some terms.

A link leads from one term to the next: it multiplies, then adds. One wrong term spoils at most two links,
side by side, so the first two links or the last two are sound. Each rule is guessed from those, and then
tried on the rest.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise
from operator import ne

Number = int | Fraction
Row = Sequence[Number]
Entry = Callable[[int], Number]  # a pattern's entry, so many places on from a known one

FEWEST_TERMS = 6
MOST_TERMS = 12

_PRIMES = tuple(n for n in range(2, 200) if all(n % d for d in range(2, n)))
# After a multiplication, nobody would look for a larger number than this to add.
_LARGEST_ADDED = 250
_TABLES: tuple[tuple[Row, dict[Number, int]], ...] = tuple(
    (table, {entry: index for index, entry in enumerate(table)})
    for table in (tuple(n**2 for n in range(60)), tuple(n**3 for n in range(30)), _PRIMES)
)


def chained(first: Number, times: Row, adds: Row) -> list[Number]:
    """The terms that these links lead to."""
    terms = [first]
    for multiplier, added in zip(times, adds, strict=True):
        terms.append(terms[-1] * multiplier + added)
    return terms


def regular_near(terms: Row) -> set[tuple[Number, ...]]:
    """Every series that follows a known rule, and differs from `terms` in one place at most."""
    terms = [plain(term) for term in terms]
    return {tuple(series) for series in _guesses(terms) if _differences(series, terms) <= 1}


def fillings(before: Row, after: Row) -> list[Number]:
    """What the known rules put in the blank between these terms, from the smallest."""
    blank = len(before)
    # It stands for a wrong term, so it must be one that no rule leads to.
    unlikely = 1_000_003 * (1 + max(abs(int(term)) for term in (*before, *after)))
    return sorted({series[blank] for series in regular_near([*before, unlikely, *after])} - {unlikely})


def wrong_places(terms: Row) -> list[int]:
    """The places, from 0, whose term some known rule would change. Empty if a rule fits as they stand."""
    near = regular_near(terms)
    if tuple(terms) in near:
        return []
    return sorted({place for series in near for place, term in enumerate(terms) if series[place] != term})


def _guesses(terms: Row) -> Iterator[Row]:
    yield from _patterns(terms)
    yield from _sums_of_two(terms)
    yield from _woven(terms)
    yield from _multiplied(terms)
    yield from (series[::-1] for series in _multiplied(terms[::-1]))
    gaps = [later - term for term, later in pairwise(terms)]
    for adds in (*_patterns(gaps), *_second_patterns(gaps)):
        yield from _linked(terms, [1] * len(gaps), adds)
    yield from _multiplied_and_added(terms)


def _linked(terms: Row, times: Row, adds: Row) -> Iterator[Row]:
    """The series with these links, trusting the first term and then the second."""
    yield chained(terms[0], times, adds)
    if times[0] and terms[0] * times[0] + adds[0] != terms[1]:
        yield [plain(Fraction(terms[1] - adds[0], times[0])), *chained(terms[1], times[1:], adds[1:])]


def _multiplied(terms: Row) -> Iterator[Row]:
    """The multipliers follow a pattern."""
    ratios = [plain(Fraction(later, term)) if term else 0 for term, later in pairwise(terms)]
    if sum(min(abs(ratio.numerator), ratio.denominator) > 4 for ratio in ratios) <= 2:
        for times in _patterns(ratios):
            yield from _linked(terms, times, [0] * len(ratios))


def _multiplied_and_added(terms: Row) -> Iterator[Row]:
    """The multipliers are a usual row, and what is left to add is small, whole and follows a pattern."""
    links, most = list(pairwise(terms)), 2 * _LARGEST_ADDED
    for halves in _usual_halves(len(links)):
        doubled = [2 * later - half * term for half, (term, later) in zip(halves, links, strict=True)]
        if sum(not -most <= twice <= most or twice % 2 != 0 for twice in doubled) <= 2:
            for adds in _patterns([twice // 2 for twice in doubled]):
                yield from _linked(terms, [plain(Fraction(half, 2)) for half in halves], adds)


@cache
def _usual_halves(length: int) -> list[tuple[int, ...]]:
    """Rows of multipliers, counted in halves: fixed, stepping by ½, 1 or 2, or used on every other link."""
    starts = {0: (1, 3, 4, 6, 8, 10, 12), 1: (1, 2, 3), 2: (1, 2, 3, 4, 6, 8), 4: (2, 4)}
    rising = [tuple(start + step * k for k in range(length)) for step in starts for start in starts[step]]
    turns = [(half, 2)[::way] for half in (4, 6, 8) for way in (1, -1)]
    rows = [*rising, *(row[::-1] for row in rising), *((turn * length)[:length] for turn in turns)]
    return list(dict.fromkeys(rows))


def _sums_of_two(terms: Row) -> Iterator[Row]:
    """Each term is the sum of the two before it."""
    first, second, third = terms[:3]
    for series in ([first, second], [third - second, second], [first, third - first]):
        while len(series) < len(terms):
            series.append(series[-1] + series[-2])
        yield series


def _woven(terms: Row) -> Iterator[Row]:
    """Two series take turns, and each adds or multiplies by a fixed number."""
    if len(terms) >= 8:
        for odd in _strands(terms[::2]):
            for even in _strands(terms[1::2]):
                yield [(odd, even)[place % 2][place // 2] for place in range(len(terms))]


def _strands(strand: Row) -> set[tuple[Number, ...]]:
    rows = (tuple(map(entry, offsets)) for a, b, offsets in _ends(strand) for entry in _steady(a, b))
    return {row for row in rows if _differences(row, strand) <= 1}


def _patterns(row: Row) -> Iterator[Row]:
    """The plain patterns that differ from a row in two neighbouring places at most."""
    for a, b, offsets in _ends(row):
        near, far = _probes(offsets)
        for entry in (*_steady(a, b), *_by_turns(a, b), *_from_tables(a, b, offsets)):
            if entry(near) == row[near - offsets[0]] or entry(far) == row[far - offsets[0]]:
                pattern = list(map(entry, offsets))
                if _differences(pattern, row) <= 2:
                    yield pattern


def _ends(row: Row) -> Iterator[tuple[Number, Number, range]]:
    """The pair at each end, and how far each place of the row is from the first of the pair."""
    for at in (0, len(row) - 2):
        yield row[at], row[at + 1], range(-at, len(row) - at)


def _probes(offsets: range) -> tuple[int, int]:
    """Two places outside an end's pair. They are not neighbours, so one of them is sound."""
    return (2, offsets[-1]) if offsets[0] == 0 else (-1, offsets[0])


def _steady(a: Number, b: Number) -> Iterator[Entry]:
    """A fixed number is added, or multiplies."""
    yield lambda k: a + (b - a) * k
    if a and b and a != b and (2 * b % a == 0 or 2 * a % b == 0):
        yield lambda k: _quotient(a * b**k, a**k) if k >= 0 else _quotient(a ** (1 - k), b**-k)


def _by_turns(a: Number, b: Number) -> tuple[Entry, Entry]:
    """Two numbers take turns, or the sign does while the size steps evenly."""
    return lambda k: b if k % 2 else a, lambda k: (a - (a + b) * k) * (-1 if k % 2 else 1)


def _from_tables(a: Number, b: Number, offsets: range) -> Iterator[Entry]:
    """Squares, cubes or primes in order, or every second one. Their signs are fixed or take turns."""
    signs = (-1 if a < 0 else 1, -1 if b < 0 else 1)
    a, b = a * signs[0], b * signs[1]
    for table, index_of in _TABLES:
        if a in index_of and b in index_of:
            start, stride = index_of[a], index_of[b] - index_of[a]
            if 1 <= abs(stride) <= 2:
                for run in _run(table, start, stride, offsets):
                    yield {k: signs[k % 2] * n for k, n in zip(offsets, run, strict=True)}.__getitem__


def _run(table: Row, start: int, stride: int, offsets: range) -> Iterator[Row]:
    """Nothing, if it would run off the table."""
    if all(0 <= start + stride * k < len(table) for k in (offsets[0], offsets[-1])):
        yield [table[start + stride * k] for k in offsets]


def _second_patterns(gaps: Row) -> Iterator[Row]:
    """Rows whose own gaps step evenly, double or triple, or are squares, cubes or primes."""
    for a, b, offsets in _ends(gaps):
        rise, at, inner = b - a, -offsets[0], offsets[:-1]
        rises: list[Row] = []
        for k in _probes(offsets):
            step, left = divmod(gaps[at + k] - a - rise * k, k * (k - 1) // 2)
            rises += [] if left else [[rise + step * j for j in inner]]
        rises += [[rise * r**j if j >= 0 else _quotient(rise, r**-j) for j in inner] for r in (2, 3)]
        for table, index_of in _TABLES:
            start = index_of.get(max(rise, -rise))
            runs = () if start is None else (*_run(table, start, 1, inner), *_run(table, start, -1, inner))
            rises += [[-entry if rise < 0 else entry for entry in run] for run in runs]
        for row in rises:
            pattern = list(accumulate(row, initial=a - sum(row[:at])))
            if _differences(pattern, gaps) <= 2:
                yield pattern


def _differences(one: Row, other: Row) -> int:
    return sum(map(ne, one, other))


def _quotient(top: Number, bottom: Number) -> Number:
    return Fraction(top, bottom) if top % bottom else top // bottom


def plain(number: Number) -> Number:
    """Whole numbers are many times faster than fractions."""
    return number.numerator if number.denominator == 1 else number
