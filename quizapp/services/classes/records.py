"""Finding a class, checking whose it is, and listing who is in it."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, Select, exists, func, select

from quizapp.services.accounts.identity import LEARNER_COLUMNS, Learner, learner_from
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes, co_teachers, memberships, taught_by
from quizapp.store.tables.learners import learners

IS_PRESENT = memberships.c.ended_at.is_(None)
DELETED_CLASS = "A deleted class"  # in place of its name
_NOT_YOURS = "There is no such class among yours."
ONLY_LOOKING = "You do not teach this class, so nothing was changed. Add yourself as its teacher first."


@dataclass(frozen=True)
class SchoolClass:
    """A class as one teacher has opened it. `teacher_id` is that teacher, who may not be its owner."""

    id: int
    teacher_id: int
    name: str
    code: str | None
    created_at: datetime
    archived_at: datetime | None
    owner_id: int
    only_looking: bool = False  # an administrator who does not teach it

    @property
    def is_own(self) -> bool:
        return self.teacher_id == self.owner_id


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
    moved_to: int | None = None


@dataclass(frozen=True)
class Place:
    """A class as one of its pupils sees it."""

    class_id: int
    class_name: str
    teacher_name: str  # of all its teachers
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
    memberships.c.moved_to,
).join_from(memberships, learners)


def load_class(connection: Connection, class_id: int, teacher_id: int, lock: bool = False) -> SchoolClass:
    """For its owner and its co-teachers. An administrator may read any class.

    `lock` is for writes. It makes this one take turns with every change to who is in the class or teaches it.
    """
    if lock:
        lock_class(connection, class_id)
    administers = exists().where(learners.c.id == teacher_id, learners.c.is_administrator)
    query = select(classes, classes.c.id.in_(taught_by(teacher_id)).label("taught"), administers.label("all"))
    row = connection.execute(query.where(classes.c.id == class_id)).first()
    if row is None or not (row.taught or row.all):
        raise NotFound(_NOT_YOURS)
    if lock and not row.taught:
        raise Forbidden(ONLY_LOOKING)
    return class_from(row, teacher_id, only_looking=not row.taught)


def lock_class(connection: Connection, class_id: int) -> None:
    """A statement of its own, so that the next one sees what the lock's last holder did."""
    connection.execute(select(classes.c.id).where(classes.c.id == class_id).with_for_update(key_share=True))


def class_from(row: Row[*tuple[Any, ...]], teacher_id: int, only_looking: bool = False) -> SchoolClass:
    """From a row of `classes`."""
    times = row.created_at, row.archived_at
    return SchoolClass(row.id, teacher_id, row.name, row.code, *times, row.teacher_id, only_looking)


def own_class(database: Database, class_id: int, teacher_id: int) -> SchoolClass:
    with database.read() as connection:
        return load_class(connection, class_id, teacher_id)


def classes_taught(database: Database, teacher_id: int) -> list[tuple[SchoolClass, int]]:
    """Those that they own or co-teach, each with its number of pupils."""
    return _listed(database, teacher_id, every=False)


def classes_in_sight(database: Database, teacher: Learner) -> list[tuple[SchoolClass, int]]:
    """As `classes_taught`, but an administrator gets every class on the site."""
    return _listed(database, teacher.id, every=teacher.is_administrator)


def teachers_of(connection: Connection, class_ids: Collection[int]) -> dict[int, list[Learner]]:
    """By class: its owner, and then its co-teachers in the order in which they came."""
    owners = select(*LEARNER_COLUMNS, classes.c.id.label("class_id")).join_from(classes, learners)
    others = select(*LEARNER_COLUMNS, co_teachers.c.class_id).join_from(co_teachers, learners)
    found: dict[int, list[Learner]] = {class_id: [] for class_id in class_ids}
    for query in (
        owners.where(classes.c.id.in_(found)),
        others.where(co_teachers.c.class_id.in_(found)).order_by(co_teachers.c.added_at, learners.c.id),
    ):
        for row in connection.execute(query):
            found[row.class_id].append(learner_from(row))
    return found


def teacher_names(connection: Connection, class_ids: Collection[int]) -> dict[int, str]:
    found = teachers_of(connection, class_ids) if class_ids else {}
    return {class_id: ", ".join(each.display_name for each in staff) for class_id, staff in found.items()}


def teaches(connection: Connection, class_id: int, learner_id: int) -> bool:
    return class_id in connection.scalars(taught_by(learner_id)).all()


def _listed(database: Database, teacher_id: int, every: bool) -> list[tuple[SchoolClass, int]]:
    size = select(func.count()).where(memberships.c.class_id == classes.c.id, IS_PRESENT).scalar_subquery()
    taught = classes.c.id.in_(taught_by(teacher_id))
    query = select(classes, taught.label("taught"), size.label("size"))
    with database.read() as connection:
        rows = connection.execute(query if every else query.where(taught)).all()
    found = ((class_from(row, teacher_id, not row.taught), row.size) for row in rows)
    return sorted(found, key=lambda it: (_natural(it[0].name), it[0].id))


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
        select(classes.c.id, classes.c.name, memberships.c.name, memberships.c.roll)
        .join_from(memberships, classes)
        .where(memberships.c.learner_id == learner_id, IS_PRESENT, classes.c.archived_at.is_(None))
    )
    rows = connection.execute(query.order_by(memberships.c.joined_at, classes.c.id)).all()
    teachers = teacher_names(connection, [row.id for row in rows])
    return [Place(class_id, title, teachers[class_id], name, roll) for class_id, title, name, roll in rows]


def _natural(text: str) -> list[str | int]:
    """Puts 8B2 before 8B10."""
    parts = re.split(r"(\d+)", text.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]
