"""Solving as a person does: one clue at a time, with only a few cases side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from quizapp.puzzles.making.arrangements.cast import Cast, Facts, Way
from quizapp.puzzles.making.arrangements.clues import PlacingClue
from quizapp.puzzles.stated import Redraw

MOST_PLACED_AT_ONCE = 2
_MOST_DEAD_ENDS = 12


@dataclass(frozen=True, slots=True)
class Advance:
    """One step. With no clue, it fills the last empty place. With two, they narrow down one entrant."""

    clues: tuple[PlacingClue, ...]
    placed: tuple[int, ...]
    before: Sequence[Facts]
    after: Sequence[Sequence[Facts]]  # what becomes of each case: none, if it is struck out

    @property
    def cases(self) -> list[Facts]:
        return [case for cases in self.after for case in cases]

    @property
    def drawn(self) -> int:
        """How many cases its picture has, with those that it strikes out."""
        return sum(len(cases) or 1 for cases in self.after)


def extended(case: Facts, ways: Sequence[Way]) -> list[Facts]:
    return [case | facts for facts, ruled_out in ways if not case & ruled_out]


def unplaced(cast: Cast, case: Facts, named: Sequence[int]) -> tuple[int, ...]:
    return tuple(who for who in named if not cast.is_placed(case, who))


def use(cast: Cast, cases: Sequence[Facts], clue: PlacingClue) -> Advance:
    after = [extended(case, clue.ways) for case in cases]
    if cast.venue.turn and not cases[0]:  # The other seats would only give the same table, turned.
        after = [[case for case in after[0] if cast.place_of(case, clue.anchor) < cast.venue.turn]]
    return Advance((clue,), unplaced(cast, cases[0], clue.named), cases, after)


def with_leftovers(cast: Cast, advance: Advance) -> list[Advance]:
    """It, and then a step for anyone who is now the last of their group."""
    advances = [advance]
    for group in dict.fromkeys(
        (cast.entrants[who].layer, cast.entrants[who].homes) for who in advance.placed
    ):
        cases = advances[-1].cases
        members = [who for who in cast.layer(group[0]) if cast.entrants[who].homes == group[1]]
        if len(left := unplaced(cast, cases[0], members)) == 1:
            advances.append(Advance((), left, cases, [extended(c, cast.anywhere(left[0])) for c in cases]))
    return advances


def is_solved(cast: Cast, cases: Sequence[Facts]) -> bool:
    return len(cases) == 1 and cast.is_whole(cases[0])


def solve(cast: Cast, clues: Sequence[PlacingClue], most_cases: int) -> list[Advance]:
    """Takes the clue that leaves the fewest cases, and goes back only if that leads to too many."""
    dead_ends: set[frozenset[PlacingClue]] = set()

    def onwards(cases: Sequence[Facts], unused: Sequence[PlacingClue]) -> list[Advance] | None:
        if not unused:
            return [] if is_solved(cast, cases) else None
        if frozenset(unused) in dead_ends or len(dead_ends) > _MOST_DEAD_ENDS:
            return None
        for advance in sorted(_choices(cast, cases, unused, most_cases), key=_effort):
            taken = with_leftovers(cast, advance)
            rest = onwards(taken[-1].cases, [clue for clue in unused if clue not in advance.clues])
            if rest is not None:
                return taken + rest
        dead_ends.add(frozenset(unused))
        return None

    advances = onwards([cast.start], clues)
    if advances is None:
        raise Redraw("it needs too many cases at once")
    return advances


def _effort(advance: Advance) -> tuple[int, ...]:
    return len(advance.cases), len(advance.clues), len(advance.placed), len(advance.clues[0].ways)


def _choices(
    cast: Cast, cases: Sequence[Facts], unused: Sequence[PlacingClue], most_cases: int
) -> Iterator[Advance]:
    singles = [use(cast, cases, clue) for clue in unused]
    yield from (one for one in singles if one.drawn <= most_cases and len(one.placed) <= MOST_PLACED_AT_ONCE)
    if len(cases) > 1 or (cast.venue.turn and not cases[0]):
        return
    narrowing = [one for one in singles if len(one.placed) == 1 and not one.clues[0].form.side]
    for first, second in permutations(narrowing, 2):
        if first.placed == second.placed and 1 < first.drawn <= second.drawn:
            both = [case for each in first.cases for case in extended(each, second.clues[0].ways)]
            if len(both) == 1:
                yield Advance(first.clues + second.clues, first.placed, cases, [both])
