from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from random import Random
from types import SimpleNamespace

import pytest
from sqlalchemy import delete, event, func, select, update

from quizapp.questions.question import Question
from quizapp.services.attempt_log import learner_model, shared_model
from quizapp.services.attempt_log.learner_model import load_model, load_models, rebuild, rebuild_learners
from quizapp.services.attempt_log.shared_model import LONGEST_QUEUE, read_shared
from quizapp.services.attempt_log.write import record_answers, withdraw
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts, learner_models, shared_updates
from quizapp.store.tables.learners import learners
from tests.fixtures.answers import QUESTION, graded
from tests.fixtures.store import postgres_only


def record(database, *answers):
    with database.write() as connection:
        return record_answers(connection, answers)


def whole_model(database, *people):
    with database.read() as connection:
        return load_models(connection, [each.id for each in people]), read_shared(connection).terms


def rows_in(database, table):
    return database.first(select(func.count()).select_from(table))[0]


@pytest.fixture
def people(database, make_learner, clock):
    """Three learners who have taken turns at every kind of answer, over several days."""
    people, rng = [make_learner() for _ in range(3)], Random(1)
    for _ in range(4 * LONGEST_QUEUE):
        clock.advance(hours=rng.random() * 3)
        answer = graded(
            rng.choice(people),
            clock(),
            rng.random() < 0.85,
            skill=rng.choice("aab"),
            template=rng.choice("vwxyz"),
            hints=int(rng.random() < 0.1),
            seconds=rng.choice([0.2, 20, 30, 40, 50, 900]),
            source=rng.choice(["practice", "practice", "mock"]),
        )
        record(database, answer)
    return people


def test_an_attempt_keeps_the_question_as_it_was_served(database, learner, clock):
    record(database, graded(learner, clock(), False))
    row = database.first(select(attempts))
    assert Question.from_stored(row.question) == QUESTION
    assert (row.option, row.correct, row.mistake, row.answered_at) == (1, False, "gave-the-amount", clock())


def test_the_same_answer_is_logged_and_learnt_from_once(database, learner, clock):
    answer = graded(learner, clock())
    assert record(database, answer, answer) == 1
    after_one = whole_model(database, learner)
    assert record(database, answer) == 0
    assert whole_model(database, learner) == after_one
    assert rows_in(database, attempts) == 1


def test_a_rebuild_equals_the_live_model(database, people, monkeypatch):
    live = whole_model(database, *people)
    assert 0 < rows_in(database, shared_updates) < LONGEST_QUEUE
    assert rebuild(database) == (4 * LONGEST_QUEUE, 3)
    monkeypatch.setattr(shared_model, "_last_seen", shared_model._NOTHING)
    assert whole_model(database, *people) == live


def test_answers_given_during_a_rebuild_are_saved_at_once_and_are_in_the_model(
    database, location, people, clock, monkeypatch
):
    live, take, given = Database(location, patience=0.01), learner_model._Replay.take, []

    def answer(*_):
        given.extend(record(live, graded(each, clock())) for each in people)

    def take_while_answers_come(replay, batch):
        if not given:
            answer()
        return take(replay, batch)

    with database.write() as connection:
        connection.execute(update(attempts).values(shared_terms={}))
    with monkeypatch.context() as patch, closing(live):
        patch.setattr(learner_model._Replay, "take", take_while_answers_come)
        patch.setattr(learner_model, "_LEARNERS_IN_A_WRITE", 2)
        patch.setattr(learner_model, "time", SimpleNamespace(sleep=answer))
        rebuild(database)
    rebuilt = whole_model(database, *people)[0]
    assert sum(model.tally.answered for model in rebuilt.values()) == 4 * LONGEST_QUEUE + 6
    rebuild(database)
    assert (given, whole_model(database, *people)[0]) == ([1] * 6, rebuilt)


def test_one_learner_rebuilt_alone_equals_the_live_model(database, people):
    live = whole_model(database, *people)
    with database.write() as connection:
        connection.execute(delete(learner_models))
        rebuild_learners(connection, [people[0].id])
    assert rows_in(database, learner_models) == 1
    assert whole_model(database, *people) == live


