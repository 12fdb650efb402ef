"""The places and the names, as a puzzle's opening sentences give them.

Seats are points on a map with north at the top. A truth value is a set of worlds, one bit for each way in
which all the sitters could face, so one search over the seats tries every facing at once.
"""

import calendar
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from quizapp.puzzles.stated import Line, Unsound

WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_COMMON_YEAR = 2001
_TABLES = ("round", "square", "oblong")


@dataclass(slots=True)
class Ground:
    size: int = 0
    groups: list[list[str]] = field(default_factory=list)  # no two names of a group share a place
    allowed: dict[str, list[int]] = field(default_factory=dict)
    points: list[tuple[float, float]] = field(default_factory=list)
    is_table: bool = False
    corners: list[int] = field(default_factory=list)
    worlds: int = 1
    facing: list[dict[str, int]] = field(default_factory=list)  # for each seat and way, the worlds
    days: list[tuple[str, int]] = field(default_factory=list)  # in order of time

    def add(self, names: Sequence[Any]) -> None:
        self.groups.append([name_of(each) for each in names])
        self.size = self.size or len(names)
        if len(set(self.groups[-1])) != self.size:
            raise Unsound(f"{self.size} places do not match {self.groups[-1]}")
        self.allowed |= {name: list(range(self.size)) for name in self.groups[-1]}

    def on_side(self, seat: int, way: str, side: str) -> list[int]:
        """The seats that someone passes on setting off to their own left or right."""
        x, y = self.points[seat]
        ahead = {"north": (0, 1), "south": (0, -1), "inwards": (-x, -y), "outwards": (x, y)}[way]
        hand = (-ahead[1], ahead[0]) if side == "left" else (ahead[1], -ahead[0])

        def along(other: int) -> float:
            return (self.points[other][0] - x) * hand[0] + (self.points[other][1] - y) * hand[1]

        if self.is_table:
            turn = 1 if along((seat + 1) % self.size) > 0 else -1
            return [(seat + turn * count) % self.size for count in range(1, self.size)]
        return sorted((other for other in self.row(seat) if along(other) > 0), key=along)

    def row(self, place: int) -> list[int]:
        return [other for other in range(self.size) if self.points[other][1] == self.points[place][1]]

    def between(self, one: int, other: int) -> int | None:
        if one == other or not (self.is_table or self.points[one][1] == self.points[other][1]):
            return None
        inside = abs(one - other) - 1
        return min(inside, self.size - 2 - inside) if self.is_table else inside

    def beside(self, place: int) -> list[int]:
        return [other for other in range(self.size) if self.between(place, other) == 0]

    def is_across(self, one: int, other: int) -> bool:
        (x, y), (u, v) = self.points[one], self.points[other]
        return math.hypot(x + u, y + v) < 1e-6 if self.is_table else x == u and y != v

    def place(self, noun: Line) -> int:
        if noun.key == "date":
            return self.days.index((noun["month"].key, noun["date"]))
        return self.days.index((noun.key, 0)) if noun.key in WEEK else int(noun["number"]) - 1

    def month_length(self, place: int) -> int:
        return calendar.monthrange(_COMMON_YEAR, MONTHS.index(self.days[place][0]) + 1)[1]

    def unturned(self) -> list[int]:
        """One seat from each set of seats that turning the table makes alike."""
        turn = next(
            by
            for by in range(1, self.size + 1)
            if {(corner + by) % self.size for corner in self.corners} == set(self.corners)
        )
        return list(range(turn))


def name_of(noun: str | Line) -> str:
    """ "Box P" is P, and "the person who likes red" is wherever red is."""
    if isinstance(noun, str):
        return noun
    return name_of(next(iter(noun.gaps.values()))) if noun.gaps else noun.key


def read_ground(opening: Sequence[Line]) -> Ground:
    ground, (first, *rest) = Ground(), opening
    _read_places(ground, first)
    for line in rest:
        if line.key.endswith("-list"):
            ground.add(line["values"])
        elif line.key.startswith("facing-"):
            _read_facing(ground, line)
        elif not line.key.startswith("rule-"):
            raise Unsound(f"the checker cannot read {line.key}")
    return ground


def _read_places(ground: Ground, line: Line) -> None:
    ground.add(line["first"] + line["second"] if line.key == "two-rows-named" else line["people"])
    size, places = ground.size, range(ground.size)
    ground.points = [(place, 0) for place in places]
    if line.key in _TABLES:
        ground.is_table = True
        ground.points = [(math.cos(math.tau * at / size), math.sin(math.tau * at / size)) for at in places]
        ground.corners = {"round": [], "square": [0, 2, 4, 6], "oblong": [0, 2, 3, 5]}[line.key]
    elif line.key.startswith("two-rows"):
        ground.points = [(x, y) for y in (1, 0) for x in range(size // 2)]
        ground.facing = [{"south" if y else "north": 1} for _, y in ground.points]
        if line.key == "two-rows-named":
            ground.allowed = {
                name: ground.row(0 if name in line["first"] else size - 1) for name in ground.allowed
            }
    elif line.key == "week":
        ground.days = [
            (day, 0) for day in WEEK[WEEK.index(line["first"].key) : WEEK.index(line["last"].key) + 1]
        ]
    elif line.key == "dates":
        months = sorted((month.key for month in line["months"]), key=MONTHS.index)
        ground.days = [(month, date) for month in months for date in sorted(line["dates"])]
    elif line.key == "match":
        ground.allowed = {name: [place] for place, name in enumerate(ground.groups[0])}
    if ground.days and len(ground.days) != size:
        raise Unsound(f"{size} people have {len(ground.days)} days")


def _read_facing(ground: Ground, line: Line) -> None:
    seats = range(ground.size)
    if line.key == "facing-alike":
        ground.facing = [{line["way"].key: 1} for _ in seats]
    elif line.key == "facing-by-seat":
        ground.facing = [{line["corners" if seat in ground.corners else "sides"].key: 1} for seat in seats]
    else:
        one, other = ("inwards", "outwards") if ground.is_table else ("north", "south")
        worlds = range(1, 2**ground.size - 1)  # "some" face each way
        ground.worlds = sum(1 << world for world in worlds)
        turned = [sum(1 << world for world in worlds if world >> seat & 1) for seat in seats]
        ground.facing = [{one: each, other: ground.worlds & ~each} for each in turned]
