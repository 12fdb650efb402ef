"""No figure of a table is out of sight at 360 px."""

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate

CUT_OFF = """[...document.querySelectorAll(".scroll")]
    .filter(box => box.scrollWidth > box.clientWidth + 1)
    .map(box => box.innerText)"""
LOAN = "/calculator/instalment?principal=40+lakh&rate=8.5&years=20&per_year=12"


def test_a_home_loan_fits_a_phone_and_keeps_every_column_on_a_laptop(page):
    page.goto(LOAN)
    assert page.evaluate(CUT_OFF) == []
    assert page.get_by_text("the interest plus the loan repaid").is_visible()
    page.set_viewport_size({"width": 1280, "height": 740})
    assert page.locator("#table th:visible").count() == 5
    assert not page.get_by_text("the interest plus the loan repaid").is_visible()


def test_the_tables_of_worked_solutions_fit(app, page):
    questions = [generate(each, level, 1) for each in load_catalogue().select() for level in (1, 3)]
    with app.test_request_context():
        show = app.jinja_env.get_template("macros/question.html").module.working_table
        cards = [f'<div class="card">{show(each.table)}</div>' for each in questions if each.table]
    page.goto("/learn")
    page.locator("main").evaluate("(main, html) => main.innerHTML = html", "".join(cards))
    assert page.locator(".ledger.folded").count() > 0
    assert page.evaluate(CUT_OFF) == []
