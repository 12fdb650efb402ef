"""The diagnostic, which students see as a "level check": its questions, and what it found."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.learning.reasons import stored_reason_in_words
from quizapp.questions.grading import Grade
from quizapp.services.goals import diagnostic
from quizapp.services.goals.standing import findings
from quizapp.services.goals.today import goal_day
from quizapp.services.practice import answering, breaks, rounds
from quizapp.services.practice.rounds import OpenQuestion, Round
from quizapp.web.context import database, network, now, rng, site
from quizapp.web.forms.numbers import seconds_on_screen, whole_number
from quizapp.web.forms.typed import typed_answer
from quizapp.web.identity import require_learner
from quizapp.web.views.practice.rounds import in_line

blueprint = Blueprint("diagnostic", __name__, url_prefix="/goal/check")


@blueprint.post("")
@in_line
def start() -> ResponseReturnValue:
    learner_id = require_learner().id
    round_id = diagnostic.start_diagnostic(database(), site().catalogue, learner_id, now(), rng(), network())
    return redirect(url_for(".resume", round_id=round_id), 303)


@blueprint.post("/later")
def decline() -> ResponseReturnValue:
    diagnostic.decline_diagnostic(database(), require_learner().id)
    return redirect(url_for("home.index"), 303)


@blueprint.get("/<int:round_id>")
@in_line
def resume(round_id: int) -> ResponseReturnValue:
    """Wherever it has got to: its open question, or what it found."""
    learner, catalogue = require_learner(), site().catalogue
    round_ = diagnostic.go_on(database(), catalogue, learner.id, round_id, now(), rng())
    if not round_.finished:
        breaks.end_break(database(), learner.id, round_id, now(), begun=False)
        return _go_to(round_)
    found = diagnostic.diagnosis_of(database(), catalogue, learner.id, round_id)
    day = goal_day(database(), catalogue, learner, now())
    return render_template(
        "goal/diagnosis.html",
        diagnosis=found,
        topics=findings(catalogue, found.exam, found.attempts),
        day=day if day and day.goal.audience == round_.focus.audience else None,
    )


@blueprint.get("/<int:round_id>/<int:position>")
@in_line
def question(round_id: int, position: int) -> ResponseReturnValue:
    return _screen(round_id, position)


@blueprint.post("/<int:round_id>/<int:position>")
@in_line
def answer(round_id: int, position: int) -> ResponseReturnValue:
    learner, form = require_learner(), request.form
    with database().read() as connection:
        diagnostic.load_diagnostic(connection, learner.id, round_id)
    grade = answering.answer(
        database(),
        learner,
        round_id,
        position,
        now(),
        option=whole_number(form.get("option")),
        typed=typed_answer(form),
        give_up="show" in form,
        not_learnt="not_learnt" in form,
        seconds_on_screen=seconds_on_screen(),
    )
    if grade and grade.verdict in ("almost", "unreadable"):
        return _screen(round_id, position, grade)
    return _go_to(diagnostic.go_on(database(), site().catalogue, learner.id, round_id, now(), rng()))


def _screen(round_id: int, position: int, refusal: Grade | None = None) -> ResponseReturnValue:
    learner_id, skills = require_learner().id, site().catalogue.skills
    round_, found = rounds.question_at(database(), learner_id, round_id, position)
    if not isinstance(found, OpenQuestion) or round_.purpose != rounds.DIAGNOSTIC:
        return redirect(url_for(".resume", round_id=round_id), 303)
    if round_.on_a_break:
        breaks.end_break(database(), learner_id, round_id, now())
    return render_template(
        "goal/question.html",
        round=round_,
        place={"number": position, "length": round_.length, "answered": round_.answered},
        question=found.question,
        about=skills.get(found.question.skill),
        reason=stored_reason_in_words(found.reason, skills),
        refusal=refusal,
        kept=request.form if refusal else {},
    )


def _go_to(round_: Round) -> ResponseReturnValue:
    if round_.finished:
        return redirect(url_for(".resume", round_id=round_.id), 303)
    return redirect(url_for(".question", round_id=round_.id, position=round_.position), 303)
