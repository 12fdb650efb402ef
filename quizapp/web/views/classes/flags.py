"""Flagging a question, and a teacher's list of flags."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.classes import flags
from quizapp.services.classes.joining import own_places
from quizapp.web.context import database, network, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number
from quizapp.web.identity import require_learner, teacher_required
from quizapp.web.views.account.entering import next_path
from quizapp.web.views.classes.teaching import taught_class

blueprint = Blueprint("flags", __name__)


@blueprint.route("/progress/history/<int:attempt_id>/flag", methods=["GET", "POST"])
def attempt(attempt_id: int) -> ResponseReturnValue:
    served = flags.served_in_history(database(), require_learner().id, attempt_id)
    return _form(served, next_path() or url_for("progress.attempt", attempt_id=attempt_id))


@blueprint.route("/sittings/<int:sitting_id>/result/<int:position>/flag", methods=["GET", "POST"])
def in_result(sitting_id: int, position: int) -> ResponseReturnValue:
    served = flags.served_in_sitting(database(), require_learner().id, sitting_id, position)
    return _form(served, url_for("results.show", sitting_id=sitting_id), f"#q{position}")


@blueprint.get("/classes/<int:class_id>/flags")
@teacher_required
def of_class(class_id: int) -> str:
    group, settled, page = taught_class(class_id), "settled" in request.args, page_number()
    found = flags.class_flags(database(), class_id, group.teacher_id, settled, page)
    return render_template(
        "classes/flags.html",
        group=group,
        flags=found[: flags.PAGE_LENGTH],
        tests=flags.tests_flagged(database(), class_id, found),
        settled=settled,
        page_number=page,
        more=len(found) > flags.PAGE_LENGTH,
    )


@blueprint.post("/classes/<int:class_id>/flags/<int:flag_id>")
@teacher_required
def settle(class_id: int, flag_id: int) -> ResponseReturnValue:
    undo = "undo" in request.form
    flags.settle(database(), class_id, require_learner().id, flag_id, None if undo else now())
    flash("The flag is open again." if undo else "The flag is marked as checked.", "good")
    return redirect(url_for(".of_class", class_id=class_id), 303)


def _form(served: flags.Served, back: str, anchor: str = "") -> ResponseReturnValue:
    in_a_class = bool(own_places(database(), served.learner_id))
    reader, flag = (
        "Your teacher" if in_a_class else "Whoever runs this site",
        flags.flag_on(database(), served),
    )
    form = Form({"note": flag.note if flag else ""})
    if form.posted:
        with form.refusals():
            flags.flag_question(database(), served, form.text("note"), now(), network())
            flash(f"The question is flagged. {reader} can now see it.", "good")
            return redirect(back, 303)
    shown = {"served": served, "flag": flag, "reader": reader, "longest_note": flags.LONGEST_NOTE}
    return form.page("classes/flag.html", back=back + anchor, **shown)
