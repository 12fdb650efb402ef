"""A pupil's side of a class: joining by its code, and leaving."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, select

from quizapp.services.accounts.identity import Learner
from quizapp.services.classes.codes import as_code
from quizapp.services.classes.matching import could_be_one_person
from quizapp.services.classes.membership import end_membership, enrol, holder_of, name_and_roll, readmit
from quizapp.services.classes.oversight import note_told
from quizapp.services.classes.records import (
    Place,
    Pupil,
    find_pupil,
    load_pupil,
    places_of,
    teacher_names,
    teaches,
)
from quizapp.services.common import throttle
from quizapp.services.common.errors import FieldError
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes, memberships

# Room for the slips of a whole school behind one address, and nothing beside 7 million million codes.
WRONG_CODES = throttle.Limit("class codes", 200, timedelta(minutes=10), "Many wrong codes came from here.")
_NO_SUCH_CODE = "No class has that code. Check it with your teacher, who may have changed it."


@dataclass(frozen=True)
class OpenClass:
    id: int
    name: str
    code: str
    teacher_name: str  # of all its teachers


def find_by_code(database: Database, typed: str, address: str, now: datetime) -> OpenClass:
    """Once the allowance is spent a right code is refused too, or guessing could simply go on."""
    query = select(*classes.c["id", "name", "code"])
    with database.write() as connection:
        throttle.spend(connection, WRONG_CODES, address, now)
        row = connection.execute(query.where(_opened_by(as_code(typed)))).first()
        if row:
            throttle.refund(connection, WRONG_CODES, address)
            return OpenClass(row.id, row.name, row.code, teacher_names(connection, [row.id])[row.id])
    raise FieldError("code", _NO_SUCH_CODE)


def join(database: Database, found: OpenClass, learner_id: int, name: str, roll: str, now: datetime) -> None:
    """Joining twice changes nothing. The name and roll count only for someone who is new to the register."""
    with database.write() as connection:
        still_open = select(classes.c.id).where(classes.c.id == found.id, _opened_by(found.code))
        if connection.scalar(still_open.with_for_update(key_share=True)) is None:
            raise FieldError("form", _NO_SUCH_CODE)
        if teaches(connection, found.id, learner_id):
            raise FieldError("form", "You teach this class. Give the code to your students.")
        before = find_pupil(connection, found.id, learner_id)
        if before and not before.ended_at:
            return
        if before and before.moved_to:
            raise FieldError("form", "Your teacher moved you from this class to another.")
        if before and before.removed:
            raise FieldError("form", "You were removed from this class. Ask the teacher to add you again.")
        if before:
            readmit(connection, found.id, before)
            note_told(connection, learner_id)
            return
        name, roll = name_and_roll(name, roll)
        if holder_of(connection, found.id, roll):
            raise FieldError(
                "roll",
                "That roll number is in the class already. If it is you, sign in with your slip or as you "
                "did before. If you cannot, ask your teacher for a slip.",
            )
        enrol(connection, found.id, [(learner_id, name, roll)], now)
        note_told(connection, learner_id)  # The joining page says it.


def leave(database: Database, class_id: int, learner_id: int, now: datetime) -> None:
    with database.write() as connection:
        connection.execute(
            select(classes.c.id).where(classes.c.id == class_id).with_for_update(key_share=True)
        )
        load_pupil(connection, class_id, learner_id, former_too=True)
        end_membership(connection, class_id, learner_id, now, removed=False)


def own_places(database: Database, learner_id: int) -> list[Place]:
    with database.read() as connection:
        return places_of(connection, learner_id)


def own_entry(database: Database, class_id: int, learner_id: int) -> Pupil | None:
    """How the register has them, even if they have gone."""
    with database.read() as connection:
        return find_pupil(connection, class_id, learner_id)


def known_as(database: Database, learner: Learner) -> str | None:
    """An account's own name, or the name that a guest has in a class."""
    return (
        next(iter(_register_names(database, learner.id)), None) if learner.is_guest else learner.display_name
    )


def is_someone_else(database: Database, learner: Learner, name: str) -> bool:
    """Whether a name that was typed on a guest's device is unlike every name that the guest has."""
    names = _register_names(database, learner.id) if learner.is_guest else []
    return bool(names) and not any(could_be_one_person(name, known) for known in names)


def _register_names(database: Database, learner_id: int) -> list[str]:
    theirs = select(memberships.c.name).filter_by(learner_id=learner_id)
    with database.read() as connection:
        return list(
            connection.scalars(theirs.order_by(memberships.c.joined_at.desc(), memberships.c.class_id))
        )


def _opened_by(code: str) -> ColumnElement[bool]:
    return (classes.c.code == code) & classes.c.archived_at.is_(None)
