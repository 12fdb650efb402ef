"""Uploading or pasting a class list, previewing it, and importing it."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.rosters.roster import MAX_BYTES, column_letter
from quizapp.services.classes import importing
from quizapp.services.classes.membership import MOST_PUPILS
from quizapp.services.classes.records import SchoolClass
from quizapp.services.classes.slips import slips_of
from quizapp.web.context import database, now
from quizapp.web.forms.class_list import ListPreview, read_list
from quizapp.web.forms.form import WHOLE_FORM, Form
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
    group, form = taught_class(class_id), Form({"pasted": ""})
    return _step(group, form) if form.posted else _first_page(group, form)


@blueprint.post("/check")
@own_queue("class lists")
@body_limit(_CARRIED_LIMIT)
@teacher_required
def check(class_id: int) -> ResponseReturnValue:
    return _step(taught_class(class_id), Form({"pasted": ""}))


def _step(group: SchoolClass, form: Form) -> ResponseReturnValue:
    with form.refusals():
        reading = read_list()
    if form.errors:
        return _first_page(group, form)
    if reading.problem:
        form.errors[WHOLE_FORM] = reading.problem
    matches = []
    with form.refusals():
        if reading.roster and "confirm" in form.sent and form.text("seen") == reading.digest:
            return _import(group, reading)
        if reading.roster:
            matches = importing.preview(database(), group.id, group.teacher_id, reading.roster.pupils)
    return form.page("classes/preview.html", group=group, reading=reading, matches=matches)


def _import(group: SchoolClass, reading: ListPreview) -> ResponseReturnValue:
    assert reading.roster
    batch, teacher, listed = batch_of_form(reading.digest), require_learner(), reading.roster.pupils
    added = importing.import_pupils(database(), group.id, teacher, listed, ticked("different"), batch, now())
    if added:
        flash(f"{added} {'student is' if added == 1 else 'students are'} added.", "good")
    # After a double tap the first request has added them, and it is this reply that the teacher sees.
    if added or slips_of(database(), group.id, teacher.id, batch, now()):
        return redirect(url_for("class_pupils.print_slips", class_id=group.id, batch=batch.token), 303)
    flash("Nobody was added: each row was either in the class already or left unticked.", "info")
    return redirect(url_for("class_pupils.index", class_id=group.id), 303)


def _first_page(group: SchoolClass, form: Form) -> ResponseReturnValue:
    return form.page("classes/import.html", group=group, most_bytes=MAX_BYTES, most_pupils=MOST_PUPILS)
