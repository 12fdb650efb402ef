"""What a student sees after falling into a trap."""

import pytest
from playwright.sync_api import expect

import quizapp
from quizapp.questions.first_form import in_first_form
from quizapp.questions.question import Question
from tests.fixtures.practice import serve


def fall_into(page, database, question):
    place = next(place for place, option in enumerate(question.options) if option.mistake)
    page.goto("/practice")
    serve(database, question)
    page.locator("button.option").nth(place).click()
    page.wait_for_selector(".verdict")
    page.evaluate("document.fonts.ready")
    return question.trap(question.options[place].mistake, place)


@pytest.mark.parametrize("template", ["percent-find-whole", "ci-find-interest"])
def test_the_right_working_starts_on_a_small_phones_first_screen(page, database, check_page, template):
    page.set_viewport_size({"width": 360, "height": 640})
    questions = (quizapp.generate(template, 3, seed) for seed in range(20))
    trap = fall_into(page, database, next(q for q in questions if any(o.mistake for o in q.options)))
    right = page.locator(".side.good .working math").first.bounding_box()
    assert right["y"] + right["height"] < page.locator(".onward .button").bounding_box()["y"]
    for address in (page.url, "/progress/history/1", f"/progress/mistakes/{trap.mistake}"):
        page.goto(address)
        expect(page.locator(".mistake")).to_contain_text(trap.sentence)
        expect(page.locator(".side-label")).to_contain_text(["Wrong: what you did", "Right"])
    expect(page.locator(".page-head")).to_contain_text(trap.remedy)
    check_page(page)


def test_an_old_row_has_the_general_explanation_and_its_working_marked_wrong(page, database):
    stored = in_first_form(quizapp.generate("ci-find-interest", 2, 1).to_stored())
    trap = fall_into(page, database, Question.from_stored(stored))
    expect(page.locator(".mistake")).to_contain_text(trap.explanation)
    expect(page.locator(".side-label")).to_have_text(["Wrong: what you did"])
