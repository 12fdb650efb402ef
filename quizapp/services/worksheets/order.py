"""What a teacher asks for, before the sets are drawn."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from quizapp.exports.sections import OPTION_COUNTS as OPTION_COUNTS
from quizapp.exports.sections import Numbering, check_fit, number_paper
from quizapp.exports.worksheet import Layout, NamePlate, WorksheetError
from quizapp.questions.question import Question

MOST_SETS = 100
MOST_IN_A_SET = 500
MOST_QUESTIONS = 10_000


@dataclass(frozen=True, slots=True)
class Pick:
    """One place on a sheet."""

    template: str
    level: int
    seed: int | None = None  # the very question that was previewed; None for any
    trap: str | None = None  # prefer a question in which this mistake can be made
    part: int | None = None  # its place among the questions on one stimulus

    @classmethod
    def of(cls, question: Question) -> "Pick":
        return cls(question.template, question.level, question.seed, part=question.part)


def pick_runs(picks: Sequence[Pick]) -> list[list[Pick]]:
    """The picks that share a stimulus, together. Any other pick is a run of one."""
    found: list[list[Pick]] = []
    for pick in picks:
        last = found[-1][-1] if found else None
        follows = last and last.part and pick.part and last.part < pick.part
        if (
            last
            and follows
            and (last.template, last.level, last.seed) == (pick.template, pick.level, pick.seed)
        ):
            found[-1].append(pick)
        else:
            found.append([pick])
    return found


@dataclass(frozen=True, slots=True)
class Order:
    """Either `picks`, repeated as parallel sets, or `own_picks`, which has a different list for each set.

    With `layout.sections`, there is a pick for each of their places. `first_paper` chooses them.
    """

    layout: Layout
    picks: tuple[Pick, ...] = ()
    sets: int = 1
    options: int = 4  # 0 for written answers. Sections have their own
    pupils: tuple[NamePlate, ...] = ()  # printed on the first sets; any further sets are left blank
    own_picks: tuple[tuple[Pick, ...], ...] = ()

    def __post_init__(self) -> None:
        if self.own_picks:
            object.__setattr__(self, "sets", len(self.own_picks))
        if self.options not in OPTION_COUNTS:
            raise WorksheetError("A question has 2 to 6 options, or 0 for a written answer.")
        if len(self.pupils) > self.sets:
            raise WorksheetError(f"There are {len(self.pupils)} students but only {self.sets} sets.")
        for picks in self.own_picks or (self.picks,):
            check_size(len(picks), self.sets)
            check_fit(self.layout.sections, len(picks))

    def numbering(self, index: int = 0) -> Numbering:
        """That of the set that will be drawn."""
        return number_paper(
            self.layout.sections, len(self.own_picks[index] if self.own_picks else self.picks)
        )

    @property
    def size(self) -> int:
        return sum(map(len, self.own_picks)) or len(self.picks) * self.sets

    def to_stored(self) -> dict[str, Any]:
        return asdict(self) | {"layout": self.layout.to_stored()}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Order":
        return cls(
            layout=Layout.from_stored(stored["layout"]),
            picks=tuple(Pick(**pick) for pick in stored["picks"]),
            sets=stored["sets"],
            options=stored["options"],
            pupils=tuple(NamePlate(**pupil) for pupil in stored["pupils"]),
            own_picks=tuple(tuple(Pick(**pick) for pick in picks) for picks in stored["own_picks"]),
        )


def check_size(count: int, sets: int) -> None:
    if not 1 <= sets <= MOST_SETS:
        raise WorksheetError(f"A worksheet has 1 to {MOST_SETS} sets.")
    if not 1 <= count <= MOST_IN_A_SET:
        raise WorksheetError(f"A set has 1 to {MOST_IN_A_SET} questions.")
    if count * sets > MOST_QUESTIONS:
        raise WorksheetError(too_many(count * sets, MOST_QUESTIONS))


def too_many(size: int, most: int) -> str:
    return f"That is {size:,} questions in all, and the most is {most:,}. Ask for fewer sets or questions."
