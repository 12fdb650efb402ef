"""The pupils of a class: the register, one pupil's page, and sign-in slips."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.attempt_log.history import history, notebook
from quizapp.services.classes import membership, moving, slips
from quizapp.services.classes.records import classes_in_sight
from quizapp.services.classes.report import pupil_standing
from quizapp.services.classes.standing import BANDS
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.classes.teaching import batch_named, batch_of_form, taught_class, ticked

blueprint = Blueprint("class_pupils", __name__, url_prefix="/classes/<int:class_id>")


@blueprint.get("/pupils")
@teacher_required
def index(class_id: int) -> str:
    group = taught_class(class_id)
    register = slips.register(database(), class_id, group.teacher_id)
    moved_on = moving.moved_on(database(), class_id) if register.former else set()
    in_sight = {each.id for each, _ in classes_in_sight(database(), require_learner())} if moved_on else set()
    return render_template(
        "classes/pupils.html", group=group, register=register, moved_on=moved_on, in_sight=in_sight
    )


@blueprint.get("/pupils/<int:pupil_id>")
@teacher_required
def pupil(class_id: int, pupil_id: int) -> ResponseReturnValue:
    return _pupil_page(class_id, pupil_id)


def _pupil_page(class_id: int, pupil_id: int, form: Form | None = None) -> ResponseReturnValue:
    group = taught_class(class_id)
    standing = pupil_standing(database(), current_catalogue(), class_id, require_learner(), pupil_id, now())
    before, after = (whole_number(request.args.get(name)) for name in ("before", "after"))
    form = form or Form({"name": standing.pupil.name, "roll": standing.pupil.roll})
    return form.page(
        "classes/pupil.html",
        group=group,
        pupil=standing.pupil,
        standing=standing,
        skills=current_catalogue().skills,
        bands=BANDS,
        mistakes=notebook(database(), pupil_id, now()),
        wrong=history(database(), pupil_id, older_than=before, newer_than=after, wrong_only=True),
        can_reset=pupil_id in slips.register(database(), class_id, group.teacher_id).issued,
    )


@blueprint.post("/pupils/<int:pupil_id>")
@teacher_required
def correct(class_id: int, pupil_id: int) -> ResponseReturnValue:
    form = Form({"name": "", "roll": ""})
    with form.refusals():
        name, roll = form.values["name"], form.values["roll"]
        membership.correct_pupil(database(), class_id, require_learner().id, pupil_id, name, roll)
        flash("The name and roll number are saved.", "good")
        return redirect(url_for(".pupil", class_id=class_id, pupil_id=pupil_id), 303)
    return _pupil_page(class_id, pupil_id, form)


@blueprint.post("/pupils/<int:pupil_id>/remove")
@teacher_required
def remove(class_id: int, pupil_id: int) -> ResponseReturnValue:
    name = membership.remove_pupil(database(), class_id, require_learner().id, pupil_id, now())
    flash(f"{name} is out of the class, and keeps their practice. You can put them back below.", "good")
    return redirect(url_for(".index", class_id=class_id), 303)


@blueprint.post("/pupils/<int:pupil_id>/put-back")
@teacher_required
def put_back(class_id: int, pupil_id: int) -> ResponseReturnValue:
    back = membership.put_back(database(), class_id, require_learner().id, pupil_id, now())
    flash(f"{back.name} is back in the class{'' if back.roll else ', with no roll number'}.", "good")
    return redirect(url_for(".index", class_id=class_id), 303)


@blueprint.route("/slips", methods=["GET", "POST"])
@own_queue("class lists")
@teacher_required
def new_slips(class_id: int) -> ResponseReturnValue:
    group, chosen = taught_class(class_id), ticked("pupil")
    if not chosen:
        register, refused = slips.register(database(), class_id, group.teacher_id), request.method == "POST"
        page = render_template("classes/new_slips.html", group=group, register=register, refused=refused)
        return page, 400 if refused else 200
    batch = batch_of_form(sorted(chosen))
    slips.reissue(database(), class_id, group.teacher_id, chosen, batch, now())
    return redirect(url_for(".print_slips", class_id=class_id, batch=batch.token), 303)


@blueprint.get("/slips/print")
@own_queue("class lists")
@teacher_required
def print_slips(class_id: int) -> str:
    group, batch = taught_class(class_id), batch_named(request.args.get("batch", ""))
    found = slips.slips_of(database(), class_id, group.teacher_id, batch, now())
    return render_template("classes/slips.html", group=group, slips=found)
