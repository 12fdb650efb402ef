"""Junk in every field of every route. A new route is found from the url map and the pages that lead to it."""

import logging
from dataclasses import replace

import pytest

from quizapp.questions import written
from quizapp.services.accounts.identity import start_guest
from quizapp.services.administration.settings import set_logo
from quizapp.services.classes import joining
from quizapp.services.scans.printing import IssuedSheets
from quizapp.services.worksheets import printing
from quizapp.web.http.limits import DEFAULT_BODY_LIMIT
from quizapp.web.views.assignments import printed_tests
from tests.fixtures.banks import drawing
from tests.fixtures.school import ADDRESS, School
from tests.fixtures.store import THOROUGH, in_depth
from tests.web.sweep import junk
from tests.web.sweep.asking import Asker
from tests.web.sweep.crawling import Crawl, route_of, routes_of
from tests.web.sweep.deleting import interrupted

SLOW_REFUSAL = 2.0  # seconds of processor time, a hundred times the usual
_EDIT = {"base": 1, "revision": 2, "writer": "tab", "option": None, "typed": "12", "marked": False}
# No page shows what a script sends.
MESSAGES = {
    "/sittings/<int:sitting_id>/answers": {
        "changes": [{"position": 3, "spent_ms": 1, "edit": _EDIT}],
        "position": 1,
        "finish": "no",
    },
    "/classes/<int:class_id>/tests/<int:test_id>/marks/row": {
        "pupil": 2,
        "set": "1",
        "absent": False,
        "cells": {"1": {"asks": "option", "text": "b", "was": [["option", ""]]}},
    },
}
# The first wants a recovery code, and is swept all the same. The second is not found on a real site.
NEVER_ACCEPTED = ("/account/recover", "/demo")


@pytest.fixture
def school(database, clock, quick_hashes, monkeypatch):
    # Nothing that the sweep orders is printed.
    monkeypatch.setattr(printing, "claim_jobs", lambda database, now: [])
    monkeypatch.setattr(printed_tests, "print_copies", lambda copies, format_name, key: b"")
    monkeypatch.setattr(IssuedSheets, "pdf", lambda sheets: b"")
    # Nor does it need a template tried at length.
    monkeypatch.setattr(written, "_DRAWS_TRIED", 2)
    monkeypatch.setattr(written, "_SECONDS_WORTH_ADVICE", 0)
    school = School(database, clock)
    set_logo(database, school.teacher.learner.id, drawing(), clock())
    return school


def address_to_move_a_newcomer(school):
    """The school's own pupils are writing a test, and so cannot be moved."""
    database, now = school.database, school.clock()
    newcomer = start_guest(database, now).learner
    found = joining.find_by_code(database, school.group.code, ADDRESS, now)
    joining.join(database, found, newcomer.id, "Tara Das", "30", now)
    return f"/classes/{school.group.id}/move?pupil={newcomer.id}"


def spoilt_asks(app, route, working):
    # Junk reaches furthest in a request that was otherwise accepted, and had most of its fields read.
    working = sorted(working, key=lambda pair: (pair[1].status >= 400, -len(pair[1].read)))
    best, done = working[0][0], set()
    yield from junk.with_junk_in_the_path(best, route_of(app, best)[1])
    yield from junk.with_junk_around(best)
    for ask, outcome in working:
        for place, name in junk.places_in(ask, outcome).items():
            once_for = (place, ask.path, ask.button, outcome.status) if THOROUGH else place
            if once_for not in done:
                done.add(once_for)
                yield from junk.with_junk_in(ask, place[0], name)
    if any(("json", "") in outcome.read for _, outcome in working):
        message = MESSAGES[route[0]]
        for ask, _ in working if THOROUGH else working[:2]:
            yield from junk.with_junk_in_json(ask, message)


def with_an_account_deleted(asker, working, school):
    accepted = {(ask.who, ask.button): ask for ask, outcome in reversed(working) if outcome.status < 400}
    for ask in accepted.values():
        for who in ("pupil", "teacher"):
            if who == ask.who or THOROUGH:
                for outcome in interrupted(asker, ask, getattr(school, who).learner.id):
                    yield ask, outcome


def fault_in(ask, outcome):
    for reply in outcome.replies:
        if reply.status_code >= 500:
            return f"{reply.status_code} from {reply.request.path[:80]}: {ask!r:.400}"
        if reply.mimetype == "text/html" and junk.MARKUP.encode() in reply.data:
            return f"the markup is not escaped: {ask!r:.400}"
    if outcome.status >= 400 and outcome.seconds > SLOW_REFUSAL:
        return f"the refusal took {outcome.seconds:.1f} s: {ask!r:.400}"
    return None


@in_depth
def test_no_junk_gives_a_500_or_a_slow_refusal_and_no_secret_is_logged(make_app, school, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG, "quizapp")
    app, addresses = make_app(testing=False), ["/", address_to_move_a_newcomer(school), *school.addresses]
    asker = Asker(
        app, {"pupil": school.pupil.token, "teacher": school.teacher.token, "stranger": ""}, monkeypatch
    )
    crawl = Crawl(asker).visit(addresses)
    accepted = {
        route for route, working in crawl.working.items() if any(it.status < 400 for _, it in working)
    }
    unreached = {route for route in routes_of(app) - accepted if route[0] not in (*MESSAGES, *NEVER_ACCEPTED)}
    assert sorted(unreached) == [], "Give the school what these routes need."

    faults = [fault_in(ask, outcome) for ask, outcome in crawl.everything]
    for route, working in crawl.working.items():
        faults += [fault_in(ask, asker.send(ask)) for ask in spoilt_asks(app, route, working)]
        if THOROUGH or any(outcome.wrote for _, outcome in working):
            faults += [fault_in(*pair) for pair in with_an_account_deleted(asker, working, school)]
        if route[1] != "GET":
            ask = working[0][0]
            view = app.view_functions[app.url_map.bind("").match(ask.path, ask.method)[0]]
            too_much = bytes(getattr(view, "body_limit", DEFAULT_BODY_LIMIT) + 1)
            [reply] = asker.send(replace(ask, body=too_much)).replies
            assert (reply.status_code, "The limit is" in reply.text) == (413, True), route
    assert not any(faults), "\n".join([*filter(None, faults)][:20])
    assert [secret for secret in school.secrets if secret in caplog.text] == []
