"""What each sentence says about the places of those that it names."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from quizapp.puzzles.proving.arrangements.ground import Ground, name_of
from quizapp.puzzles.stated import Line, Unsound

_NAMING_GAPS = ("a", "b", "c", "value", "other")
_ATTRIBUTES = ("colour", "paint", "city", "sport")

Test = Callable[..., int]


@dataclass(frozen=True, slots=True)
class Condition:
    names: tuple[str, ...]
    worlds: Test  # in which it is true, given the places of its names


def condition(ground: Ground, line: Line) -> Condition:
    story, _, what = line.key.partition("-")
    names = tuple(name_of(line[gap]) for gap in _NAMING_GAPS if gap in line.gaps)
    if story == "seat" and (test := _of_facing(ground, line, what)):
        return Condition(names, cache(test))
    plain = _of_attributes(what) if story in _ATTRIBUTES else _of_places(ground, line, what)
    if plain is None:
        raise Unsound(f"the checker cannot read {line.key}")
    return Condition(names, cache(lambda *places: ground.worlds if plain(*places) else 0))


def _number(word: int | Line) -> int:
    return word if isinstance(word, int) else int(word.key.rpartition("-")[2])


def _of_attributes(what: str) -> Test | None:
    tests: dict[str, Test] = {
        "is": lambda a, value: a == value,
        "not": lambda a, value: a != value,
        "either": lambda a, b, value: a == value or b == value,
        "neither": lambda a, b, value: a != value and b != value,
        "nor": lambda a, value, other: a != value and a != other,
        "and": lambda a, value, other: a == value and a == other,
    }
    return tests.get(what.partition("-")[0])


def _of_places(ground: Ground, line: Line, what: str) -> Test | None:
    """Higher floors and later days have higher places."""
    between, top, days = ground.between, ground.size - 1, ground.days

    def from_ends(a: int) -> tuple[int, int]:
        row = ground.row(a)
        return row.index(a) + 1, row[::-1].index(a) + 1

    tests: dict[str, Test] = {
        "gap-one": lambda a, b: between(a, b) == 1,
        "gap": lambda a, b: between(a, b) == _number(line["count"]),
        "beside": lambda a, b: between(a, b) == 0,
        "not-beside": lambda a, b: between(a, b) != 0,
        "flanked": lambda a, b, c: between(a, b) == 0 and between(a, c) == 0,
        "as-many": lambda a, b, c: between(a, b) == between(b, c),
        "end": lambda a: 1 in from_ends(a),
        "not-end": lambda a: 1 not in from_ends(a),
        "ends": lambda a, b: 1 in from_ends(a) and 1 in from_ends(b),
        "from-end": lambda a: _number(line["nth"]) in from_ends(a),
        "middle": lambda a: len(set(from_ends(a))) == 1,
        "opposite": ground.is_across,
        "not-opposite": lambda a, b: not ground.is_across(a, b),
        "across": ground.is_across,
        "not-across": lambda a, b: not ground.is_across(a, b),
        "across-beside": lambda a, b: any(ground.is_across(a, seat) for seat in ground.beside(b)),
        "corner": lambda a: a in ground.corners,
        "mid-side": lambda a: a not in ground.corners,
        "at": lambda a: a == ground.place(line["place"]),
        "next-up": lambda a, b: a - b == 1,
        "next-down": lambda a, b: b - a == 1,
        "up": lambda a, b: a > b,
        "down": lambda a, b: a < b,
        "beyond-up": lambda a: top - a == _number(line["count"]),
        "beyond-down": lambda a: a == _number(line["count"]),
        "past-up": lambda a: a > ground.place(line["place"]),
        "past-down": lambda a: a < ground.place(line["place"]),
        "mirror": lambda a, b: top - a == b,
        "odd": lambda a: (a + 1) % 2 == 1,
        "even": lambda a: (a + 1) % 2 == 0,
        "month": lambda a: days[a][0] == line["month"].key,
        "date": lambda a: days[a][1] == line["date"],
        "month-length": lambda a: ground.month_length(a) == line["days"],
        "same-month": lambda a, b: days[a][0] == days[b][0],
        "not-same-month": lambda a, b: days[a][0] != days[b][0],
        "same-date": lambda a, b: days[a][1] == days[b][1],
    }
    return tests.get(what)


def _of_facing(ground: Ground, line: Line, what: str) -> Test | None:
    """Sentences whose truth depends on who faces where."""

    @cache
    def passed(seat: int) -> list[tuple[list[int], int]]:
        return [(ground.on_side(seat, way, line["side"].key), ws) for way, ws in ground.facing[seat].items()]

    def counted(a: int, b: int, count: int) -> int:
        return sum(worlds for seats, worlds in passed(b) if seats[count - 1 : count] == [a])

    def across(b: int) -> int:
        return next(seat for seat in range(ground.size) if ground.is_across(seat, b))

    def faces(seat: int) -> int:
        return ground.facing[seat].get(line["way"].key, 0)

    def alike(a: int, b: int) -> int:
        return sum(worlds & ground.facing[b].get(way, 0) for way, worlds in ground.facing[a].items())

    def unlike(a: int, b: int) -> int:
        return ground.worlds & ~alike(a, b)

    def of_neighbours(test: Test) -> Test:
        return lambda a: test(*both) if len(both := ground.beside(a)) == 2 else 0

    tests: dict[str, Test] = {
        "next": lambda a, b: counted(a, b, 1),
        "nth": lambda a, b: counted(a, b, _number(line["nth"])),
        "gap-side": lambda a, b: counted(a, b, _number(line["count"]) + 1),
        "across-next": lambda a, b: counted(a, across(b), 1),
        "across-nth": lambda a, b: counted(a, across(b), _number(line["nth"])),
        "somewhere": lambda a, b: sum(worlds for seats, worlds in passed(b) if a in seats),
        "side-end": lambda a: sum(worlds for seats, worlds in passed(a) if not seats),
        "faces": faces,
        "same-way": alike,
        "other-way": unlike,
        "both-face": of_neighbours(lambda one, other: faces(one) & faces(other)),
        "neighbours-same-way": of_neighbours(alike),
        "neighbours-other-way": of_neighbours(unlike),
    }
    return tests.get(what)
