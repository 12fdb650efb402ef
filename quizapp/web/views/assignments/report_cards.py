"""Report cards: choosing the tests and the students, and the pages to print."""

from datetime import date, timedelta
from fractions import Fraction
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.maths.rounding import round_half_up
from quizapp.services.accounts.site_settings import USUAL_NAME
from quizapp.services.assignments.report_cards import report_cards
from quizapp.services.assignments.term_marks import TermTest, term_tests
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.web.context import database, now, site
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.this_site import site_settings
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("report_cards", __name__, url_prefix="/classes/<int:class_id>/report-cards")
CARDS_AT_ONCE = 200
MOST_TESTS = 100
MOST_LISTED = 30  # on a card, which must fit on one page
LONGEST_HEADING = 60
_USUAL_TERM = timedelta(days=183)


@blueprint.app_template_filter()
def per_cent(share: Fraction | None) -> str:
    return "–" if share is None else f"{round_half_up(100 * share, 0)}%".replace("-", "−")


@blueprint.app_template_filter()
def held_on(test: TermTest) -> date:
    return test.held_at.astimezone(require_learner().zone).date()


@blueprint.get("")
@teacher_required
def choose(class_id: int) -> ResponseReturnValue:
    return _choice_page(*_offered(class_id))


@blueprint.get("/print")
@own_queue("class papers")
@teacher_required
def cards(class_id: int) -> ResponseReturnValue:
    group, form, tests, pupils = _offered(class_id)
    chosen = _tests_chosen(form, tests)
    wanted = [pupil for pupil in pupils if form.values["pupil"] in ("", str(pupil.id))]
    if not wanted:
        form.errors["pupil"] = "Choose a student who is in this class."
    if len(heading := " ".join(form.values["heading"].split())) > LONGEST_HEADING:
        form.errors["heading"] = f"Give a heading of at most {LONGEST_HEADING} characters."
    if form.errors:
        return _choice_page(group, form, tests, pupils)
    pages = -(-len(wanted) // CARDS_AT_ONCE)
    page = min(page_number(), pages)
    with database().read() as connection:
        found = report_cards(
            connection, site().catalogue, chosen, wanted[(page - 1) * CARDS_AT_ONCE : page * CARDS_AT_ONCE]
        )
    asked: dict[str, Any] = {
        **form.values,
        "test": [test.id for test in chosen] if "test" in form.sent else [],
    }

    def link(endpoint: str, page: int | None = None) -> str:
        return url_for(endpoint, class_id=class_id, page=page, **asked)

    return render_template(
        "assignments/report_cards.html",
        group=group,
        cards=found,
        heading=heading,
        most_listed=MOST_LISTED,
        page=page,
        pages=pages,
        link=link,
    )


def _offered(class_id: int) -> tuple[SchoolClass, Form, list[TermTest], list[Pupil]]:
    group = taught_class(class_id)
    with database().read() as connection:
        tests, pupils = term_tests(connection, group), pupils_of(connection, class_id)
    last = held_on(tests[-1]) if tests else now().date()
    own = [test for test in tests if test.earlier_class is None]
    room_for = own[-MOST_TESTS:] if own[MOST_TESTS:] else tests
    term = [day for test in room_for if (day := held_on(test)) > last - _USUAL_TERM]
    own_name = "" if (name := site_settings().name) == USUAL_NAME else name[:LONGEST_HEADING]
    usual = {"from": str(min(term, default=last)), "to": str(last), "pupil": "", "heading": own_name}
    return group, Form(usual, request.args), tests, pupils


def _tests_chosen(form: Form, tests: list[TermTest]) -> list[TermTest]:
    """Ticks take the place of the dates."""
    if ticked := form.sent.getlist("test"):
        chosen, field = [test for test in tests if str(test.id) in ticked], "test"
    else:
        first, last = _day(form, "from", date.min), _day(form, "to", date.max)
        chosen, field = [test for test in tests if first <= held_on(test) <= last], "to"
    if not chosen:
        fault = (
            "The tests that you ticked are gone."
            if ticked
            else "No test with a result closed between these dates."
        )
        form.errors.setdefault(field, fault)
    elif (own := sum(test.earlier_class is None for test in chosen)) > MOST_TESTS:
        form.errors[field] = f"That is {own} tests. Choose at most {MOST_TESTS}."
    return chosen


def _day(form: Form, name: str, if_empty: date) -> date:
    try:
        return date.fromisoformat(text) if (text := form.values[name].strip()) else if_empty
    except ValueError:
        form.errors[name] = "Give a date, or leave it empty."
        return if_empty


def _choice_page(
    group: SchoolClass, form: Form, tests: list[TermTest], pupils: list[Pupil]
) -> ResponseReturnValue:
    return form.page(
        "assignments/choose_report_cards.html",
        group=group,
        tests=tests,
        pupils=pupils,
        longest=LONGEST_HEADING,
    )
