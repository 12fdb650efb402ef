"""Worksheets for a class, with a name on every set."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exports.worksheet import LONGEST, Layout
from quizapp.services.assignments import sheets
from quizapp.services.classes.records import SchoolClass, pupils_of
from quizapp.services.worksheets.order import MOST_SETS
from quizapp.services.worksheets.printing import start_waiting_jobs
from quizapp.services.worksheets.saved import open_worksheet, order_file
from quizapp.web.context import database, now, rng
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.form import WHOLE_FORM, Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.worksheet import CHOICES, DEFAULTS
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import teacher_required
from quizapp.web.viewer import own_catalogue
from quizapp.web.views.classes.teaching import taught_class
from quizapp.web.views.worksheets import logo_field

blueprint = Blueprint("class_sheets", __name__, url_prefix="/classes/<int:class_id>/sheets")
_CHOSEN = ("mix", "options", "space", "key")


@blueprint.route("/new", methods=["GET", "POST"])
@own_queue("class papers", methods=("POST",))
@teacher_required
def new(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    if "copy_of" in request.form:
        return _named_copies(group, whole_number(request.form["copy_of"]) or 0)
    defaults = {name: DEFAULTS[name] for name in (*_CHOSEN, "count", "two_sided", "two_columns", "logo")}
    form = WorkForm.with_skills(group, {**defaults, "kind": "named", "school": group.name})
    remedial = form.values["kind"] == "remedial"
    most = sheets.MOST_REMEDIAL if remedial else sheets.MOST_IN_A_SET
    if form.posted:
        scope, count = form.scope(required=not remedial), form.whole("count", 1, most)
        mix, options, space, key = (form.choice(name, CHOICES[name]) for name in _CHOSEN)
        if not form.errors:
            with form.refusals():
                catalogue, values = own_catalogue(), form.values
                # The pupil reads the title, so it does not say "remedial".
                title = values["title"].strip() or (
                    "Your practice sheet" if remedial else scope.title(catalogue)
                )
                layout = Layout(
                    title,
                    values["school"],
                    space=space,
                    key=key,
                    two_sided=bool(values["two_sided"]),
                    logo=logo_field.picture(values["logo"]),
                    columns=2 if values["two_columns"] else 1,
                )
                asked = sheets.SheetRequest(remedial, scope, count, layout, int(options), mix)
                batch = sheets.order_sheets(
                    database(), catalogue, group, asked, now(), rng(), request.remote_addr
                )
                return redirect(url_for(".show", class_id=class_id, batch=batch), 303)
    with database().read() as connection:
        size = len(pupils_of(connection, class_id))
    limits = {"count": most, "sets": MOST_SETS, **LONGEST}
    return form.page(
        "assignments/new_sheets.html",
        group=group,
        remedial=remedial,
        choices=CHOICES,
        size=size,
        most=limits,
        logo=logo_field.usual(),
    )


def _named_copies(group: SchoolClass, worksheet_id: int) -> ResponseReturnValue:
    """Asked for on a saved worksheet's page, so that is where a refusal is shown."""
    form = Form()
    with form.refusals():
        batch = sheets.order_named_copies(database(), group, worksheet_id, now(), request.remote_addr)
        return redirect(url_for(".show", class_id=group.id, batch=batch), 303)
    flash(form.errors[WHOLE_FORM], "bad")
    return redirect(url_for("worksheets.worksheet", worksheet_id=worksheet_id), 303)


@blueprint.get("/<int:batch>")
@teacher_required
def show(class_id: int, batch: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    parts = sheets.load_parts(database(), group, batch)
    part = _part_asked(parts)
    saved = open_worksheet(database(), group.teacher_id, part.worksheet_id)
    if saved.busy:
        start_waiting_jobs(database(), now())
    shown = {"batch": batch, "parts": parts, "part": part, "saved": saved}
    shown["owners"] = sheets.owners_of(database(), part)
    return render_template("assignments/sheets.html", group=group, catalogue=own_catalogue(), **shown)


@blueprint.post("/<int:batch>")
@teacher_required
def make_pdf(class_id: int, batch: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    part = _part_asked(sheets.load_parts(database(), group, batch))
    order_file(database(), group.teacher_id, part.worksheet_id, "pdf", now(), request.remote_addr)
    return redirect(url_for(".show", class_id=class_id, batch=batch, start=part.first_pupil), 303)


def _part_asked(parts: list[sheets.SheetPart]) -> sheets.SheetPart:
    start = whole_number(request.args.get("start"))
    return next((part for part in parts if part.first_pupil == start), parts[0])
