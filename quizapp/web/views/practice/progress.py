"""Progress, the notebook of mistakes, and history."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.catalogue import AUDIENCES
from quizapp.services.attempt_log import history as log
from quizapp.services.common.errors import NotFound
from quizapp.services.practice.focus import traps_on_offer
from quizapp.services.practice.progress import progress_of
from quizapp.services.practice.settings import CHALLENGES
from quizapp.web.aim import words_searched
from quizapp.web.context import database, now
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import current_learner, require_learner
from quizapp.web.viewer import current_catalogue

blueprint = Blueprint("progress", __name__, url_prefix="/progress")


@blueprint.get("")
def index() -> str:
    learner, searched = current_learner(), words_searched()
    progress = learner and progress_of(database(), current_catalogue(), learner, now(), searched)
    if not progress or not progress.today.tally.answered:
        return render_template("progress/empty.html")
    return render_template(
        "progress/index.html",
        progress=progress,
        searched=searched,
        audiences=AUDIENCES,
        challenges=CHALLENGES,
    )


@blueprint.get("/mistakes")
def mistakes() -> str:
    learner = current_learner()
    entries = log.notebook(database(), learner.id, now()) if learner else []
    return render_template(
        "progress/mistakes.html", entries=entries, known=traps_on_offer(current_catalogue())
    )


@blueprint.get("/mistakes/<name>")
def mistake(name: str) -> str:
    page = log.history(
        database(), require_learner().id, mistake=name, older_than=_mark("before"), newer_than=_mark("after")
    )
    trap = page.attempts[0].question.trap(name) if page.attempts else None
    if trap is None:
        raise NotFound("That mistake is not in your notebook.")
    can_practise = name in traps_on_offer(current_catalogue())
    return render_template("progress/mistake.html", trap=trap, page=page, can_practise=can_practise)


@blueprint.get("/history")
def history() -> ResponseReturnValue:
    learner, wrong_only = current_learner(), request.args.get("only") == "wrong"
    before, after = _mark("before"), _mark("after")
    page = learner and log.history(
        database(), learner.id, older_than=before, newer_than=after, wrong_only=wrong_only
    )
    if page and not page.attempts and (before or after):
        return redirect(url_for(".history"), 303)
    return render_template("progress/history.html", page=page, only="wrong" if wrong_only else None)


@blueprint.get("/history/<int:attempt_id>")
def attempt(attempt_id: int) -> str:
    found = log.load_attempt(database(), require_learner().id, attempt_id)
    skill = current_catalogue().skills.get(found.question.skill)
    return render_template("progress/attempt.html", attempt=found, question=found.question, skill=skill)


def _mark(name: str) -> int | None:
    return whole_number(request.args.get(name))
