"""Two writes at once, which PostgreSQL allows. The first is held open until the second waits or ends."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import insert, text

from quizapp.services.classes.records import load_class, pupils_of
from quizapp.services.own_data import delete_learner, merge_guest
from quizapp.services.timed.setup import add_test, enrol, set_extra_time
from quizapp.services.timed.start import begin
from quizapp.services.timed.submit import settle_due
from quizapp.store.tables.assignments import class_tests
from tests.fixtures.sittings import draft
from tests.fixtures.store import postgres_only

pytestmark = postgres_only
_WAITING = text(
    "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
)


@pytest.fixture
def overlapping(database):
    """Gives an open write, and a function that sets another going beside it."""

    @contextmanager
    def write():
        others = []

        def meanwhile(work, *arguments):
            others.append(pool.submit(work, database, *arguments))
            while wait(others, timeout=0.01).not_done and not database.first(_WAITING):
                pass

        with ThreadPoolExecutor(1) as pool, database.write() as connection:
            yield connection, meanwhile
        for other in others:
            other.result()

    return write


def test_solutions_stay_held_for_someone_who_starts_as_the_test_closes(
    make_hall, overlapping, database, clock
):
    closes_at = clock() + timedelta(minutes=30)
    late, _ = make_hall(closes_at=closes_at, hold_solutions=True)
    with database.write() as connection:
        set_extra_time(connection, late.test_id, late.learner.id, 20, clock())
    with overlapping() as (connection, meanwhile):
        begin(connection, late.id, late.learner.id, closes_at - timedelta(seconds=1))
        meanwhile(settle_due, closes_at)
    clock.now = closes_at
    assert late.sitting.stage(clock()) == "writing" and not late.sitting.test.released


@pytest.mark.parametrize("merged", [True, False])
def test_an_account_waits_to_go_while_its_class_is_being_seated(
    room, make_learner, overlapping, clock, merged
):
    guest, account, group = room.admit(make_learner()), make_learner("asha"), room.taught.group
    with overlapping() as (connection, meanwhile):
        load_class(connection, group.id, group.teacher_id, lock=True)
        register = [pupil.id for pupil in pupils_of(connection, group.id)]
        meanwhile(*((merge_guest, guest.id, account.id) if merged else (delete_learner, guest.id)))
        test_id = add_test(connection, "Test", draft(), clock(), closes_at=clock() + timedelta(hours=1))
        connection.execute(insert(class_tests).values(test_id=test_id, class_id=group.id, skills=[]))
        enrol(connection, test_id, register)
    assert room.seat(f"/{test_id}", guest) is None
    assert bool(room.seat(f"/{test_id}", account)) is merged
