"""When the locked sections of one sitting end.

Its times count from the sitting's start, without what outages have lost, so an outage leaves it as it is.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import accumulate
from typing import Any

_MICROSECOND = timedelta(microseconds=1)


@dataclass(frozen=True, slots=True)
class Timetable:
    ends: tuple[timedelta, ...] = ()  # of each section but the last, which ends with the paper
    left_behind: int = 0  # sections up to the last that was ended early, which have no grace period
    given_up: timedelta = timedelta(0)  # how much sooner the paper ends for that

    @classmethod
    def sharing(cls, total: timedelta, minutes: Sequence[int]) -> "Timetable":
        """Extra time, or a late start, changes every section in proportion to its minutes."""
        return cls(tuple(_shares(total, minutes)))

    def sections_over(self, used: timedelta) -> int:
        return max(self.left_behind, sum(end <= used for end in self.ends))

    def ended_early(self, used: timedelta) -> "Timetable":
        """The open section ends now. The later ones begin sooner, and are no longer."""
        over = self.sections_over(used)
        sooner = self.ends[over] - used
        ends = (*self.ends[:over], *(end - sooner for end in self.ends[over:]))
        return Timetable(ends, over + 1, self.given_up + sooner)

    def stretched(
        self, total: timedelta, by: timedelta, used: timedelta, minutes: Sequence[int]
    ) -> "Timetable":
        """A paper of `total` ends later, or sooner. The sections that are left share the change."""
        # One that ends with the paper was cut off by it, and has its turn if the paper is given longer.
        over = max(self.left_behind, sum(end <= used and end < total for end in self.ends))
        moved = (
            end + share for end, share in zip(self.ends[over:], _shares(by, minutes[over:]), strict=True)
        )
        _, *in_order = accumulate(moved, max, initial=min(used, total))
        return replace(self, ends=(*self.ends[:over], *(min(end, total + by) for end in in_order)))

    def to_stored(self) -> dict[str, Any] | None:
        stored = {
            "ends_us": [end // _MICROSECOND for end in self.ends],
            "left_behind": self.left_behind,
            "given_up_us": self.given_up // _MICROSECOND,
        }
        return stored if self.ends else None

    @classmethod
    def from_stored(cls, stored: dict[str, Any] | None) -> "Timetable":
        if stored is None:
            return ONE_TIMER
        ends = tuple(end * _MICROSECOND for end in stored["ends_us"])
        return cls(ends, stored["left_behind"], stored["given_up_us"] * _MICROSECOND)


ONE_TIMER = Timetable()


def _shares(time: timedelta, minutes: Sequence[int]) -> list[timedelta]:
    """Running totals, without the last."""
    return [time * so_far // sum(minutes) for so_far in accumulate(minutes[:-1])]
