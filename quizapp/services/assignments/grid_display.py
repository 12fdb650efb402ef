"""The grid of paper marks as its teacher reads it: each cell's text, what it earned and what is wrong."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from sqlalchemy import Connection

from quizapp.exams.cell_notation import Asks, EntryMode, asks_for, write_cell
from quizapp.exams.paper_cells import LETTERS, MarkedRow, PaperCell, mark_row
from quizapp.exams.rules import write_marks
from quizapp.exams.sitting import TimedTest
from quizapp.questions.question import Question
from quizapp.services.assignments.paper_marks import GridRow, MarksGrid
from quizapp.services.timed.queries import load_paper

Papers = Mapping[int, Mapping[int, Question]]  # by set, and then by position


@dataclass(frozen=True, slots=True)
class ShownCell:
    position: int
    label: str
    asks: Asks
    hint: str  # what may be typed, in a word or two
    options: int
    most: str  # its full marks
    text: str
    state: str  # right, part, wrong, spare or unclear; empty where there is no answer
    problem: str


@dataclass(frozen=True, slots=True)
class ShownRow:
    row: GridRow
    cells: list[ShownCell]
    total: str  # empty until something counts
    missing: int  # cells that are still to be entered


def papers_for(connection: Connection, test: TimedTest, rows: Sequence[GridRow]) -> Papers:
    """The first set too, which gives its columns to a pupil whose set is not known."""
    return {paper: load_paper(connection, test.id, paper) for paper in {1, *(row.paper or 1 for row in rows)}}


def modes_offered(paper: Mapping[int, Question]) -> list[EntryMode]:
    both_kinds = len({bool(question.options) for question in paper.values()}) > 1
    return ["answers", "mixed", "marks"] if both_kinds else ["answers", "marks"]


def usual_mode(grid: MarksGrid, paper: Mapping[int, Question]) -> EntryMode:
    """The one that most of the entries were made in. With none, a long written answer suggests marks."""
    entered = Counter((at, cell.kind) for row in grid.rows for at, cell in row.cells.items())
    long = any(grid.test.rules.section_of(at).right > 1 for at, each in paper.items() if not each.options)

    def fit(mode: EntryMode) -> tuple[int, bool]:
        alike = sum(entered[at, asks_for(question, mode)] for at, question in paper.items())
        return alike, long and mode != "answers"

    return max(modes_offered(paper), key=fit)


def show_row(test: TimedTest, papers: Papers, row: GridRow, mode: EntryMode) -> ShownRow:
    paper, rules = papers[row.paper or 1], test.rules
    marked = mark_row(paper, rules, row.cells)
    cells = []
    for at, question in paper.items():
        asks, most, count = asks_for(question, mode), rules.section_of(at).right, len(question.options)
        hints = {
            "option": f"A–{LETTERS[count - 1]}",
            "answer": "answer",
            "marks": f"marks /{write_marks(most)}",
        }
        cell, state = row.cells.get(at), _state(marked, at, at in test.voided)
        problem = problem_with(cell, asks, most, marked.problems.get(at, ""))
        shown = (hints[asks], count, write_marks(most), write_cell(cell, asks), state, problem)
        cells.append(ShownCell(at, rules.label(at), asks, *shown))
    total = sum((marked.marks_at(at) for at in paper if at not in test.voided), Fraction(0))
    missing = len(paper.keys() - row.cells.keys() - marked.left_out - test.voided)
    counts = bool(row.cells) and not row.absent
    return ShownRow(row, cells, write_marks(total, rules) if counts else "", missing if counts else 0)


def problem_with(cell: PaperCell | None, asks: Asks, most: Fraction, found: str) -> str:
    """In a column of marks, what cannot be read was meant as marks. An answer may really be unreadable."""
    if cell and cell.kind == "unclear" and asks == "marks":
        return f"Type the marks as a number, from 0 to {write_marks(most)}."
    if found and cell and cell.kind == "answer" and asks == "answer":
        return f"{found.rstrip('.')}. If that is all that the student wrote, give the marks instead, as m0."
    return found


def _state(marked: MarkedRow, position: int, dropped: bool) -> str:
    marking = marked.markings.get(position)
    if marking and marking.problem:
        return "unclear"
    if marking is None or marking.correct is None:
        return ""
    if dropped or position in marked.left_out:
        return "spare"
    return "right" if marking.correct else "part" if marking.marks > 0 else "wrong"
