import html
import re
import sys
from contextlib import closing, contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from flask import request
from lxml import etree
from sqlalchemy import select, text
from sqlalchemy.exc import IntegrityError

from quizapp.services.accounts.identity import identify
from quizapp.services.own_data import delete_learner
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.installation import installation
from quizapp.web.context import database as site_database
from tests.fixtures.accounts import PASSWORD, sign_up
from tests.fixtures.phones import wait_until
from tests.fixtures.store import postgres_only, sqlite_only

NOTE = select(installation.c.value).where(installation.c.name == "note")
DROP_THE_OTHERS = text(
    "SELECT count(pg_terminate_backend(pid, 5000)) FROM pg_stat_activity "
    "WHERE datname = current_database() AND pid <> pg_backend_pid()"
)


@pytest.fixture
def app(make_app):
    app = make_app(patience=0.05)

    @app.post("/note")
    def note():
        with site_database().write() as connection:
            upsert(
                connection, installation, {"name": "note", "value": (request.form or request.json)["note"]}
            )
        return "saved"

    return app


@contextmanager
def locked(location):
    with closing(Database(location)) as other, other.write() as connection:
        if not other.is_sqlite:
            connection.execute(text("LOCK TABLE installation, throttles IN EXCLUSIVE MODE"))
        yield


def hidden_fields(page):
    return {
        name: html.unescape(value)
        for name, value in re.findall(r'"hidden" name="(\w+)" value="([^"]*)"', page)
    }


def test_a_locked_database_says_not_saved_and_the_page_itself_retries(client, location, database):
    typed = '₹1,261 "<b>'
    with locked(location):
        page = client.post("/note", data={"note": typed})
        reply = client.post("/note", json={"note": typed})
        assert client.get("/healthz").status_code == 200
    assert (page.status_code, reply.status_code, reply.json["saved"]) == (503, 503, False)
    assert "Not saved" in page.text
    assert database.first(NOTE) is None
    assert client.post("/note", data=hidden_fields(page.text), with_token=False).text == "saved"
    assert database.first(NOTE) == (typed,)


def test_a_sign_up_that_was_not_saved_keeps_the_name_but_never_the_password(client, location, quick_hashes):
    with locked(location):
        page = sign_up(client)
    assert (page.status_code, 'value="asha"' in page.text, PASSWORD in page.text) == (503, True, False)
    assert sign_up(client).status_code == 200


def test_a_write_for_an_account_that_another_tab_has_just_deleted_says_so(
    make_client, make_learner, database, monkeypatch
):
    def identify_then_delete(*arguments):
        sign_in = identify(*arguments)
        delete_learner(database, sign_in.learner.id)
        return sign_in

    monkeypatch.setattr("quizapp.services.accounts.identity.identify", identify_then_delete)
    page = make_client(make_learner()).get("/practice")
    assert (page.status_code, "has just been deleted" in page.text) == (409, True)


def test_any_other_broken_constraint_is_still_our_fault(client):
    with pytest.raises(IntegrityError):
        client.post("/note", json={"note": None})


def write_as_a_spreadsheet_does(file):
    with etree.xmlfile(file) as xml:
        xml.write(etree.XML(f"<row>{'1' * 100_000}</row>"))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("write", [lambda file: Path(file).write_text("x"), write_as_a_spreadsheet_does])
def test_no_room_for_a_temporary_file_is_told_as_a_full_disk(make_app, write):
    app = make_app(testing=False)
    app.add_url_rule("/file", "file", lambda: write("/dev/full"))
    page = app.test_client().get("/file")
    assert (page.status_code, "disk is full" in page.text) == (503, True)


@postgres_only
def test_a_connection_that_was_dropped_while_idle_costs_no_request(client, database):
    database.first(DROP_THE_OTHERS)
    assert client.post("/note", data={"note": "x"}).status_code == 200


@postgres_only
def test_a_database_that_has_gone_read_only_says_not_saved_and_fails_the_health_check(client, database):
    def set_read_only(value):
        with database.write() as connection:
            name = database.engine.url.database
            connection.exec_driver_sql(f"ALTER DATABASE {name} SET default_transaction_read_only = {value}")

    set_read_only("on")
    database.first(DROP_THE_OTHERS)
    refused = client.post("/note", data={"note": "x"})
    assert (refused.status_code, "Not saved" in refused.text) == (503, True)
    assert [client.get(path).status_code for path in ("/healthz", "/")] == [503, 200]
    set_read_only("off")
    wait_until(lambda: client.get("/healthz").status_code == 200)
    assert client.post("/note", data={"note": "x"}).status_code == 200


@sqlite_only
def test_a_full_database_says_not_saved_and_the_retry_works_once_there_is_room(app, client, database):
    def allow_pages(count):
        with app.app_context():
            site_database().first(text(f"PRAGMA max_page_count={count}"))

    allow_pages(1)
    page = client.post("/note", data={"note": "x" * 20_000})
    assert (page.status_code, "disk is full" in page.text, database.first(NOTE)) == (503, True, None)
    allow_pages(10**6)
    assert client.post("/note", data=hidden_fields(page.text), with_token=False).text == "saved"


@sqlite_only
@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_real_server_whose_disk_refuses_writes_carries_on_when_it_stops_refusing(
    start_server, location, client
):
    import resource

    served = start_server(location)
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
    url = f"{served.url}/account/sign-up"
    form = {**hidden_fields(browser.open(url).read().decode()), "username": "asha", "password": PASSWORD}
    usual = resource.prlimit(served.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(served.process.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    with pytest.raises(HTTPError) as refusal:
        browser.open(url, urlencode(form).encode())
    assert (refusal.value.code, b"Not saved" in refusal.value.read()) == (503, True)
    resource.prlimit(served.process.pid, resource.RLIMIT_FSIZE, usual)
    assert b"Save your recovery code" in browser.open(url, urlencode(form).encode()).read()
