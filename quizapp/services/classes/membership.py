"""Putting pupils into a class and taking them out. No answer is ever deleted here."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, delete, func, select, update

from quizapp.errors import QuizError
from quizapp.rosters.roster import MAX_ROLL, roll_key
from quizapp.services.accounts.profile import checked_name
from quizapp.services.classes import changes
from quizapp.services.classes.records import IS_PRESENT, Pupil, load_class, load_pupil, pupils_of, teaches
from quizapp.services.classes.slip_holders import within_reach
from quizapp.services.common.errors import FieldError, Forbidden
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.assignments import named_sets
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.worksheets import worksheet_jobs

MOST_PUPILS = 1000


def enrol(
    connection: Connection, class_id: int, pupils: Sequence[tuple[int, str, str]], now: datetime
) -> None:
    """Each is (learner id, name, roll), and is not in the class now. The caller has locked the class."""
    present = select(func.count()).where(memberships.c.class_id == class_id, IS_PRESENT)
    check_room(connection.execute(present).scalar_one() + len(pupils))
    fresh = {"class_id": class_id, "joined_at": now, "ended_at": None, "removed": False, "moved_to": None}
    rows = [{"learner_id": id, "name": name, "roll": roll, **fresh} for id, name, roll in pupils]
    if rows:
        upsert(connection, memberships, rows)
        changes.after_joining(connection, class_id, [id for id, _, _ in pupils], now)


def readmit(connection: Connection, class_id: int, pupil: Pupil, now: datetime | None = None) -> None:
    """Under the register's name, and owing what was set meanwhile: going and coming back changes neither.

    They come back without their roll number if someone else has it now. With `now`, they get no seat at
    the tests that have closed by then, and so were not absent from those.
    """
    roll = "" if holder_of(connection, class_id, pupil.roll) else pupil.roll
    enrol(connection, class_id, [(pupil.id, pupil.name, roll)], now or pupil.joined_at)
    keep_joining_time(connection, class_id, pupil)


def keep_joining_time(connection: Connection, class_id: int, pupil: Pupil) -> None:
    """One who comes back has been a member since they first joined, and so still sees their old work."""
    theirs = update(memberships).filter_by(class_id=class_id, learner_id=pupil.id)
    connection.execute(theirs.values(joined_at=pupil.joined_at))


def holder_of(connection: Connection, class_id: int, roll: str) -> Pupil | None:
    present = pupils_of(connection, class_id) if roll else []
    return next((pupil for pupil in present if roll_key(pupil.roll) == roll_key(roll)), None)


def check_room(size: int) -> None:
    if size > MOST_PUPILS:
        raise QuizError(f"A class can hold {MOST_PUPILS:,} students, and this would make {size:,}.")


def remove_pupil(database: Database, class_id: int, teacher_id: int, pupil_id: int, now: datetime) -> str:
    """The pupil's name."""
    with database.write() as connection:
        load_class(connection, class_id, teacher_id, lock=True)
        pupil = load_pupil(connection, class_id, pupil_id, former_too=True)
        end_membership(connection, class_id, pupil_id, now, removed=True)
        return pupil.name


def put_back(database: Database, class_id: int, teacher_id: int, pupil_id: int, now: datetime) -> Pupil:
    """Someone who left with an account of their own has withdrawn their consent."""
    with database.write() as connection:
        load_class(connection, class_id, teacher_id, lock=True)
        pupil = load_pupil(connection, class_id, pupil_id, former_too=True)
        if pupil.ended_at:
            if teaches(connection, class_id, pupil_id):
                raise QuizError(f"{pupil.name} teaches this class now, and so cannot be a student in it.")
            if (
                not pupil.removed
                and pupil_id not in connection.scalars(within_reach(class_id, teacher_id)).all()
            ):
                raise Forbidden(f"{pupil.name} chose to leave, and can join again with the class code.")
            readmit(connection, class_id, pupil, now if pupil.moved_to else None)
        return load_pupil(connection, class_id, pupil_id)


def correct_pupil(
    database: Database, class_id: int, teacher_id: int, pupil_id: int, name: str, roll: str
) -> None:
    """Changes what the class calls them. Their account stays as it is."""
    name, roll = name_and_roll(name, roll)
    with database.write() as connection:
        load_class(connection, class_id, teacher_id, lock=True)
        was = load_pupil(connection, class_id, pupil_id)
        changed = roll_key(roll) != roll_key(was.roll)
        if changed and (holder := holder_of(connection, class_id, roll)):
            raise FieldError("roll", f"{holder.name} has that roll number. Change theirs first.")
        theirs = (memberships.c.class_id == class_id) & (memberships.c.learner_id == pupil_id)
        connection.execute(update(memberships).where(theirs).values(name=name, roll=roll))
        if (name, roll) != (was.name, was.roll):
            # These files have the old name. The questions stay, and the next file has the new one.
            named = select(named_sets.c.worksheet_id).filter_by(class_id=class_id, learner_id=pupil_id)
            connection.execute(delete(worksheet_jobs).where(worksheet_jobs.c.worksheet_id.in_(named)))


def name_and_roll(name: str, roll: str) -> tuple[str, str]:
    name = checked_name(name)
    if not name:
        raise FieldError("name", "Give the name as it is on the class register.")
    if len(roll.strip()) > MAX_ROLL:
        raise FieldError("roll", f"A roll number can have at most {MAX_ROLL} characters.")
    return name, "".join(str(int(sign)) if sign.isdecimal() else sign for sign in checked_name(roll))


def end_membership(
    connection: Connection, class_id: int, learner_id: int, now: datetime, removed: bool
) -> None:
    theirs = (memberships.c.class_id == class_id) & (memberships.c.learner_id == learner_id) & IS_PRESENT
    if connection.execute(update(memberships).where(theirs).values(ended_at=now, removed=removed)).rowcount:
        changes.after_leaving(connection, class_id, learner_id, now)
