from dataclasses import replace

import pytest

from quizapp.errors import QuizError
from quizapp.exams.responses import Change, LateAnswer
from quizapp.services.timed.late_answers import load_late_answers
from quizapp.services.timed.results import load_result
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, RULES, TRAP, WRONG, change


def kept(seat):
    with seat.database.read() as connection:
        return load_late_answers(connection, seat.id)


def test_a_late_answer_is_kept_with_its_time_and_shown_but_not_counted(seat, clock, database, make_client):
    seat.save(change(1, WRONG))
    clock.advance(minutes=11)
    arrived = clock()
    late = (
        change(1, RIGHT, base=1),
        change(2, RIGHT, spent_ms=9000),
        Change(3, 4000),
        change(5, typed="<b>7"),
    )
    assert [refusal.position for refusal in seat.save(*late).refused] == [1, 2, 5]
    clock.advance(minutes=5)
    seat.save(*late)
    seat.save(Change(2, 12_000))
    assert kept(seat) == {
        1: LateAnswer(RIGHT, "", 0, arrived),
        2: LateAnswer(RIGHT, "", 9000, arrived),
        3: LateAnswer(None, "", 4000, arrived),
        5: LateAnswer(None, "<b>7", 0, arrived),
    }
    words = words_of(make_client(seat.learner).get(f"{seat.url}/result"))
    assert "0 right · 1 wrong · 1 skipped · 1 not seen · 2 too late" in words
    assert words.count("Your answer (B) reached the server on") == 2
    assert "Your answer “<b>7” reached the server" in words
    analysis = load_result(database, seat.id, seat.learner.id).analysis
    assert [marked.outcome for marked in analysis.paper] == ["wrong", "late", "skipped", "unseen", "late"]
    assert (analysis.score.total, seat.sitting.score) == (RULES.wrong, RULES.wrong)


def test_what_would_have_been_refused_in_time_is_not_kept(make_hall, clock):
    seat = make_hall(1, replace(RULES, no_going_back=True))[0].start()
    seat.save(change(2, WRONG), position=2)
    clock.advance(minutes=11)
    seat.save(change(1, RIGHT), change(2, TRAP, writer="an old tab"))
    with pytest.raises(QuizError, match="not one of the ways to answer"):
        seat.save(change(3, 5))
    assert kept(seat) == {}
