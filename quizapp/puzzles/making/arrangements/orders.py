"""The floor, box, schedule and matching puzzles, level by level."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from quizapp.puzzles.making.arrangements.cast import Cast, Entrant
from quizapp.puzzles.making.arrangements.choosing import ClueRecipe
from quizapp.puzzles.making.arrangements.order_enquiries import order_askers
from quizapp.puzzles.making.arrangements.posing import people, pose, roll_call
from quizapp.puzzles.making.arrangements.venue import Venue
from quizapp.puzzles.posed import Posed
from quizapp.puzzles.stated import Line, say

_COLOURS = ("black", "blue", "brown", "green", "grey", "pink", "red", "white")
_VALUES = {
    "colour": _COLOURS,
    "paint": _COLOURS,
    "city": ("agra", "delhi", "jaipur", "kochi", "kota", "patna", "pune", "surat"),
    "sport": ("carrom", "chess", "cricket", "golf", "hockey", "polo", "tennis"),
}
_MATCHED = (("city", "colour"), ("city", "sport"), ("sport", "colour"))
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Each has months of 30 days and of 31, among its first three as well. Every date is written with "th".
_CALENDARS = (
    (("january", "april", "july", "september"), (12, 25)),
    (("march", "april", "may", "june"), (7, 18)),
    (("june", "august", "september", "december"), (10, 24)),
    (("march", "june", "october", "november"), (14, 27)),
)

_DIRECT = {"at": 2, "beyond": 1, "next": 4, "gap": 4, "somewhere": 2, "parity": 1}
_INDIRECT = {
    **{"next": 3, "gap": 5, "somewhere": 2, "parity": 2, "past": 1, "mirror": 2, "beside": 1, "end": 0.5},
    **{"month": 2, "date": 2, "month-length": 3, "same-month": 2, "same-date": 1},
    **{"not-beside": 2, "not-end": 1, "not-same-month": 1},
}
_HARD = {"gap": 8, "next": 6, "as-many": 2, "is": 4, "not-is": 8, "not-beside": 5, "not-same-month": 4}
_RECIPES = {
    1: ClueRecipe(_DIRECT, most_cases=1, most_clues=5),
    2: ClueRecipe(_INDIRECT, most_cases=2, most_clues=8, hard_steps=2),
    3: ClueRecipe(_INDIRECT | _HARD, most_cases=3, most_clues=13, hard_steps=3, negatives=2),
}
_ELIMINATING = {"is": 0.5, "link": 5, "either": 2, "not-is": 2, "not-either": 4, "not-two": 2}
_MATCHING_RECIPES = {
    1: ClueRecipe({"both": 1, "is": 2, "link": 8, "not-is": 2}, most_cases=1, most_clues=7),
    2: ClueRecipe(_ELIMINATING | {"is": 2, "both": 1}, most_cases=2, most_clues=9, hard_steps=1, negatives=3),
    3: ClueRecipe(_ELIMINATING, most_cases=3, most_clues=13, hard_steps=3, negatives=3),
}


def pose_stack(level: int, random: Random) -> Posed:
    story, size = random.choice(("floor", "box")), (6, random.choice((7, 8)), 7)[level - 1]
    entrants = people(size, random)
    attribute = random.choice(("colour", "city")) if story == "floor" else "paint"
    if story == "box":
        entrants = tuple(replace(one, noun=say("box-name", name=one.short)) for one in entrants)
    venue = Venue(story, size, attributes=(attribute,) if level == 3 else ())
    return _pose(venue, entrants, _RECIPES[level], say(story, top=size, **roll_call(entrants)), random)


def pose_schedule(level: int, random: Random) -> Posed:
    if level > 1 and random.random() < 0.5:
        months, dates = random.choice(_CALENDARS)
        months_used = months[: level + 1]
        days = tuple((month, date) for month in months_used for date in dates)
        venue, entrants = Venue("day", len(days), days=days), people(len(days), random)
        calendar = {"months": [say(month) for month in months_used], "dates": list(dates)}
        opening = say("dates", **calendar, **roll_call(entrants))
    else:
        week = _WEEK[: 6 if level == 1 else 7]
        attributes = (random.choice(("colour", "city")),) if level == 3 else ()
        venue = Venue("day", len(week), days=tuple((day, 0) for day in week), attributes=attributes)
        entrants = people(len(week), random)
        opening = say("week", first=say(week[0]), last=say(week[-1]), **roll_call(entrants))
    return _pose(venue, entrants, _RECIPES[level], opening, random)


def pose_matching(level: int, random: Random) -> Posed:
    size = 6 if level == 3 else 5
    entrants = [replace(one, homes=range(row, row + 1)) for row, one in enumerate(people(size, random))]
    venue = Venue("match", size, attributes=random.choice(_MATCHED))
    return _pose(venue, entrants, _MATCHING_RECIPES[level], say("match", **roll_call(entrants)), random)


def _pose(venue: Venue, named: Sequence[Entrant], recipe: ClueRecipe, first: Line, random: Random) -> Posed:
    entrants, opening = list(named), [first]
    for layer, attribute in enumerate(venue.attributes, 1):
        values = [say(value) for value in sorted(random.sample(_VALUES[attribute], venue.size))]
        opening.append(say(f"{attribute}-list", values=values))
        for value in values:
            entrants.append(Entrant(say(f"{attribute}-holder", value=value), value, layer, range(venue.size)))
    if venue.days:
        opening.append(say("rule-days"))
    set_up = [say(f"draw-{venue.story}")]
    return pose(Cast(venue, tuple(entrants)), recipe, opening, set_up, order_askers(venue), random)
