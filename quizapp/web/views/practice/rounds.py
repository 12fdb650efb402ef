"""Practice: a question, its feedback, the next, and a summary after ten."""

from typing import Any, NamedTuple

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.learning.plan import MOST_QUESTIONS
from quizapp.learning.reasons import stored_reason_in_words
from quizapp.questions.grading import Grade
from quizapp.questions.hints import hint_count, hints_taken
from quizapp.services.assignments.due import effort_behind
from quizapp.services.assignments.effort import Effort
from quizapp.services.practice import answering, breaks, rounds
from quizapp.services.practice.focus import describe, focus_on
from quizapp.services.practice.rounds import DIAGNOSTIC, ROUND_LENGTH, OpenQuestion, Round
from quizapp.services.practice.summary import summarise
from quizapp.web.context import database, network, now, rng
from quizapp.web.forms.numbers import seconds_on_screen, whole_number
from quizapp.web.forms.typed import LONGEST, typed_answer
from quizapp.web.http.queueing import own_queue
from quizapp.web.http.robots import is_prefetch, is_robot
from quizapp.web.identity import current_learner, ensure_learner, require_learner
from quizapp.web.viewer import current_catalogue
from quizapp.web.views.practice.guided import is_guided_form, step_in_hand, take_guided_form

blueprint = Blueprint("practice", __name__, url_prefix="/practice")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(round_length=ROUND_LENGTH))
in_line = own_queue("practice", threads=4)


class _Place(NamedTuple):
    number: int
    length: int
    answered: int


@blueprint.route("", methods=["GET", "POST"])
@in_line
def start() -> ResponseReturnValue:
    """Shows the question here and not after a redirect, which saves a slow phone a round trip."""
    topics, skills, templates, traps = (
        [name for name in request.args.getlist(kind) if name]
        for kind in ("topic", "skill", "template", "trap")
    )
    audience, subject = request.args.get("audience"), request.args.get("subject")
    focus = focus_on(current_catalogue(), topics, skills, templates, traps, audience, subject)
    if is_prefetch():
        abort(503, "Practice starts when you open this page. Reload it to begin.")
    if request.method == "HEAD" or (request.method == "GET" and is_robot() and not current_learner()):
        return render_template("practice/invitation.html", title=describe(current_catalogue(), focus))
    round_ = rounds.start_round(
        database(), current_catalogue(), ensure_learner().id, focus, now(), rng(), network=network()
    )
    return (_go_to if request.method == "POST" else _screen)(round_.id, round_.position)


@blueprint.get("/<int:round_id>")
@in_line
def resume(round_id: int) -> ResponseReturnValue:
    """Wherever the round has got to: its next question, or its summary."""
    summary = summarise(database(), current_catalogue(), require_learner(), round_id, now())
    if summary.round.purpose == DIAGNOSTIC:
        return redirect(url_for("diagnostic.resume", round_id=round_id), 303)
    if not summary.round.finished:
        learner_id = require_learner().id
        round_ = rounds.return_to(database(), current_catalogue(), learner_id, summary.round, now(), rng())
        return _go_to(round_id, round_.position)
    title = describe(current_catalogue(), summary.round.focus)
    effort = effort_behind(database(), current_catalogue(), require_learner().id, summary.round)
    return render_template(
        "practice/summary.html", summary=summary, round=summary.round, title=title, effort=effort
    )


@blueprint.get("/<int:round_id>/<int:position>")
@in_line
def question(round_id: int, position: int) -> ResponseReturnValue:
    return _screen(round_id, position)


