"""What a gap in the heartbeat does to tests: papers keep the time that they had left, and results wait."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Connection, bindparam, delete, exists, func, insert, select, update

from quizapp.exams.deadline import GRACE, LONGEST_SILENCE, MILLISECOND
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.timed.queries import find_sittings, load_test, lock_test
from quizapp.store.tables.outages import outages
from quizapp.store.tables.sittings import sittings, timed_tests

WAIT_AFTER_AN_OUTAGE = timedelta(minutes=10)
WAIT_FOR_THE_TEACHER = timedelta(hours=24)
# A clock that jumps and is put right leaves this much over: each jump is believed only after a silence.
_LEFT_BY_TWO_JUMPS = 3 * LONGEST_SILENCE

_UNDER_WAY = (
    sittings.c.recorded_at.is_(None) & sittings.c.finished_at.is_(None) & sittings.c.deadline.is_not(None)
)
_SHIFT = (
    update(sittings)
    .where(sittings.c.id == bindparam("sitting"))
    .values(deadline=bindparam("ends"), shift_ms=sittings.c.shift_ms + bindparam("by"))
)


@dataclass(frozen=True, slots=True)
class Outage:
    """A time in one test when nothing could be saved."""

    began_at: datetime
    ended_at: datetime
    writing: int  # how many papers were under way


def outages_of(connection: Connection, test_id: int) -> list[Outage]:
    query = select(*outages.c["began_at", "ended_at", "writing"]).filter_by(test_id=test_id)
    return [Outage(*row) for row in connection.execute(query.order_by(outages.c.id))]


def interrupted_in(test_id: int) -> ColumnElement[bool]:
    """A condition on `sittings`: papers that an outage broke into, unless since submitted by choice."""
    someone_was = exists().where(outages.c.test_id == test_id, outages.c.writing > 0)
    not_by_choice = sittings.c.finished_at.is_(None) | (sittings.c.finished_at == sittings.c.deadline)
    return (sittings.c.test_id == test_id) & (sittings.c.shift_ms > 0) & not_by_choice & someone_was


def held_until(connection: Connection, test: TimedTest, now: datetime) -> datetime | None:
    """When results stop waiting for the teacher because of an outage. None if they are not waiting."""
    if not test.on_hold or test.released:
        return None
    ended = connection.scalar(select(func.max(outages.c.ended_at)).where(outages.c.test_id == test.id))
    ran_out = connection.scalar(select(func.max(sittings.c.finished_at)).where(interrupted_in(test.id)))
    until = max(
        ended + WAIT_AFTER_AN_OUTAGE if ended else now, ran_out + WAIT_FOR_THE_TEACHER if ran_out else now
    )
    return until if until > now else None


def account_for_gap(connection: Connection, last: datetime, now: datetime, jump_before: timedelta) -> None:
    """The heartbeat went from `last` straight to `now`, which is earlier if the clock was set back."""
    closing = timed_tests.c.released_at.is_(None) & (timed_tests.c.closes_at > last - LONGEST_SILENCE)
    unclosed = connection.scalars(select(timed_tests.c.id).where(closing)).all()
    begun = connection.scalars(select(sittings.c.test_id).where(_UNDER_WAY)).all()
    for test_id in sorted({*unclosed, *begun}):
        lock_test(connection, test_id)
    papers = find_sittings(connection, _UNDER_WAY)
    if now < last:
        _shift(connection, [(each, now - last) for each in papers])
        _correct_records(connection, now, now - last)
        return
    papers = [each for each in papers if not each.is_overdue(last)]
    _shift(connection, [(each, _time_lost(each, last, now)) for each in papers])
    clock_put_right = jump_before < timedelta(0) and abs(now - last + jump_before) <= _LEFT_BY_TWO_JUMPS
    if not clock_put_right:
        writing = Counter(each.test.id for each in papers)
        for test_id in sorted({*unclosed, *writing}):
            _record(connection, load_test(connection, test_id), Outage(last, now, writing[test_id]))


def _time_lost(sitting: Sitting, last: datetime, now: datetime) -> timedelta:
    assert sitting.started_at and sitting.deadline
    since = max(last, sitting.started_at + sitting.shift)
    # A paper that was in its grace period gets the whole of it again, since phones must first reconnect.
    if sitting.deadline < since:
        return max(now - sitting.deadline, timedelta(0))
    # So does a locked section. One that was about to end stays ended: the next may have been sent already.
    for end in sitting.section_ends[sitting.timetable.left_behind : -1]:
        if last - GRACE <= end <= min(last + LONGEST_SILENCE, now):
            return now - end
    return max(now - since, timedelta(0))


def _shift(connection: Connection, shifts: Sequence[tuple[Sitting, timedelta]]) -> None:
    rows = [
        {"sitting": each.id, "by": (ms := by // MILLISECOND), "ends": each.deadline + ms * MILLISECOND}
        for each, by in shifts
        if each.deadline
    ]
    if rows:
        connection.execute(_SHIFT, rows)


def _record(connection: Connection, test: TimedTest, outage: Outage) -> None:
    """Not where it cost nobody anything, as on a night in the middle of a long window."""
    if test.week:  # It has no teacher to wait for.
        return
    if test.released or (test.opens_at and test.opens_at > outage.ended_at and not outage.writing):
        return
    last_full_start = test.closes_at and test.closes_at - timedelta(minutes=test.rules.minutes)
    if outage.writing or (last_full_start and outage.ended_at > last_full_start):
        row = {"began_at": outage.began_at, "ended_at": outage.ended_at, "writing": outage.writing}
        connection.execute(insert(outages).values(test_id=test.id, **row))
        connection.execute(update(timed_tests).where(timed_tests.c.id == test.id).values(on_hold=True))


def _correct_records(connection: Connection, now: datetime, jump: timedelta) -> None:
    """The clock has been set back. What looked like an outage may have been that clock running ahead."""
    for row in connection.execute(select(outages).where(outages.c.ended_at > now)).all():
        this, ended_at = outages.c.id == row.id, row.ended_at + jump
        if abs(ended_at - row.began_at) <= _LEFT_BY_TWO_JUMPS:
            connection.execute(delete(outages).where(this))
            others = exists().where(outages.c.test_id == row.test_id)
            free = update(timed_tests).where(timed_tests.c.id == row.test_id, ~others)
            connection.execute(free.values(on_hold=False))
        else:
            began_at = row.began_at if row.began_at < ended_at else row.began_at + jump
            connection.execute(update(outages).where(this).values(began_at=began_at, ended_at=ended_at))
