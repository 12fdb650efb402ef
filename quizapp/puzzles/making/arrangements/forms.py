"""Every form of clue that a venue has. In each test, `a`, `b` and `c` are the places of those named."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from operator import eq, ne

from quizapp.puzzles.making.arrangements.clues import ClueForm
from quizapp.puzzles.making.arrangements.venue import DIRECTIONS, NORTH, SIDES, SOUTH, Venue
from quizapp.puzzles.stated import say

_SHORT_MONTHS = ("april", "june", "september", "november")
# With an attribute in one of these, it would be unclear whether the two could be the same person.
_PEOPLE_ONLY = ("not-beside", "as-many", "mirror", "same-month", "not-same-month", "same-date")


@cache
def forms_of(venue: Venue) -> Mapping[str, list[ClueForm]]:
    if venue.story == "seat":
        forms = [*_of_distance(venue), *_of_seats(venue)]
    elif venue.story == "match":
        forms = []
    else:
        layers = range(len(venue.attributes) + 1)
        forms = [
            form if form.kind in _PEOPLE_ONLY else replace(form, layers=[layers] * len(form.slots))
            for form in (*_of_distance(venue), *_of_order(venue))
        ]
    for layer in range(1, len(venue.attributes) + 1):
        forms += _of_attribute(venue, layer)
    kinds: dict[str, list[ClueForm]] = {}
    for form in forms:
        kinds.setdefault(form.kind, []).append(form)
    return kinds


def _of_distance(venue: Venue) -> Iterator[ClueForm]:
    story, distance = venue.story, venue.distance

    def gap(count: int) -> ClueForm:
        key, gaps = ("gap-one", {}) if count == 1 else ("gap", {"count": say(f"count-{count}")})
        return ClueForm("gap", f"{story}-{key}", "ab", lambda a, b: distance(a, b) == count + 1, gaps)

    yield from map(gap, range(1, venue.size // 2 if venue.turn else min(venue.width - 1, 5)))
    yield ClueForm("beside", f"{story}-beside", "ab", lambda a, b: distance(a, b) == 1)
    yield ClueForm("not-beside", f"{story}-not-beside", "ab", lambda a, b: distance(a, b) != 1)
    if venue.turn:
        return
    yield ClueForm("end", f"{story}-end", "a", lambda a: venue.from_end(a) == 0)
    yield ClueForm("not-end", f"{story}-not-end", "a", lambda a: venue.from_end(a) > 0)
    if venue.rows == 1:
        yield ClueForm(
            "as-many",
            f"{story}-as-many",
            "abc",
            lambda a, b, c: a - b == b - c,
            is_natural=lambda a, b, c: distance(a, b) > 1,
        )


def _of_seats(venue: Venue) -> Iterator[ClueForm]:
    for side in SIDES:
        yield from _of_side(venue, side)
    yield ClueForm("flanked", "seat-flanked", "abc", lambda a, b, c: {b, c} == {*venue.neighbours(a)} != {b})
    if (venue.turn and venue.size % 2 == 0) or venue.rows == 2:
        key = "opposite" if venue.turn else "across"
        yield ClueForm("across", f"seat-{key}", "ab", lambda a, b: a == venue.across(b))
        yield ClueForm("not-across", f"seat-not-{key}", "ab", lambda a, b: a != venue.across(b))
    if venue.rows == 2:
        yield ClueForm(
            "across-beside", "seat-across-beside", "ab", lambda a, b: venue.across(a) in venue.neighbours(b)
        )
    if venue.turn > 1:
        yield ClueForm("corner", "seat-corner", "a", lambda a: a % venue.turn > 0)
        yield ClueForm("corner", "seat-mid-side", "a", lambda a: a % venue.turn == 0)
    if not venue.turn:
        yield from (_from_end(venue, count) for count in range(2, (venue.width + 1) // 2 + 1))
    if len(set(venue.facing)) > 1 or venue.is_mixed:
        for facing in (NORTH, SOUTH):
            yield from _of_facing(venue, facing)


def _from_end(venue: Venue, count: int) -> ClueForm:
    is_middle = 2 * count > venue.width
    key, gaps = ("seat-middle", {}) if is_middle else ("seat-from-end", {"nth": say(f"ordinal-{count}")})
    return ClueForm("from-end", key, "a", lambda a: venue.from_end(a) == count - 1, gaps)


def _of_side(venue: Venue, word: str) -> Iterator[ClueForm]:
    side = SIDES[word]

    def counted(kind: str, key: str, count: int, across: bool = False) -> ClueForm:
        def origin(b: int) -> int:
            return venue.across(b) if across else b

        gaps = {"side": say(word)}
        if kind == "gap-side":
            gaps["count"] = say(f"count-{count - 1}")
        elif count > 1:
            gaps["nth"] = say(f"ordinal-{count}")
        return ClueForm(
            kind,
            key,
            "ab",
            lambda a, b, facing: a == venue.step(origin(b), facing * side * count),
            gaps,
            lambda a, b: [origin(b)],
            side,
        )

    yield counted("next", "seat-next", 1)
    for count in range(2, (venue.size + 1) // 2 if venue.turn else min(venue.width, 5)):
        yield counted("nth", "seat-nth", count)
    if venue.turn:
        yield counted("gap-side", "seat-gap-side", 3)
    elif venue.rows == 2:
        yield counted("across-nth", "seat-across-next", 1, across=True)
        yield counted("across-nth", "seat-across-nth", 2, across=True)
    else:
        yield ClueForm(
            "somewhere",
            "seat-somewhere",
            "ab",
            lambda a, b, facing: (a - b) * facing * side > 0,
            {"side": say(word)},
            lambda a, b: [b],
            side,
        )
    if set(venue.facing) == {NORTH} and not venue.turn:
        end = 0 if side < 0 else venue.size - 1
        yield ClueForm("at", "seat-side-end", "a", lambda a: a == end, {"side": say(word)})


def _of_facing(venue: Venue, facing: int) -> Iterator[ClueForm]:
    way = {"way": venue.way(facing)}
    yield ClueForm("faces", "seat-faces", "a", lambda a, own: own == facing, way, lambda a: [a])
    if not venue.is_mixed:
        return
    yield ClueForm(
        "both-face", "seat-both-face", "a", lambda a, *both: both == (facing, facing), way, venue.neighbours
    )
    # There are two of each of these forms as well, so the facing picks one.
    key = "same" if facing == NORTH else "other"
    yield ClueForm(
        "same-way",
        f"seat-{key}-way",
        "ab",
        lambda a, b, one, other: one * other == facing,
        turned=lambda a, b: [a, b],
    )
    yield ClueForm(
        "neighbours-way",
        f"seat-neighbours-{key}-way",
        "a",
        lambda a, *both: len(both) == 2 and both[0] * both[1] == facing,
        turned=venue.neighbours,
    )


def _of_order(venue: Venue) -> Iterator[ClueForm]:
    story, last = venue.story, venue.size - 1
    for place in range(venue.size):
        yield _among("at", f"{story}-at", [place], place=venue.name(place))
    for word in DIRECTIONS:
        yield from _of_direction(venue, word)
    yield ClueForm(
        "mirror", f"{story}-mirror", "ab", lambda a, b: a + b == last, is_natural=lambda a, b: b > 0
    )
    if not venue.days:
        yield _among("parity", f"{story}-odd", list(range(0, venue.size, 2)))
        yield _among("parity", f"{story}-even", list(range(1, venue.size, 2)))
    elif venue.days[0][1]:
        yield from _of_dates(venue)


def _of_direction(venue: Venue, word: str) -> Iterator[ClueForm]:
    story, by = venue.story, DIRECTIONS[word]
    yield ClueForm("next", f"{story}-next-{word}", "ab", lambda a, b: a == b + by)
    yield ClueForm("somewhere", f"{story}-{word}", "ab", lambda a, b: (a - b) * by > 0)
    for count in (2, 3):
        place = count if by < 0 else venue.size - 1 - count
        yield _among("beyond", f"{story}-beyond-{word}", [place], count=say(f"count-{count}"))
        yield _among("past", f"{story}-past-{word}", venue.walk(place, by), place=venue.name(place))


def _of_dates(venue: Venue) -> Iterator[ClueForm]:
    months, dates = [month for month, _ in venue.days], [date for _, date in venue.days]
    places = range(venue.size)
    for month in dict.fromkeys(months):
        yield _among("month", "day-month", [a for a in places if months[a] == month], month=say(month))
    for date in dict.fromkeys(dates):
        yield _among("date", "day-date", [a for a in places if dates[a] == date], date=date)
    for days in (30, 31):
        fitting = [a for a in places if (months[a] in _SHORT_MONTHS) == (days == 30)]
        yield _among("month-length", "day-month-length", fitting, days=days)
    yield ClueForm("same-month", "day-same-month", "ab", lambda a, b: months[a] == months[b])
    yield ClueForm("not-same-month", "day-not-same-month", "ab", lambda a, b: months[a] != months[b])
    yield ClueForm("same-date", "day-same-date", "ab", lambda a, b: dates[a] == dates[b])


def _among(kind: str, key: str, places: list[int], **gaps: object) -> ClueForm:
    return ClueForm(kind, key, "a", lambda a: a in places, gaps)


def _of_attribute(venue: Venue, layer: int) -> Iterator[ClueForm]:
    name, own = venue.attributes[layer - 1], [layer]
    others = [each for each in range(len(venue.attributes) + 1) if each != layer]
    yield ClueForm("is", f"{name}-is", ("a", "value"), eq, layers=[[0], own])
    yield ClueForm("not-is", f"{name}-not", ("a", "value"), ne, layers=[others, own])
    if venue.story != "match":
        return
    yield ClueForm("link", f"{name}-is", ("a", "value"), eq, layers=[others[1:], own])
    yield ClueForm(
        "either",
        f"{name}-either",
        ("a", "b", "value"),
        lambda a, b, value: value in (a, b),
        layers=[[0], [0], own],
    )
    yield ClueForm(
        "not-either",
        f"{name}-neither",
        ("a", "b", "value"),
        lambda a, b, value: value not in (a, b),
        layers=[[0], others, own],
        is_natural=lambda a, b, value: a != b,
    )
    yield ClueForm(
        "not-two",
        f"{name}-nor",
        ("a", "value", "other"),
        lambda a, value, other: a not in (value, other),
        layers=[[0], own, own],
    )
    if layer == 1:
        yield ClueForm(
            "both",
            f"{name}-and-{venue.attributes[1]}",
            ("a", "value", "other"),
            lambda a, value, other: a == value == other,
            layers=[[0], [1], [2]],
        )
