"""A form of clue, such as "third to the left of", and a clue: a form with names in it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from random import Random
from typing import Any

from quizapp.puzzles.making.arrangements.cast import Cast, Facts, Way
from quizapp.puzzles.making.arrangements.venue import NORTH, SOUTH, Venue
from quizapp.puzzles.stated import Line

_VALUE_SLOTS = ("value", "other")  # they take "red", where the rest take "the person who likes red"

# The places of those named, and the facings that must go with them.
Fit = tuple[tuple[int, ...], tuple[tuple[int, int], ...]]


@dataclass(frozen=True, slots=True, eq=False)
class ClueForm:
    kind: str  # what a recipe calls it
    key: str
    slots: Sequence[str]
    holds: Callable[..., bool]  # of the slots' places, and then the facings of the `turned` seats
    gaps: Mapping[str, Any] = field(default_factory=dict)
    turned: Callable[..., Sequence[int]] = lambda *places: ()
    side: int = 0  # if it counts to the left or right of its last slot
    layers: Sequence[Sequence[int]] = ()  # that each slot may be filled from; otherwise people alone
    # Some true clues would mislead, as "as many between" does when there are none between.
    is_natural: Callable[..., bool] = lambda *places: True


@dataclass(frozen=True, slots=True, eq=False)
class PlacingClue:
    form: ClueForm
    named: tuple[int, ...]
    line: Line
    ways: Sequence[Way]

    @property
    def anchor(self) -> int:
        """Whom a person would place first."""
        return self.named[-1 if self.form.side else 0]

    def allows(self, case: Facts) -> bool:
        return any(not case & ruled_out for _, ruled_out in self.ways)


def clue_of(cast: Cast, form: ClueForm, named: tuple[int, ...]) -> PlacingClue:
    entrants = [cast.entrants[who] for who in named]
    fits = _all_fits(cast.venue, form, tuple(one.homes for one in entrants))
    names = {
        slot: one.short if slot in _VALUE_SLOTS else one.noun
        for slot, one in zip(form.slots, entrants, strict=True)
    }
    return PlacingClue(form, named, Line(form.key, {**names, **form.gaps}), _ways(cast, named, fits))


def ways_in(cast: Cast, form: ClueForm, named: tuple[int, ...], case: Facts) -> list[Way]:
    """Only those whose places suit this case, which is all that trying a clue needs."""
    return _ways(cast, named, _fits(cast.venue, form, [cast.open_to(case, who) for who in named]))


def _ways(cast: Cast, named: tuple[int, ...], fits: Iterable[Fit]) -> list[Way]:
    ways = []
    for places, facings in fits:
        needed = [cast.puts[who][place] for who, place in zip(named, places, strict=True)]
        facts = ruled_out = 0
        for fact, others in needed + [cast.turned(*each) for each in facings]:
            facts, ruled_out = facts | fact, ruled_out | others
        if not facts & ruled_out:
            ways.append((facts, ruled_out))
    return ways


def true_names(
    cast: Cast, form: ClueForm, layers: Sequence[Sequence[int]], truth: Facts, random: Random
) -> tuple[int, ...] | None:
    """One try at names that make the form true. `layers` has who is at each place, layer by layer."""
    fits = _all_fits(cast.venue, form, (range(cast.venue.size),) * len(form.slots))
    if not fits:
        return None
    places, facings = random.choice(fits)
    if any(cast.facing(truth, seat) != facing for seat, facing in facings) or not form.is_natural(*places):
        return None
    chosen = [random.choice(each) for each in form.layers] or [0] * len(places)
    named = tuple(layers[layer][place] for layer, place in zip(chosen, places, strict=True))
    return named if len(set(named)) == len(named) else None


@cache
def _all_fits(venue: Venue, form: ClueForm, homes: tuple[range, ...]) -> list[Fit]:
    return list(_fits(venue, form, homes))


def _fits(venue: Venue, form: ClueForm, homes: Sequence[Sequence[int]]) -> Iterator[Fit]:
    for places in product(*homes):
        seats = form.turned(*places)
        if not seats:
            if form.holds(*places):
                yield places, ()
            continue
        possible = [(venue.facing[seat],) if venue.facing[seat] else (NORTH, SOUTH) for seat in seats]
        for facings in product(*possible):
            if form.holds(*places, *facings):
                yield places, tuple(zip(seats, facings, strict=True)) if venue.is_mixed else ()
