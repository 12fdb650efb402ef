"""Where we skip steps of Flask, Werkzeug, Jinja or SQLAlchemy for speed, the outcome is still theirs."""

import gzip
from datetime import UTC, datetime, timedelta, timezone
from io import BytesIO
from random import Random

import pytest
from flask import Request, Response, request_finished, request_started
from hypothesis import example, given
from hypothesis import strategies as st
from jinja2 import DictLoader, Environment, Undefined
from markupsafe import Markup, escape
from sqlalchemy import TypeDecorator
from sqlalchemy.dialects import sqlite
from werkzeug.exceptions import HTTPException
from werkzeug.test import create_environ

from quizapp.store.schema import UtcTime
from quizapp.web.rendering import as_html
from quizapp.web.requests import CleanRequest
from quizapp.web.responses import PlainResponse, gzipped

IN_INDIA = datetime(1970, 1, 1, tzinfo=timezone(timedelta(hours=5.5)))


@given(
    st.text("ab<>&\"' ₹") | st.text().map(Markup) | st.integers() | st.floats() | st.none() | st.booleans()
)
@example(Undefined())
@example(["<b>"])
def test_a_value_is_escaped_as_markupsafe_would(value):
    assert as_html(value) == escape(value)


def test_a_block_is_escaped_once_and_can_still_extend_its_parent(app):
    pages = {"old": "{% block a %}<i>{{ x }}{% endblock %}"}
    pages["new"] = '{% extends "old" %}{% block a %}{{ super() }}<b>{{ x }}{% endblock %}'
    app.jinja_env.loader, app.jinja_env.autoescape = DictLoader(pages), True
    assert app.jinja_env.get_template("new").render(x="<&") == "<i>&lt;&amp;<b>&lt;&amp;"


@pytest.mark.parametrize("arguments", ["x", "x, x", "x, b=x", "", "x, x, x"])
@pytest.mark.parametrize("extra", ["", "{{ varargs }}", "{{ kwargs }}", "{{ caller is defined }}"])
def test_a_macro_is_called_as_jinja_would_call_it(app, arguments, extra):
    def shown(jinja):
        macro = "{% macro m(a, b='<') %}<i>{{ a }}{{ b }}" + extra + "{% endmacro %}"
        try:
            return jinja.from_string(macro + "{{ m(" + arguments + ") }}").render(x="<&")
        except TypeError as refusal:
            return str(refusal)

    assert shown(app.jinja_env) == shown(Environment(autoescape=True))


@given(st.none() | st.integers(0, 2**52).map(lambda n: IN_INDIA + timedelta(microseconds=n)))
@example(datetime(2026, 1, 1, tzinfo=UTC))
def test_a_time_is_stored_as_sqlalchemy_would_store_it(moment):
    ours = UtcTime().dialect_impl(sqlite.dialect())
    theirs = TypeDecorator.bind_processor(ours, sqlite.dialect())
    assert ours.bind_processor(sqlite.dialect())(moment) == theirs(moment)


@given(st.text("ab1_.-=&&", max_size=20) | st.text("a=&%2C+₹;", max_size=20))
def test_a_form_reads_as_werkzeug_would_read_it(body):
    def fields(kind):
        sent = body.encode()
        environ = create_environ(method="POST", content_type="application/x-www-form-urlencoded")
        environ.update(
            {"wsgi.input": BytesIO(sent), "wsgi.input_terminated": True, "CONTENT_LENGTH": str(len(sent))}
        )
        request = kind(environ)
        return list(request.form.items(multi=True)), list(request.files)

    assert fields(CleanRequest) == fields(Request)


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize("location", [None, "/practice/3/1", "/learn/ब्याज?a=b c"])
@pytest.mark.parametrize("status", [200, 204, 303, 304])
def test_a_reply_is_sent_as_werkzeug_would_send_it(method, location, status):
    def sent(kind):
        response = kind("₹", status, {"Location": location} if location else None)
        body, *head = response.get_wsgi_response(create_environ(method=method))
        return b"".join(body), head

    assert sent(PlainResponse) == sent(Response)


@pytest.mark.parametrize("location", [None, "/practice/3/1", "/learn/ब्याज?a=b c"])
def test_a_page_or_a_redirect_is_made_as_werkzeug_would_make_it(location):
    if location:
        ours = PlainResponse.redirect(location, 303)
        theirs = Response(ours.data, 303, {"Location": location})
    else:
        ours, theirs = PlainResponse.page("₹"), Response("₹")
    assert vars(ours) == vars(theirs)


@pytest.mark.parametrize("size", [0, 700, 16 * 1024, 16 * 1024 + 1])
def test_a_page_of_any_size_is_compressed_whole(size):
    page = Random(1).randbytes(size // 100) * 100 + b"x" * (size % 100)
    assert gzip.decompress(gzipped(page, level=1)) == page


def test_a_redirect_cannot_carry_a_second_header():
    with pytest.raises(ValueError, match="newline"):
        PlainResponse.redirect("/a\nSet-Cookie: b", 303)


def test_every_path_reaches_the_view_that_werkzeug_would_find(app):
    def found(adapter):
        try:
            return adapter.match(return_rule=True)
        except HTTPException as refusal:
            return refusal.code

    app.add_url_rule("/few/<int(max=9):number>", "few")
    for rule in app.url_map.iter_rules():
        for method in ("GET", "POST"):
            for first in (7, 31, 0, "007", 2**31, "x"):
                values = iter([first, 12, 5, 3])
                path = "/".join(str(next(values)) if "<" in part else part for part in rule.rule.split("/"))
                environ = create_environ(path, method=method)
                assert found(app.create_url_adapter(Request(environ))) == found(
                    app.url_map.bind_to_environ(environ)
                )


@pytest.mark.parametrize(
    "kind",
    [
        "before_request",
        "url_value_preprocessor",
        "context_processor",
        "teardown_request",
        "teardown_appcontext",
    ],
)
def test_a_hook_that_another_program_adds_still_runs(app, client, kind):
    ran = []
    getattr(app, kind)(lambda *_: ran.append(kind) or ({} if kind == "context_processor" else None))
    assert client.get("/").status_code == 200
    assert ran == [kind]


def test_a_reply_still_passes_through_another_program_s_hook(app, client):
    app.after_request(lambda _: Response("Closed today."))
    assert client.get("/").text == "Closed today."


@pytest.mark.parametrize("signal", [request_started, request_finished])
def test_flask_s_signals_are_still_sent(app, client, signal):
    client.get("/")
    heard = []
    with signal.connected_to(lambda sender, **_: heard.append(sender)):
        client.get("/")
    assert heard == [app]
