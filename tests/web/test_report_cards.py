import re

import pytest

from tests.fixtures.assignments import id_in, rows_of
from tests.fixtures.batches import newest_test, score, ticks
from tests.fixtures.classes import page_of
from tests.fixtures.practice import words_of


def sit(room, day, *rights, **changes):
    """A test that closes on that day of January. None is an absence."""
    address = room.set("tests", title=f"Unit {day}", closes=f"2026-01-{day:02}T11:00", penalty="0", **changes)
    for seat, right in zip(room.seats(address), rights, strict=True):
        if right is not None:
            score(seat, right)
    room.clock.advance(days=1)
    room.client.get(address)
    return address


def card_of(room, pupil, **asked):
    return room.client.get(f"{room.url}/report-cards/print", query_string={"pupil": pupil.id, **asked})


def summary_of(card):
    return [figure.text_content() for figure in page_of(card).xpath("//dd")]


@pytest.fixture
def term(room, known_papers):
    return [sit(room, 5, 1, 4, 1), sit(room, 6, None, 4, 0), sit(room, 7, 3, 3, 0)]


def test_a_card_has_marks_averages_ranks_absences_the_trend_and_topics(room, term):
    room.set("tests", title="Still open", closes="2026-01-20T11:00")
    card = card_of(room, room.pupils[0], heading="Term <1>")
    assert rows_of(card) == [
        "1. Unit 5 5 Jan 1 / 5 20% 40% 2 of 3",
        "2. Unit 6 6 Jan Absent – 40% –",
        "3. Unit 7 7 Jan 3 / 5 60% 40% 1 of 3",
    ]
    assert summary_of(card) == ["40%", "40%", "2 of 3", "1 test"]
    for words in (
        "Term <1> · Report card Pupil 1",
        "Marks have gone up. They were 20% in the first test taken and 60% in the last.",
        "Topics to practise Simple interest 4 of 10 right",
    ):
        assert words in words_of(card)
    assert "Strong topics Simple interest 11 of 15 right" in words_of(card_of(room, room.pupils[1]))
    weakest = words_of(card_of(room, room.pupils[2]))
    assert "Marks have gone down" in weakest and "Strong" not in weakest and "Best" not in weakest


def test_tests_are_chosen_by_date_or_by_tick_for_one_student_or_all(room, term, make_learner):
    pupil = room.pupils[1]
    assert [row[:9] for row in rows_of(card_of(room, pupil, **{"from": "2026-01-06"}))] == [
        "1. Unit 6",
        "2. Unit 7",
    ]
    single = card_of(room, pupil, test=id_in(term[0]), to="2020-01-01")
    assert len(rows_of(single)) == 1 and "One test is too few" in words_of(single)
    assert "No test with a result" in words_of(card_of(room, pupil, to="2020-01-01"))
    assert "Give a date" in words_of(card_of(room, pupil, to="soon"))
    assert card_of(room, make_learner()).status_code == 400
    room.admit(make_learner())
    cards = page_of(room.client.get(f"{room.url}/report-cards/print")).find_class("report-card")
    assert len(cards) == 4 and "was not in the class" in cards[-1].text_content()


def test_a_make_up_stands_for_the_test_once_its_result_is_out(room, clock):
    address = room.set("tests", title="Unit 1", penalty="0")
    room.seats(address)[0].start().finish()
    room.client.post(f"{address}/close")
    make_up = room.client.post(f"{address}/make-up", data={"closes": "2026-01-06T20:00"}).location
    room.seat(make_up, room.pupils[1]).start().finish()
    assert rows_of(card_of(room, room.pupils[1])) == ["1. Unit 1 5 Jan Absent – 0% –"]
    room.client.post(f"{make_up}/close")
    card = card_of(room, room.pupils[1])
    assert rows_of(card) == ["1. Unit 1 5 Jan 0 / 5 0% 0% Make-up"]
    assert summary_of(card)[2:] == ["1 of 1 (1 make-up)", "None"]


def test_a_moved_students_tests_follow_them_and_nobody_elses_do(
    room, evening, known_papers, clock, make_client, make_batch
):
    moved, in_both, absent = room.pupils
    evening.admit(in_both)
    sit(room, 5, 1, 4, None)
    sit(room, 6, None, 4, 0)
    address = room.set("tests", title="Joint", closes="2026-01-07T11:00", penalty="0", **ticks(evening))
    score(room.seats(address)[0], 2)
    score(evening.seats(newest_test(evening))[0], 4)
    room.client.post(f"{room.url}/move", data={"pupil": moved.id, "to": evening.taught.id})
    clock.advance(hours=2)
    room.client.get(address)
    assert rows_of(card_of(evening, moved)) == [
        "1. Unit 5 5 Jan 1 / 5 20% 50% 2 of 2* –",
        "2. Unit 6 6 Jan Absent – 40% –* –",
        "3. Joint 7 Jan 2 / 5 40% 40% 1 of 1* 2 of 2",
    ]
    other = card_of(evening, in_both)
    assert rows_of(other) == ["1. Joint 7 Jan Absent – 40% –*"] and "Test of 7 Jan 2026" in words_of(other)
    assert "for those moved from: Class 1" in evening.words(f"{evening.url}/report-cards")

    room.client.post(f"{room.url}/move", data={"pupil": absent.id, "to": evening.taught.id})
    assert rows_of(card_of(evening, absent))[-1] == "3. Joint 7 Jan Absent – 40% –*"

    # Her marks outlast the old class, and follow her through another move.
    def listed():
        return re.findall(r"scored (\d) out of", words_of(make_client(moved).get("/work")))

    room.client.post(f"{room.url}/archive")
    assert listed() == ["2", "1"]
    room.client.post(f"{room.url}/delete", data={"sure": "1"})
    night = make_batch(1)
    evening.client.post(f"{evening.url}/move", data={"pupil": [moved.id, in_both.id], "to": night.taught.id})
    assert rows_of(card_of(night, moved)) == [
        "1. Unit 5 5 Jan 1 / 5 20% 50% 2 of 2* –",
        "2. Joint 7 Jan 2 / 5 40% 40% 1 of 1* 2 of 2",
    ]
    assert listed() == ["2", "1"]
    assert re.search("Unit 5 ?A deleted class 1 out of 5", night.words(f"{night.url}/pupils/{moved.id}"))
    assert "Unit" not in words_of(card_of(night, in_both)) + night.words(f"{night.url}/pupils/{in_both.id}")
