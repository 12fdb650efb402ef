"""A pupil's side of a class: joining by its code, and leaving."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, select

from quizapp.rosters.roster import roll_key
from quizapp.services.classes.codes import as_code
from quizapp.services.classes.membership import end_membership, enrol, name_and_roll
from quizapp.services.classes.records import Place, load_pupil, places_of, pupils_of
from quizapp.services.common import throttle
from quizapp.services.common.errors import FieldError
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes
from quizapp.store.tables.learners import learners

# Room for the slips of a whole school behind one address, and nothing beside 7 million million codes.
WRONG_CODES = throttle.Limit("class codes", 200, timedelta(minutes=10), "Many wrong codes came from here.")
_NO_SUCH_CODE = "No class has that code. Check it with your teacher, who may have changed it."


@dataclass(frozen=True)
class OpenClass:
    id: int
    name: str
    code: str
    teacher_id: int
    teacher_name: str


def find_by_code(database: Database, typed: str, address: str, now: datetime) -> OpenClass:
    """Once the allowance is spent a right code is refused too, or guessing could simply go on."""
    query = select(*classes.c["id", "name", "code", "teacher_id"], learners.c.display_name)
    with database.write() as connection:
        throttle.spend(connection, WRONG_CODES, address, now)
        row = connection.execute(query.join_from(classes, learners).where(_opened_by(as_code(typed)))).first()
        if row:
            throttle.refund(connection, WRONG_CODES, address)
            return OpenClass(row.id, row.name, row.code, row.teacher_id, row.display_name)
    raise FieldError("code", _NO_SUCH_CODE)


def join(database: Database, found: OpenClass, learner_id: int, name: str, roll: str, now: datetime) -> None:
    """Joining twice changes nothing."""
    name, roll = name_and_roll(name, roll)
    if learner_id == found.teacher_id:
        raise FieldError("form", "You teach this class. Give the code to your students.")
    with database.write() as connection:
        still_open = select(classes.c.id).where(classes.c.id == found.id, _opened_by(found.code))
        if connection.scalar(still_open.with_for_update(key_share=True)) is None:
            raise FieldError("form", _NO_SUCH_CODE)
        known = pupils_of(connection, found.id, former_too=True)
        before = next((pupil for pupil in known if pupil.id == learner_id), None)
        if before and not before.ended_at:
            return
        if before and before.removed:
            raise FieldError("form", "You were removed from this class. Ask the teacher to add you again.")
        if roll and roll_key(roll) in {roll_key(pupil.roll) for pupil in known if not pupil.ended_at}:
            raise FieldError(
                "roll",
                "That roll number is in the class already. If it is you, sign in with your slip or as you "
                "did before. If you cannot, ask your teacher.",
            )
        enrol(connection, found.id, [(learner_id, name, roll)], now)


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


def _opened_by(code: str) -> ColumnElement[bool]:
    return (classes.c.code == code) & classes.c.archived_at.is_(None)
