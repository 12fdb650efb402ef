"""The exam screen, for a personal mock and a class test alike."""

import secrets
from collections import Counter
from datetime import datetime

from flask import Blueprint, flash, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.exams.deadline import GRACE
from quizapp.exams.patterns import load_patterns
from quizapp.exams.responses import STATES, Change, Response, state_of
from quizapp.exams.rules import write_average, write_marks
from quizapp.exams.sitting import Sitting, section_at
from quizapp.services.timed.log_answers import forget_unused_questions, record_waiting
from quizapp.services.timed.save_answers import Receipt, save_answers
from quizapp.services.timed.start import current_sitting, has_unmarked_copy, open_desk, start_sitting
from quizapp.services.timed.submit import settle_due
from quizapp.web.context import database, now
from quizapp.web.display.titles import title_in
from quizapp.web.forms import sitting_messages as messages
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import require_learner
from quizapp.web.jobs import every
from quizapp.web.viewer import current_catalogue

_WHOLE_PAPER_TYPED = 256 * 1024
_saves_answers = own_queue("answers", threads=4, urgent=True)
# A whole hall asks at once. More threads would only fight for the GIL while one of them holds the write lock.
_opens_papers = own_queue("papers", threads=2, eager=True)

blueprint = Blueprint("sittings", __name__, url_prefix="/sittings/<int:sitting_id>")
blueprint.add_app_template_filter(write_marks, "marks")
blueprint.add_app_template_filter(write_average, "average")
blueprint.add_app_template_global(lambda: GRACE.seconds, "grace_seconds")
every(blueprint, 2, settle_due)
every(blueprint, 1, record_waiting)
every(blueprint, 3600, forget_unused_questions)


@blueprint.app_template_global()
def device_key(sitting: Sitting) -> str:
    """What a browser files unsent answers under. The time tells installations at one address apart."""
    return f"quizapp.sitting.{sitting.id}.{sitting.started_at and messages.milliseconds(sitting.started_at)}."


@blueprint.get("")
@_opens_papers
def show(sitting_id: int) -> ResponseReturnValue:
    moment = now()
    sitting = current_sitting(database(), sitting_id, require_learner().id, moment)
    stage = sitting.stage(moment)
    if stage == "finished":
        return _to("results.show", sitting_id)
    if stage != "writing":
        known = current_catalogue().topics
        return render_template(
            "mocks/waiting.html",
            printed=has_unmarked_copy(database(), sitting),
            sitting=sitting,
            stage=stage,
            time_left=sitting.time_left(moment),
            pattern=load_patterns().get(sitting.test.pattern or ""),
            topics=list(dict.fromkeys(title_in(known, topic) for topic in sitting.test.topics)),
        )
    desk = open_desk(database(), sitting, moment)
    if not desk.faces:
        return _to("sittings.confirm", sitting_id)
    position = request.args.get("q", type=int)
    if position is None or position not in desk.faces or sitting.test.rules.no_going_back:
        position = sitting.position if sitting.position in desk.faces else min(desk.faces)
    sheet = {position: Response(), **desk.sheet}
    return render_template(
        "mocks/paper.html",
        sitting=sitting,
        position=position,
        faces=desk.faces,
        sheet=sheet,
        sheet_json=messages.sheet_json(desk.sheet),
        just_opened=sitting.sections_over(moment) and desk.faces.keys().isdisjoint(desk.sheet),
        shown_ms=messages.milliseconds(moment),
        writer=secrets.token_urlsafe(9),
        **_open_part(sitting, sheet, moment),
    )


@blueprint.post("/start")
@_saves_answers  # It waits for the write lock, and must not hold up the pages meanwhile.
def start(sitting_id: int) -> ResponseReturnValue:
    start_sitting(database(), sitting_id, require_learner().id, now())
    return _to("sittings.show", sitting_id)


