"""Choosing a mock test, reading its rules and starting it."""

from collections.abc import Mapping

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from quizapp.errors import QuizError
from quizapp.exams.patterns import find_pattern, load_patterns
from quizapp.services.timed import mocks
from quizapp.services.timed.mocks import MockList, MockRequest
from quizapp.web.context import current_catalogue, database, now, rng
from quizapp.web.forms.numbers import page_number
from quizapp.web.forms.rules import read_rules, rule_fields
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, ensure_learner

blueprint = Blueprint("mocks", __name__, url_prefix="/mocks")
OWN_RULES = "custom"


@blueprint.get("")
def index() -> ResponseReturnValue:
    learner = current_learner()
    page = page_number()
    return render_template(
        "mocks/index.html",
        overview=mocks.overview(database(), learner.id, now(), page)
        if learner
        else MockList([], [], False, []),
        page=page,
        now=now(),
        patterns=load_patterns().values(),
        topics=mocks.offered_topics(current_catalogue()),
    )


@blueprint.get("/rules")
def rules() -> ResponseReturnValue:
    asked = request.args
    if asked.get("pattern") == OWN_RULES and ("questions" not in asked or "edit" in asked):
        return _own_rules_page(asked, {})
    order, errors = _read_order(asked)
    if order is None:
        return _own_rules_page(asked, errors), 400
    catalogue = current_catalogue()
    return render_template(
        "mocks/rules.html",
        order=order,
        title=order.title(catalogue),
        topics=[catalogue.topics[topic].title for topic in order.topics],
        kinds=len(order.templates(catalogue)),
        fields={} if order.pattern else rule_fields(asked),
    )


@blueprint.post("/start")
@own_queue("new papers")
def start() -> ResponseReturnValue:
    order, errors = _read_order(request.form)
    if order is None:
        return _own_rules_page(request.form, errors), 400
    learner = ensure_learner()
    sitting_id, is_new = mocks.start_mock(database(), current_catalogue(), learner.id, order, now(), rng())
    if not is_new:
        flash("This mock was already under way. Submit it before you start another.", "info")
    return redirect(url_for("sittings.show", sitting_id=sitting_id), 303)


def _read_order(asked: MultiDict[str, str]) -> tuple[MockRequest | None, dict[str, str]]:
    offered, ticked = mocks.offered_topics(current_catalogue()), set(asked.getlist("topic"))
    if not ticked <= offered.keys():
        raise QuizError(f"There is no such topic. Choose from: {', '.join(offered)}.")
    topics = tuple(topic for topic in offered if topic in ticked or not ticked)
    if asked.get("pattern") == OWN_RULES:
        own, errors = read_rules(asked)
        return (MockRequest(None, own, topics) if own else None), errors
    pattern = find_pattern(asked.get("pattern", ""))
    return MockRequest(pattern, pattern.rules, topics), {}


def _own_rules_page(asked: MultiDict[str, str], errors: Mapping[str, str]) -> str:
    return render_template(
        "mocks/own_rules.html",
        fields=rule_fields(asked),
        errors=errors,
        topics=mocks.offered_topics(current_catalogue()),
        ticked=asked.getlist("topic"),
    )
