"""The list of classes, and a class's settings."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.rosters.roster import MAX_ROLL
from quizapp.services.accounts.profile import LONGEST_NAME
from quizapp.services.classes import codes, keeping
from quizapp.services.classes.joining import own_places
from quizapp.services.classes.records import SchoolClass, classes_taught
from quizapp.services.common.tokens import new_token
from quizapp.web.context import database, now, shareable_url
from quizapp.web.forms.form import Form
from quizapp.web.identity import current_learner, require_learner, teacher_required
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("classes", __name__, url_prefix="/classes")
blueprint.add_app_template_filter(codes.spaced, "class_code")
blueprint.add_app_template_global(shareable_url)
blueprint.add_app_template_global(new_token, "new_nonce")
blueprint.record_once(
    lambda state: state.app.jinja_env.globals.update(longest_name=LONGEST_NAME, longest_roll=MAX_ROLL)
)


@blueprint.app_template_filter()
def qr_picture(address: str) -> str:
    import segno

    return segno.make_qr(address, error="m").svg_data_uri(light="#fff", border=3, omitsize=True)


@blueprint.app_template_global()
def classes_in_hand() -> list[SchoolClass] | None:
    """For the home page. None, at no cost, for anyone who is not a teacher."""
    learner = current_learner()
    if not (learner and learner.is_teacher):
        return None
    return [group for group, _ in classes_taught(database(), learner.id) if not group.archived_at]


@blueprint.get("")
def index(form: Form | None = None) -> ResponseReturnValue:
    learner = current_learner()
    return (form or Form({"name": ""})).page(
        "classes/index.html",
        learner=learner,
        taught=classes_taught(database(), learner.id) if learner and learner.is_teacher else [],
        places=own_places(database(), learner.id) if learner else [],
    )


@blueprint.post("")
@teacher_required
def create() -> ResponseReturnValue:
    form = Form({"name": ""})
    with form.refusals():
        group = keeping.create_class(database(), require_learner().id, form.values["name"], now())
        return redirect(url_for("class_pupils.index", class_id=group.id), 303)
    return index(form)


@blueprint.route("/<int:class_id>/settings", methods=["GET", "POST"])
@teacher_required
def settings(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    form = Form({"name": group.name})
    if form.posted:
        with form.refusals():
            keeping.rename_class(database(), class_id, group.teacher_id, form.text("name"))
            return _saved(class_id, "The name is changed.")
    return form.page("classes/settings.html", group=group)


@blueprint.get("/<int:class_id>/code")
@teacher_required
def show_code(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    if not group.code or group.archived_at:
        return redirect(url_for(".settings", class_id=class_id), 303)
    return render_template("classes/code.html", group=group)


@blueprint.post("/<int:class_id>/code")
@teacher_required
def change_code(class_id: int) -> ResponseReturnValue:
    if "close" in request.form:
        keeping.close_joining(database(), class_id, require_learner().id)
        return _saved(class_id, "Nobody else can join now.")
    keeping.change_code(database(), class_id, require_learner().id)
    return _saved(class_id, "The class has a new code. Older codes no longer work.")


@blueprint.post("/<int:class_id>/archive")
@teacher_required
def archive(class_id: int) -> ResponseReturnValue:
    undo = "undo" in request.form
    keeping.archive_class(database(), class_id, require_learner().id, None if undo else now())
    return _saved(class_id, "The class is back in use." if undo else "The class is archived.")


@blueprint.post("/<int:class_id>/delete")
@teacher_required
def delete(class_id: int) -> ResponseReturnValue:
    group = taught_class(class_id)
    if group.is_own and "sure" not in request.form:
        flash("Nothing was deleted. Tick the box to say that you are sure.", "warn")
        return redirect(url_for(".settings", class_id=class_id), 303)
    keeping.delete_class(database(), class_id, group.teacher_id)
    flash(f"{group.name} is deleted. Its students keep their accounts and their practice.", "good")
    return redirect(url_for(".index"), 303)


def _saved(class_id: int, message: str) -> ResponseReturnValue:
    flash(message, "good")
    return redirect(url_for(".settings", class_id=class_id), 303)