@blueprint.post("/answers")
@_saves_answers
@body_limit(_WHOLE_PAPER_TYPED)
def answers(sitting_id: int) -> ResponseReturnValue:
    moment, learner = now(), require_learner()
    changes, position, finish = messages.read_json(request.get_json(silent=True))
    receipt = save_answers(database(), sitting_id, learner.id, changes, moment, position, finish)
    return jsonify(messages.receipt_json(receipt))


@blueprint.post("")
@_saves_answers
@body_limit(_WHOLE_PAPER_TYPED)
def press(sitting_id: int) -> ResponseReturnValue:
    """Any button of the exam screen, with scripts off."""
    moment, learner, form = now(), require_learner(), request.form
    sitting = current_sitting(database(), sitting_id, learner.id, moment)
    rules, shown = sitting.test.rules, sitting.open_positions(moment)
    change, action = messages.read_form(form, moment), form.get("action")
    here = change.position
    receipt = save_answers(database(), sitting_id, learner.id, [change], moment, here)
    _tell_refusals(receipt)
    unreadable = receipt.sheet.get(here, Response()).problem
    if (
        receipt.finished
        or receipt.refused
        or here not in shown
        or (unreadable and action in ("save", "mark"))
    ):
        return _to("sittings.show", sitting_id, q=here)
    if unreadable:
        flash(f"Question {here}: your answer cannot be read, so it will not be marked. {unreadable}", "warn")
    target = here + 1 if action in ("save", "mark") else here
    if "go" in form and not rules.no_going_back:
        target = messages.form_number(form, "go")
    if action == "submit" or target >= shown.stop:
        return _to("sittings.confirm", sitting_id)
    if target != here and not 1 <= target < shown.start:
        save_answers(database(), sitting_id, learner.id, [Change(target)], moment, target)
    return _to("sittings.show", sitting_id, q=target)


@blueprint.get("/submit")
def confirm(sitting_id: int) -> ResponseReturnValue:
    moment = now()
    sitting = current_sitting(database(), sitting_id, require_learner().id, moment)
    if sitting.stage(moment) != "writing":
        return _to("sittings.show", sitting_id)
    sheet = open_desk(database(), sitting, moment).sheet
    return render_template(
        "mocks/confirm.html",
        sitting=sitting,
        unreadable=[at for at in sitting.open_positions(moment) if at in sheet and sheet[at].problem],
        **_open_part(sitting, sheet, moment),
    )


@blueprint.post("/submit")
def submit(sitting_id: int) -> ResponseReturnValue:
    """With `section`, the position of any of its questions, it ends that locked section alone."""
    learner = require_learner()
    if "section" in request.form:
        within = messages.form_number(request.form, "section")
        save_answers(database(), sitting_id, learner.id, [], now(), within, "section")
        return _to("sittings.show", sitting_id)
    save_answers(database(), sitting_id, learner.id, [], now(), finish="yes")
    return _to("results.show", sitting_id)


def _open_part(sitting: Sitting, sheet: dict[int, Response], moment: datetime) -> dict[str, object]:
    """The timer and the palette: of the open section if sections are locked, and else of the whole paper."""
    rules = sitting.test.rules
    states = {at: state_of(sheet.get(at)) for at in sitting.open_positions(moment)}
    return {
        "time_left": sitting.section_time_left(moment),
        "sections_over": sitting.sections_over(moment),
        "next_section": sitting.next_section(moment),
        "tiles_of": {
            section: tuple((at, states[at], STATES[states[at]]) for at in section.positions)
            for section in ([section_at(sitting, moment)] if rules.locked else rules.sections)
        },
        "counts": Counter(states.values()),
        "state_names": STATES,
    }


def _tell_refusals(receipt: Receipt) -> None:
    for refusal in receipt.refused:
        flash(messages.explain(refusal, receipt), "bad")


def _to(endpoint: str, sitting_id: int, q: int | None = None) -> ResponseReturnValue:
    return redirect(url_for(endpoint, sitting_id=sitting_id, q=q), 303)
