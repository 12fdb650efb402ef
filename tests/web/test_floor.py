"""The weakest student's way through the site, and practice of what went wrong."""

from itertools import pairwise

import pytest
from lxml import html
from sqlalchemy import update

from quizapp.learning import mastery
from quizapp.learning.model import difficulty_at
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.store.tables.practice import rounds
from tests.fixtures.classes import press
from tests.fixtures.practice import words_of

FOUNDATIONS = {"percent-foundations", "fraction-foundations"}


def miss(student):
    """Falls into a trap where there is one. Returns the next screen."""
    wrong = [place for place, option in enumerate(student.question.options) if not option.correct]
    wrong.sort(key=lambda place: not student.question.options[place].mistake)
    student.send(option=wrong[0]) if wrong else student.send(show="1")
    return words_of(student.next())


def never_harder(log):
    steps = [(difficulty_at(row.difficulty, row.level), row.level) for row in log]
    return all(b[0] <= a[0] and b[1] <= a[1] for a, b in pairwise(steps))


def take_up(student):
    student.address = press(student.client, student.client.get("/"), "Start").request.path


@pytest.mark.parametrize(
    ("link", "settings"),
    [
        ({}, {}),
        ({"topic": ["ratio", "percentages", "interest"]}, {"challenge": "1"}),
        ({"topic": "speed-and-distance"}, {"answers": "typed", "audience": "ssc"}),
        ({"skill": "ci-si-gap", "audience": "cat"}, {}),
    ],
)
def test_twenty_wrong_answers_on_a_fresh_site_lead_down_to_the_foundations(student, link, settings):
    student.client.post("/practice/settings", data=settings)
    student.start(**link)
    screens = [miss(student) for _ in range(20)]
    assert never_harder(student.log)
    assert student.log[-1].skill in FOUNDATIONS
    first = load_catalogue().skills[student.log[0].skill].title
    assert any(f"You need this for “{first}”" in screen for screen in screens[-7:])


def test_twenty_wrong_answers_on_every_topic_end_at_a_skill_that_needs_nothing_first(student):
    student.start(topic="all")
    for _ in range(20):
        miss(student)
    assert never_harder(student.log)
    assert load_catalogue().skills[student.log[-1].skill].prerequisites == ()


def test_the_student_is_led_back_to_what_they_chose(student):
    student.start()
    for _ in range(5):
        miss(student)
    student.play(3)
    student.answer()
    assert "Now try “Simple interest” again" in words_of(student.next())
    assert "foundation-months-of-year" in {row.template for row in student.log}
    student.play(4)
    assert not FOUNDATIONS & {row.skill for row in student.log[-4:]}


@pytest.mark.parametrize("link", [{"topic": "percentages"}, {"audience": "class-7"}, {"audience": "ssc"}])
def test_a_student_who_copes_never_meets_a_foundation(student, link):
    student.start(**link)
    for _ in range(3):
        student.play(2, right=False)
        student.play(3)
    assert not FOUNDATIONS & {row.skill for row in student.log}


def test_a_dozen_guests_who_answer_wrongly_leave_a_student_s_level_alone(student, make_student, database):
    def level():
        with database.read() as connection:
            state = load_model(connection, student.client.learner.id).state
            return 100 * mastery(state, read_shared(connection).terms, "simple-interest").level

    student.start(skill="simple-interest")
    student.play(8)
    before = level()
    for _ in range(12):
        guest = make_student()
        guest.start(skill="simple-interest")
        guest.play(3, right=False)
    assert before > 75 and abs(level() - before) <= 3


def test_homework_of_a_count_is_finished_and_the_teacher_sees_what_it_was_on(room, make_student):
    address, student = room.set("homework", questions="8"), make_student(room.pupils[0])
    take_up(student)
    student.play(4, right=False)
    student.play(3)
    assert "Finish the homework" in words_of(student.answer())
    row = room.rows(address)[0]
    assert "Done" in row and "4 of 8 5 on earlier skills" in row


