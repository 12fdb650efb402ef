"""The four seating puzzles, level by level."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Entrant
from quizapp.puzzles.making.arrangements.choosing import ClueRecipe
from quizapp.puzzles.making.arrangements.posing import people, pose, roll_call
from quizapp.puzzles.making.arrangements.seat_enquiries import seat_askers
from quizapp.puzzles.making.arrangements.venue import INWARDS, NORTH, OUTWARDS, SOUTH, UNKNOWN, Venue
from quizapp.puzzles.posed import Posed
from quizapp.puzzles.stated import Line, say

_DIRECT = {"next": 3, "nth": 4, "gap": 1, "beside": 1, "across": 2, "at": 3, "from-end": 1, "corner": 2}
_INDIRECT = {
    **{"next": 2, "nth": 5, "gap": 3, "gap-side": 1, "beside": 1, "flanked": 1, "somewhere": 1},
    **{"end": 1, "from-end": 1, "corner": 1, "across": 1, "across-nth": 3, "across-beside": 2},
    **{"not-beside": 3, "not-end": 2, "not-across": 1},
}
_NEGATIVE = {"not-beside": 8, "not-end": 4, "not-across": 3}
_FACING = {"nth": 10, "faces": 2, "both-face": 5, "same-way": 2, "neighbours-way": 2, "as-many": 1}
_RECIPES = {
    1: ClueRecipe(_DIRECT, most_cases=1, most_clues=6),
    2: ClueRecipe(_INDIRECT, most_cases=2, most_clues=9, hard_steps=2),
    3: ClueRecipe(_INDIRECT | _NEGATIVE | _FACING, most_cases=3, most_clues=13, hard_steps=3, negatives=2),
}


def pose_row(level: int, random: Random) -> Posed:
    size = (6, random.choice((7, 8)), random.choice((7, 8, 8)))[level - 1]
    facing = (NORTH, random.choice((NORTH, SOUTH)), UNKNOWN)[level - 1]
    return _pose_alike(Venue("seat", size, (facing,) * size), "row", level, random)


def pose_circle(level: int, random: Random) -> Posed:
    size = (6, random.choice((7, 8, 8)), 8)[level - 1]
    facing = (INWARDS, random.choice((INWARDS, OUTWARDS)), UNKNOWN)[level - 1]
    return _pose_alike(Venue("seat", size, (facing,) * size, turn=1), "round", level, random)


def pose_square(level: int, random: Random) -> Posed:
    if level == 1:
        return _pose_alike(Venue("seat", 6, (INWARDS,) * 6, turn=3), "oblong", level, random)
    if level == 3:
        return _pose_alike(Venue("seat", 8, (UNKNOWN,) * 8, turn=2), "square", level, random)
    sides, corners = random.sample((INWARDS, OUTWARDS), 2)
    venue, entrants = Venue("seat", 8, (sides, corners) * 4, turn=2), people(8, random)
    facing = say("facing-by-seat", corners=venue.way(corners), sides=venue.way(sides))
    opening = [say("square", **roll_call(entrants)), facing]
    return _pose(Cast(venue, entrants), _RECIPES[level], opening, "square", random)


def pose_two_rows(level: int, random: Random) -> Posed:
    """Level 2 says who is in which row. At the other levels that must be found."""
    width = 3 if level == 1 else 5
    venue = Venue("seat", 2 * width, (SOUTH,) * width + (NORTH,) * width, rows=2)
    recipe = _RECIPES[level]
    if level == 2:
        rows = ("ABCDE", "PQRST")[:: random.choice((1, -1))]
        entrants = tuple(
            Entrant(letter, letter, 0, range(row * width, (row + 1) * width))
            for row, letters in enumerate(rows)
            for letter in letters
        )
        opening = say("two-rows-named", first=list(rows[0]), second=list(rows[1]))
    else:
        entrants = people(venue.size, random)
        opening = say("two-rows", each=say(f"count-{width}"), **roll_call(entrants))
        recipe = replace(recipe, kinds={**recipe.kinds, "faces": 2, "end": 1}, most_cases=max(level, 2))
    return _pose(Cast(venue, entrants), recipe, [opening, say("rule-two-rows")], "two-rows", random)


def _pose_alike(venue: Venue, shape: str, level: int, random: Random) -> Posed:
    """For seats that all face one way, or whose facings must all be found."""
    entrants = people(venue.size, random)
    facing = say("facing-mixed") if venue.is_mixed else say("facing-alike", way=venue.way(venue.facing[0]))
    opening = [say(shape, **roll_call(entrants)), facing]
    return _pose(Cast(venue, entrants), _RECIPES[level], opening, shape, random)


def _pose(cast: Cast, recipe: ClueRecipe, opening: Sequence[Line], shape: str, random: Random) -> Posed:
    venue = cast.venue
    rules = (
        [say("rule-sides")]
        + [say("rule-round")] * bool(venue.turn)
        + [say("rule-corners")] * (venue.turn > 1)
    )
    set_up = [say(f"draw-{shape}", last=venue.size, width=venue.width, next=venue.width + 1)]
    set_up.append(say("draw-facing"))
    return pose(cast, recipe, [*opening, *rules], set_up, seat_askers(venue), random)
