"""Outages and jumps of the clock, with the heartbeat driven by hand."""

import time
from contextlib import closing
from datetime import timedelta

import pytest

from quizapp.services.timed import setup
from quizapp.services.timed.heartbeat import Heartbeat
from quizapp.services.timed.outages import outages_of
from quizapp.services.timed.save_answers import save_answers
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from tests.fixtures.sittings import RIGHT, change, come_back
from tests.fixtures.store import statements_from_now
from tests.web.test_answers_not_saved import locked

SECOND, MINUTE, HOUR = timedelta(seconds=1), timedelta(minutes=1), timedelta(hours=1)


class Machine:
    """A serving process. The test's clock is the true time, and this one's may be wrong."""

    def __init__(self, database, clock):
        self.database, self.clock, self.wrong_by = database, clock, timedelta(0)
        self.heartbeat = Heartbeat(database, lambda: clock() + self.wrong_by, lambda: clock().timestamp())
        self.heartbeat.set_running(True)
        self.work()

    def work(self):
        self.heartbeat.beat()
        settle_due(self.database, self.heartbeat.now())

    def seat(self, seat):
        seat.database, seat.clock = self.database, self.heartbeat.now
        return seat


def run(span, *machines):
    for _ in range(span // (5 * SECOND)):
        machines[0].clock.advance(seconds=5)
        for machine in machines:
            machine.work()


def left(seat):
    return seat.save().time_left


def outages(seat):
    with seat.database.read() as connection:
        return [
            (each.ended_at - each.began_at, each.writing) for each in outages_of(connection, seat.test_id)
        ]


@pytest.fixture
def machine(database, clock):
    return Machine(database, clock)


@pytest.fixture
def other(location, clock, machine):
    with closing(Database(location, patience=0.05)) as database:
        yield Machine(database, clock)


@pytest.fixture
def hall(machine, make_hall, clock):
    """The first has begun a paper of 10 minutes, in a window of 15."""
    seats = [
        machine.seat(each) for each in make_hall(2, hold_solutions=True, closes_at=clock() + 15 * MINUTE)
    ]
    seats[0].start()
    return seats


def test_a_paper_keeps_the_time_that_it_had_left_and_results_wait_a_day(machine, hall, clock):
    seat = hall[0]
    run(MINUTE, machine)
    clock.advance(minutes=20)
    assert left(seat) == 9 * MINUTE, "before any process has noticed"
    machine.work()
    assert (left(seat), outages(seat)) == (9 * MINUTE, [(20 * MINUTE, 1)])
    assert not seat.save(change(1, RIGHT)).refused
    assert hall[1].sitting.stage(clock()) == "missed"
    machine.heartbeat.set_running(False)
    clock.advance(hours=24)
    sitting = seat.sitting
    assert (sitting.timed_out, sitting.points, sitting.test.released) == (True, 3, False)
    assert sitting.time_used(sitting.finished_at) == 10 * MINUTE
    clock.advance(minutes=9)
    assert seat.sitting.test.released


def test_results_wait_only_briefly_where_nobody_ran_out_of_time(machine, hall, clock):
    hall[0].finish()
    clock.advance(hours=14)
    machine.work()
    assert (outages(hall[0]), hall[0].sitting.test.released) == ([(14 * HOUR, 0)], False)
    run(10 * MINUTE, machine)
    assert hall[0].sitting.test.released


def test_a_night_in_a_long_window_gives_nobody_more_time(machine, make_hall, clock):
    week = {"hold_solutions": True, "closes_at": clock() + timedelta(days=7)}
    ended, writing, later = map(machine.seat, make_hall(3, **week))
    [untouched] = make_hall(1, **week)
    ended.start()
    run(5 * MINUTE, machine)
    writing.start()
    run(5 * MINUTE + 30 * SECOND, machine)
    clock.advance(seconds=5)
    machine.heartbeat.beat()  # Switched off before the job has submitted the first paper.
    clock.advance(hours=14)
    come_back(machine.database, clock)
    assert ended.save(change(1, RIGHT)).finished
    assert ended.answers == {}
    assert (left(writing), left(later.start())) == (4 * MINUTE + 25 * SECOND, 10 * MINUTE)
    assert (later.sitting.test.closes_at, outages(untouched)) == (week["closes_at"], [])


def test_a_paper_in_its_grace_period_gets_that_again_and_no_more(machine, hall, clock):
    run(10 * MINUTE + 25 * SECOND, machine)
    clock.advance(hours=1)
    machine.work()
    run(30 * SECOND, machine)
    receipt = hall[0].save(change(1, RIGHT))
    assert (receipt.refused, receipt.time_left) == ((), timedelta(0))
    run(5 * SECOND, machine)
    assert hall[0].sitting.points == 3


def test_a_personal_mock_keeps_its_time_and_its_result_does_not_wait(machine, make_hall, learner, clock):
    seat = machine.seat(make_hall(1, owner_id=learner.id)[0]).start()
    clock.advance(hours=2)
    machine.work()
    assert (left(seat), outages(seat)) == (10 * MINUTE, [])
    assert seat.finish().finished
    assert seat.sitting.test.released


def test_extra_time_given_afterwards_keeps_what_was_given_back(machine, hall, clock):
    clock.advance(minutes=20)
    machine.work()
    with machine.database.write() as connection:
        setup.set_extra_time(connection, hall[0].test_id, hall[0].learner.id, 3, clock())
    assert left(hall[0]) == 13 * MINUTE


@pytest.mark.parametrize("jump", [HOUR, -HOUR])
@pytest.mark.parametrize("lasting", [5 * SECOND, 2 * MINUTE])
def test_a_clock_that_jumps_and_is_put_right_ends_nothing_and_adds_only_seconds(machine, hall, jump, lasting):
    seat, absent = hall
    for machine.wrong_by, span in ((jump, lasting), (timedelta(0), MINUTE)):
        assert timedelta(0) < left(seat) <= 10 * MINUTE
        run(span, machine)
    assert timedelta(0) <= left(seat) - (9 * MINUTE - lasting) <= 20 * SECOND
    assert (outages(seat), seat.sitting.test.on_hold, seat.sitting.test.released) == ([], False, False)
    assert left(absent.start()) == 10 * MINUTE


def test_a_clock_that_is_set_back_for_good_adds_no_hour(machine, hall):
    stale = machine.heartbeat.now()
    machine.wrong_by = -HOUR
    run(MINUTE, machine)
    with machine.database.write() as connection:
        setup.set_extra_time(connection, hall[0].test_id, hall[0].learner.id, 1, machine.heartbeat.now())
    # A request that read the clock just before the deadlines moved.
    receipt = save_answers(machine.database, hall[0].id, hall[0].learner.id, [change(1, RIGHT)], stale)
    assert (receipt.refused, receipt.time_left) == ((), 10 * MINUTE + 10 * SECOND)


def test_one_machine_dying_is_no_outage(machine, other, hall):
    run(MINUTE, other)
    machine.work()
    assert (left(hall[0]), outages(hall[0])) == (9 * MINUTE, [])


@pytest.mark.parametrize("jump", [HOUR, -HOUR])
def test_a_machine_whose_clock_goes_wrong_follows_the_others(machine, other, hall, jump):
    machine.wrong_by = jump
    run(MINUTE, other, machine)
    assert (left(hall[0]), outages(hall[0])) == (9 * MINUTE, [])


def test_time_stands_still_under_a_real_lock_and_is_given_back_once(machine, other, hall, clock, location):
    seat = other.seat(hall[0])
    with locked(location):
        clock.advance(minutes=20)
        with pytest.raises(StoreUnavailable):
            other.work()
        assert seat.sitting.stage(seat.clock()) == "writing"
    run(5 * SECOND, other, machine)
    assert (left(seat), outages(seat)) == (10 * MINUTE, [(20 * MINUTE + 5 * SECOND, 1)])


def test_a_disk_with_room_for_the_heartbeat_but_not_for_an_answer_is_an_outage(machine, other, hall):
    for _ in range(12):
        machine.database.writers.disk_full_at = time.monotonic()
        run(5 * SECOND, machine, other)
    run(10 * SECOND, machine, other)
    assert (left(hall[0]), outages(hall[0])) == (10 * MINUTE, [(70 * SECOND, 1)])


def test_the_heartbeat_adds_no_statement_to_a_save(machine, hall):
    statements, counts = statements_from_now(machine.database), []
    for position, running in ((1, True), (2, False)):
        machine.heartbeat.set_running(running)
        statements.clear()
        hall[0].save(change(position, RIGHT))
        counts.append(len(statements))
    assert counts[0] == counts[1] > 0
