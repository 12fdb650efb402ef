from playwright.sync_api import expect

from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from tests.fixtures.paper_marks import keep_sets, own_worksheet

FITS = "(it = document.getElementById('stage')).scrollHeight <= it.clientHeight && !scrollY"
TYPE_SIZE = "parseFloat(getComputedStyle(document.querySelector('.question-text')).fontSize)"


def test_a_teacher_goes_through_a_paper_with_a_clicker_and_by_touch(room, make_page, check_page):
    page = make_page(room.taught.teacher, width=1024, height=768, has_touch=True)
    page.goto(f"{room.set('tests')}/paper")
    page.get_by_role("link", name="Project the paper").click()
    page.get_by_role("link", name="Project it anyway").click()
    shown, heading = page.locator(".reveal:not([hidden])"), page.get_by_role("heading", level=1)
    page.get_by_role("button", name="Full screen").click()
    page.wait_for_function("() => document.fullscreenElement")
    for key, count in [
        ("Space", 1),
        ("PageDown", 2),
        ("PageUp", 1),
        ("b", 1),
        ("PageDown", 1),
        ("ArrowLeft", 0),
    ]:
        page.keyboard.press(key)
        expect(shown).to_have_count(count)
        expect(page.locator("#blank")).to_be_visible(visible=key == "b")
    for _ in range(page.locator(".reveal").count()):
        page.locator("#stage").tap()
        assert page.evaluate(FITS) and page.evaluate(TYPE_SIZE) >= 24
    expect(page.locator(".reveal[hidden]")).to_have_count(0)
    check_page(page)

    page.context.set_offline(True)
    page.keyboard.press("PageDown")
    expect(page.get_by_text("That did not load")).to_be_visible()
    page.context.set_offline(False)
    page.keyboard.press("PageDown")
    expect(heading).to_have_text("Question 2 of 5")
    page.keyboard.press("n")
    expect(heading).to_have_text("Another like question 2")
    expect(shown).to_have_count(0)
    assert page.evaluate("!!document.fullscreenElement")
    page.keyboard.press("a")
    answer = page.locator(".is-answer").inner_text()
    page.reload()
    assert page.locator(".is-answer").inner_text() == answer


def test_a_figure_that_cannot_stay_does_not_take_the_answer_with_it(room, make_page):
    question = generate(load_catalogue().template("coord-triangle-centres"), 2, 5)
    assert question.shortcut and any(step.figure for step in question.steps)
    made = own_worksheet(room)
    keep_sets(room.database, made, Worksheet(Layout("Revision"), (QuestionSet((question,)),)))
    page = make_page(room.taught.teacher, width=1024, height=768)
    page.goto(f"/worksheets/{made}/projector?shown=99")
    expect(page.locator(".is-answer")).to_be_visible()
    assert page.evaluate(FITS)
