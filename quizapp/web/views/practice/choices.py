"""Choosing what to practise, and how."""

from dataclasses import replace

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.catalogue import AUDIENCES
from quizapp.services.practice.focus import EVERY_TOPIC
from quizapp.services.practice.settings import CHALLENGES, PracticeSettings, save_settings
from quizapp.web.aim import current_goal, current_settings, skill_listing
from quizapp.web.context import database
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import ensure_learner
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("practice_choices", __name__, url_prefix="/practice")


@blueprint.app_template_global()
def usual_practice() -> str:
    """Where "Practise" leads: to a mix for the learner's exam or class, once they have picked one."""
    return url_for("practice.start", topic=EVERY_TOPIC if current_settings().audience else None)


@blueprint.get("/skills")
def skills() -> str:
    return render_template(
        "practice/skills.html", **skill_listing(current_catalogue(), current_settings().audience)
    )


@blueprint.get("/settings")
def settings() -> str:
    return render_template(
        "practice/settings.html",
        chosen=current_settings(),
        goal=current_goal(),
        audiences=AUDIENCES,
        challenges=CHALLENGES,
        back=_way_back(),
    )


@blueprint.post("/settings")
def save() -> ResponseReturnValue:
    form = request.form
    chosen = PracticeSettings(
        form.get("audience") or None, whole_number(form.get("challenge")) or 0, form.get("answers") == "typed"
    )
    save_settings(database(), ensure_learner().id, chosen)
    if _goal_says_otherwise(chosen):
        return redirect(url_for("goal.edit"), 303)
    flash("Saved. It applies from your next question.", "good")
    return redirect(_way_back(), 303)


@blueprint.post("/exam")
def choose_exam() -> ResponseReturnValue:
    chosen = replace(current_settings(), audience=request.form.get("audience") or None)
    save_settings(database(), ensure_learner().id, chosen)
    if _goal_says_otherwise(chosen):
        return redirect(url_for("goal.edit"), 303)
    return redirect(url_for("home.index", _anchor="topics"), 303)


def _goal_says_otherwise(chosen: PracticeSettings) -> bool:
    """As when the page was opened before the goal was set."""
    goal = current_goal()
    if goal is None or goal.audience == chosen.audience:
        return False
    flash(f"Your goal is still {goal.title}. To prepare for another exam, change your goal here.", "info")
    return True


def _way_back() -> str:
    round_id = whole_number(request.args.get("round"))
    return url_for("practice.resume", round_id=round_id) if round_id else url_for("home.index")
