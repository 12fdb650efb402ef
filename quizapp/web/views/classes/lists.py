"""Uploading or pasting a class list, previewing it, and importing it."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.rosters.roster import MAX_BYTES, RosterError, column_letter
from quizapp.services.classes import importing
from quizapp.services.classes.membership import MOST_PUPILS
from quizapp.services.classes.records import SchoolClass
from quizapp.services.classes.slips import slips_of
from quizapp.web.context import database, now
from quizapp.web.forms.class_list import ListPreview, read_form
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.classes.teaching import batch_of_form, taught_class, ticked

blueprint = Blueprint("class_lists", __name__, url_prefix="/classes/<int:class_id>/import")
blueprint.add_app_template_filter(column_letter)

# The largest list with its form, as a file and then in base64.
_UPLOAD_LIMIT, _CARRIED_LIMIT = 5 * 2**20, 7 * 2**20


@blueprint.route("", methods=["GET", "POST"])
@own_queue("class lists")
@body_limit(_UPLOAD_LIMIT)
@teacher_required
def choose(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    return _step(group) if request.method == "POST" else _first_page(group)


@blueprint.post("/check")
@own_queue("class lists")
@body_limit(_CARRIED_LIMIT)
@teacher_required
def check(class_id: int) -> ResponseReturnValue:
    return _step(taught_class(class_id))


def _step(group: SchoolClass) -> ResponseReturnValue:
    try:
        reading = read_form()
    except RosterError as error:
        return _first_page(group, str(error)), 400
    problem, matches = reading.problem, []
    try:
        if reading.roster and "confirm" in request.form and request.form.get("seen") == reading.digest:
            return _import(group, reading)
        if reading.roster:
            matches = importing.preview(database(), group.id, group.teacher_id, reading.roster.pupils)
    except QuizError as error:
        problem = str(error)
    page = render_template(
        "classes/preview.html", group=group, reading=reading, matches=matches, problem=problem
    )
    return page, 400 if problem else 200


def _import(group: SchoolClass, reading: ListPreview) -> ResponseReturnValue:
    assert reading.roster
    batch, teacher, listed = batch_of_form(reading.digest), require_learner(), reading.roster.pupils
    added = importing.import_pupils(database(), group.id, teacher, listed, ticked("different"), batch, now())
    if added:
        flash(f"{added} {'pupil is' if added == 1 else 'pupils are'} added.", "good")
    # After a double tap the first request has added them, and it is this reply that the teacher sees.
    if added or slips_of(database(), group.id, teacher.id, batch, now()):
        return redirect(url_for("class_pupils.print_slips", class_id=group.id, batch=batch.token), 303)
    flash("Nobody was added: each row was either in the class already or left unticked.", "info")
    return redirect(url_for("class_pupils.index", class_id=group.id), 303)


def _first_page(group: SchoolClass, problem: str | None = None) -> str:
    return render_template(
        "classes/import.html", group=group, problem=problem, most_bytes=MAX_BYTES, most_pupils=MOST_PUPILS
    )
