"""Choosing a mock test, reading its rules and starting it."""

from datetime import datetime

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.errors import QuizError
from quizapp.exams.patterns import PatternSection, find_pattern
from quizapp.exams.rules import MAX_SECTIONS
from quizapp.exams.sitting import Sitting
from quizapp.questions.catalogue import QUANT
from quizapp.services.timed import mocks
from quizapp.services.timed.mocks import MockList, MockRequest
from quizapp.web.aim import current_settings
from quizapp.web.context import database, network, now, rng, site
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import page_number
from quizapp.web.forms.rules import read_rules, rule_defaults, started_from, suffixes
from quizapp.web.forms.sections import rearranged, starting_patterns
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner, ensure_learner

blueprint = Blueprint("mocks", __name__, url_prefix="/mocks")
blueprint.add_app_template_global(mocks.mock_to_finish)
blueprint.add_app_template_global(suffixes, "section_suffixes")
blueprint.add_app_template_global(started_from)
blueprint.add_app_template_global(lambda: MAX_SECTIONS, "most_sections")
OWN_RULES = "custom"


@blueprint.app_template_global()
def papers_under_way() -> tuple[list[Sitting], datetime]:
    learner, moment = current_learner(), now()
    return (mocks.papers_writing(database(), learner.id, moment) if learner else []), moment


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
        exams=mocks.patterns_by_exam(site().catalogue, current_settings().audience),
        topics=mocks.offered_topics(site().catalogue),
    )


@blueprint.get("/rules")
def rules() -> ResponseReturnValue:
    asked = rearranged(request.args, site().catalogue)
    form = Form(rule_defaults(asked), asked)
    if asked.get("pattern") == OWN_RULES and ("questions" not in asked or "edit" in asked or "do" in asked):
        return _own_rules_page(form)
    order = _read_order(form)
    if order is None:
        return _own_rules_page(form)
    catalogue = site().catalogue
    return render_template(
        "mocks/rules.html",
        order=order,
        title=order.title(catalogue),
        topics=order.covered(catalogue),
        kinds=order.repeats_kinds(catalogue),
        fields=_fields_of(form, order),
    )


@blueprint.post("/start")
@own_queue("new papers")
def start() -> ResponseReturnValue:
    form = Form(rule_defaults(request.form))
    order = _read_order(form)
    if order is None:
        return _own_rules_page(form)
    learner = ensure_learner()
    sitting_id, is_new = mocks.start_mock(
        database(), site().catalogue, learner.id, order, now(), rng(), network()
    )
    if not is_new:
        flash("You had already started this mock test. Submit it before you start another.", "info")
    return redirect(url_for("sittings.show", sitting_id=sitting_id), 303)


def _read_order(form: Form) -> MockRequest | None:
    if form.text("pattern") == OWN_RULES:
        own = read_rules(form)
        by_section = tuple(_read_asked(form, suffix) for suffix in suffixes(form.values))
        return MockRequest(None, own, aim=current_settings().audience, by_section=by_section) if own else None
    pattern = find_pattern(form.text("pattern"), site().catalogue)
    return MockRequest(pattern, pattern.rules, _ticked_topics(form), current_settings().audience)


def _read_asked(form: Form, suffix: str) -> tuple[str, ...] | PatternSection:
    like = started_from(form, suffix)
    return like[1] if like and f"topic{suffix}" not in form.sent else _ticked_topics(form, suffix)


def _fields_of(form: Form, order: MockRequest) -> dict[str, list[str]]:
    """What the rules page sends on, to start the mock or to change it."""
    ticks = {f"topic{suffix}": form.sent.getlist(f"topic{suffix}") for suffix in suffixes(form.values)}
    return ticks if order.pattern else ticks | {name: [value] for name, value in form.values.items()}


def _ticked_topics(form: Form, suffix: str = "") -> tuple[str, ...]:
    """Ticking every maths topic is the same as ticking none."""
    offered, ticked = site().catalogue.topics, set(form.sent.getlist(f"topic{suffix}"))
    if not ticked <= offered.keys():
        raise QuizError(f"There is no such topic. Choose from: {', '.join(offered)}.")
    if ticked == {topic.id for topic in offered.values() if topic.subject == QUANT}:
        return ()
    return tuple(topic for topic in offered if topic in ticked)


def _own_rules_page(form: Form) -> ResponseReturnValue:
    topics = mocks.offered_topics(site().catalogue)
    return form.page("mocks/own_rules.html", topics=topics, patterns=starting_patterns(site().catalogue))
