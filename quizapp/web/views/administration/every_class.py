"""An administrator's look at classes that they do not teach, and telling the pupils about it."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.administration import directory, record
from quizapp.services.classes import oversight
from quizapp.services.classes.records import ONLY_LOOKING, own_class
from quizapp.services.common.errors import Forbidden
from quizapp.web.context import database, now
from quizapp.web.identity import administrator_required, current_learner, require_learner

blueprint = Blueprint("every_class", __name__)
# By blueprint: what they may change in any class, and what they do there as one of its pupils.
_NOT_ONLY_LOOKING = ("class_staff", "class_moves", "joining")


@blueprint.before_app_request
def watch_administrators() -> None:
    """Here, to cover every page of a class or its worksheets: a look is recorded, and a change refused."""
    named = request.view_args or {}
    learner = current_learner() if named.keys() & {"class_id", "worksheet_id"} else None
    if learner is None or not learner.is_administrator:
        return
    class_id = (
        named["class_id"]
        if "class_id" in named
        else oversight.class_of_worksheet(database(), named["worksheet_id"])
    )
    if class_id is None:
        return
    group = own_class(database(), class_id, learner.id)
    if group.only_looking and request.method != "POST":
        record.note_look(database(), learner.id, class_id, now())
    elif group.only_looking and request.blueprint not in _NOT_ONLY_LOOKING:
        raise Forbidden(ONLY_LOOKING)


@blueprint.app_template_global()
def site_has_administrator() -> bool:
    return oversight.site_has_administrator(database())


@blueprint.app_template_global()
def must_be_told_of_administrators() -> bool:
    learner = current_learner()
    return learner is not None and oversight.must_be_told(database(), learner.id)


@blueprint.get("/admin/classes")
@administrator_required
def index() -> str:
    found = directory.every_class(database(), require_learner())
    return render_template("administration/classes.html", found=found)


@blueprint.post("/classes/who-sees")
def acknowledge() -> ResponseReturnValue:
    oversight.acknowledge(database(), require_learner().id)
    return redirect(url_for("home.index"), 303)
