"""Joining a class by its code, and leaving it."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.accounts.identity import start_guest
from quizapp.services.classes import joining
from quizapp.services.classes.membership import name_and_roll
from quizapp.web.context import database, network, now
from quizapp.web.forms.form import Form
from quizapp.web.identity import current_learner, ensure_learner, require_learner
from quizapp.web.waiting_guests import check_room, hand_over

blueprint = Blueprint("joining", __name__)


@blueprint.route("/join", methods=["GET", "POST"])
def join() -> ResponseReturnValue:
    """Opening the link joins nothing: the pupil first sees whose class it is, and what they will share."""
    code, learner, found = request.args.get("code", ""), current_learner(), None
    form = Form({"name": (learner and joining.known_as(database(), learner)) or "", "roll": ""})
    entry = None
    with form.refusals():
        if code or form.posted:
            found = joining.find_by_code(database(), code, request.remote_addr or "", now())
        entry = joining.own_entry(database(), found.id, learner.id) if found and learner else None
        if found and form.posted and entry and "name" not in form.sent:
            return _enter(found, entry.name, entry.roll)
        if found and form.posted:
            return _enter(found, *name_and_roll(form.text("name"), form.text("roll")))
    return form.page("classes/join.html", found=found, entry=entry)


@blueprint.post("/classes/<int:class_id>/leave")
def leave(class_id: int) -> ResponseReturnValue:
    joining.leave(database(), class_id, require_learner().id, now())
    flash("You have left the class. Your practice is still yours.", "good")
    return redirect(url_for("classes.index"), 303)


def _enter(found: joining.OpenClass, name: str, roll: str) -> ResponseReturnValue:
    learner = current_learner()
    if learner and joining.is_someone_else(database(), learner, name):
        check_room()
        newcomer = start_guest(database(), now(), network(), has_class_code=True)
        joining.join(database(), found, newcomer.learner.id, name, roll, now())
        if hand_over(newcomer):
            flash(
                f"The work of {joining.known_as(database(), learner)} is kept apart on this device.", "info"
            )
    else:
        joining.join(database(), found, ensure_learner(has_class_code=True).id, name, roll, now())
    entry = joining.own_entry(database(), found.id, require_learner().id)
    if entry and entry.name != name:
        flash(f"You are in {found.name} as {entry.name}. Only your teacher can change that.", "info")
    else:
        flash(f"You are in {found.name}.", "good")
    return redirect(url_for("classes.index"), 303)
