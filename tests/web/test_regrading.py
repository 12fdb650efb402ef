"""Accepting another answer, and marks across a test and its make-ups."""

import csv
from fractions import Fraction

import pytest

from quizapp.services.attempt_log.history import history, notebook
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.timed.log_answers import record_waiting
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import KEY, RIGHT, TRAP, WRONG, change


@pytest.fixture
def address(room, known_papers):
    """The first and third pupils have set 1, and the second has set 2."""
    return room.set("tests", papers="2")


def scores(room, address):
    return [seat.sitting.score for seat in room.seats(address)]


def sheet(room, address, name="pupils"):
    return list(
        csv.DictReader(room.client.get(f"{address}/{name}.csv").data.decode("utf-8-sig").splitlines())
    )


def test_an_accepted_option_regrades_its_set_everywhere_and_can_be_undone(
    room, address, make_client, database, clock
):
    def logged():
        record_waiting(database, clock())
        [attempt] = history(database, first.learner.id).attempts
        with database.read() as connection:
            model = load_model(connection, first.learner.id)
        return attempt.id, attempt.correct, len(notebook(database, first.learner.id, clock())), model

    first, second, third = room.seats(address)
    for seat, option in ((first, TRAP), (second, TRAP), (third, RIGHT)):
        seat.start().finish(change(1, option))
    room.client.post(f"{address}/close")
    before, pupil = logged(), make_client(first.learner)
    assert before[1:3] == (False, 1) and "The mistake" in words_of(pupil.get(f"{first.url}/result"))

    button, _ = page_of(room.client.get(f"{address}/questions/1")).xpath("//button[@name='option']")
    in_set_1 = button.getparent()
    fields = dict(in_set_1.form_values(), option=button.get("value"))
    for _ in range(2):
        accepted = room.client.post(in_set_1.action, data=fields, follow_redirects=True)
    assert scores(room, address) == [1, Fraction(-1, 3), 1]
    assert [row["Q1"] for row in sheet(room, address)] == ["1", "-0.33", "1"]
    figures = sheet(room, address, "questions")[0]
    assert (figures["Right"], figures["Also accepted"]) == ("2", "Set 1: ₹8,000")
    after = logged()
    assert after[:3] == (before[0], True, 0) and after[3] != before[3]
    for page in (f"{first.url}/result", f"/progress/history/{before[0]}"):
        words = words_of(pupil.get(page))
        assert "₹8,000 Your answer, right" in words and "also accepts ₹8,000" in words
        assert "The mistake" not in words
    assert "₹8,000 Also accepted" in words_of(make_client(third.learner).get(f"{third.url}/result"))
    assert "also accepts" not in words_of(make_client(second.learner).get(f"{second.url}/result"))

    press(room.client, accepted, "Undo")
    assert scores(room, address) == [Fraction(-1, 3), Fraction(-1, 3), 1] and logged() == before
    assert "also accepts" not in words_of(pupil.get(f"{first.url}/result"))


def test_an_accepted_value_counts_however_it_is_typed_and_for_those_still_writing(room, address):
    first, _, third = room.seats(address)
    first.start().finish(change(5, typed="Rs. 8,000/-"))
    third.start()
    accepted = room.client.post(
        f"{address}/questions/5/accept", data={"set": "1", "typed": "8000"}, follow_redirects=True
    )
    third.finish(change(5, typed="8000.00"), change(1, WRONG))
    assert scores(room, address) == [1, None, Fraction(2, 3)]
    press(room.client, accepted, "Undo")
    assert scores(room, address) == [0, None, Fraction(-1, 3)]


def test_an_accepted_surd_is_shown_as_one_and_counts_in_any_form(room, address):
    first, second, third = room.seats(address)
    for seat, typed in ((first, "√75"), (second, "8.66"), (third, "3√5")):
        seat.start().finish(change(5, typed=typed))
    for number in (1, 2):
        fields = {"set": number, "typed": "5 root 3"}
        accepted = room.client.post(f"{address}/questions/5/accept", data=fields, follow_redirects=True)
    assert scores(room, address) == [1, 1, 0]
    assert "₹5√3" in words_of(accepted)


def test_a_dropped_question_stays_dropped_when_another_answer_is_accepted(room, address):
    room.seats(address)[0].start().finish(change(1, TRAP))
    room.client.post(f"{address}/questions/1")
    room.client.post(f"{address}/questions/1/accept", data={"set": "1", "option": TRAP})
    assert scores(room, address)[0] == 0
    room.client.post(f"{address}/questions/1", data={"restore": "1"})
    assert scores(room, address)[0] == 1


def test_what_cannot_be_accepted_is_refused_with_the_reason(room, address):
    for position, fields, words in [
        (1, {"option": RIGHT}, "counts as right already"),
        (1, {"option": "9"}, "Choose one of the options"),
        (1, {"typed": "8000"}, "Choose one of the options"),
        (1, {"option": TRAP, "set": "3"}, "no such set"),
        (5, {"typed": KEY}, "counts as right already"),
        (5, {"typed": "lots"}, "Type it like this"),
        (5, {}, "Type the answer"),
    ]:
        response = room.client.post(f"{address}/questions/{position}/accept", data={"set": "1"} | fields)
        assert response.status_code == 400 and words in words_of(response), fields
    assert "Undo" not in room.words(f"{address}/questions/1") + room.words(f"{address}/questions/5")


@pytest.fixture
def family(room, make_learner):
    """The first pupil sat the test. The second, and one who joined later, sat its make-up."""
    first = room.set("tests", typed="0")
    room.seats(first)[0].start().finish()
    room.client.post(f"{first}/close")
    room.clock.advance(minutes=1)
    late = room.admit(make_learner())
    make_up = press(room.client, room.client.get(f"{first}/settings"), "Set the make-up test").request.path
    options = page_of(room.client.get(f"{make_up}/paper")).find_class("option")
    key = next(place for place, option in enumerate(options) if "good" in option.classes)
    for learner in (room.pupils[1], late):
        room.seat(make_up, learner).start().finish(change(1, key))
    return first, make_up


def test_make_up_marks_are_listed_for_those_who_joined_later_or_were_removed(room, family):
    first, _ = family
    room.client.post(f"{room.url}/pupils/{room.pupils[1].id}/remove")
    assert [row.endswith("1 / 5 make-up") for row in room.rows(first)] == [False, True, False, True]
    assert len(room.rows(f"{first}?order=marks")) == 4
    assert [(row["Name"], row["Make-up marks"]) for row in sheet(room, first)] == [
        ("Pupil 1", ""),
        ("Pupil 2", "1"),
        ("Pupil 3", ""),
        ("Latecomer", "1"),
    ]


@pytest.mark.parametrize("member", [0, 1])
def test_dropping_a_question_covers_the_test_and_its_make_ups(room, family, member):
    first, _ = family
    dropped = press(room.client, room.client.get(f"{family[member]}/questions/1"), "Drop this question")
    assert room.rows(first)[1].endswith("0 / 4 make-up") and "0 / 4" in room.rows(first)[0]
    press(room.client, dropped, "Count it again")
    assert room.rows(first)[1].endswith("1 / 5 make-up") and "0 / 5" in room.rows(first)[0]
