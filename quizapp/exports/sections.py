"""The sections of a printed paper: each question's number and marks, which answers count, and the total.

A set's questions stay one flat list, and a *place* is an index into it, from 0. The sections take their
places in turn, and are the same for every set. An OR pair has one number and two places, side by side.
A plain worksheet has no sections: its questions are numbered from 1 and count one unprinted mark each.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from quizapp.exports.typed_text import WorksheetError, tidy

MOST_SECTIONS = 10
MOST_MARKS = 100  # for one question
OPTION_COUNTS = (0, 2, 3, 4, 5, 6)
_FINEST = 100


@dataclass(frozen=True, slots=True)
class PaperSection:
    title: str  # such as "Section A"; a lone section needs none
    marks: tuple[Fraction, ...]  # one for each numbered question, so an OR pair has one
    options: int = 0  # 0 for written answers. A question that asks for a statement keeps its options
    instructions: str = ""  # the teacher's own. The marks and the choices are said without her
    attempt: int | None = None  # "attempt any 3"; None where all are compulsory
    either: tuple[int, ...] = ()  # the numbered questions that are OR pairs, from 0 within the section
    wrong: Fraction = Fraction(0)  # zero or negative, for a wrong option; never for a written answer
    by_steps: bool = True  # whether a written answer can earn part of its marks
    skills: tuple[str, ...] = ()  # what it is drawn from, in place of the paper's selection
    mix: str = ""  # one of `first_set.MIXES`, in place of the levels that suit its marks
    dropped: tuple[int, ...] = ()  # from 0, as `either`. A class test's dropped question keeps its number

    def __post_init__(self) -> None:
        for field in ("title", "instructions"):
            tidy(self, field)
        object.__setattr__(self, "either", tuple(sorted(set(self.either))))
        if self.attempt == self.count:
            object.__setattr__(self, "attempt", None)
        if fault := self._fault():
            raise WorksheetError(f"{self.title}: {fault}" if self.title else fault)

    def _fault(self) -> str:
        if not self.marks:
            return "A section needs at least one question."
        if not all(0 < each <= MOST_MARKS for each in self.marks):
            return f"A question carries more than 0 marks, and at most {MOST_MARKS}."
        if not -MOST_MARKS <= self.wrong <= 0:
            return f"A wrong answer loses from 0 to {MOST_MARKS} marks."
        if any(each.denominator > _FINEST for each in (*self.marks, self.wrong)):
            return "Marks have at most two decimals, or are a simple fraction such as 1/3."
        if self.options not in OPTION_COUNTS:
            return "A question has 2 to 6 options, or 0 for a written answer."
        if not all(0 <= each < self.count for each in self.either):
            return f"At most {self.count} of its questions can have an OR choice."
        if self.attempt is not None and not 1 <= self.attempt <= self.count:
            return f"Students can be asked to attempt from 1 to {self.count} of its questions."
        if self.attempt is not None and len(set(self.marks)) > 1:
            return "Where students choose which questions to attempt, all must carry the same marks."
        if self.dropped and (self.attempt or not set(self.dropped) <= set(range(self.count))):
            return "Only one of its own compulsory questions can be dropped."
        return ""

    @classmethod
    def alike(
        cls, title: str, count: int, marks: Fraction | int, pairs: int = 0, **rest: Any
    ) -> "PaperSection":
        """`count` questions of the same marks, of which the last `pairs` have an OR choice."""
        return cls(title, (Fraction(marks),) * count, either=tuple(range(count - pairs, count)), **rest)

    @property
    def count(self) -> int:
        """Its numbered questions."""
        return len(self.marks)

    @property
    def size(self) -> int:
        """Its places: every question that is printed."""
        return self.count + len(self.either)

    @property
    def carried(self) -> tuple[Fraction, ...]:
        """`marks`, with none for a dropped question."""
        return tuple(Fraction(0) if at in self.dropped else each for at, each in enumerate(self.marks))

    @property
    def total(self) -> Fraction:
        return sum(self.carried[: self.attempt], Fraction(0))

    def to_stored(self) -> dict[str, Any]:
        return asdict(self) | {"marks": list(map(str, self.marks)), "wrong": str(self.wrong)}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "PaperSection":
        exact = {"marks": tuple(map(Fraction, stored["marks"])), "wrong": Fraction(stored["wrong"])}
        lists = {name: tuple(stored.get(name, ())) for name in ("either", "skills", "dropped")}
        return cls(**{**stored, **exact, **lists})


@dataclass(frozen=True, slots=True)
class PaperItem:
    """What is printed beside the question at one place."""

    place: int
    section: int  # from 0
    number: int  # from 1, through the whole paper
    branch: str  # "a" or "b" in an OR pair, and otherwise empty
    marks: Fraction
    wrong: Fraction  # charged only if the question has options

    @property
    def label(self) -> str:
        """7, or 7(a)."""
        return f"{self.number}({self.branch})" if self.branch else str(self.number)

    @property
    def partner(self) -> int | None:
        """The place of the other question of its OR pair."""
        return {"a": self.place + 1, "b": self.place - 1}.get(self.branch)


@dataclass(frozen=True, slots=True)
class Numbering:
    """Get one from `Worksheet.numbering`, `Order.numbering` or `number_paper`."""

    sections: tuple[PaperSection, ...]  # at least one
    items: tuple[PaperItem, ...]  # by place

    @property
    def total(self) -> Fraction:
        """The most that a student can score."""
        return sum((section.total for section in self.sections), Fraction(0))

    def counted(self, earned: Mapping[int, Fraction]) -> set[int]:
        """The places that count, given the marks earned at each place that was attempted.

        As school boards mark extra answers, the better of an OR pair counts, and the best N of "any N".
        Between equals it is the earlier.
        """
        best: list[dict[int, int]] = [{} for _ in self.sections]
        for place in sorted(earned, key=lambda place: (-earned[place], place)):
            item = self.items[place]
            best[item.section].setdefault(item.number, place)
        return {
            place
            for section, places in zip(self.sections, best, strict=True)
            for place in list(places.values())[: section.attempt]
        }

    def score(self, earned: Mapping[int, Fraction]) -> Fraction:
        return sum((earned[place] for place in self.counted(earned)), Fraction(0))

    def is_optional(self, place: int) -> bool:
        """Whether a student can leave it and still get full marks. Such a blank is not a miss."""
        item = self.items[place]
        return bool(item.branch) or self.sections[item.section].attempt is not None


def number_paper(sections: Sequence[PaperSection], size: int = 0) -> Numbering:
    """`size` is the number of questions of a plain worksheet, which has no sections."""
    sections = tuple(sections) or (PaperSection.alike("", size, 1, by_steps=False),)
    items: list[PaperItem] = []
    number = 0
    for index, section in enumerate(sections):
        for within, marks in enumerate(section.carried):
            number += 1
            for branch in ("a", "b") if within in section.either else ("",):
                items.append(PaperItem(len(items), index, number, branch, marks, section.wrong))
    return Numbering(sections, tuple(items))


def section_places(sections: Sequence[PaperSection]) -> list[range]:
    return [range(*ends) for ends in pairwise(accumulate((each.size for each in sections), initial=0))]


def check_fit(sections: Sequence[PaperSection], size: int) -> None:
    if sections and (needed := sum(each.size for each in sections)) != size:
        raise WorksheetError(f"The sections need {needed} questions, and a set has {size}.")
