"""Setting a goal, and the page that says where the learner stands for it."""

from datetime import date
from zoneinfo import ZoneInfo

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.patterns import offered_patterns
from quizapp.questions.catalogue import AUDIENCES
from quizapp.services.accounts.identity import DEFAULT_TIME_ZONE
from quizapp.services.common.errors import FieldError
from quizapp.services.goals import setting
from quizapp.services.goals.exam import CLASSES
from quizapp.services.goals.standing import findings
from quizapp.services.goals.today import goal_day
from quizapp.web.aim import current_goal, current_settings
from quizapp.web.context import database, now, site
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import current_learner, ensure_learner, require_learner

blueprint = Blueprint("goal", __name__, url_prefix="/goal")
_USUAL_MINUTES = 30


@blueprint.get("")
def show() -> ResponseReturnValue:
    learner, catalogue = current_learner(), site().catalogue
    day = learner and goal_day(database(), catalogue, learner, now())
    if not day:
        return redirect(url_for(".edit"), 303)
    return render_template(
        "goal/show.html", day=day, catalogue=catalogue, topics=findings(catalogue, day.exam, [])
    )


@blueprint.route("/edit", methods=["GET", "POST"])
def edit() -> ResponseReturnValue:
    learner, goal, aim = current_learner(), current_goal(), current_settings().audience or ""
    today = now().astimezone(learner.zone if learner else ZoneInfo(DEFAULT_TIME_ZONE)).date()
    form = Form(
        {
            "exam": goal.exam_id if goal else aim if aim in CLASSES else "",
            "date": str(goal.exam_date) if goal and goal.exam_date and goal.exam_date >= today else "",
            "minutes": str(goal.minutes if goal else _USUAL_MINUTES),
        }
    )
    if form.posted:
        with form.refusals():
            exam_date, minutes = _read_date(form.values["date"]), whole_number(form.values["minutes"]) or 0
            setting.set_goal(
                database(), site().catalogue, ensure_learner(), form.values["exam"], exam_date, minutes, now()
            )
            return redirect(url_for("home.index"), 303)
    return form.page(
        "goal/edit.html",
        goal=goal,
        audiences=AUDIENCES,
        classes=CLASSES,
        patterns=sorted(offered_patterns(site().catalogue), key=lambda each: -len(each.sections)),
        daily_minutes=setting.DAILY_MINUTES,
        earliest=today,
        latest=today + setting.FURTHEST_DATE,
    )


@blueprint.post("/drop")
def drop() -> ResponseReturnValue:
    setting.drop_goal(database(), require_learner().id)
    flash("Your goal is removed. All your answers and progress are kept.", "good")
    return redirect(url_for("home.index"), 303)


@blueprint.post("/skip")
def skip() -> ResponseReturnValue:
    setting.skip_topics(database(), site().catalogue, require_learner().id, request.form.getlist("topic"))
    return redirect(url_for("home.index"), 303)


def _read_date(typed: str) -> date | None:
    try:
        return date.fromisoformat(typed.strip()) if typed.strip() else None
    except ValueError:
        raise FieldError("date", "Give the date as year, month and day, such as 2027-03-15.") from None
