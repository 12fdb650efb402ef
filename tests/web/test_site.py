import gzip
import io
import logging
import re
import select
import threading
from http.client import HTTPConnection

import pytest
from flask import Blueprint, request

from quizapp.server import queues
from quizapp.web.context import shareable_url, site
from quizapp.web.http import csrf
from quizapp.web.http.limits import body_limit
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import SIGN_IN_COOKIE, ensure_learner
from quizapp.web.jobs import every, start_jobs
from tests.fixtures.store import sqlite_only, statements_from_now


def with_probes(app):
    @app.route("/echo/<int:number>", methods=["GET", "POST"])
    def echo(number):
        sent = request.json if request.is_json else request.values.to_dict()
        return {"sent": sent, "from": request.remote_addr, "link": shareable_url("health.healthz")}

    @app.post("/upload")
    @body_limit(2**20)
    def upload():
        return str(len(request.files["file"].read()))

    @app.get("/me")
    def me():
        return str(ensure_learner().id)

    @app.route("/broken/<token>", methods=["GET", "POST"])
    def broken(token):
        raise ZeroDivisionError

    app.rush_is_over = threading.Event()

    @app.get("/slow/<int:number>")
    @own_queue("slow")
    def slow(number):
        return str(app.rush_is_over.wait(60))

    app.saving, app.saved = threading.Event(), threading.Event()

    @app.get("/urgent")
    @own_queue("urgent", urgent=True)
    def urgent():
        app.saving.set()
        return str(app.saved.wait(60))

    return app


@pytest.fixture
def app(make_app):
    return with_probes(make_app())


def test_a_post_needs_this_browsers_own_token(make_client):
    client, other = make_client(), make_client()
    token = client.csrf_token()
    for wrong in ("", token[:-1], other.csrf_token(), "₹" * 48):
        assert client.post("/echo/1", data={csrf.FIELD: wrong}).status_code == 400
    assert make_client().post("/echo/1", data={csrf.FIELD: token}, with_token=False).status_code == 400
    assert client.post("/echo/1", headers={"Sec-Fetch-Site": "same-site"}).status_code == 400
    assert client.post("/echo/1", data={csrf.FIELD: token}).status_code == 200


def test_only_our_own_form_is_offered_again_when_its_token_fails(client):
    def offered(origin):
        return (
            "typed"
            in client.post("/echo/1", data={"a": "typed"}, headers={"Origin": origin}, with_token=False).text
        )

    assert (offered("http://localhost"), offered("http://evil.test")) == (True, False)


def test_a_token_and_a_sign_in_outlast_a_long_test_and_a_restart(client, make_app, clock):
    me, token = client.get("/me").text, client.csrf_token()
    clock.advance(days=3)
    client.application = with_probes(make_app())
    assert client.post("/echo/1", json={}, headers={csrf.HEADER: token}).status_code == 200
    assert client.get("/me").text == me


def test_a_guest_who_keeps_coming_back_is_never_forgotten(client, clock):
    me = client.get("/me").text
    for _ in range(3):
        clock.advance(days=300)
        response = client.get("/me")
        assert (response.text, SIGN_IN_COOKIE in response.headers["Set-Cookie"]) == (me, True)


def test_knowing_the_learner_costs_one_query_and_no_cookie(app, client):
    client.get("/me")
    statements = statements_from_now(site(app).database)
    assert "Set-Cookie" not in client.get("/me").headers
    assert len(statements) == 1


@pytest.mark.parametrize("path", ["/account/sign-in", "/nowhere", "/static/account.css"])
def test_every_response_has_the_strict_policy_and_is_compressed_on_request(client, path):
    response = client.get(path, headers={"Accept-Encoding": "br, gzip"})
    policy = response.headers["Content-Security-Policy"]
    assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)
    assert response.headers["X-Content-Type-Options"] == "nosniff"
    assert len(gzip.decompress(response.data)) == len(
        client.get(path, headers={"Accept-Encoding": "gzip;q=0"}).data
    )


def test_a_static_file_is_cached_for_ever_only_under_its_content_hash(client):
    page = client.get("/account")
    assert page.headers["Cache-Control"] == "no-store"
    hashed = client.get(re.search(r"/static/account\.css\?v=\w+", page.text)[0])
    assert "immutable" in hashed.headers["Cache-Control"]
    assert client.get("/static/account.css?v=old").headers["Cache-Control"] == "no-cache"
    assert (
        client.get("/static/account.css", headers={"If-None-Match": hashed.headers["ETag"]}).status_code
        == 304
    )
    assert client.get("/static/../app.py").status_code == 404


def test_what_no_database_can_store_never_reaches_a_view(client):
    dirty = "a\x00b\x1b\tक्\u200dष"
    clean = {"x": "ab\tक्\u200dष"}
    assert client.get("/echo/1", query_string={"x": dirty}).json["sent"] == clean
    for kind in ("application/x-www-form-urlencoded", "multipart/form-data"):
        assert client.post("/echo/1", data={"x": dirty}, content_type=kind).json["sent"]["x"] == clean["x"]
    body = '[{"x\\u0000": "\\ud800y"}]'
    assert client.post("/echo/1", data=body, content_type="application/json").json["sent"] == [{"x": "y"}]


@pytest.mark.parametrize("body", ["NaN", "1e999", "[" * 20_000, "9" * 5000, b"\xff", ""], ids=range(6))
def test_unreadable_json_is_refused_in_json(client, body):
    response = client.post("/echo/1", data=body, content_type="application/json")
    assert (response.status_code, response.json["saved"]) == (400, False)


@pytest.mark.parametrize(
    "path", ["/echo/2147483648", "/echo/" + "9" * 5000, "/echo/१", "/broken/%00"], ids=range(4)
)
def test_an_address_that_could_name_nothing_is_not_found(client, path):
    assert client.get(path).status_code == 404


