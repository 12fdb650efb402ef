"""The places of a puzzle: seats, floors, days, or the rows of a table of people."""

from dataclasses import dataclass
from functools import cached_property

from quizapp.puzzles.stated import Line, say

# A facing is where one's right hand points: to higher places or to lower ones. Rows are numbered from the
# west and tables clockwise, so north is like facing outwards.
NORTH = OUTWARDS = 1
SOUTH = INWARDS = -1
UNKNOWN = 0

SIDES = {"left": -1, "right": 1}
DIRECTIONS = {"down": -1, "up": 1}  # "up" is also "later"


@dataclass(frozen=True)
class Venue:
    story: str  # what the keys of its sentences start with
    size: int
    facing: tuple[int, ...] = ()  # of each seat
    rows: int = 1
    turn: int = 0  # a table looks the same when turned by this many seats
    days: tuple[tuple[str, int], ...] = ()  # a month and a date, or a day of the week and 0
    attributes: tuple[str, ...] = ()

    @cached_property
    def width(self) -> int:
        return self.size // self.rows

    @cached_property
    def is_mixed(self) -> bool:
        return UNKNOWN in self.facing

    def step(self, place: int, by: int) -> int | None:
        if self.turn:
            return (place + by) % self.size
        return place + by if 0 <= place % self.width + by < self.width else None

    def walk(self, place: int, direction: int) -> list[int]:
        """The places that one passes, to the end of the line or all the way round."""
        passed = (self.step(place, direction * count) for count in range(1, self.size))
        return [each for each in passed if each is not None]

    def neighbours(self, place: int) -> list[int]:
        return [each for by in (-1, 1) if (each := self.step(place, by)) is not None]

    def distance(self, one: int, other: int) -> int:
        """The shorter way round a table, and 0 from one row to the other."""
        apart = abs(one - other)
        if self.turn:
            return min(apart, self.size - apart)
        return apart if one // self.width == other // self.width else 0

    def from_end(self, place: int) -> int:
        return min(place % self.width, self.width - 1 - place % self.width)

    def across(self, place: int) -> int:
        return (place + self.size // 2) % self.size

    def name(self, place: int) -> Line:
        if not self.days:
            return say(f"{self.story}-place", number=place + 1)
        day, date = self.days[place]
        return say("date", date=date, month=say(day)) if date else say(day)

    def way(self, facing: int) -> Line:
        north, south = ("outwards", "inwards") if self.turn else ("north", "south")
        return say(north if facing == NORTH else south)
