import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from fractions import Fraction

import pytest
from sqlalchemy import event, select

from quizapp.errors import QuizError
from quizapp.exams.responses import Change
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.write import record_answers
from quizapp.services.common.errors import Forbidden
from quizapp.services.timed import setup
from quizapp.services.timed.log_answers import record_waiting
from quizapp.services.timed.results import candidates, load_result, question_results
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts
from tests.fixtures.answers import graded
from tests.fixtures.sittings import RIGHT, TRAP, WRONG, change
from tests.fixtures.store import environment_for


@pytest.fixture
def teacher(database):
    def act(name, *arguments):
        with database.write() as connection:
            return getattr(setup, name)(connection, *arguments)

    return act


def logged(database):
    with database.read() as connection:
        return sorted(map(tuple, connection.execute(select(attempts.c["occasion", "position", "correct"]))))


def result(seat):
    return load_result(seat.database, seat.sitting.id, seat.learner.id)


def test_a_test_starts_only_within_its_window_and_a_late_starter_is_cut_short(make_hall, clock):
    late, absent = make_hall(opens_at=clock() + timedelta(hours=1), closes_at=clock() + timedelta(hours=2))
    with pytest.raises(QuizError, match="not opened"):
        late.start()
    clock.advance(minutes=117)
    assert late.start().sitting.time_left(clock()) == timedelta(minutes=3)
    clock.advance(minutes=3)
    with pytest.raises(QuizError, match="closed"):
        absent.start()


def test_papers_are_dealt_in_turn_and_enrolling_again_adds_nobody(make_hall, teacher):
    seats = make_hall(4, papers=3)
    assert [seat.sitting.paper for seat in seats] == [1, 2, 3, 1]
    assert teacher("enrol", seats[0].test_id, [seats[0].learner.id]) == {s.learner.id: s.id for s in seats}


def test_withdrawing_keeps_work_that_has_begun(make_hall, teacher):
    begun, waiting = make_hall()
    teacher("withdraw", begun.start().test_id, [begun.learner.id, waiting.learner.id])
    assert teacher("enrol", begun.test_id, []) == {begun.learner.id: begun.id}
    teacher("delete_test", begun.test_id)
    with pytest.raises(QuizError, match="no such test"):
        begun.start()


def test_results_wait_for_the_last_candidates_extra_time(make_hall, teacher, clock, database):
    quick, slow = make_hall(closes_at=clock() + timedelta(minutes=10), hold_solutions=True)
    quick.start().finish(change(1, RIGHT))
    teacher("set_extra_time", slow.start().test_id, slow.learner.id, 5, clock())
    clock.advance(minutes=15, seconds=30)
    settle_due(database, clock())
    assert record_waiting(database, clock()) == 0
    with pytest.raises(Forbidden):
        result(quick)
    assert not slow.save(change(1, WRONG)).refused
    clock.advance(seconds=1)
    assert result(quick).analysis.score.total == 1
    assert record_waiting(database, clock()) == 2


def test_closing_early_gives_the_grace_period_and_then_cannot_be_undone(make_hall, teacher, clock):
    seat, _ = make_hall(hold_solutions=True)
    seat.start()
    clock.advance(minutes=2)
    teacher("close_now", seat.test_id, clock())
    clock.advance(seconds=20)
    assert seat.save(change(1, RIGHT), finish="if-time-is-up").finished
    assert seat.sitting.test.released
    with pytest.raises(QuizError, match="cannot reopen"):
        teacher("set_window", seat.test_id, None, clock() + timedelta(hours=1), clock())


def test_a_later_closing_time_lengthens_a_sitting_that_was_cut_short(make_hall, teacher, clock):
    seat = make_hall(1, closes_at=clock() + timedelta(minutes=3))[0].start()
    teacher("set_window", seat.test_id, None, clock() + timedelta(hours=1), clock())
    assert seat.save().time_left == timedelta(minutes=10)


def test_extra_time_does_not_revive_a_paper_that_has_ended(seat, teacher, clock):
    clock.advance(minutes=11)
    with pytest.raises(QuizError, match="submitted"):
        teacher("set_extra_time", seat.test_id, seat.learner.id, 20, clock())


def test_voiding_regrades_everyone_and_mends_the_attempt_log(make_hall, teacher, database, clock):
    lucky, unlucky, writing = (seat.start() for seat in make_hall(3))
    lucky.finish(change(1, RIGHT), change(2, WRONG))
    unlucky.finish(change(1, WRONG), change(2, RIGHT))
    record_waiting(database, clock())
    teacher("void_question", lucky.test_id, 1)
    writing.finish(change(1, RIGHT))
    record_waiting(database, clock())
    assert [seat.sitting.score for seat in (lucky, unlucky, writing)] == [Fraction(-1, 3), 1, 0]
    assert (result(lucky).analysis.score.total, result(lucky).analysis.score.maximum) == (Fraction(-1, 3), 4)
    assert logged(database) == [(lucky.id, 2, False), (unlucky.id, 2, True)]
    teacher("void_question", lucky.test_id, 1, False)
    record_waiting(database, clock())
    assert (writing.sitting.score, len(logged(database))) == (1, 5)


