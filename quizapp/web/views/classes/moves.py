"""Moving students to another class."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.classes import moving, slips
from quizapp.services.classes.records import classes_in_sight
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.classes.teaching import taught_class, ticked

blueprint = Blueprint("class_moves", __name__, url_prefix="/classes/<int:class_id>")


@blueprint.route("/move", methods=["GET", "POST"])
@own_queue("class lists")
@teacher_required
def move(class_id: int) -> ResponseReturnValue:
    group, form = taught_class(class_id), Form({"to": request.args.get("to", "")})
    chosen = ticked("pupil") if form.posted else {whole_number(request.args.get("pupil")) or 0}
    renumber = "renumber" in form.sent or not form.posted
    targets = {
        str(each.id): each.name
        for each, _ in classes_in_sight(database(), require_learner())
        if each.id != class_id and not each.archived_at
    }
    if form.posted and form.values["to"] not in targets:
        form.errors["to"] = "Choose a class."
    if form.posted and not chosen:
        form.errors["form"] = "Tick the students who are moving."
    if form.posted and not form.errors:
        with form.refusals():
            to = int(form.values["to"])
            _tell(moving.move_pupils(database(), class_id, to, group.teacher_id, chosen, now(), renumber))
            return redirect(url_for("class_pupils.index", class_id=class_id), 303)
    pupils = slips.register(database(), class_id, group.teacher_id).present
    if request.args.get("tick") == "all" and not form.posted:
        chosen = {each.id for each in pupils}
    return form.page(
        "classes/move.html", group=group, pupils=pupils, chosen=chosen, targets=targets, renumber=renumber
    )


def _tell(moved: moving.PupilsMoved) -> None:
    flash(f"Moved to {moved.target.name}: {moving.names_of(moved.pupils)}.", "good")
    if moved.renumbered:
        names = moving.names_of(moved.renumbered, rolls=True)
        flash(f"These students have another roll number in {moved.target.name}: {names}.", "info")
    if moved.without_roll:
        flash(
            f"These students need a new roll number in {moved.target.name}, because someone there has "
            f"theirs: {moving.names_of(moved.without_roll)}.",
            "warn",
        )
