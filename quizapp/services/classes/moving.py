"""Moving pupils from one class to another. Their answers are their own, and so go with them."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count

from sqlalchemy import Connection, select, update

from quizapp.errors import QuizError
from quizapp.rosters.roster import MAX_ROLL, roll_key
from quizapp.services.accounts.identity import load_learner
from quizapp.services.accounts.site_record import note_act
from quizapp.services.classes.membership import end_membership, enrol, keep_joining_time
from quizapp.services.classes.records import (
    Pupil,
    SchoolClass,
    load_class,
    lock_class,
    pupils_of,
    teachers_of,
)
from quizapp.services.classes.seating import joint_tests_ahead, keep_on_the_list
from quizapp.services.classes.slip_holders import hold_slips, within_reach
from quizapp.services.common.errors import FieldError
from quizapp.services.timed.queries import find_sittings
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sittings

_MOST_NAMED = 5


@dataclass(frozen=True, slots=True)
class PupilsMoved:
    target: SchoolClass
    pupils: list[Pupil]  # as they were in the old class
    without_roll: list[Pupil]  # those whose roll number someone in the new class has
    renumbered: list[Pupil]  # those who have another roll number there, with that number


def move_pupils(
    database: Database,
    class_id: int,
    target_id: int,
    teacher_id: int,
    chosen: Collection[int],
    now: datetime,
    renumber: bool = False,
) -> PupilsMoved:
    """All of them or none. It takes a teacher of both classes, or an administrator.

    A roll number that is taken there is left empty, or with `renumber` follows the new class's last.
    """
    with database.write() as connection:
        for each in sorted((class_id, target_id)):
            lock_class(connection, each)
        source, target = (load_class(connection, each, teacher_id) for each in (class_id, target_id))
        if target.id == source.id or target.archived_at:
            raise FieldError("to", "Choose another class that is in use.")
        ticked = [each for each in pupils_of(connection, class_id, former_too=True) if each.id in chosen]
        # Those who have just moved there count as moved, so that a second press says what the first did.
        pupils = [each for each in ticked if not each.ended_at or each.moved_to == target_id]
        if len(pupils) < len(chosen):
            raise QuizError("Someone whom you ticked is no longer in this class, so nobody was moved.")
        if leaving := [each for each in pupils if not each.ended_at]:
            _check_none_is_writing(connection, class_id, leaving, now)
            _move(connection, source, target, leaving, now, renumber)
        rolls = {each.id: each.roll for each in pupils_of(connection, target_id)}
        changed = [each for each in pupils if each.roll and rolls.get(each.id) != each.roll]
        renumbered = [replace(each, roll=roll) for each in changed if (roll := rolls.get(each.id))]
        return PupilsMoved(target, pupils, [each for each in changed if not rolls.get(each.id)], renumbered)


def moved_on(database: Database, class_id: int) -> set[int]:
    """Those who were moved from this class and are still in the one that they went to."""
    there = memberships.alias()
    query = (
        select(memberships.c.learner_id)
        .join(there, (there.c.class_id == memberships.c.moved_to) & there.c.ended_at.is_(None))
        .where(memberships.c.class_id == class_id, there.c.learner_id == memberships.c.learner_id)
    )
    with database.read() as connection:
        return set(connection.scalars(query))


def names_of(pupils: list[Pupil], rolls: bool = False) -> str:
    named = ", ".join(f"{each.name} ({each.roll})" if rolls else each.name for each in pupils[:_MOST_NAMED])
    return f"{named} and {len(pupils) - _MOST_NAMED} more" if pupils[_MOST_NAMED:] else named


def _check_none_is_writing(connection: Connection, class_id: int, pupils: list[Pupil], now: datetime) -> None:
    which = (
        sittings.c.test_id.in_(select(class_tests.c.test_id).filter_by(class_id=class_id)),
        sittings.c.learner_id.in_([each.id for each in pupils]),
        sittings.c.finished_at.is_(None),
    )
    # So that no paper is opened between here and the move.
    connection.execute(select(sittings.c.id).where(*which).order_by(sittings.c.id).with_for_update()).all()
    begun = find_sittings(connection, *which, sittings.c.started_at.is_not(None))
    if writing := {each.learner_id for each in begun if each.stage(now) == "writing"}:
        names = names_of([each for each in pupils if each.id in writing])
        raise QuizError(
            f"Nobody was moved. Wait until these students finish the test that they are writing: {names}."
        )


def _move(
    connection: Connection,
    source: SchoolClass,
    target: SchoolClass,
    pupils: list[Pupil],
    now: datetime,
    renumber: bool,
) -> None:
    ids = [each.id for each in pupils]
    # An administrator can reset any password, and so can pass on what the class's owner could reset.
    administers = load_learner(connection, source.teacher_id).is_administrator
    holders = {source.teacher_id, source.owner_id} if administers else {source.teacher_id}
    held = {each for holder in holders for each in connection.scalars(within_reach(source.id, holder))}
    ahead = joint_tests_ahead(connection, source.id, ids, now)
    for pupil in pupils:
        end_membership(connection, source.id, pupil.id, now, removed=True)
    passed_through = (memberships.c.class_id == source.id) | (memberships.c.moved_to == source.id)
    theirs = update(memberships).where(memberships.c.learner_id.in_(ids), passed_through)
    connection.execute(theirs.values(moved_to=target.id))
    carried = update(sittings).where(sittings.c.learner_id.in_(ids), sittings.c.carried_to == source.id)
    connection.execute(carried.values(carried_to=target.id))
    _admit(connection, target, pupils, held, now, renumber)
    keep_on_the_list(connection, target.id, ahead)
    hold_slips(connection, target.id, held.intersection(ids))
    if source.only_looking or target.only_looking:
        note_act(connection, "moved_out", source.teacher_id, now, class_id=source.id, detail=str(len(ids)))
        note_act(connection, "moved_in", source.teacher_id, now, class_id=target.id, detail=str(len(ids)))


def _admit(
    connection: Connection,
    target: SchoolClass,
    pupils: list[Pupil],
    issued: set[int],
    now: datetime,
    renumber: bool,
) -> None:
    known = {each.id: each for each in pupils_of(connection, target.id, former_too=True)}
    taken = {roll_key(each.roll) for each in known.values() if not each.ended_at}
    teachers = {each.id for each in teachers_of(connection, [target.id])[target.id]}
    places = []
    for pupil in pupils:
        before = known.get(pupil.id)
        if pupil.id in teachers:
            raise QuizError(f"Nobody was moved. {pupil.name} teaches {target.name}.")
        if before and before.ended_at and not before.removed and pupil.id not in issued:
            raise QuizError(
                f"Nobody was moved. {pupil.name} chose to leave {target.name}, "
                "and can join it again with its code."
            )
        if not before or before.ended_at:
            wanted = (before.roll if before else "", pupil.roll)
            roll = next((each for each in wanted if each and roll_key(each) not in taken), "")
            taken.add(roll_key(roll))
            places.append((pupil.id, pupil.name, roll))
    if renumber:
        in_use = [each.roll for each in known.values() if not each.ended_at] + [each[2] for each in places]
        fresh, had = _rolls_after(in_use), {each.id for each in pupils if each.roll}
        places = [(id, name, roll or (next(fresh, "") if id in had else "")) for id, name, roll in places]
    enrol(connection, target.id, places, now)
    for before in (known[each] for each, _, _ in places if each in known):
        keep_joining_time(connection, target.id, before)


def _rolls_after(rolls: list[str]) -> Iterator[str]:
    """8B09 is followed by 8B10. There are none if no roll number ends in digits."""
    numbered = [found for roll in rolls if (found := re.fullmatch(r"(.*?)([0-9]+)", roll))]
    if not numbered:
        return
    prefix, digits = max(numbered, key=lambda found: int(found[2])).groups()
    for number in count(int(digits) + 1):
        if len(roll := f"{prefix}{number:0{len(digits)}}") > MAX_ROLL:
            return
        yield roll
