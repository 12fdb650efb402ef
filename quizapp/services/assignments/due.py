"""A pupil's side: what their classes have set, and doing the homework."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from sqlalchemy import ColumnElement, Connection, bindparam, select

from quizapp.exams.sitting import Sitting
from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.effort import Effort, efforts, keep_done
from quizapp.services.assignments.homework import homework_from
from quizapp.services.classes.records import DELETED_CLASS, IS_PRESENT
from quizapp.services.common.errors import NotFound
from quizapp.services.practice.focus import focus_on
from quizapp.services.practice.rounds import Round, start_round
from quizapp.services.timed.paper_sittings import awaiting_marks
from quizapp.services.timed.queries import find_sittings
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests, homework
from quizapp.store.tables.classes import classes, memberships
from quizapp.store.tables.sittings import sittings, timed_tests

OVERDUE_SHOWN_FOR = timedelta(days=14)
RESULT_SHOWN_FOR = timedelta(days=3)
DONE_SHOWN_FOR = timedelta(hours=12)
MOST_LISTED = 100

_MY_CLASSES = (
    select(classes.c.id, classes.c.name)
    .join_from(memberships, classes)
    .where(memberships.c.learner_id == bindparam("learner"), IS_PRESENT, classes.c.archived_at.is_(None))
)
_WITH_THOSE_MOVED_FROM = (
    select(classes.c.id, classes.c.name, memberships.c.moved_to)
    .join_from(memberships, classes)
    .where(memberships.c.learner_id == bindparam("learner"))
    .where((IS_PRESENT & classes.c.archived_at.is_(None)) | memberships.c.moved_to.is_not(None))
)
_MY_HOMEWORK = _MY_CLASSES.join(homework).with_only_columns(homework)
_ONE_HOMEWORK = _MY_HOMEWORK.where(homework.c.id == bindparam("homework"))


@dataclass(frozen=True, slots=True)
class Task:
    """Either homework or a test."""

    class_id: int | None  # None once the class is deleted
    class_name: str
    effort: Effort | None = None
    sitting: Sitting | None = None
    printed: bool = False  # they have a printed copy of the test, which is not marked yet

    @property
    def due_at(self) -> datetime:
        due_at = self.effort.homework.due_at if self.effort else self.sitting and self.sitting.test.closes_at
        assert due_at, "a class test always has a closing time"
        return due_at

    def is_open(self, now: datetime) -> bool:
        if self.sitting:
            return self.sitting.stage(now) in ("early", "ready", "writing")
        return self.effort is not None and self.effort.done_at is None


def due_now(database: Database, catalogue: Catalogue, learner_id: int, now: datetime) -> list[Task]:
    """For the home page. Someone who is in no class costs one query."""
    return [
        task
        for task in tasks_of(database, catalogue, learner_id, now, now - OVERDUE_SHOWN_FOR)
        if task.is_open(now)
        or (task.effort and task.effort.done_at and task.effort.done_at > now - DONE_SHOWN_FOR)
        or (task.sitting and task.sitting.started_at and task.due_at > now - RESULT_SHOWN_FOR)
    ]


def tasks_of(
    database: Database, catalogue: Catalogue, learner_id: int, now: datetime, since: datetime | None = None
) -> list[Task]:
    """What is to do, the most pressing first, and then the rest, the latest first.

    Of a class that they have been moved from, there are only the tests that they took. Nobody owes homework
    whose questions have all gone.
    """
    with database.read() as connection:
        rows = connection.execute(_WITH_THOSE_MOVED_FROM, {"learner": learner_id}).all()
        names, left = {row.id: row.name for row in rows}, {row.id for row in rows if row.moved_to}
        if not names:
            return []
        found = _homework(connection, catalogue, learner_id, since)
        found = [each for each in found if each.done_at or each.homework.has_questions(catalogue)]
        tasks = [Task(group := each.homework.class_id, names.get(group, ""), effort=each) for each in found]
        tests = _tests(connection, learner_id, names, since)
        tasks += [
            each for each in tests if each.class_id not in left or (each.sitting and each.sitting.started_at)
        ]
        if since is None:
            tasks += _carried(connection, learner_id, names)
    keep_done(database, found)
    return sorted(tasks, key=lambda task: _urgency(task, now))


def marks_before_moving(database: Database, class_id: int, learner_id: int) -> list[Task]:
    """The results that a pupil brought to this class from those they were moved from, latest first."""
    earlier = select(classes.c.id, classes.c.name).join_from(memberships, classes)
    earlier = earlier.where(memberships.c.learner_id == learner_id, memberships.c.moved_to == class_id)
    with database.read() as connection:
        names = {row.id: row.name for row in connection.execute(earlier)}
        tests = _tests(connection, learner_id, names, None) if names else []
        tests += _carried(connection, learner_id, [class_id])
    marked = [
        each for each in tests if each.sitting and each.sitting.finished_at and each.sitting.test.released
    ]
    return sorted(marked, key=lambda task: task.due_at, reverse=True)


def own_effort(database: Database, catalogue: Catalogue, learner_id: int, homework_id: int) -> Effort:
    with database.read() as connection:
        row = connection.execute(_ONE_HOMEWORK, {"learner": learner_id, "homework": homework_id}).first()
        if row is None:
            raise NotFound(
                "That homework is not set for any class that you are in. It may have been deleted."
            )
        found = efforts(connection, catalogue, [homework_from(row)], [learner_id])
    keep_done(database, found)
    return found[0]


def effort_behind(database: Database, catalogue: Catalogue, learner_id: int, round_: Round) -> Effort | None:
    """None for ordinary practice, at no cost, and for homework that is no longer the learner's."""
    if round_.homework_id is None:
        return None
    try:
        return own_effort(database, catalogue, learner_id, round_.homework_id)
    except NotFound:
        return None


