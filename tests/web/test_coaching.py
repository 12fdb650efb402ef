"""What comes next: traps return, reviews fall due, and the student's choices are heeded."""

from statistics import mean

import pytest
from lxml import html

from quizapp.learning.model import difficulty_at
from quizapp.questions.catalogue import AUDIENCES, load_catalogue
from quizapp.services.attempt_log.write import traps_held
from tests.fixtures.practice import words_of


def questions_until(student, trap):
    """Answers rightly, up to and including the next question that holds the trap."""
    for count in range(1, 30):
        question = student.question
        student.play(1)
        if trap.mistake in traps_held(question):
            return count
    raise AssertionError("The trap never came back.")


def do_this_now(student):
    page = html.fromstring(student.client.get("/progress").text)
    return page.find_class("hero")[0].find_class("primary")[0].get("href")


def test_a_trap_returns_within_five_questions_and_on_a_later_day_until_it_is_cleared(student, clock):
    student.start()
    trap, _ = student.fall_into_a_trap()
    assert "To clear" in words_of(student.client.get("/progress/mistakes"))
    student.next()
    assert questions_until(student, trap) <= 5
    assert "Avoided once" in words_of(student.client.get("/progress/mistakes"))
    assert "trap=" not in do_this_now(student)

    clock.advance(days=1)
    assert do_this_now(student) == f"/practice?trap={trap.mistake}"
    assert f"{trap.name}A mistake in: Simple interest" in words_of(student.client.get("/"))
    assert questions_until(student, trap) <= 5
    assert "Cleared" in words_of(student.client.get("/progress/mistakes"))


def test_practising_a_trap_offers_it_in_every_question(student):
    student.start()
    trap, _ = student.fall_into_a_trap()
    assert "You asked to practise this trap" in words_of(student.start(trap=trap.mistake))
    student.play(6)
    assert all(trap.mistake in row.traps for row in student.log[-6:])


def test_a_trap_that_is_never_an_option_is_asked_as_a_typed_question(student):
    student.start(trap="speed-minutes-not-converted")
    assert not student.question.options and student.question.trap("speed-minutes-not-converted")
    assert "Correct" in words_of(student.answer())


def test_a_mastered_skill_comes_due_and_a_review_puts_it_off_again(student, clock):
    skill = min(load_catalogue().templates.values(), key=lambda template: template.difficulty).skill
    student.start(skill=skill)
    student.play(20)
    page = words_of(student.client.get("/progress"))
    assert "Mastered" in page and "Review due" not in page

    clock.advance(days=30)
    assert "Review due" in words_of(student.client.get("/progress"))
    assert do_this_now(student) == f"/practice?skill={skill}"
    assert "Time for a review" in words_of(student.start(template=student.log[-1].template))
    student.answer()
    assert "Review due" not in words_of(student.client.get("/progress"))


def test_harder_practice_is_harder_than_easier_practice(make_student):
    def served(challenge):
        student = make_student()
        student.client.post("/practice/settings", data={"challenge": challenge})
        student.start()
        for _ in range(4):
            student.play(3)
            student.play(1, right=False)
        return mean(difficulty_at(row.difficulty, row.level) for row in student.log)

    assert served(1) > served(-1) + 0.3


def test_the_exam_aimed_at_narrows_practice_but_never_empties_it(student):
    catalogue = load_catalogue()
    offered = {exam: catalogue.select(audience=exam) for exam in AUDIENCES}
    exam = min((exam for exam in offered if offered[exam]), key=lambda exam: len(offered[exam]))
    student.client.post("/practice/settings", data={"audience": exam})
    student.start(topic="all")
    student.play(8)
    assert all(exam in catalogue.template(row.template).audiences for row in student.log)

    outside = next(each for each in catalogue.templates.values() if exam not in each.audiences)
    student.start(template=outside.id)
    assert student.question.template == outside.id


@pytest.mark.parametrize("form", [{"audience": "no-such"}, {"challenge": "2"}, {"challenge": "9" * 18}])
def test_settings_that_are_not_on_the_page_are_refused(client, form):
    assert client.post("/practice/settings", data=form).status_code == 400


def test_settings_are_remembered_and_lead_back_to_the_round(student):
    student.start()
    address = f"/practice/settings?round={student.address.split('/')[2]}"
    chosen = {"challenge": "-1", "answers": "typed", "audience": next(iter(AUDIENCES))}
    assert student.client.post(address, data=chosen, follow_redirects=True).request.path == student.address
    assert chosen.items() <= dict(html.fromstring(student.client.get(address).text).forms[0].fields).items()
