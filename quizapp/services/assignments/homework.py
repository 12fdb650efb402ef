"""Setting homework, changing it and deleting it. A `SchoolClass` is proof that the class is the caller's."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, delete, insert, select, update

from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.services.assignments.terms import Scope, check_ahead, checked_title, lock_open_classes
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.store.database import Database
from quizapp.store.tables.assignments import homework

MOST_QUESTIONS = 200


@dataclass(frozen=True, slots=True)
class Homework:
    id: int
    class_id: int
    title: str
    scope: Scope
    questions: int | None  # None for "until every skill is mastered"
    due_at: datetime
    created_at: datetime

    def has_questions(self, catalogue: Catalogue) -> bool:
        """A teacher's own go when she withdraws them, leaves the class or deletes her account."""
        return any(skill in catalogue.skills for skill in self.scope.skills)


def homework_from(row: Row[Any]) -> Homework:
    scope = Scope(tuple(row.skills), row.audience)
    return Homework(row.id, row.class_id, row.title, scope, row.questions, row.due_at, row.created_at)


def set_homework(
    database: Database,
    catalogue: Catalogue,
    group: SchoolClass,
    scope: Scope,
    questions: int | None,
    due_at: datetime,
    now: datetime,
    title: str = "",
    also_for: Sequence[tuple[SchoolClass, datetime]] = (),  # each with its own due time
) -> int:
    """Each class gets homework of its own, and that of `group` is returned.

    The very same homework set again, as by a double click, is the one already there.
    """
    endless = {each.skill for each in scope.templates(catalogue) if not isinstance(each, FixedSource)}
    if questions is None and (finite := [skill for skill in scope.skills if skill not in endless]):
        raise FieldError(
            "skill",
            f"“{catalogue.skills[finite[0]].title}” has only fixed questions, and each counts towards "
            "mastery once, so a student could run out. Set a number of questions instead.",
        )
    title = checked_title(title.strip() or scope.title(catalogue))
    if questions is not None and not 1 <= questions <= MOST_QUESTIONS:
        raise FieldError("questions", f"Give a whole number from 1 to {MOST_QUESTIONS}.")
    check_ahead("due", due_at, now)
    for other, its_due_at in also_for:
        check_ahead(f"due_{other.id}", its_due_at, now)
    everyone = [(group, due_at), *also_for]
    with database.write() as connection:
        lock_open_classes(connection, (each for each, _ in everyone))
        made = [
            _add(connection, scope, now, class_id=each.id, title=title, questions=questions, due_at=due)
            for each, due in everyone
        ]
        return made[0]


def _add(connection: Connection, scope: Scope, now: datetime, **terms: object) -> int:
    for twin in map(homework_from, connection.execute(select(homework).filter_by(**terms)).all()):
        if twin.scope == scope:
            return twin.id
    added = insert(homework).values(skills=scope.skills, audience=scope.audience, created_at=now, **terms)
    homework_id: int = connection.execute(added.returning(homework.c.id)).scalar_one()
    return homework_id


def load_homework(connection: Connection, group: SchoolClass, homework_id: int) -> Homework:
    row = connection.execute(select(homework).filter_by(id=homework_id, class_id=group.id)).first()
    if row is None:
        raise NotFound("This class has no such homework.")
    return homework_from(row)


def change_homework(
    database: Database, group: SchoolClass, homework_id: int, title: str, due_at: datetime, now: datetime
) -> None:
    with database.write() as connection:
        if due_at != load_homework(connection, group, homework_id).due_at:
            check_ahead("due", due_at, now)
        changed = {"title": checked_title(title), "due_at": due_at}
        connection.execute(update(homework).where(homework.c.id == homework_id).values(changed))


def delete_homework(database: Database, group: SchoolClass, homework_id: int) -> None:
    """The answers stay in each pupil's history, as ordinary practice."""
    with database.write() as connection:
        load_homework(connection, group, homework_id)
        connection.execute(delete(homework).where(homework.c.id == homework_id))
