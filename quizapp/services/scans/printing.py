"""A bubble sheet for each student of a class test, with a code by which it is known when it comes back."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from random import Random

from sqlalchemy import Connection, insert, select

from quizapp.bubbles.codes import new_sheet_code
from quizapp.bubbles.geometry import BubbleRow
from quizapp.bubbles.plan import BubbleSheet, plan_sheets
from quizapp.errors import QuizError
from quizapp.exams.sitting import TimedTest
from quizapp.exports.bubble_sheets import write_bubble_sheets
from quizapp.exports.names import printable_names
from quizapp.services.assignments.paper_marks import GridRow, MarksGrid, load_grid
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import SchoolClass
from quizapp.services.timed.queries import load_paper
from quizapp.store.database import Database
from quizapp.store.tables.scans import bubble_sheets

IN_A_FILE = 100  # students


class NoSheets(QuizError):
    """What was asked for cannot be printed."""


@dataclass(frozen=True, slots=True)
class IssuedSheets:
    title: str
    class_name: str
    sheets: list[BubbleSheet]
    usernames: list[str]  # each stands in for a name of which the fonts can draw nothing

    def pdf(self) -> bytes:
        plates = (text for sheet in self.sheets for text in (sheet.name, sheet.roll))
        kept = printable_names([self.title, self.class_name, *plates])
        sheets = [
            replace(sheet, name=kept[sheet.name] or username, roll=kept[sheet.roll])
            for sheet, username in zip(self.sheets, self.usernames, strict=True)
        ]
        return write_bubble_sheets(plan_sheets(kept[self.title], kept[self.class_name], sheets))


def gets_a_sheet(grid: MarksGrid) -> list[GridRow]:
    return [row for row in grid.rows if row.paper and not row.pupil.ended_at]


def rows_of_paper(connection: Connection, test: TimedTest, paper: int) -> tuple[BubbleRow, ...]:
    questions = load_paper(connection, test.id, paper)
    return tuple(BubbleRow(test.rules.label(at), len(questions[at].options)) for at in sorted(questions))


def issue_sheets(
    database: Database, group: SchoolClass, test_id: int, pupil_ids: Collection[int], first: int, rng: Random
) -> IssuedSheets:
    """For these students, or with none, for IN_A_FILE of them from place `first` in the register, from 1."""
    with database.read() as connection:
        grid = load_grid(connection, group, test_id)
        everyone = gets_a_sheet(grid)
        chosen = [row for place, row in enumerate(everyone, 1) if 1 <= first <= place < first + IN_A_FILE]
        if pupil_ids:
            chosen = [row for row in everyone if row.pupil.id in pupil_ids]
        if len(chosen) > IN_A_FILE:
            raise NoSheets(f"Tick up to {IN_A_FILE} students at a time.")
        sets = {row.pupil.id: row.paper for row in chosen if row.paper}
        papers = {paper: rows_of_paper(connection, grid.test, paper) for paper in set(sets.values())}
    if not chosen:
        raise NoSheets("Tick the students who need a sheet.")
    if not any(row.options for rows in papers.values() for row in rows):
        raise NoSheets("Every answer in this paper is written, so there are no bubbles to print.")
    with database.write() as connection:
        lock_open_class(connection, group)
        codes = _codes(connection, test_id, sets, papers, rng)
    sheets = [
        BubbleSheet(
            codes[row.pupil.id, row.paper],
            row.pupil.name,
            row.pupil.roll,
            f"Set {row.paper}" if grid.test.papers > 1 else "",
            papers[row.paper],
        )
        for row in chosen
        if row.paper
    ]
    return IssuedSheets(grid.test.title, group.name, sheets, [row.pupil.username or "" for row in chosen])


def _codes(
    connection: Connection,
    test_id: int,
    sets: dict[int, int],
    papers: dict[int, tuple[BubbleRow, ...]],
    rng: Random,
) -> dict[tuple[int, int], str]:
    """By student and set. A reprint has the same code, so either copy can be handed in."""
    known = connection.execute(
        select(*bubble_sheets.c["learner_id", "paper", "code"]).filter_by(test_id=test_id)
    )
    codes = {(pupil_id, paper): code for pupil_id, paper, code in known}
    for pupil_id, paper in sets.items():
        if (pupil_id, paper) not in codes:
            codes[pupil_id, paper] = code = new_sheet_code(rng)
            questions = [(row.label, row.options) for row in papers[paper]]
            sheet = {"test_id": test_id, "learner_id": pupil_id, "paper": paper, "questions": questions}
            connection.execute(insert(bubble_sheets).values(code=code, **sheet))
    return codes
