"""Named copies of a class test, for those who take it on paper, and their key.

A pupil's copy is of the set that their row of the grid has, which is also the one that they would get online.
No file is kept, so a key is always that of the test as it now stands.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import Connection

from quizapp.errors import QuizError
from quizapp.exams.rules import Rules, Section
from quizapp.exams.sitting import TimedTest
from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.services.assignments.paper_marks import GridRow, MarksGrid, load_grid
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import FieldError
from quizapp.services.common.throttle import spend
from quizapp.services.timed.queries import load_paper, load_test
from quizapp.services.timed.setup import enrol
from quizapp.services.worksheets.name_plates import name_plate
from quizapp.services.worksheets.order import MOST_SETS
from quizapp.services.worksheets.saved import FILES, MOST_QUESTIONS
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.paper_marks import printed_copies

_IS_A_WORKSHEET = "This holds the marks of a worksheet. To print it again, open the worksheet."


@dataclass(frozen=True, slots=True)
class PrintRun:
    """`look` has what the teacher chooses: the school, the logo, the columns, the space and the key."""

    look: Layout
    pupil_ids: Collection[int] | None = None  # None for everyone who has a copy


def most_copies(test: TimedTest) -> int:
    """In one file."""
    return min(MOST_SETS, MOST_QUESTIONS // test.rules.questions)


def can_have_a_copy(grid: MarksGrid) -> list[GridRow]:
    return [row for row in grid.rows if not row.pupil.ended_at]


def issue_copies(database: Database, group: SchoolClass, test_id: int, pupil_ids: Collection[int]) -> None:
    """Records each pupil's set before anything is printed. Doing it again changes nothing."""
    with database.write() as connection:
        lock_open_class(connection, group)
        grid = load_grid(connection, group, test_id)
        if load_test(connection, test_id, lock=True).paper_only:
            raise QuizError(_IS_A_WORKSHEET)
        rows = [row for row in can_have_a_copy(grid) if row.pupil.id in pupil_ids]
        if len(rows) < len(set(pupil_ids)):
            raise FieldError("pupil", "Someone you ticked can no longer take this test. Check the list.")
        _check_count(grid.test, len(rows))
        # Whoever joined after it closed has no seat, and so no set.
        enrol(connection, test_id, [row.pupil.id for row in rows])
        for row in load_grid(connection, group, test_id).rows:
            if row.pupil.id in pupil_ids:
                copy = {"test_id": test_id, "learner_id": row.pupil.id, "paper": row.paper}
                upsert(connection, printed_copies, copy)


def copies_of(
    database: Database, group: SchoolClass, test_id: int, run: PrintRun, teacher_id: int, now: datetime
) -> Worksheet:
    """Only copies that have been issued, in the order of the register. It counts as one of her files."""
    with database.read() as connection:
        grid = load_grid(connection, group, test_id)
        rows = [row for row in grid.rows if row.printed]
        if run.pupil_ids is not None:
            rows = [row for row in rows if row.pupil.id in run.pupil_ids]
            _check_count(grid.test, len(rows))
        if not rows:
            raise QuizError("Nobody has a printed copy yet. Tick the students who need one.")
        worksheet = Worksheet(_layout(grid.test, run.look), _named_sets(connection, grid.test, rows))
    with database.write() as connection:
        spend(connection, FILES, teacher_id, now)
    return worksheet


def _check_count(test: TimedTest, count: int) -> None:
    if not count:
        raise FieldError("pupil", "Tick the students who need a printed copy.")
    if count > (most := most_copies(test)):
        raise FieldError("pupil", f"One file holds {most} copies of this test. Tick fewer, then the others.")


def _named_sets(connection: Connection, test: TimedTest, rows: Sequence[GridRow]) -> tuple[QuestionSet, ...]:
    papers: dict[int, QuestionSet] = {}
    copies = []
    for row in rows:
        assert row.paper, "a copy is of some set"
        if row.paper not in papers:
            questions = load_paper(connection, test.id, row.paper)
            papers[row.paper] = QuestionSet(tuple(questions[at] for at in sorted(questions)), paper=row.paper)
        extra = row.seat.extra_minutes if row.seat else 0
        advice = f"You have {_minutes(extra)} more than the time above." if extra else ""
        copies.append(replace(papers[row.paper], pupil=name_plate(row.pupil.name, row.pupil.roll, advice)))
    return tuple(copies)


def _layout(test: TimedTest, look: Layout) -> Layout:
    return replace(
        look,
        title=test.title,
        instructions=_instructions(test.rules),
        minutes=test.rules.minutes,
        sections=tuple(_section(test, section) for section in test.rules.sections),
    )


def _instructions(rules: Rules) -> str:
    said = ["You may use a calculator." if rules.calculator else "Calculators are not allowed."]
    if rules.locked:
        said.append("Each section has its own time. Do them in order, and do not go back to an earlier one.")
    return "\n".join(said)


def _section(test: TimedTest, section: Section) -> PaperSection:
    """Written answers are marked as typed ones are: by the final answer."""
    return PaperSection(
        section.title,
        (section.right,) * section.questions,
        test.rules.options,
        f"Time for this section: {_minutes(section.minutes)}." if test.rules.locked else "",
        wrong=section.wrong,
        by_steps=False,
        dropped=tuple(within for within, at in enumerate(section.positions) if at in test.voided),
    )


def _minutes(count: int) -> str:
    return "1 minute" if count == 1 else f"{count} minutes"
