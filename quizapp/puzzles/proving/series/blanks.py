"""Writes each option into the blanks, and looks for any pattern in the run that results."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from quizapp.puzzles.proving.series.rivals import ROUND, lines_called, places_of, sole_fit
from quizapp.puzzles.stated import Stated, Unsound


def check(stated: Stated) -> list[list[int]]:
    (run,), ((_, options),) = lines_called(stated, "run"), stated.questions
    return sole_fit([_filled(run["letters"], str(option)) for option in options], _usual, _far_fetched)


def _filled(letters: list[str], option: str) -> str:
    if letters.count("_") != len(option):
        raise Unsound(f"{option} does not have one letter for each blank")
    supply = iter(option)
    return "".join(next(supply) if letter == "_" else letter for letter in letters)


def _usual(run: str) -> bool:
    return run in (run + run)[1:-1] or any(_turns(blocks) or _advances(blocks) for blocks in _cuts(run, 3))


def _far_fetched(run: str) -> bool:
    return (
        run == run[::-1]
        or any(run.startswith(run[period:]) for period in range(1, 2 * len(run) // 3 + 1))
        or _grows(run)
        or any(_turns(blocks) or _is_relettered(blocks) for blocks in _cuts(run, 2))
        or any(
            _is_reshuffled(blocks)
            or all(block == block[::-1] for block in blocks)
            or _one_column_varies(blocks)
            for blocks in _cuts(run, 3)
        )
    )


def _cuts(run: str, fewest: int) -> Iterator[list[str]]:
    for size in range(3, len(run) // fewest + 1):
        if len(run) % size == 0:
            yield [run[start : start + size] for start in range(0, len(run), size)]


def _turns(blocks: list[str]) -> bool:
    return any(all(b == a[by:] + a[:by] for a, b in pairwise(blocks)) for by in range(len(blocks[0])))


def _advances(blocks: list[str]) -> bool:
    columns = zip(*map(places_of, blocks), strict=True)
    return all(len({(b - a) % ROUND for a, b in pairwise(column)}) == 1 for column in columns)


def _is_reshuffled(blocks: list[str]) -> bool:
    """The same rearrangement, whatever it is, leads from each block to the next."""
    return sorted(zip(*blocks[:-1], strict=True)) == sorted(zip(*blocks[1:], strict=True))


def _is_relettered(blocks: list[str]) -> bool:
    """Each letter always gives way to the same one in the next block, as in ABBC BCCA CAAB."""
    changes = {change for a, b in pairwise(blocks) for change in zip(a, b, strict=True)}
    is_one_to_one = len(changes) == len({old for old, _ in changes}) == len({new for _, new in changes})
    return is_one_to_one and len(changes) <= len(blocks[0]) * (len(blocks) - 1) // 2


def _one_column_varies(blocks: list[str]) -> bool:
    """Its letters take turns, or move by steps that grow."""
    varying = [column for column in zip(*map(places_of, blocks), strict=True) if len(set(column)) > 1]
    if len(varying) != 1 or len(blocks) < 4:
        return False
    steps = [b - a for a, b in pairwise(varying[0])]
    return varying[0][2:] == varying[0][:-2] or len({b - a for a, b in pairwise(steps)}) == 1


def _grows(run: str) -> bool:
    """The letters come round in one order, in stretches that lengthen or shorten: ABC AABBCC."""
    stretches = [(letter, len(list(same))) for letter, same in groupby(run)]
    for period in range(2, (len(stretches) + 1) // 2):
        pairs = list(zip(stretches, stretches[period:], strict=False))
        growth = [later[1] - earlier[1] for earlier, later in pairs]
        if all(earlier[0] == later[0] for earlier, later in pairs) and growth[period:] == growth[:-period]:
            return True
    return False
