"""Choosing clues that a person can follow to one arrangement, and dropping those that are not needed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Facts, Way
from quizapp.puzzles.making.arrangements.clues import ClueForm, PlacingClue, clue_of, true_names, ways_in
from quizapp.puzzles.making.arrangements.forms import forms_of
from quizapp.puzzles.making.arrangements.solving import (
    MOST_PLACED_AT_ONCE,
    Advance,
    extended,
    is_solved,
    solve,
    unplaced,
    use,
    with_leftovers,
)
from quizapp.puzzles.making.arrangements.venue import NORTH, SOUTH
from quizapp.puzzles.stated import Redraw

_PATIENCE = 20  # tries for the sort of clue that is wanted, before any will do
_ROUNDS = 15
_REPEAT_WEIGHT = 0.6
_MOST_WEIGHED = 7
_FEW_LEFT = 3
_CROWDED = 4
_MOST_DROPPED = 3
_NEGATIVE = "not-"
_SHUFFLE = 3  # about how far a clue moves from where it was chosen


@dataclass(frozen=True, slots=True)
class ClueRecipe:
    """What makes a level."""

    kinds: Mapping[str, float]  # how often each kind of clue is tried, where the venue has it
    most_cases: int
    most_clues: int
    hard_steps: int = 0  # at least this many steps have several cases, or take two clues together
    negatives: int = 0  # how many negative clues to try for


@dataclass(frozen=True, slots=True)
class SolvedPuzzle:
    cast: Cast
    clues: Sequence[PlacingClue]  # as they are printed
    advances: Sequence[Advance]
    rivals: Mapping[PlacingClue, Facts]  # for each clue, an arrangement that breaks it and no other

    @property
    def truth(self) -> Facts:
        return self.advances[-1].cases[0]


def is_negative(clue: PlacingClue) -> bool:
    return clue.form.kind.startswith(_NEGATIVE)


def choose(cast: Cast, recipe: ClueRecipe, random: Random) -> SolvedPuzzle:
    clues, truth = _enough_clues(cast, recipe, random)
    rivals = _needed(cast, clues, truth)
    if len(rivals) > recipe.most_clues:
        raise Redraw("too many clues")
    printed = sorted(rivals, key=lambda clue: random.gauss(clues.index(clue), _SHUFFLE))
    advances = solve(cast, printed, recipe.most_cases)
    if sum(each.drawn > 1 or len(each.clues) > 1 for each in advances if each.clues) < recipe.hard_steps:
        raise Redraw("too easy for its level")
    return SolvedPuzzle(cast, printed, advances, rivals)


def _arrangement(cast: Cast, random: Random) -> Facts:
    truth = 0
    for who in range(len(cast.entrants)):
        truth |= random.choice([facts for facts, ruled_out in cast.anywhere(who) if not truth & ruled_out])
    if cast.venue.is_mixed:
        seats = range(cast.venue.size)
        north = random.sample(seats, random.randint(3, len(seats) - 3))
        truth |= sum(cast.turned(seat, NORTH if seat in north else SOUTH)[0] for seat in seats)
    return truth


def _enough_clues(cast: Cast, recipe: ClueRecipe, random: Random) -> tuple[list[PlacingClue], Facts]:
    """Adds true clues, each of which takes the solver a step further, until it has finished."""
    truth = _arrangement(cast, random)
    clues: list[PlacingClue] = []
    cases = [cast.start]
    # Later clues easily make the first one needless, or a negative one. So for each of those, some case
    # that it alone bars is kept alive if that can be done.
    barred: list[list[Facts]] = []
    while not is_solved(cast, cases):
        if len(clues) == recipe.most_clues + _MOST_DROPPED:
            raise Redraw("too many clues")
        clue = None
        for form, named in islice(_helpful(cast, recipe, clues, cases, truth, random), _MOST_WEIGHED):
            clue = clue_of(cast, form, named)
            if all(any(map(clue.allows, each)) for each in barred):
                break
        if clue is None:
            raise Redraw("no clue takes it further")
        barred = [
            kept for each in barred if (kept := [c for case in each for c in extended(case, clue.ways)])
        ]
        if recipe.negatives and (is_negative(clue) if clues else not cast.venue.turn):
            barred.append(_barred(cast, cases, clue))
        clues.append(clue)
        cases = with_leftovers(cast, use(cast, cases, clue))[-1].cases
    return clues, cases[0]


def _helpful(
    cast: Cast,
    recipe: ClueRecipe,
    clues: Sequence[PlacingClue],
    cases: list[Facts],
    truth: Facts,
    random: Random,
) -> Iterator[tuple[ClueForm, tuple[int, ...]]]:
    """True clues that place someone, show a facing or strike out a case, and leave few enough cases."""
    forms, used = forms_of(cast.venue), [{*clue.named} for clue in clues if len(clue.named) > 1]
    layers = [cast.in_order(truth, layer) for layer in range(len(cast.venue.attributes) + 1)]
    waiting = set(unplaced(cast, cases[0], range(len(cast.entrants))))
    # While many places are free, two new names nearly always make too many cases.
    most_new = MOST_PLACED_AT_ONCE if len(waiting) <= _CROWDED * len(layers) or not clues else 1
    # A hard puzzle opens with a choice, and keeps it open for a while.
    fewest = 2 if len(clues) < recipe.hard_steps else 1
    unsure = {seat for seat in range(len(cast.venue.facing)) if not cast.facing(cases[0], seat)}
    for attempt, kind in enumerate(_kinds_to_try(cast, recipe, clues, cases[0], random)):
        form = random.choice(forms[kind])
        named = true_names(cast, form, layers, truth, random)
        if named is None or {*named} in used or (new := len(waiting.intersection(named))) > most_new:
            continue
        places = (cast.place_of(cases[0], who) for who in named)
        if not new and len(cases) == 1 and unsure.isdisjoint(form.turned(*places)):
            continue
        after = _trial(cast, form, named, cases)
        left = [case for each in after for case in each]
        is_too_soon = len(left) < fewest and attempt < _PATIENCE
        if sum(len(each) or 1 for each in after) <= recipe.most_cases and left != cases and not is_too_soon:
            yield form, named


def _trial(
    cast: Cast, form: ClueForm, named: tuple[int, ...], cases: Sequence[Facts]
) -> Sequence[Sequence[Facts]]:
    """What a clue would make of each case, without the cost of listing all its ways."""
    if not cases[0]:
        return use(cast, cases, clue_of(cast, form, named)).after
    return [extended(case, ways_in(cast, form, named, case)) for case in cases]


def _barred(cast: Cast, cases: Sequence[Facts], clue: PlacingClue) -> list[Facts]:
    placings = [cast.anywhere(who) for who in clue.named]
    return [each for case in cases for each in _meeting(case, placings) if not clue.allows(each)]


def _kinds_to_try(
    cast: Cast, recipe: ClueRecipe, clues: Sequence[PlacingClue], case: Facts, random: Random
) -> Iterator[str]:
    """A negative clue says little, so it is tried first once few places are left, where it can decide."""
    kinds = [kind for kind in recipe.kinds if kind in forms_of(cast.venue)]
    if "corner" in kinds and not clues:  # Until the corners are settled, every case is drawn twice.
        yield "corner"
    is_late = len(unplaced(cast, case, cast.layer(len(cast.venue.attributes)))) <= _FEW_LEFT
    if is_late and sum(map(is_negative, clues)) < recipe.negatives:
        negative = [kind for kind in kinds if kind.startswith(_NEGATIVE)]
        yield from random.choices(negative, [recipe.kinds[kind] for kind in negative], k=2 * _PATIENCE)
    used = Counter(clue.form.kind for clue in clues)
    weights = [recipe.kinds[kind] * _REPEAT_WEIGHT ** used[kind] for kind in kinds]
    for _ in range(_ROUNDS):
        yield from random.choices(kinds, weights, k=_PATIENCE)


def _needed(cast: Cast, clues: Sequence[PlacingClue], truth: Facts) -> dict[PlacingClue, Facts]:
    """A clue stays only if, without it, there is another arrangement."""
    unturned = [cast.puts[clues[0].anchor][: cast.venue.turn]] if cast.venue.turn else []
    blanks = [cast.anywhere(who) for who in range(len(cast.entrants))]
    if cast.venue.is_mixed:
        blanks += [[cast.turned(seat, NORTH), cast.turned(seat, SOUTH)] for seat in range(cast.venue.size)]
    rivals: dict[PlacingClue, Facts] = {}
    for place in reversed(range(len(clues))):
        others = [clue.ways for clue in (*clues[:place], *rivals)]
        wholes = (
            whole for case in _meeting(cast.start, unturned + others) for whole in _meeting(case, blanks)
        )
        if rival := next((whole for whole in wholes if whole != truth and _is_as_told(cast, whole)), None):
            rivals[clues[place]] = rival
    return rivals


def _is_as_told(cast: Cast, whole: Facts) -> bool:
    """Where facings must be found, the opening words say that some people face each way."""
    return not cast.venue.is_mixed or len({cast.facing(whole, seat) for seat in range(cast.venue.size)}) > 1


def _meeting(case: Facts, demands: Sequence[Sequence[Way]]) -> Iterator[Facts]:
    """Each extension of the case that takes one way from every list."""
    still_open = []
    for ways in demands:
        left = [way for way in ways if not case & way[1]]
        if not left:
            return
        if len(left) == 1:
            case |= left[0][0]
        else:
            still_open.append(left)
    if not still_open:
        yield case
        return
    first, *rest = sorted(still_open, key=len)
    for facts, ruled_out in first:
        if not case & ruled_out:
            yield from _meeting(case | facts, rest)
