"""Where we skip steps of Flask, Werkzeug or Jinja for speed, the outcome is still theirs."""

from io import BytesIO

import pytest
from flask import Request, Response
from hypothesis import example, given
from hypothesis import strategies as st
from jinja2 import DictLoader, Undefined
from markupsafe import Markup, escape
from werkzeug.exceptions import HTTPException
from werkzeug.test import create_environ

from quizapp.web.rendering import as_html
from quizapp.web.requests import CleanRequest
from quizapp.web.responses import PlainResponse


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


def test_hooks_that_another_program_adds_still_run(app, client):
    ran = []
    app.before_request(lambda: ran.append("before"))
    app.teardown_request(lambda _: ran.append("request"))
    app.teardown_appcontext(lambda _: ran.append("app"))
    client.get("/healthz")
    assert ran == ["before", "request", "app"]