def test_rank_is_among_finished_sittings_of_the_same_test(make_hall, seat):
    first, tied, last, _absent = make_hall(4)
    first.start().finish(change(1, RIGHT))
    seat.finish(change(1, RIGHT), change(2, RIGHT))
    assert result(first).standing is result(seat).standing is None
    tied.start().finish(change(2, RIGHT))
    last.start().finish(change(1, WRONG))
    standings = [result(each).standing for each in (first, tied, last)]
    assert [(each.rank, each.candidates) for each in standings] == [(1, 3), (1, 3), (3, 3)]
    assert (standings[2].percentile, standings[2].mean) == (Fraction(100, 3), Fraction(5, 9))


def test_a_teacher_sees_each_candidate_and_each_question(make_hall, database, clock):
    done, writing, _ = make_hall(3)
    done.start().finish(change(1, TRAP), change(2, RIGHT), Change(3))
    writing.start().save(change(1, RIGHT))
    with database.read() as connection:
        rows = [(c.sitting.stage(clock()), c.right, c.wrong) for c in candidates(connection, done.test_id)]
        first, second, third, *_ = question_results(connection, done.test_id, 5)
    assert rows == [("finished", 1, 1), ("writing", 1, 0), ("ready", 0, 0)]
    assert (first.right, first.mistakes, second.right, third.skipped) == (0, {"hidden-mistake": 1}, 1, 1)


def test_only_answered_questions_reach_the_learner_model(seat, database, clock):
    seat.save(change(1, RIGHT), change(2, TRAP), Change(3), change(5, typed="10,5"))
    assert record_waiting(database, clock()) == 0
    seat.finish()
    assert [record_waiting(database, clock()) for _ in range(2)] == [1, 0]
    assert logged(database) == [(seat.id, 1, True), (seat.id, 2, False)]


def test_a_hall_is_submitted_in_as_few_statements_as_one_candidate(make_hall, database, clock):
    statements, counts = [], []
    event.listen(database.engine, "before_cursor_execute", lambda *event: statements.append(event[2]))
    for size in (1, 30):
        seats = [seat.start() for seat in make_hall(size)]
        clock.advance(minutes=11)
        statements.clear()
        settle_due(database, clock())
        counts.append(len(statements))
        with database.read() as connection:
            assert all(each.sitting.timed_out for each in candidates(connection, seats[0].test_id))
    assert counts[0] == counts[1]


def assert_taught_once(database, seats):
    assert logged(database) == [(seat.id, at, True) for seat in seats for at in (1, 2)]
    with database.read() as connection:
        assert {load_model(connection, seat.learner.id).tally.answered for seat in seats} == {2}


def test_two_processes_close_and_record_each_sitting_once(make_hall, database, location, clock):
    seats = [seat.start() for seat in make_hall(8)]
    for seat in seats:
        seat.save(change(1, RIGHT), change(2, RIGHT))
    clock.advance(minutes=11)

    def jobs(own):
        settle_due(own, clock())
        return record_waiting(own, clock())

    other = Database(location)
    with ThreadPoolExecutor(2) as pool:
        assert sum(pool.map(jobs, (database, other))) == 8
    other.close()
    assert_taught_once(database, seats)


_DIES_WHILE_RECORDING = """
import os, signal
from datetime import UTC, datetime
from quizapp.services import recording
from quizapp.store.migrate import open_database

record, calls = recording.record_answers, []
def record_then_die(connection, answers):
    calls.append(record(connection, answers))
    if len(calls) == 2:
        os.kill(os.getpid(), signal.SIGKILL)
recording.record_answers = record_then_die
recording.record_waiting(open_database(), datetime.now(UTC))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGKILL")
def test_a_process_killed_while_recording_loses_and_repeats_nothing(
    make_hall, database, location, clock, request
):
    seats = [seat.start() for seat in make_hall(3)]
    for seat in seats:
        seat.finish(change(1, RIGHT), change(2, RIGHT))
    child = subprocess.run(
        [sys.executable, "-c", _DIES_WHILE_RECORDING],
        env={**os.environ, **environment_for(location)},
        cwd=request.config.rootpath,
    )
    assert child.returncode == -signal.SIGKILL
    assert record_waiting(database, clock()) == 2
    assert_taught_once(database, seats)


def test_a_result_released_days_later_is_learnt_after_newer_answers(make_hall, database, clock):
    (seat,) = make_hall(1, closes_at=clock() + timedelta(days=3), hold_solutions=True)
    clock.advance(minutes=1)
    seat.start().finish(change(1, RIGHT), change(2, WRONG))
    clock.advance(days=3)
    with database.write() as connection:
        record_answers(connection, [graded(seat.learner, clock(), skill="simple-interest")])
    settle_due(database, clock())
    assert record_waiting(database, clock()) == 1
    with database.read() as connection:
        assert load_model(connection, seat.learner.id).tally.answered == 3
