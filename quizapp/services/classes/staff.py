"""Who teaches a class. Its owner decides, and so can an administrator, whose acts are recorded."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, func, select, update

from quizapp.errors import QuizError
from quizapp.questions.source import ID_PREFIX
from quizapp.services.accounts.identity import (
    LEARNER_COLUMNS,
    Learner,
    learner_from,
    load_learner,
    lock_learner,
)
from quizapp.services.accounts.site_record import ActKind, note_act
from quizapp.services.classes.keeping import MOST_CLASSES
from quizapp.services.classes.records import SchoolClass, find_pupil, load_class, lock_class, teachers_of
from quizapp.services.classes.slip_holders import give_up_slips, share_slips
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.store.database import Database
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.assignments import class_worksheets, homework, lent_banks
from quizapp.store.tables.banks import bank_items
from quizapp.store.tables.classes import classes, co_teachers, taught_by
from quizapp.store.tables.learners import learners
from quizapp.store.tables.worksheets import worksheets

MOST_TEACHERS = 20
LENT_FOR = timedelta(days=14)  # after the homework is due


@dataclass(frozen=True, slots=True)
class ClassStaff:
    teachers: list[Learner]  # the owner first
    others: list[Learner]  # the site's other teachers, for someone who may add them


def staff_of(database: Database, group: SchoolClass) -> ClassStaff:
    everyone = select(*LEARNER_COLUMNS).where(learners.c.is_teacher)
    with database.read() as connection:
        teachers = teachers_of(connection, [group.id])[group.id]
        rows = connection.execute(everyone).all() if _is_in_charge(connection, group) else []
    others = [each for each in map(learner_from, rows) if each not in teachers]
    return ClassStaff(teachers, sorted(others, key=lambda each: (each.display_name.casefold(), each.id)))


def add_teacher(database: Database, class_id: int, asker_id: int, teacher_id: int, now: datetime) -> Learner:
    """Adding someone twice changes nothing."""
    with database.write() as connection:
        group = _in_charge_of(connection, class_id, asker_id)
        teacher, staff = _fit_to_teach(connection, group, teacher_id), _staff_ids(connection, class_id)
        if teacher_id not in staff:
            if len(staff) >= MOST_TEACHERS:
                raise QuizError(f"A class can have {MOST_TEACHERS} teachers. Remove one first.")
            _add(connection, class_id, teacher_id, now)
            _share_slips(connection, group)
            _note(connection, "added_teacher", group, teacher_id, now)
        return teacher


def remove_teacher(
    database: Database, class_id: int, asker_id: int, teacher_id: int, now: datetime
) -> Learner:
    """A co-teacher may remove themselves. The work that they set stays with the class."""
    with database.write() as connection:
        leaving = teacher_id == asker_id
        group = (
            load_class(connection, class_id, asker_id, lock=True)
            if leaving
            else _in_charge_of(connection, class_id, asker_id)
        )
        if teacher_id == group.owner_id:
            raise QuizError("A class must have an owner. Hand it over to another teacher first.")
        if teacher_id not in _staff_ids(connection, class_id):
            raise NotFound("That person does not teach this class.")
        _share_slips(connection, group)
        _leave(connection, class_id, teacher_id, group.owner_id)
        if not leaving:
            _note(connection, "removed_teacher", group, teacher_id, now)
        return load_learner(connection, teacher_id)


def hand_over_class(
    database: Database, class_id: int, asker_id: int, teacher_id: int, now: datetime
) -> Learner:
    """To one of its co-teachers. The old owner stays as a co-teacher, if they still have the role."""
    with database.write() as connection:
        lock_class(connection, class_id)
        group = load_class(connection, class_id, asker_id)
        if teacher_id == group.owner_id:
            return load_learner(connection, teacher_id)  # The button was pressed twice.
        _in_charge_of(connection, class_id, asker_id)
        if teacher_id not in _staff_ids(connection, class_id):
            raise NotFound("That person does not teach this class. Add them first.")
        teacher = _fit_to_teach(connection, group, teacher_id)
        owned = select(func.count()).where(classes.c.teacher_id == teacher_id)
        if connection.execute(owned).scalar_one() >= MOST_CLASSES:
            raise QuizError(f"{teacher.display_name} has {MOST_CLASSES} classes, and can take no more.")
        _share_slips(connection, group)
        _make_owner(connection, class_id, teacher_id)
        if load_learner(connection, group.owner_id).is_teacher:
            _add(connection, class_id, group.owner_id, now)
        else:
            _leave(connection, class_id, group.owner_id, teacher_id)
        _note(connection, "handed_over", group, teacher_id, now)
        return teacher


def leave_every_class(connection: Connection, teacher_id: int) -> None:
    """For one who is losing the role or the account, with their classes locked.

    A class of theirs passes to the co-teacher who came first. One that they teach alone stays theirs.
    """
    for class_id, staff in teachers_of(connection, connection.scalars(taught_by(teacher_id)).all()).items():
        if staying := [each.id for each in staff if each.id != teacher_id]:
            if staff[0].id == teacher_id:
                share_slips(connection, class_id, teacher_id)
                _make_owner(connection, class_id, staying[0])
            _leave(connection, class_id, teacher_id, staying[0])


def end_old_loans(database: Database, now: datetime) -> None:
    over = select(homework.c.id).where(homework.c.due_at < now - LENT_FOR)
    with database.write() as connection:
        connection.execute(delete(lent_banks).where(lent_banks.c.homework_id.in_(over)))


def _is_in_charge(connection: Connection, group: SchoolClass) -> bool:
    return group.is_own or load_learner(connection, group.teacher_id).is_administrator


def _in_charge_of(connection: Connection, class_id: int, asker_id: int) -> SchoolClass:
    lock_class(connection, class_id)
    group = load_class(connection, class_id, asker_id)
    if not _is_in_charge(connection, group):
        raise Forbidden("Only the owner of a class, or an administrator, can change who teaches it.")
    return group


def _staff_ids(connection: Connection, class_id: int) -> list[int]:
    return [each.id for each in teachers_of(connection, [class_id])[class_id]]


def _fit_to_teach(connection: Connection, group: SchoolClass, teacher_id: int) -> Learner:
    lock_learner(connection, teacher_id)
    row = connection.execute(select(*LEARNER_COLUMNS).filter_by(id=teacher_id, is_teacher=True)).first()
    if row is None:
        raise QuizError("Choose a teacher from the list.")
    if (pupil := find_pupil(connection, group.id, teacher_id)) and not pupil.ended_at:
        raise QuizError(
            f"{row.display_name} is a student in this class. Remove them from its students first."
        )
    return learner_from(row)


def _add(connection: Connection, class_id: int, teacher_id: int, now: datetime) -> None:
    insert_or_ignore(
        connection, co_teachers, {"class_id": class_id, "teacher_id": teacher_id, "added_at": now}
    )


def _make_owner(connection: Connection, class_id: int, teacher_id: int) -> None:
    connection.execute(update(classes).filter_by(id=class_id).values(teacher_id=teacher_id))
    connection.execute(delete(co_teachers).filter_by(class_id=class_id, teacher_id=teacher_id))


def _share_slips(connection: Connection, group: SchoolClass) -> None:
    """The asker's own, and the owner's too if the asker is an administrator, who can reset any password."""
    share_slips(connection, group.id, group.teacher_id)
    if not group.is_own and _is_in_charge(connection, group):
        share_slips(connection, group.id, group.owner_id)


def _leave(connection: Connection, class_id: int, teacher_id: int, owner_id: int) -> None:
    connection.execute(delete(co_teachers).filter_by(class_id=class_id, teacher_id=teacher_id))
    give_up_slips(connection, class_id, teacher_id)
    # They hold the pupils' names and mistakes, and would be deleted with their maker's account.
    sheets = worksheets.c.id.in_(select(class_worksheets.c.worksheet_id).filter_by(class_id=class_id))
    connection.execute(
        update(worksheets).where(sheets, worksheets.c.owner_id == teacher_id).values(owner_id=owner_id)
    )
    offered = select(bank_items.c.skill).filter_by(owner_id=teacher_id, for_practice=True, retired_at=None)
    their_skills = set(connection.scalars(offered.where(bank_items.c.skill.startswith(ID_PREFIX))))
    for work in connection.execute(
        select(homework.c.id, homework.c.skills).filter_by(class_id=class_id)
    ).all():
        if their_skills.intersection(work.skills):
            insert_or_ignore(connection, lent_banks, {"homework_id": work.id, "owner_id": teacher_id})


def _note(connection: Connection, kind: ActKind, group: SchoolClass, teacher_id: int, now: datetime) -> None:
    if not group.is_own:
        note_act(connection, kind, group.teacher_id, now, teacher_id, group.id)
