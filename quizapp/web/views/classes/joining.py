"""Joining a class by its code, and leaving it."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.classes import joining
from quizapp.services.classes.membership import name_and_roll
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.identity import current_learner, ensure_learner, require_learner

blueprint = Blueprint("joining", __name__)


@blueprint.route("/join", methods=["GET", "POST"])
def join() -> ResponseReturnValue:
    """Opening the link joins nothing: the pupil first sees whose class it is, and what they will share."""
    code, learner, found = request.args.get("code", ""), current_learner(), None
    form = Form({"name": learner.display_name if learner and not learner.is_guest else "", "roll": ""})
    with form.refusals():
        if code or form.posted:
            found = joining.find_by_code(database(), code, request.remote_addr or "", now())
        if found and form.posted:
            name, roll = name_and_roll(form.text("name"), form.text("roll"))
            joining.join(database(), found, ensure_learner(has_class_code=True).id, name, roll, now())
            return _inside(found)
        places = joining.own_places(database(), learner.id) if found and learner else []
        if found and any(place.class_id == found.id for place in places):
            return _inside(found)
    return form.page("classes/join.html", found=found)


@blueprint.post("/classes/<int:class_id>/leave")
def leave(class_id: int) -> ResponseReturnValue:
    joining.leave(database(), class_id, require_learner().id, now())
    flash("You have left the class. Your practice is still yours.", "good")
    return redirect(url_for("classes.index"), 303)


def _inside(found: joining.OpenClass) -> ResponseReturnValue:
    flash(f"You are in {found.name}.", "good")
    return redirect(url_for("classes.index"), 303)
