"""Giving pupils their seats at class tests. At a joint test a pupil has one, whatever classes they are in."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, Select, select

from quizapp.exams.sitting import TimedTest
from quizapp.services.classes.records import IS_PRESENT
from quizapp.services.timed.last_batch import has_live_class
from quizapp.services.timed.linked_tests import entitled
from quizapp.services.timed.queries import load_test, seats_of
from quizapp.services.timed.setup import enrol, withdraw
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sittings, timed_tests


def seat(connection: Connection, test_id: int, learner_ids: Sequence[int], now: datetime) -> None:
    """They are pupils of its class. A seat in another batch that they can no longer use gives way."""
    test = load_test(connection, test_id, lock=True)
    if test.joint_id and not test.archived and not test.has_closed(now):
        lapsed = (timed_tests.c.closes_at <= now) | ~has_live_class(timed_tests)
        for other in connection.scalars(_other_batches(test).where(lapsed)).all():
            withdraw(connection, other, learner_ids)
    enrol(connection, test_id, entitled(connection, test, learner_ids))


def pass_on_seats(connection: Connection, test_id: int, learner_ids: Sequence[int] | None = None) -> None:
    """These pupils, or all, cannot take it here. One who is in another batch too gets a seat there."""
    test = load_test(connection, test_id, lock=True)
    if test.joint_id is None or test.released:
        return
    unused = select(sittings.c.learner_id).where(seats_of(test_id), sittings.c.started_at.is_(None))
    if learner_ids is not None:
        unused = unused.where(sittings.c.learner_id.in_(learner_ids))
    latest_first = (
        _other_batches(test).where(has_live_class(timed_tests)).order_by(timed_tests.c.closes_at.desc())
    )
    for other in connection.scalars(latest_first).all():
        in_time = (
            select(memberships.c.learner_id)
            .join(class_tests, class_tests.c.class_id == memberships.c.class_id)
            .join(timed_tests, timed_tests.c.id == class_tests.c.test_id)
            .where(timed_tests.c.id == other, IS_PRESENT, memberships.c.joined_at < timed_tests.c.closes_at)
        )
        if theirs := connection.scalars(in_time.where(memberships.c.learner_id.in_(unused))).all():
            withdraw(connection, test_id, theirs)
            enrol(connection, other, entitled(connection, load_test(connection, other), theirs))


def joint_tests_ahead(
    connection: Connection, class_id: int, learner_ids: Sequence[int], now: datetime
) -> dict[int, list[int]]:
    """By joint test that the class has not closed, those of these pupils who have yet to begin it there."""
    unused = (
        select(timed_tests.c.joint_id, sittings.c.learner_id)
        .select_from(sittings.join(timed_tests).join(class_tests))
        .where(class_tests.c.class_id == class_id, timed_tests.c.closes_at > now)
        .where(timed_tests.c.joint_id.is_not(None), sittings.c.learner_id.in_(learner_ids))
        .where(sittings.c.started_at.is_(None), ~sittings.c.set_aside)
    )
    found: dict[int, list[int]] = {}
    for joint_id, learner_id in connection.execute(unused):
        found.setdefault(joint_id, []).append(learner_id)
    return found


def keep_on_the_list(connection: Connection, class_id: int, ahead: dict[int, list[int]]) -> None:
    """Pupils who were moved here with these tests ahead of them get a seat, even where the test has closed.

    They are then its absentees, who are owed a make-up.
    """
    own = select(timed_tests.c.id, timed_tests.c.joint_id).join(class_tests).filter_by(class_id=class_id)
    same = own.where(timed_tests.c.joint_id.in_(ahead)).order_by(timed_tests.c.id)
    for test_id, joint_id in connection.execute(same).all():
        test = load_test(connection, test_id, lock=True)
        enrol(connection, test_id, entitled(connection, test, ahead[joint_id]))


def _other_batches(test: TimedTest) -> Select[int]:
    return select(timed_tests.c.id).where(
        timed_tests.c.joint_id == test.joint_id, timed_tests.c.id != test.id
    )