def carry_on(
    database: Database, catalogue: Catalogue, learner_id: int, homework_id: int, now: datetime, rng: Random
) -> Round | None:
    """The round to go on with, on the skills that are left. None once the homework is done."""
    effort = own_effort(database, catalogue, learner_id, homework_id)
    if effort.done_at:
        return None
    focus = focus_on(catalogue, skills=effort.skills_left, audience=effort.homework.scope.audience)
    return start_round(database, catalogue, learner_id, focus, now, rng, homework_id)


def _homework(
    connection: Connection, catalogue: Catalogue, learner_id: int, since: datetime | None
) -> list[Effort]:
    # Nobody owes homework that was due before they joined.
    query = _MY_HOMEWORK.where(homework.c.due_at > memberships.c.joined_at)
    query = query.where(homework.c.due_at > since) if since else query
    rows = connection.execute(
        query.order_by(homework.c.id.desc()).limit(MOST_LISTED), {"learner": learner_id}
    )
    return efforts(connection, catalogue, [homework_from(row) for row in rows], [learner_id])


def _tests(
    connection: Connection, learner_id: int, names: dict[int, str], since: datetime | None
) -> list[Task]:
    theirs = select(class_tests.c.test_id, class_tests.c.class_id).where(class_tests.c.class_id.in_(names))
    recent: list[ColumnElement[bool]] = [timed_tests.c.closes_at > since] if since else []
    class_of = dict(connection.execute(theirs.join(timed_tests).where(*recent)).all())
    if not class_of:
        return []
    mine = (sittings.c.learner_id == learner_id) & sittings.c.test_id.in_(class_of) & ~sittings.c.set_aside
    mine &= ~timed_tests.c.paper_only | sittings.c.on_paper
    found = find_sittings(connection, mine, limit=MOST_LISTED)
    awaited = awaiting_marks(connection, sittings.c.learner_id == learner_id)
    return [
        Task(group := class_of[each.test.id], names[group], sitting=each, printed=each.id in awaited)
        for each in found
    ]


def _carried(connection: Connection, learner_id: int, class_ids: Collection[int]) -> list[Task]:
    """The papers that they brought to these classes from one that has since been deleted."""
    mine = (
        (sittings.c.learner_id == learner_id) & sittings.c.carried_to.in_(class_ids) & ~sittings.c.set_aside
    )
    return [
        Task(None, DELETED_CLASS, sitting=each) for each in find_sittings(connection, mine, limit=MOST_LISTED)
    ]


def _urgency(task: Task, now: datetime) -> tuple[int, float]:
    if not task.is_open(now):
        return 3, -task.due_at.timestamp()
    stage = task.sitting.stage(now) if task.sitting else ""
    return {"writing": 0, "ready": 1}.get(stage, 2), task.due_at.timestamp()