def test_too_much_is_refused_with_the_limit_and_a_view_can_raise_it(client):
    def upload(size):
        return client.post("/upload", data={"file": (io.BytesIO(b"x" * size), "list.csv")})

    assert "The limit is 64 KB" in client.post("/echo/1", data={"x": "x" * 70_000}).text
    assert client.get("/echo/1?" + "x" * 9000).status_code == 414
    assert upload(900_000).text == "900000"
    assert (upload(2**20).status_code, "The limit is 1 MB" in upload(2**20).text) == (413, True)


def test_forwarded_headers_are_believed_only_when_a_proxy_is_declared(client, make_app):
    forwarded = {
        "X-Forwarded-For": "10.6.6.6, 10.1.2.3",
        "X-Forwarded-Proto": "https",
        "X-Forwarded-Host": "q.test",
    }
    direct = client.get("/echo/1", headers=forwarded).json
    assert (direct["from"], direct["link"]) == ("127.0.0.1", "http://localhost/healthz")
    assert "Secure" not in client.get("/me", headers=forwarded).headers["Set-Cookie"]
    behind = with_probes(make_app(proxies=1)).test_client().get("/echo/1", headers=forwarded).json
    assert (behind["from"], behind["link"]) == ("10.1.2.3", "https://q.test/healthz")


def test_an_https_site_sets_secure_cookies(make_app):
    headers = with_probes(make_app(public_url="https://q.test")).test_client().get("/me").headers
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= set(headers["Set-Cookie"].split("; "))
    assert "Strict-Transport-Security" in headers


def test_a_failure_is_logged_without_what_the_request_carried(app, client, live_server, caplog):
    secret = "hunter" + str(2)
    connection = HTTPConnection(live_server.removeprefix("http://"), timeout=60)
    connection.request("GET", f"/broken/{secret}?code={secret}")
    assert connection.getresponse().status == 500
    app.testing = False
    response = client.post(f"/broken/{secret}?code={secret}", data={"password": secret})
    assert (response.status_code, "Something went wrong" in response.text) == (500, True)
    assert [record.name for record in caplog.records if record.levelno >= logging.ERROR] == [
        "waitress",
        "quizapp.web",
    ]
    assert secret not in caplog.text


@pytest.mark.parametrize("path", ["/slow/{}", pytest.param("/practice/{}/1", marks=sqlite_only)])
def test_a_rush_of_slow_requests_leaves_the_other_threads_free(app, live_server, monkeypatch, path):
    monkeypatch.setattr(
        "quizapp.web.views.practice.rounds._screen", lambda *_: str(app.rush_is_over.wait(60))
    )
    *rush, writer = [HTTPConnection(live_server.removeprefix("http://"), timeout=30) for _ in range(21)]
    for number, connection in enumerate(rush):
        connection.request("GET", path.format(number))
    try:
        for _ in range(30):
            writer.request("GET", "/healthz")
            assert writer.getresponse().read() == b"ok\n"
    finally:
        app.rush_is_over.set()
    assert {connection.getresponse().read() for connection in rush} == {b"True"}


@sqlite_only
@pytest.mark.parametrize(
    ("method", "path", "heavy"),
    [
        ("GET", "/calculator/", "calculator._page"),
        ("GET", "/calculator/sip", "calculator._page"),
        ("HEAD", "/calculator/sip", "calculator._page"),
        ("GET", "/calculator/compare", "calculator._page"),
        ("GET", "/worksheets?count=1", "worksheets.builder._builder_page"),
        ("GET", "/learn/ci-si-gap", "practice.lessons.render_template"),
    ],
)
def test_strangers_heavy_pages_leave_the_other_threads_free(
    app, live_server, monkeypatch, method, path, heavy
):
    monkeypatch.setattr(f"quizapp.web.views.{heavy}", lambda *_, **__: str(app.rush_is_over.wait(60)))
    *rush, reader = [HTTPConnection(live_server.removeprefix("http://"), timeout=30) for _ in range(7)]
    for connection in rush:
        connection.request(method, path)
    try:
        for _ in range(10):
            reader.request("GET", "/healthz")
            assert reader.getresponse().read() == b"ok\n"
    finally:
        app.rush_is_over.set()
    assert {connection.getresponse().headers["Content-Length"] for connection in rush} == {"4"}


def test_a_page_gives_way_to_an_answer_but_not_for_ever(app, live_server, monkeypatch):
    writer, reader = [HTTPConnection(live_server.removeprefix("http://"), timeout=30) for _ in range(2)]
    writer.request("GET", "/urgent")
    assert app.saving.wait(30)
    try:
        reader.request("GET", "/healthz")
        assert reader.getresponse().read() == b"ok\n"
        monkeypatch.setattr(queues, "LONGEST_GIVING_WAY", 60)
        reader.request("GET", "/healthz")
        assert select.select([reader.sock], [], [], 0.3)[0] == []
    finally:
        app.saved.set()
    assert (writer.getresponse().read(), reader.getresponse().read()) == (b"True", b"ok\n")


def test_a_background_job_goes_on_after_it_fails(app, clock):
    times, twice = [], threading.Event()

    def work(database, now):
        times.append(now)
        if len(times) == 1:
            raise ZeroDivisionError
        twice.set()

    blueprint = Blueprint("probe", __name__)
    every(blueprint, 0.01, work)
    app.register_blueprint(blueprint)
    stop = start_jobs(app)
    assert twice.wait(30)
    stop.set()
    assert times[:2] == [clock(), clock()]


def test_no_link_is_made_from_a_host_that_is_not_a_name(client):
    assert client.get("/echo/1", environ_overrides={"HTTP_HOST": "no such<host"}).status_code == 400
