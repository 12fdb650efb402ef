"""Marks from written papers, in rank lists and on report cards."""

from fractions import Fraction

from quizapp.exams.paper_cells import BLANK, awarded, picked
from tests.fixtures.assignments import id_in, rows_of
from tests.fixtures.batches import newest_test, score, ticks
from tests.fixtures.paper_marks import Marker, own_worksheet
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT


def test_a_written_paper_is_ranked_with_every_batch(room, evening, known_papers, clock):
    first = room.set("tests", penalty="0", **ticks(evening))
    second = newest_test(evening)
    score(evening.seats(second)[0], 2)
    clock.advance(hours=2)
    marker = Marker(room, id_in(first))
    marker.enter(room.pupils[0], {1: picked(RIGHT), 2: picked(RIGHT), 3: BLANK, 5: awarded(Fraction(1, 2))})
    marker.enter(room.pupils[1], absent=True)
    assert room.rows(f"{first}/ranks") == [
        "1 Pupil 1 (1) Rank 1 in Class 1 1 answer not entered 2.5",
        "2 Pupil 1 (1) Rank 1 in Class 2 2",
    ]
    compared = room.rows(f"{first}/comparison")
    assert {"Simple interest 63% 40% 50%", "Question 4 – 0% 0%", "Question 5 50% 0% 25%"} <= set(compared)


def test_a_pupil_marked_absent_joins_no_other_batchs_make_up(room, evening, clock):
    first, second = room.set("tests", **ticks(evening)), newest_test(evening)
    evening.seats(second)[0].start().finish()
    clock.advance(hours=2)
    evening.client.get(second)
    make_up = evening.client.post(f"{second}/make-up", data={"closes": "2026-01-06T20:00"}).location
    Marker(room, id_in(first)).enter(room.pupils[1], absent=True)
    assert evening.seat(make_up, evening.pupils[1]) and evening.seat(make_up, room.pupils[1]) is None


def test_marks_that_are_not_entered_are_not_an_absence(room, evening):
    marker = Marker.of_worksheet(room, own_worksheet(room))
    marker.enter(room.pupils[0], {1: picked(RIGHT), 2: picked(RIGHT), 3: awarded(Fraction(1, 2))})
    marker.enter(room.pupils[1], absent=True)
    ranks = room.words(f"{marker.test_url}/ranks")
    assert "not entered yet for 1 student" in ranks and "Pupil 2" in ranks and "Pupil 3" not in ranks
    cards = room.client.get(f"{room.url}/report-cards/print")
    assert rows_of(cards) == [
        "1. Unit test 5 Jan† 2.5 / 3 83% 83% 1 of 1",
        "1. Unit test 5 Jan† Absent – 83% –",
    ]
    for words in ("Unit test: 1 student", "Simple interest 83% in 3 questions", "marks are not entered yet"):
        assert words in words_of(cards)

    assert room.client.get(f"{marker.test_url}/copy").status_code == 404
    fields = {"another": evening.taught.id, "another_closes": "2026-01-06T18:00"}
    assert "one class’s marks" in words_of(room.client.post(f"{marker.test_url}/classes", data=fields))
