"""Making, renaming, archiving and deleting a class, and changing its code."""

from datetime import datetime, timedelta

from sqlalchemy import delete, func, insert, select, update

from quizapp.services.accounts.identity import load_learner, lock_learner
from quizapp.services.accounts.profile import checked_name
from quizapp.services.classes import changes
from quizapp.services.classes.codes import new_code
from quizapp.services.classes.records import SchoolClass, class_from, load_class
from quizapp.services.common.errors import FieldError, Forbidden
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes

MOST_CLASSES = 200
_DOUBLE_TAP = timedelta(seconds=30)


def create_class(database: Database, teacher_id: int, name: str, now: datetime) -> SchoolClass:
    name, theirs = _class_name(name), classes.c.teacher_id == teacher_id
    with database.write() as connection:
        lock_learner(connection, teacher_id)
        if not load_learner(connection, teacher_id).is_teacher:
            raise Forbidden("Only a teacher can make a class.")
        just_made = select(classes).where(
            theirs, classes.c.name == name, classes.c.created_at > now - _DOUBLE_TAP
        )
        if row := connection.execute(just_made).first():
            return class_from(row, teacher_id)
        if connection.execute(select(func.count()).where(theirs)).scalar_one() >= MOST_CLASSES:
            raise FieldError("name", f"You have {MOST_CLASSES} classes. Delete an old one first.")
        values = {"teacher_id": teacher_id, "name": name, "code": new_code(), "created_at": now}
        made = connection.execute(insert(classes).returning(classes.c.id), values).scalar_one()
        return load_class(connection, made, teacher_id)


def rename_class(database: Database, class_id: int, teacher_id: int, name: str) -> None:
    _change(database, class_id, teacher_id, name=_class_name(name))


def change_code(database: Database, class_id: int, teacher_id: int) -> None:
    _change(database, class_id, teacher_id, code=new_code())


def close_joining(database: Database, class_id: int, teacher_id: int) -> None:
    _change(database, class_id, teacher_id, code=None)


def archive_class(database: Database, class_id: int, teacher_id: int, when: datetime | None) -> None:
    """None brings it back."""
    _change(database, class_id, teacher_id, archived_at=when)
    if when:
        with database.write() as connection:
            changes.after_archiving(connection, class_id, when)


def delete_class(database: Database, class_id: int, teacher_id: int) -> None:
    with database.write() as connection:
        if not load_class(connection, class_id, teacher_id, lock=True).is_own:
            raise Forbidden("Only the owner of a class can delete it.")
        changes.before_deleting(connection, class_id)
        connection.execute(delete(classes).where(classes.c.id == class_id))


def _class_name(typed: str) -> str:
    if name := checked_name(typed):
        return name
    raise FieldError("name", "Give the class a name, such as 8B Maths.")


def _change(database: Database, class_id: int, teacher_id: int, **values: object) -> None:
    with database.write() as connection:
        load_class(connection, class_id, teacher_id, lock=True)
        connection.execute(update(classes).where(classes.c.id == class_id).values(values))
