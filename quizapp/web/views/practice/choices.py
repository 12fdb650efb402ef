"""Choosing what to practise, and how."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.catalogue import AUDIENCES
from quizapp.services.lessons import skills_by_topic
from quizapp.services.practice.settings import CHALLENGES, PracticeSettings, load_settings, save_settings
from quizapp.web.context import current_catalogue, database
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import current_learner, ensure_learner

blueprint = Blueprint("practice_choices", __name__, url_prefix="/practice")


@blueprint.get("/skills")
def skills() -> str:
    return render_template("practice/skills.html", topics=skills_by_topic(current_catalogue()))


@blueprint.get("/settings")
def settings() -> str:
    chosen = PracticeSettings()
    if learner := current_learner():
        with database().read() as connection:
            chosen = load_settings(connection, learner.id)
    return render_template(
        "practice/settings.html", chosen=chosen, audiences=AUDIENCES, challenges=CHALLENGES, back=_way_back()
    )


@blueprint.post("/settings")
def save() -> ResponseReturnValue:
    form = request.form
    chosen = PracticeSettings(
        form.get("audience") or None, whole_number(form.get("challenge")) or 0, form.get("answers") == "typed"
    )
    save_settings(database(), ensure_learner().id, chosen)
    flash("Saved. It applies from your next question.", "good")
    return redirect(_way_back(), 303)


def _way_back() -> str:
    round_id = whole_number(request.args.get("round"))
    return url_for("practice.resume", round_id=round_id) if round_id else url_for("home.index")