@blueprint.post("/<int:round_id>/<int:position>")
@in_line
def answer(round_id: int, position: int) -> ResponseReturnValue:
    learner, form = require_learner(), request.form
    if is_guided_form():
        grade = take_guided_form(learner, round_id, position)
        if grade and grade.verdict in ("almost", "unreadable"):
            return _screen(round_id, position, grade)
        return _go_to(round_id, position, anchor="step" if "step" in form else None)
    if "hint" in form:
        answering.take_hint(database(), learner.id, round_id, position, whole_number(form["hint"]) or 0)
        kept: dict[str, Any] = {
            name: form[name][:LONGEST] for name in ("typed", "typed-direction") if form.get(name)
        }
        return redirect(
            url_for(".question", round_id=round_id, position=position, _anchor="hint", **kept), 303
        )
    grade = answering.answer(
        database(),
        learner,
        round_id,
        position,
        now(),
        option=whole_number(form.get("option")),
        typed=typed_answer(form),
        give_up="show" in form,
        seconds_on_screen=seconds_on_screen(),
    )
    if grade and grade.verdict in ("almost", "unreadable"):
        return _screen(round_id, position, grade)
    return _go_to(round_id, position)


@blueprint.post("/<int:round_id>/<int:position>/next")
@in_line
def next_question(round_id: int, position: int) -> ResponseReturnValue:
    rounds.serve_next(database(), current_catalogue(), require_learner().id, round_id, position, now(), rng())
    return _go_to(round_id, min(position, MOST_QUESTIONS) + 1)


@blueprint.get("/<int:round_id>/break")
@in_line
def take_a_break(round_id: int) -> ResponseReturnValue:
    learner_id = require_learner().id
    with database().read() as connection:
        rounds.load_round(connection, learner_id, round_id)
    breaks.begin_break(database(), learner_id, round_id, now())
    return redirect(url_for("home.index"), 303)


@blueprint.post("/<int:round_id>/again")
@in_line
def again(round_id: int) -> ResponseReturnValue:
    learner = require_learner()
    with database().read() as connection:
        last = rounds.load_round(connection, learner.id, round_id)
    round_ = rounds.start_round(
        database(), current_catalogue(), learner.id, last.focus, now(), rng(), last.homework_id, network()
    )
    return _go_to(round_.id, round_.position)


def _screen(round_id: int, position: int, refusal: Grade | None = None) -> ResponseReturnValue:
    learner = require_learner()
    round_, found = rounds.question_at(database(), learner.id, round_id, position)
    if found is None or round_.purpose == DIAGNOSTIC:
        return redirect(url_for(".resume", round_id=round_id), 303)
    effort = effort_behind(database(), current_catalogue(), learner.id, round_)
    page = {
        "round": round_,
        "position": position,
        "effort": effort,
        "place": _place(round_, position, effort),
        "address": url_for(".question", round_id=round_id, position=position),
        "question": found.question,
        "skill": current_catalogue().skills.get(found.question.skill),
    }
    if not isinstance(found, OpenQuestion):
        if not found.guidance.stepping:
            return render_template("practice/feedback.html", attempt=found, **page)
        alone_next = (
            found.guidance.leads_to_one_alone and found.question.template in current_catalogue().templates
        )
        return render_template("practice/guided_end.html", attempt=found, alone_next=alone_next, **page)
    if round_.on_a_break:
        breaks.end_break(database(), learner.id, round_id, now())
    page |= {"guidance": found.guidance, "refusal": refusal}
    if found.guidance.stage == "example":
        return render_template("practice/example.html", **page)
    if found.guidance.stepping:
        step = step_in_hand(found.question, found.guidance)
        return render_template("practice/guided.html", kept=request.form if refusal else {}, **step, **page)
    return render_template(
        "practice/question.html",
        reason=stored_reason_in_words(found.reason, current_catalogue().skills),
        hints=hints_taken(found.question, found.hints) if found.hints else [],
        more_hints=found.hints < hint_count(found.question),
        kept={} if found.question.options else request.form if refusal else request.args,
        **page,
    )


def _place(round_: Round, position: int, effort: Effort | None) -> _Place:
    """Homework of so many questions is counted as a whole, however it falls into rounds."""
    if effort and (length := effort.homework.questions):
        number = effort.answers.answered - round_.answered + position
        if number <= length:
            return _Place(number, length, effort.answers.answered)
    return _Place(position, round_.length, round_.answered)


def _go_to(round_id: int, position: int, anchor: str | None = None) -> ResponseReturnValue:
    return redirect(url_for(".question", round_id=round_id, position=position, _anchor=anchor), 303)