def test_homework_of_mastery_is_earned_only_in_the_skill_that_was_set(room, make_student):
    address, student = room.set("homework", goal="mastery", questions=""), make_student(room.pupils[0])
    take_up(student)
    student.play(6, right=False)
    for _ in range(45):
        student.answer()
        if "Done" in room.rows(address)[0]:
            break
        student.next()
    assert "Done" in room.rows(address)[0]
    assert sum(row.correct and row.skill == "simple-interest" for row in student.log) >= 9


def test_a_reason_stored_by_the_last_release_still_shows(student, database):
    student.start()
    with database.write() as connection:
        assert connection.scalar(rounds.select().with_only_columns(rounds.c.reason)) == '["start"]'
        connection.execute(update(rounds).values(reason="Something new for you: Ratio."))
    assert "Something new for you: Ratio." in words_of(student.client.get(student.address))


@pytest.mark.parametrize("trap", ["rate-not-divided", "months-not-converted", "simple-for-compound"])
def test_a_trap_is_practised_in_sums_and_typed_if_the_student_types(student, trap):
    student.client.post("/practice/settings", data={"answers": "typed"})
    student.start(trap=trap)
    student.play(8)
    assert all(trap in row.traps and row.options == 0 for row in student.log)


def test_a_trap_that_only_a_formula_holds_takes_turns_with_sums(student):
    student.client.post("/practice/settings", data={"answers": "typed"})
    assert "cannot be typed" in words_of(student.start(trap="formula-time-unit"))
    student.play(6)
    assert ["formula-time-unit" in row.traps for row in student.log] == [True, False] * 3
    assert [row.options for row in student.log[1::2]] == [0, 0, 0]


def test_misses_in_several_traps_never_lead_to_anything_harder(student):
    student.start(trap=["amount-for-interest", "rate-not-squared", "instalment-debt-as-loan"])
    for _ in range(12):
        miss(student)
    assert never_harder(student.log)


def test_a_trap_from_a_foundation_can_be_practised(student):
    student.start(trap="foundation-percent-as-count")
    assert student.question.template == "foundation-percent-of"


def test_the_notebook_says_when_the_next_try_counts(student, clock):
    student.start()
    trap, _ = student.fall_into_a_trap()
    assert "Your next try counts now" in words_of(student.client.get("/progress/mistakes"))
    student.start(trap=trap.mistake)
    student.answer()
    assert "Your next try counts from tomorrow." in words_of(student.client.get("/progress/mistakes"))
    clock.advance(days=1)
    assert "Your next try counts now" in words_of(student.client.get("/progress/mistakes"))


@pytest.mark.parametrize("right", [True, False])
def test_after_a_mock_each_wrong_kind_comes_first_at_its_level(student, clock, right):
    rules = {"questions": "25", "minutes": "30", "right": "1", "penalty": "0", "options": "4"}
    url = student.client.post("/mocks/start", data={"pattern": "custom", **rules}).location
    edit = {"base": 0, "revision": 1, "writer": "tab", "option": 0, "typed": "", "marked": False}
    changes = [{"position": position, "spent_ms": 30_000, "edit": edit} for position in range(1, 26)]
    clock.advance(minutes=20)
    student.client.post(f"{url}/answers", json={"changes": changes})
    student.client.post(f"{url}/submit")
    result = html.fromstring(student.client.get(f"{url}/result").text)
    wrong = {(row.template, row.level) for row in student.log if not row.correct}
    assert len(wrong) > 10  # So they run into a second round.

    [link] = result.xpath('//a[text()="Practise what went wrong"]/@href')
    student.address = html.fromstring(student.client.get(link).text).forms[0].action
    student.play(len(wrong), right)
    assert {(row.template, row.level) for row in student.log[25:]} == wrong
    assert "in your test" not in words_of(student.client.get(student.address))
