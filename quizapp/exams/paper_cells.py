"""What a teacher enters for each question of a paper that was written by hand, and the marks that follow."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from quizapp.exams.rules import Rules, Section, write_marks
from quizapp.exams.scoring import Marking, mark
from quizapp.questions.question import Question

LETTERS = "ABCDEF"
MARK_PARTS = 4  # a teacher may give halves and quarters


@dataclass(frozen=True, slots=True)
class PaperCell:
    """Make one with `picked`, `written`, `awarded` or BLANK. A cell that is not yet entered has none."""

    kind: Literal["option", "answer", "marks", "blank", "unclear"]
    option: int | None = None  # from 0
    text: str = ""  # the answer as written, or what was typed that is none of the other kinds
    marks: Fraction = Fraction(0)

    def to_stored(self) -> dict[str, Any]:
        value = {"option": self.option, "marks": str(self.marks)}.get(self.kind, self.text)
        return {"kind": self.kind, "value": value}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "PaperCell":
        kind, value = stored["kind"], stored["value"]
        if kind == "option":
            return picked(value)
        return awarded(Fraction(value)) if kind == "marks" else cls(kind, text=value)


BLANK = PaperCell("blank")


def picked(option: int) -> PaperCell:
    return PaperCell("option", option=option)


def written(answer: str) -> PaperCell:
    return PaperCell("answer", text=answer)


def awarded(marks: Fraction) -> PaperCell:
    return PaperCell("marks", marks=marks)


def mark_cell(question: Question, section: Section, cell: PaperCell) -> Marking:
    """Part marks are a miss. A cell that does not fit its question has a `problem`, and is no attempt."""
    if cell.kind == "blank":
        return Marking()
    if cell.kind == "marks":
        return _marks_given(section.wrong if question.options else Fraction(0), section.right, cell.marks)
    if count := len(question.options):
        if cell.option in range(count):
            return mark(question, section, cell.option, "")
        return Marking(problem=f"Type the letter of the option, from A to {LETTERS[count - 1]}.")
    if cell.kind == "answer":
        return mark(question, section, None, cell.text)
    return Marking(problem="This question has no options. Type the answer that was written, or the marks.")


def _marks_given(least: Fraction, most: Fraction, marks: Fraction) -> Marking:
    if not least <= marks <= most:
        return Marking(problem=f"Give marks from {write_marks(least)} to {write_marks(most)}.")
    if marks not in (least, most) and MARK_PARTS % marks.denominator:
        return Marking(problem="Give whole marks, halves or quarters.")
    return Marking(marks == most, None, marks)


@dataclass(frozen=True, slots=True)
class MarkedRow:
    markings: dict[int, Marking]  # of the cells that are entered
    left_out: set[int]  # the unchosen side of a choice, and answers beyond the number asked for

    @property
    def problems(self) -> dict[int, str]:
        return {at: marking.problem for at, marking in self.markings.items() if marking.problem}

    def marks_at(self, position: int) -> Fraction:
        counts = position in self.markings and position not in self.left_out
        return self.markings[position].marks if counts else Fraction(0)


def mark_row(paper: Mapping[int, Question], rules: Rules, cells: Mapping[int, PaperCell]) -> MarkedRow:
    markings = {at: mark_cell(paper[at], rules.section_of(at), cell) for at, cell in cells.items()}
    earned = {at: marking.marks for at, marking in markings.items() if marking.correct is not None}
    return MarkedRow(markings, rules.scheme.left_out(earned) if rules.scheme else set())
