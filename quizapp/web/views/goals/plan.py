"""Starting the tasks of today's plan, which the home page lists."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.goals import today
from quizapp.services.goals.day_plans import PlannedTask
from quizapp.web.context import database, network, now, rng, site
from quizapp.web.identity import current_learner, require_learner
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.practice.rounds import in_line

blueprint = Blueprint("plan", __name__, url_prefix="/goal/today")


@blueprint.app_template_global()
def tasks_left_today() -> list[PlannedTask]:
    learner = current_learner()
    return today.open_tasks(database(), learner, now()) if learner else []


@blueprint.app_template_global()
def planned_task(skill: str) -> PlannedTask | None:
    """For a lesson, which then leads on to today's questions on its skill."""
    return next((each for each in tasks_left_today() if each.task.skills == (skill,)), None)


@blueprint.post("")
@in_line
def start() -> ResponseReturnValue:
    learner = require_learner()
    day = today.goal_day(database(), site().catalogue, learner, now())
    tasks = day.plan.tasks if day and day.plan else ()
    planned = next(
        (each for each in tasks if each.key == request.form.get("task") and each.task.questions), None
    )
    if planned is None or planned.done:
        flash(
            "You have done that one." if planned else "Your plan has changed since you opened that page.",
            "info",
        )
        return redirect(url_for("home.index"), 303)
    round_ = today.start_task(database(), current_catalogue(), learner.id, planned, now(), rng(), network())
    return redirect(url_for("practice.question", round_id=round_.id, position=round_.position), 303)


@blueprint.post("/more")
def more() -> ResponseReturnValue:
    if not today.add_task(database(), site().catalogue, require_learner(), now()):
        flash("There is nothing more in your plan for today. You can still pick a topic below.", "info")
    return redirect(url_for("home.index"), 303)
