"""A class test after an outage: what happened, and what its teacher can do about it."""

from datetime import datetime

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exams.rules import MAX_EXTRA_MINUTES
from quizapp.services.assignments import class_tests
from quizapp.services.assignments.interruptions import interruptions
from quizapp.services.assignments.marks import mark_list, settled_test
from quizapp.services.classes.records import SchoolClass
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import teacher_required
from quizapp.web.views.classes.teaching import taught_class, ticked

blueprint = Blueprint(
    "interruptions", __name__, url_prefix="/classes/<int:class_id>/tests/<int:test_id>/interruptions"
)


@blueprint.get("")
@teacher_required
def show(class_id: int, test_id: int) -> ResponseReturnValue:
    return _page(taught_class(class_id), test_id, Form())


@blueprint.post("/time")
@teacher_required
def add_time(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"minutes": "", "added": ""})
    minutes, added = form.whole("minutes", 1, MAX_EXTRA_MINUTES), whole_number(form.values["added"]) or 0
    if not form.errors:
        with form.refusals():
            class_tests.add_time_after_outage(database(), group, test_id, minutes, added, now())
            flash("The time is added, and it is running now. Tell them to open the test again.", "good")
            return _to("class_test_results.pupils", class_id, test_id)
    return _page(group, test_id, form)


@blueprint.post("/late-answers")
@teacher_required
def accept_late(class_id: int, test_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"seen": ""})
    with form.refusals():
        if not (pupil_ids := ticked("pupil")):
            raise QuizError("Tick the students whose late answers should count.")
        seen = _moment(form.values["seen"])
        if class_tests.accept_late_answers(database(), group, test_id, pupil_ids, seen):
            flash("The late answers now count.", "good")
        return _to(".show", class_id, test_id)
    return _page(group, test_id, form)


@blueprint.post("/release")
@teacher_required
def release(class_id: int, test_id: int) -> ResponseReturnValue:
    test = class_tests.end_hold(database(), taught_class(class_id), test_id, now())
    if test.released:
        flash("The marks and solutions are out.", "good")
    elif test.joint_id:
        flash("Marks and solutions will come out once the test is over for every class.", "good")
    else:
        flash("Marks and solutions will come out once the test has closed and nobody is writing.", "good")
    return _to("class_test_results.pupils", class_id, test_id)


def _page(group: SchoolClass, test_id: int, form: Form) -> ResponseReturnValue:
    moment = now()
    test, _ = settled_test(database(), group, test_id, moment)
    with database().read() as connection:
        found = interruptions(connection, mark_list(connection, group, test_id, moment), moment)
    form.values = {"minutes": "5"} | form.values
    return form.page("assignments/test_interruptions.html", group=group, test=test, found=found, now=moment)


def _moment(text: str) -> datetime:
    try:
        if (moment := datetime.fromisoformat(text)).tzinfo:
            return moment
    except ValueError:
        pass
    raise QuizError("That form could not be read. Please tick the students again.")


def _to(endpoint: str, class_id: int, test_id: int) -> ResponseReturnValue:
    return redirect(url_for(endpoint, class_id=class_id, test_id=test_id), 303)
