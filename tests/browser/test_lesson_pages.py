"""Lessons on a phone, and the formula sheets on paper."""

from io import BytesIO

from pypdf import PdfReader

from quizapp.questions.catalogue import load_catalogue

OVERFLOWING = """[...document.querySelectorAll(".sheet > div")]
    .filter(cell => cell.scrollWidth > cell.clientWidth + 1)
    .map(cell => cell.firstElementChild.textContent)"""
# A formula may wrap only if it is too long for a line of its own.
BROKEN = """[...document.querySelectorAll(".inline-formula")]
    .filter(each => each.offsetHeight > 40 && each.offsetWidth < each.parentElement.offsetWidth)
    .map(each => each.textContent)"""


def test_a_student_reads_a_lesson_takes_another_example_and_practises(page, check_page):
    page.goto("/learn")
    check_page(page)
    page.get_by_role("link", name="Half-yearly").first.click()
    check_page(page)
    first = page.locator("#example + .card").inner_text()
    page.get_by_role("link", name="Another one").click()
    page.wait_for_url("**example=2*")
    assert page.locator("#example + .card").inner_text() != first
    page.get_by_role("link", name="Practise this skill").click()
    page.get_by_role("button", name="Show me").wait_for()


def test_no_lesson_is_wider_than_a_phone_or_breaks_a_formula(page):
    for skill in load_catalogue().skills:
        assert page.goto(f"/learn/{skill}").ok
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), skill
        assert page.evaluate(BROKEN) == [], skill


def test_each_formula_sheet_prints_whole_on_one_page(make_page):
    page = make_page(width=718)  # A4 less its margins
    page.emulate_media(media="print")
    for topic in load_catalogue().topics:
        page.goto(f"/formulas?topic={topic}")
        page.evaluate("document.fonts.ready")
        assert page.locator(".sheet > div").count() > 0, topic
        assert page.evaluate(OVERFLOWING) == [], topic
        assert len(PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages) == 1, topic
