"""Finding a class, checking whose it is, and listing who is in it."""

import re
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, Select, func, select

from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes, memberships
from quizapp.store.tables.learners import learners

IS_PRESENT = memberships.c.ended_at.is_(None)
_NOT_YOURS = "There is no such class among yours."


@dataclass(frozen=True)
class SchoolClass:
    id: int
    teacher_id: int
    name: str
    code: str | None
    created_at: datetime
    archived_at: datetime | None


@dataclass(frozen=True)
class Pupil:
    """`id` is the learner's. `name` and `roll` are as the class has them; `roll` may be empty."""

    id: int
    name: str
    roll: str
    username: str | None
    joined_at: datetime
    ended_at: datetime | None
    removed: bool


@dataclass(frozen=True)
class Place:
    """A class as one of its pupils sees it."""

    class_id: int
    class_name: str
    teacher_name: str
    name: str
    roll: str


_PUPILS = select(
    learners.c.id,
    memberships.c.name,
    memberships.c.roll,
    learners.c.username,
    memberships.c.joined_at,
    memberships.c.ended_at,
    memberships.c.removed,
).join_from(memberships, learners)


def load_class(connection: Connection, class_id: int, teacher_id: int, lock: bool = False) -> SchoolClass:
    """`lock` makes this write take turns with every change to who is in the class."""
    query = select(classes).where(classes.c.id == class_id, classes.c.teacher_id == teacher_id)
    row = connection.execute(query.with_for_update(key_share=True) if lock else query).first()
    if row is None:
        raise NotFound(_NOT_YOURS)
    return SchoolClass(*row)


def own_class(database: Database, class_id: int, teacher_id: int) -> SchoolClass:
    with database.read() as connection:
        return load_class(connection, class_id, teacher_id)


def classes_taught(database: Database, teacher_id: int) -> list[tuple[SchoolClass, int]]:
    """Each with its number of pupils."""
    size = select(func.count()).where(memberships.c.class_id == classes.c.id, IS_PRESENT).scalar_subquery()
    with database.read() as connection:
        rows = connection.execute(select(classes, size).where(classes.c.teacher_id == teacher_id)).all()
    return sorted(((SchoolClass(*row[:-1]), row[-1]) for row in rows), key=lambda it: _natural(it[0].name))


def pupils_of(connection: Connection, class_id: int, former_too: bool = False) -> list[Pupil]:
    """In the order of a register: by roll number, then those without one by name."""
    query = _PUPILS.where(memberships.c.class_id == class_id)
    pupils = [Pupil(*row) for row in connection.execute(query if former_too else query.where(IS_PRESENT))]
    return sorted(pupils, key=lambda it: (not it.roll, _natural(it.roll), _natural(it.name), it.id))


def pupil_ids(class_id: int) -> Select[int]:
    """For `column.in_(...)`, so that a query is the same size for any class."""
    return select(memberships.c.learner_id).where(memberships.c.class_id == class_id, IS_PRESENT)


def find_pupil(connection: Connection, class_id: int, learner_id: int) -> Pupil | None:
    """Present or former."""
    query = _PUPILS.where(memberships.c.class_id == class_id, memberships.c.learner_id == learner_id)
    row = connection.execute(query).first()
    return Pupil(*row) if row else None


def load_pupil(connection: Connection, class_id: int, learner_id: int, former_too: bool = False) -> Pupil:
    pupil = find_pupil(connection, class_id, learner_id)
    if pupil is None or (pupil.ended_at and not former_too):
        raise NotFound("There is no such student in this class.")
    return pupil


def places_of(connection: Connection, learner_id: int) -> list[Place]:
    """The classes that the learner is in now, without archived ones."""
    query = (
        select(classes.c.id, classes.c.name, learners.c.display_name, memberships.c.name, memberships.c.roll)
        .select_from(memberships.join(classes).join(learners, learners.c.id == classes.c.teacher_id))
        .where(memberships.c.learner_id == learner_id, IS_PRESENT, classes.c.archived_at.is_(None))
    )
    return [Place(*row) for row in connection.execute(query.order_by(memberships.c.joined_at, classes.c.id))]


def _natural(text: str) -> list[str | int]:
    """Puts 8B2 before 8B10."""
    parts = re.split(r"(\d+)", text.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]
