"""Printing a class test for those who take it on paper.

The form records who gets a copy. The address that it leads to has the students and the choices, as do the
addresses of the files, so a reload or a second download gives the same.
"""

from dataclasses import replace
from typing import Any

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exports.formats import FORMATS
from quizapp.exports.names import printable_names
from quizapp.exports.worksheet import KEYS, LONGEST, SPACES, Layout, WorksheetError
from quizapp.services.assignments import printed_tests
from quizapp.services.assignments.marks import settled_test
from quizapp.services.assignments.paper_marks import GridRow, load_grid
from quizapp.services.assignments.printed_tests import PrintRun
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.timed.setup import solutions_given
from quizapp.services.worksheets.at_once import print_copies
from quizapp.web.context import database, now
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.downloads import attachment
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.classes.teaching import taught_class
from quizapp.web.views.worksheets import logo_field
from quizapp.web.views.worksheets.school_field import usual_school

blueprint = Blueprint(
    "printed_tests", __name__, url_prefix="/classes/<int:class_id>/tests/<int:test_id>/print"
)
_CHOICES = {
    "columns": {"1": "One column", "2": "Two columns, to save paper"},
    "space": SPACES,
    "answers": {name: KEYS[name] for name in ("answers", "solutions")},
}


@blueprint.route("", methods=["GET", "POST"])
@teacher_required
def choose(class_id: int, test_id: int) -> ResponseReturnValue:
    group, moment = taught_class(class_id), now()
    test, _ = settled_test(database(), group, test_id, moment)
    form = _form(group)
    chosen = _chosen(form)
    if form.posted:
        with form.refusals():
            _look(form)
            if not form.errors:
                printed_tests.issue_copies(database(), group, test_id, chosen)
                return redirect(_address(".choose", group, test_id, form), 303)
    with database().read() as connection:
        grid, taken = load_grid(connection, group, test_id), solutions_given(connection, test)
    rows, most = printed_tests.can_have_a_copy(grid), printed_tests.most_copies(test)
    groups = {
        "new": [row.pupil.id for row in rows if not (row.printed or (row.seat and row.seat.started_at))],
        "again": [row.pupil.id for row in rows if row.printed],
    }
    ready = [] if form.posted else [row for row in rows if row.printed and row.pupil.id in chosen]
    return form.page(
        "assignments/test_print.html",
        group=group,
        test=test,
        now=moment,
        rows=rows,
        groups=groups,
        ticked=chosen or groups.get(form.text("tick"), [])[:most],
        taken=taken,
        ready=ready,
        misprinted=_misprinted(ready),
        holders=[row for row in grid.rows if row.printed],
        has_logo=bool(logo_field.usual()),
        choices=_CHOICES,
        most={"copies": most, **LONGEST},
        file_address=lambda name, key: _address(".download", group, test_id, form, format_name=name, key=key),
    )


@blueprint.get("/<format_name>", defaults={"key": False})
@blueprint.get("/<format_name>/key", defaults={"key": True})
@own_queue("printed tests")
@teacher_required
def download(class_id: int, test_id: int, format_name: str, key: bool) -> ResponseReturnValue:
    group, kind = taught_class(class_id), FORMATS.get(format_name)
    if kind is None or not kind.printed:
        raise NotFound("A test is printed as PDF or Word.")
    form, teacher_id = _form(group), require_learner().id
    try:
        logo = None if form.values["no_logo"] else logo_field.picture(logo_field.usual())
        run = PrintRun(replace(_look(form), logo=logo), None if key else _chosen(form))
        copies = printed_tests.copies_of(database(), group, test_id, run, teacher_id, now())
        content = print_copies(copies, format_name, key)
    except NotFound:
        raise
    except QuizError as error:
        flash(str(error), "bad")
        return redirect(_address(".choose", group, test_id, form))
    return attachment(content, kind.media_type, copies.layout.title, "-key" * key + kind.suffix, "test")


def _form(group: SchoolClass) -> WorkForm:
    firsts = {name: next(iter(choices)) for name, choices in _CHOICES.items()}
    return WorkForm({"school": usual_school() or group.name, "two_sided": "", "no_logo": "", **firsts})


def _chosen(form: WorkForm) -> set[int]:
    return {number for text in form.sent.getlist("pupil") if (number := whole_number(text)) is not None}


def _look(form: WorkForm) -> Layout:
    columns, space, key = (form.choice(name, choices) for name, choices in _CHOICES.items())
    school, two_sided = form.values["school"], bool(form.values["two_sided"])
    try:
        return Layout(school=school, space=space, key=key, two_sided=two_sided, columns=int(columns))
    except WorksheetError as error:
        raise FieldError("school", str(error)) from None


def _address(endpoint: str, group: SchoolClass, test_id: int, form: WorkForm, **more: object) -> str:
    sent: dict[str, Any] = {**form.values, "pupil": sorted(_chosen(form)), **more}
    return url_for(endpoint, class_id=group.id, test_id=test_id, **sent)


def _misprinted(rows: list[GridRow]) -> list[tuple[GridRow, str]]:
    """Those whose names have something that the PDF's fonts lack, with what is printed instead."""
    kept = printable_names(row.pupil.name for row in rows)
    return [(row, kept[row.pupil.name]) for row in rows if kept[row.pupil.name] != row.pupil.name]