def test_a_batch_teaches_what_a_rebuild_does(database, make_learner, clock):
    people = [make_learner() for _ in range(5)]
    record(database, *(graded(each, clock(), n % 3 > 0, source="mock") for each in people for n in range(9)))
    live = whole_model(database, *people)
    rebuild(database)
    assert whole_model(database, *people) == live


def test_a_batch_takes_no_more_statements_for_more_answers(database, learner, clock):
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    record(database, *(graded(learner, clock(), source="mock") for _ in range(200)))
    assert len(statements) < 15


def test_a_withdrawn_answer_leaves_the_learner_as_if_it_was_never_given(database, learner, clock):
    record(database, graded(learner, clock(), source="mock", occasion=7, position=1))
    before = whole_model(database, learner)[0]
    record(database, graded(learner, clock(), False, source="mock", occasion=7, position=2))
    with database.write() as connection:
        assert withdraw(connection, "practice", [(7, 2)]) == 0
        assert withdraw(connection, "mock", [(7, 2), (8, 1)]) == 1
    assert whole_model(database, learner)[0] == before


def test_a_write_that_rolls_back_teaches_nothing(database, learner, clock):
    record(database, graded(learner, clock()))
    before = whole_model(database, learner)
    with pytest.raises(ZeroDivisionError), database.write() as connection:
        record_answers(connection, [graded(learner, clock(), False) for _ in range(LONGEST_QUEUE + 1)])
        raise ZeroDivisionError
    assert whole_model(database, learner) == before


@pytest.mark.parametrize("aid", [{"hints": 1}, {"seconds": 0.1}, {"shown": True, "correct": False}])
def test_an_aided_or_unread_answer_leaves_the_shared_terms_alone(database, learner, clock, aid):
    record(database, graded(learner, clock(), **aid))
    assert whole_model(database, learner)[1] == {}


def test_answers_given_at_once_on_two_connections_all_reach_the_model(
    database, location, make_learner, clock
):
    people, other = [make_learner() for _ in range(3)], Database(location)
    # Each has a template of its own, so a lost update would leave a term out.
    answers = [
        graded(people[n % 3], clock(), template=f"t{n}", skill=f"s{n % 2}") for n in range(3 * LONGEST_QUEUE)
    ]
    with ThreadPoolExecutor(6) as threads:
        list(threads.map(record, [database, other] * len(answers), answers))
    other.close()
    models, shared = whole_model(database, *people)
    assert [model.state.asked for model in models.values()] == [LONGEST_QUEUE] * 3
    assert sum(key.startswith("template:") for key in shared) == len(answers)


@postgres_only
def test_an_answer_does_not_wait_for_whoever_is_storing_the_shared_terms(
    database, location, make_learner, clock
):
    slow, quick, other = make_learner(), make_learner(), Database(location, patience=0.5)
    with database.write() as connection:
        record_answers(
            connection,
            [graded(slow, clock(), template=f"s{n}", skill=f"s{n % 2}") for n in range(LONGEST_QUEUE)],
        )
        record(
            other,
            *(graded(quick, clock(), template=f"q{n}", skill=f"s{n % 2}") for n in range(LONGEST_QUEUE)),
        )
    other.close()
    assert sum(key.startswith("template:") for key in whole_model(database)[1]) == 2 * LONGEST_QUEUE


@pytest.mark.parametrize(("zone", "streak"), [("Asia/Kolkata", 2), ("Europe/London", 1)])
def test_a_day_ends_at_the_learners_own_midnight(database, learner, clock, zone, streak):
    with database.write() as connection:
        connection.execute(update(learners).values(time_zone=zone))
    evening = clock().replace(hour=18, minute=20)
    record(database, graded(learner, evening), graded(learner, evening + timedelta(minutes=20)))
    with database.read() as connection:
        assert load_model(connection, learner.id).tally.streak(date(2026, 1, 6)) == streak


def test_a_streak_survives_until_a_whole_day_is_missed_whatever_order_answers_come_in(
    database, learner, clock
):
    record(database, *(graded(learner, clock() + timedelta(days=day)) for day in (5, 2, 0, 4, 1)))
    with database.read() as connection:
        tally = load_model(connection, learner.id).tally
    assert [tally.streak(date(2026, 1, day)) for day in (10, 11, 12)] == [2, 2, 0]
    assert tally.longest_streak == 3
