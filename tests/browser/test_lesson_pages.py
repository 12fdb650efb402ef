"""Lessons on a phone, and the formula sheets on paper."""

from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from quizapp.questions.catalogue import load_catalogue

OVERFLOWING = """[...document.querySelectorAll(".sheet > div")]
    .filter(cell => cell.scrollWidth > cell.clientWidth + 1)
    .map(cell => cell.firstElementChild.textContent)"""
# A formula may wrap only if it is too long for a line of its own.
BROKEN = """[...document.querySelectorAll(".inline-formula")]
    .filter(each => each.offsetHeight > 40 && each.offsetWidth < each.parentElement.offsetWidth)
    .map(each => each.textContent)"""
# Labels that leave their figure, touch another, or come out too small to read.
ILLEGIBLE = """[...document.querySelectorAll(".figure")].flatMap(figure => {
    const frame = figure.viewBox.baseVal, scale = figure.getBoundingClientRect().width / frame.width;
    const labels = [...figure.querySelectorAll("text")].map(label => {
        // Some fonts, such as Noto Sans, claim far more height than their letters take.
        const {x, y, width, height} = label.getBBox();
        const spare = Math.max(0, height - 1.17 * parseFloat(getComputedStyle(label).fontSize));
        return [label.textContent, {x, y: y + spare / 2, width, height: height - spare}];
    });
    const touch = (a, b) => a !== b && a.x < b.x + b.width && b.x < a.x + a.width
        && a.y < b.y + b.height && b.y < a.y + a.height;
    return labels.filter(([, box]) => box.x < -1 || box.y < -1 || 13 * scale < 11.5
        || box.x + box.width > frame.width + 1 || box.y + box.height > frame.height + 1
        || labels.some(([, other]) => touch(box, other))).map(([text]) => text);
})"""


def test_a_student_reads_a_lesson_takes_another_example_and_practises(page, check_page):
    page.goto("/learn")
    check_page(page)
    page.get_by_text("Simple and compound interest").click()
    page.locator("a[href$=compounding-frequency]").click()
    check_page(page)
    page.get_by_text("A solved practice question").click()
    first = page.locator("#example > .card").inner_text()
    page.get_by_role("link", name="Another one").click()
    page.wait_for_url("**example=2*")
    assert page.locator("#example > .card").inner_text() != first
    page.get_by_role("link", name="Practise this skill").click()
    page.get_by_role("button", name="Show me").wait_for()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_student_answers_wrongly_tries_again_and_keeps_their_place(make_page, scripts):
    page = make_page(scripts=scripts)
    page.goto("/learn/simple-interest")
    question = page.locator("#question-4")
    box, reply = question.get_by_label("Your answer"), question.get_by_role("status")
    for typed, said in (("720", "for 3 years, not 3 months"), ("60", "Correct.")):
        box.fill(typed)
        box.press("Enter")
        expect(reply).to_contain_text(said)
        expect(reply).to_be_in_viewport(ratio=1)
        expect(box).to_have_value(typed)


def test_with_no_network_the_answer_stays_and_can_be_sent_again(make_page, check_page):
    page = make_page(dark=True)
    page.goto("/learn/mixtures")
    question = page.locator("#question-2")
    box, reply = question.get_by_label("Your answer"), question.get_by_role("status")
    box.fill("3:1")
    page.context.set_offline(True)
    box.press("Enter")
    expect(reply).to_contain_text("could not reach")
    page.context.set_offline(False)
    box.press("Enter")
    expect(reply).to_contain_text("Correct.")
    check_page(page)
    box.fill("4:1")
    expect(reply).to_be_empty()


def test_no_lesson_is_wider_than_a_phone_breaks_a_formula_or_crowds_a_figure(page):
    for skill in load_catalogue().skills:
        assert page.goto(f"/learn/{skill}").ok
        page.evaluate("document.querySelectorAll('main details').forEach(fold => fold.open = true)")
        assert page.evaluate(ILLEGIBLE) == [], skill
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), skill
        assert page.evaluate(BROKEN) == [], skill


def test_the_cross_in_a_shortcut_can_be_read_on_a_phone(page):
    page.goto("/learn/mixtures?example=5")
    expect(page.locator("#example").get_by_role("img", name="Alligation cross")).to_be_visible()
    assert page.evaluate(ILLEGIBLE) == []


def test_each_formula_sheet_prints_whole_on_one_page(make_page):
    page = make_page(width=718)  # A4 less its margins
    page.emulate_media(media="print")
    for topic in load_catalogue().topics:
        page.goto(f"/formulas?topic={topic}")
        page.evaluate("document.fonts.ready")
        assert page.locator(".sheet > div").count() > 0, topic
        assert page.evaluate(OVERFLOWING) == [], topic
        assert len(PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages) == 1, topic


def test_a_phone_has_keys_for_a_sign_a_root_and_pi(make_page, check_page):
    page = make_page(has_touch=True, is_mobile=True)
    page.goto("/learn/compound-interest")
    form = page.locator(".lesson-question").first
    expect(form.get_by_label("Type a square root")).to_be_hidden()
    form.get_by_label("Show keys for a minus sign, roots and pi").tap()
    for key in ("a minus sign", "pi", "a square root"):
        form.get_by_label(f"Type {key}").tap()
    page.keyboard.type("3")
    expect(form.get_by_label("Your answer")).to_have_value("−π√3")
    check_page(page)
