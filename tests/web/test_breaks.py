"""Leaving a round and coming back to it."""

import pytest
from lxml import html

from tests.fixtures.practice import words_of


def take_a_break(student, minutes):
    [link] = html.fromstring(student.client.get(student.address).text).find_class("leave")
    assert student.client.get(link.get("href")).location == "/"
    student.clock.advance(minutes=minutes)


def right_option(student):
    return [option.correct for option in student.question.options].index(True)


@pytest.mark.parametrize("way_back", ["/practice", "/practice/1", "/practice/1/1"])
def test_breaks_are_not_solving_time(student, way_back):
    student.start()
    for _ in range(2):
        student.clock.advance(seconds=10)
        take_a_break(student, 4)
        student.client.get(way_back, follow_redirects=True)
    assert "In 50 s" in words_of(student.answer())
    student.next()
    assert "In 30 s" in words_of(student.answer())


def test_an_answer_straight_after_a_break_counts_and_is_not_timed(student):
    student.start()
    take_a_break(student, 8)
    student.start()
    student.client.post(student.address, data={"option": right_option(student)})
    progress = words_of(student.client.get("/progress"))
    assert "100%1 of 1 right" in progress and "no timed answer" in progress


def test_an_absence_of_unknown_length_is_left_out_of_pace(student):
    student.start()
    student.clock.advance(minutes=8)
    student.start()
    student.answer()
    progress = words_of(student.client.get("/progress"))
    assert "100%1 of 1 right" in progress and "no timed answer" in progress


@pytest.mark.parametrize(
    ("spent", "seconds"), [("12000", 12), ("900", 0.9), ("99000", 30), ("-5", 30), ("x", 30)]
)
def test_the_page_may_say_that_it_was_in_view_for_less_time(student, spent, seconds):
    student.start()
    student.send(option=right_option(student), spent_ms=spent)
    assert [(each.seconds, each.too_fast) for each in student.log] == [(seconds, False)]


@pytest.mark.parametrize("way_back", ["the same link", "carry on", "again"])
def test_coming_back_opens_a_question_and_not_old_feedback(student, way_back):
    student.start()
    trap, _ = student.fall_into_a_trap()
    student.start(trap=trap.mistake)
    student.answer(right=False)
    client, round_ = student.client, student.address.rpartition("/")[0]
    for _ in range(2):
        if way_back == "again":
            page = client.post(f"{round_}/again", follow_redirects=True)
        else:
            page = client.get(
                round_ if way_back == "carry on" else f"/practice?trap={trap.mistake}", follow_redirects=True
            )
        assert "question 2" in words_of(page).lower() and not html.fromstring(page.text).find_class("verdict")
