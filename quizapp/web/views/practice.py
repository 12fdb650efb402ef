"""Practice: a question, its feedback, the next, and a summary after ten."""

from typing import NamedTuple
from urllib.parse import urlencode

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.grading import Grade
from quizapp.questions.hints import hint_count, hints
from quizapp.services import answering, rounds
from quizapp.services.assignments.due import effort_behind
from quizapp.services.assignments.effort import Effort
from quizapp.services.focus import describe, focus_on
from quizapp.services.rounds import ROUND_LENGTH, OpenQuestion, Round
from quizapp.services.summary import summarise
from quizapp.web.context import database, now, site, this_app, this_request
from quizapp.web.identity import as_claimed, ensure_learner, require_learner
from quizapp.web.numbers import whole_number
from quizapp.web.queues import own_queue
from quizapp.web.typed import LONGEST, typed_answer

blueprint = Blueprint("practice", __name__, url_prefix="/practice")
blueprint.record_once(lambda state: state.app.jinja_env.globals.update(round_length=ROUND_LENGTH))
# One thread works while the other commits. More would only pass the interpreter from core to core.
_in_line = own_queue("practice", threads=2, only_on_sqlite=True)


class _Place(NamedTuple):
    number: int
    length: int
    answered: int


@blueprint.get("")
def start() -> ResponseReturnValue:
    """Shows the question here and not after a redirect, which saves a slow phone a round trip."""
    topics, skills, templates, traps = (
        [name for name in request.args.getlist(kind) if name]
        for kind in ("topic", "skill", "template", "trap")
    )
    focus = focus_on(load_catalogue(), topics, skills, templates, traps, request.args.get("audience"))
    round_ = rounds.start_round(database(), ensure_learner().id, focus, now())
    return _screen(round_.id, round_.position)


@blueprint.get("/<int:round_id>")
def resume(round_id: int) -> ResponseReturnValue:
    """Wherever the round has got to: its latest question, or its summary."""
    summary = summarise(database(), require_learner(), round_id, now())
    if not summary.round.finished:
        return _go_to(round_id, summary.round.position)
    title = describe(load_catalogue(), summary.round.focus)
    effort = effort_behind(database(), require_learner().id, summary.round)
    return render_template(
        "practice/summary.html", summary=summary, round=summary.round, title=title, effort=effort
    )


@blueprint.get("/<int:round_id>/<int:position>")
@_in_line
def question(round_id: int, position: int) -> ResponseReturnValue:
    return _screen(round_id, position)


@blueprint.post("/<int:round_id>/<int:position>")
@_in_line
def answer(round_id: int, position: int) -> ResponseReturnValue:
    learner, form = require_learner(), this_request().form
    if "hint" in form:
        answering.take_hint(database(), learner.id, round_id, position, whole_number(form["hint"]) or 0)
        kept = {name: form[name][:LONGEST] for name in ("typed", "typed-direction") if form.get(name)}
        return redirect(f"{_address(round_id, position)}{'?' * bool(kept)}{urlencode(kept)}#hint", 303)
    grade = answering.answer(
        database(),
        learner,
        round_id,
        position,
        now(),
        option=whole_number(form.get("option")),
        typed=typed_answer(form),
        give_up="show" in form,
    )
    if grade and grade.verdict in ("almost", "unreadable"):
        return _screen(round_id, position, grade)
    if grade:
        site().ahead.order(learner.id, round_id, now())
    return _go_to(round_id, position)


@blueprint.post("/<int:round_id>/<int:position>/next")
@_in_line
def next_question(round_id: int, position: int) -> ResponseReturnValue:
    store, ahead = database(), site().ahead
    as_claimed(lambda learner: rounds.serve_next(store, learner, round_id, position, now(), ahead))
    return _go_to(round_id, min(position + 1, ROUND_LENGTH + 1))


@blueprint.post("/<int:round_id>/again")
@_in_line
def again(round_id: int) -> ResponseReturnValue:
    learner = require_learner()
    with database().read() as connection:
        last = rounds.load_round(connection, learner.id, round_id)
    round_ = rounds.start_round(database(), learner.id, last.focus, now(), last.tag, site().ahead)
    return _go_to(round_.id, round_.position)


def _screen(round_id: int, position: int, refusal: Grade | None = None) -> ResponseReturnValue:
    round_, found = as_claimed(lambda learner: rounds.question_at(database(), learner, round_id, position))
    if found is None:
        return redirect(url_for(".resume", round_id=round_id), 303)
    effort = effort_behind(database(), require_learner().id, round_) if round_.tag else None
    page = {
        "round": round_,
        "position": position,
        "effort": effort,
        "place": _place(round_, position, effort),
        "address": _address(round_id, position),
        "question": found.question,
        "skill": load_catalogue().skills.get(found.question.skill),
    }
    if not isinstance(found, OpenQuestion):
        return render_template("practice/feedback.html", attempt=found, **page)
    return render_template(
        "practice/question.html",
        reason=found.reason,
        hints=hints(found.question)[: found.hints] if found.hints else [],
        more_hints=found.hints < hint_count(found.question),
        refusal=refusal,
        kept={} if found.question.options else request.form if refusal else request.args,
        **page,
    )


def _place(round_: Round, position: int, effort: Effort | None) -> _Place:
    """Homework of so many questions is counted as a whole, however it falls into rounds."""
    if effort and (length := effort.homework.questions):
        number = effort.answers.answered - round_.answered + position
        if number <= length:
            return _Place(number, length, effort.answers.answered)
    return _Place(position, ROUND_LENGTH, round_.answered)


def _address(round_id: int, position: int) -> str:
    # Spelt out, because url_for takes as long as choosing a question does.
    return f"{this_request().root_path}/practice/{round_id}/{position}"


def _go_to(round_id: int, position: int) -> ResponseReturnValue:
    return this_app().redirect(_address(round_id, position), 303)
