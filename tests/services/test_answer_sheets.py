from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction
from itertools import permutations

import pytest

from quizapp.errors import QuizError
from quizapp.exams.responses import Change
from quizapp.services.timed.queries import load_sitting
from quizapp.services.timed.submit import settle_due
from tests.fixtures.sittings import RIGHT, RULES, TRAP, WRONG, change


def refusals(receipt):
    return [(refusal.position, refusal.reason) for refusal in receipt.refused]


@pytest.mark.parametrize("order", list(permutations([1, 2, 3])))
def test_the_last_edit_stands_in_whatever_order_requests_arrive(seat, order):
    for revision in (*order, *order):
        seat.save(change(1, revision, revision=revision))
    assert seat.answers == {1: 3}


def test_a_repeated_request_is_not_a_refusal(seat):
    seat.save(change(1, RIGHT))
    assert refusals(seat.save(change(1, RIGHT))) == []


def test_a_stale_tab_never_overwrites_however_many_edits_it_has_made(seat):
    seat.save(change(1, RIGHT, writer="phone"))
    receipt = seat.save(change(1, WRONG, writer="laptop", revision=9), change(2, TRAP, writer="laptop"))
    assert refusals(receipt) == [(1, "stale")]
    assert seat.answers == {1: RIGHT, 2: TRAP}
    seat.save(change(1, WRONG, writer="laptop", base=receipt.sheet[1].revision))
    assert refusals(seat.save(change(1, RIGHT, writer="phone", revision=5))) == [(1, "stale")]
    assert seat.answers[1] == WRONG


def test_of_simultaneous_writers_exactly_one_wins(seat):
    with ThreadPoolExecutor(4) as pool:
        receipts = list(pool.map(lambda n: seat.save(change(1, n, writer=f"tab{n}")), range(4)))
    assert [option for option, receipt in enumerate(receipts) if not receipt.refused] == [seat.answers[1]]


def test_a_visit_keeps_the_answer_and_time_never_exceeds_the_sitting(seat, clock):
    clock.advance(seconds=50)
    seat.save(change(1, RIGHT, spent_ms=9000))
    seat.save(Change(1, 4000), Change(2, 10**12))
    assert seat.answers == {1: RIGHT}
    assert {at: each.spent_ms for at, each in seat.sheet.items()} == {1: 9000, 2: 50_000}


def test_answers_count_to_the_end_of_the_grace_period_and_no_later(seat, clock):
    clock.advance(minutes=10, seconds=30)
    assert refusals(seat.save(change(1, RIGHT))) == []
    clock.advance(microseconds=1)
    receipt = seat.save(change(1, RIGHT), change(2, RIGHT))
    assert (receipt.finished, refusals(receipt)) == (True, [(2, "late")])
    assert seat.sitting.score == 1


def test_the_job_submits_a_paper_that_nobody_is_looking_at(seat, clock, database):
    def stored():
        settle_due(database, clock())
        with database.read() as connection:
            return load_sitting(connection, seat.id, seat.learner.id)

    seat.save(change(1, RIGHT, marked=True), change(2, WRONG), change(5, typed="1"))
    clock.advance(minutes=10, seconds=29)
    assert stored().finished_at is None
    clock.advance(seconds=2)
    assert (stored().timed_out, stored().score) == (True, Fraction(2, 3))


def test_finishing_twice_is_harmless_and_nothing_changes_afterwards(seat, clock):
    assert seat.finish(change(1, RIGHT)).finished
    before = seat.sitting, seat.sheet
    clock.advance(minutes=1)
    assert refusals(seat.finish(change(1, WRONG, base=1), Change(3, 500))) == [(1, "late")]
    seat.start()
    assert (seat.sitting, seat.sheet) == before


def test_a_countdown_that_ends_early_does_not_submit(seat, clock):
    clock.advance(minutes=9)
    receipt = seat.save(finish="if-time-is-up")
    assert (receipt.finished, receipt.time_left) == (False, timedelta(minutes=1))
    clock.advance(minutes=1)
    assert seat.save(change(1, RIGHT), finish="if-time-is-up").finished
    assert seat.sitting.score == 1


@pytest.mark.parametrize("doubtful", [change(1, WRONG, writer="other"), change(5, typed="10,5")])
def test_a_submission_waits_when_an_answer_it_carries_will_not_count(seat, doubtful):
    seat.save(change(1, RIGHT))
    assert not seat.finish(doubtful).finished
    assert seat.finish().finished


def test_starting_again_keeps_the_first_deadline(seat, clock):
    clock.advance(minutes=4)
    assert seat.start().sitting.time_left(clock()) == timedelta(minutes=6)


def test_with_no_going_back_an_offline_queue_is_accepted_and_a_return_is_not(make_hall):
    seat = make_hall(1, replace(RULES, no_going_back=True))[0].start()
    queue = [Change(4), change(3, RIGHT), change(1, RIGHT), Change(2)]
    assert refusals(seat.save(*queue, position=4)) == refusals(seat.save(*queue, position=4)) == []
    receipt = seat.save(change(1, WRONG, base=1), change(2, RIGHT), change(4, TRAP), position=1)
    assert (refusals(receipt), receipt.position) == ([(1, "passed"), (2, "passed")], 4)
    assert seat.answers == {1: RIGHT, 3: RIGHT, 4: TRAP}


@pytest.mark.parametrize("bad", [change(6, 0), change(2, 4), change(5, 0), change(2, typed="7"), Change(1)])
def test_a_bad_request_saves_none_of_itself(seat, bad):
    with pytest.raises(QuizError):
        seat.save(change(1, RIGHT), bad)
    assert seat.sheet == {}


def test_nothing_is_saved_before_the_start(make_hall):
    with pytest.raises(QuizError, match="not been started"):
        make_hall(1)[0].finish(change(1, RIGHT))
