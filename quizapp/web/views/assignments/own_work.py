"""A pupil's side of class work: what is due, and doing the homework."""

from datetime import datetime

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.assignments import due
from quizapp.web.context import database, now, rng
from quizapp.web.identity import current_learner, require_learner
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("own_work", __name__, url_prefix="/work")


@blueprint.app_template_global()
def work_due() -> tuple[list[due.Task], datetime]:
    learner, moment = current_learner(), now()
    return (due.due_now(database(), current_catalogue(), learner.id, moment) if learner else []), moment


@blueprint.get("")
def index() -> str:
    learner, moment = current_learner(), now()
    tasks = due.tasks_of(database(), current_catalogue(), learner.id, moment) if learner else []
    to_do, earlier = ([task for task in tasks if task.is_open(moment) is wanted] for wanted in (True, False))
    return render_template("assignments/own_work.html", to_do=to_do, earlier=earlier, now=moment)


@blueprint.get("/<int:homework_id>")
def homework(homework_id: int) -> str:
    effort = due.own_effort(database(), current_catalogue(), require_learner().id, homework_id)
    skills = [
        skill for skill in current_catalogue().skills.values() if skill.id in effort.homework.scope.skills
    ]
    return render_template("assignments/own_homework.html", effort=effort, skills=skills, now=now())


@blueprint.post("/<int:homework_id>")
def carry_on(homework_id: int) -> ResponseReturnValue:
    round_ = due.carry_on(database(), current_catalogue(), require_learner().id, homework_id, now(), rng())
    if round_ is None:
        return redirect(url_for(".homework", homework_id=homework_id), 303)
    return redirect(url_for("practice.question", round_id=round_.id, position=round_.position), 303)
