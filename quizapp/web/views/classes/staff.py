"""The teachers of a class."""

from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.classes import staff
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.jobs import every
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("class_staff", __name__, url_prefix="/classes/<int:class_id>/teachers")
every(blueprint, 3600, staff.end_old_loans)


@blueprint.get("")
@teacher_required
def index(class_id: int, form: Form | None = None) -> ResponseReturnValue:
    group = taught_class(class_id)
    return (form or Form({"teacher": ""})).page(
        "classes/teachers.html", group=group, staff=staff.staff_of(database(), group), me=require_learner()
    )


@blueprint.post("")
@teacher_required
def add(class_id: int) -> ResponseReturnValue:
    form = Form({"teacher": ""})
    with form.refusals("teacher"):
        chosen = whole_number(form.values["teacher"]) or 0
        teacher = staff.add_teacher(database(), class_id, require_learner().id, chosen, now())
        return _done(class_id, f"{teacher.display_name} teaches this class now.")
    return index(class_id, form)


@blueprint.post("/<int:teacher_id>/remove")
@teacher_required
def remove(class_id: int, teacher_id: int) -> ResponseReturnValue:
    form, me = Form({"teacher": ""}), require_learner()
    with form.refusals():
        teacher = staff.remove_teacher(database(), class_id, me.id, teacher_id, now())
        if teacher.id != me.id:
            return _done(class_id, f"{teacher.display_name} no longer teaches this class.")
        flash("You no longer teach that class.", "good")
        return redirect(url_for("classes.index"), 303)
    return index(class_id, form)


@blueprint.post("/<int:teacher_id>/hand-over")
@teacher_required
def hand_over(class_id: int, teacher_id: int) -> ResponseReturnValue:
    form = Form({"teacher": ""})
    with form.refusals():
        teacher = staff.hand_over_class(database(), class_id, require_learner().id, teacher_id, now())
        return _done(class_id, f"{teacher.display_name} is the owner of this class now.")
    return index(class_id, form)


def _done(class_id: int, message: str) -> ResponseReturnValue:
    flash(message, "good")
    return redirect(url_for(".index", class_id=class_id), 303)
