"""Sending one request to the site, seeing which fields it read, and undoing whatever it wrote."""

import io
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode, urlsplit

from flask import Request, request, request_finished
from sqlalchemy import event
from werkzeug.datastructures import MultiDict

from quizapp.store.database import driver_of
from quizapp.store.schema import all_tables
from quizapp.web.context import site
from quizapp.web.http import csrf
from quizapp.web.identity import SIGN_IN_COOKIE

Fields = tuple[tuple[str, Any], ...]
_PARTS = {"query": "args", "form": "form", "files": "files"}


@dataclass(frozen=True)
class Ask:
    who: str
    method: str
    path: str
    query: Fields = ()
    form: Fields = ()
    files: Fields = ()  # each value is a file's name and its bytes
    json: Any = None
    body: bytes | None = None  # sent as it is, in place of the three above
    headers: Fields = ()
    button: str = ""  # the one that sent the form


@dataclass
class Outcome:
    replies: list = field(default_factory=list)  # the first, then those of its redirects
    read: set[tuple[str, str]] = field(default_factory=set)  # such as ("query", "page")
    seconds: float = 0.0  # of processor time, which a busy machine does not stretch
    wrote: bool = False

    @property
    def status(self):
        return self.replies[0].status_code


class Asker:
    def __init__(self, app, sign_ins, monkeypatch):
        self.app, self.sign_ins, self.database = app, sign_ins, site(app).database
        self.client = app.test_client(use_cookies=False)
        with app.test_request_context(headers={"Cookie": f"{csrf.BROWSER_COOKIE}=sweep"}):
            self.token = csrf.csrf_token()
        self.looked_up, self.read, self.wrote = [], [], False
        self._watch_fields(monkeypatch)
        with self.database.write() as connection:
            for table in all_tables():
                connection.exec_driver_sql(f"CREATE TABLE kept_{table.name} AS SELECT * FROM {table.name}")
        event.listen(self.database.engine, "commit", lambda _: setattr(self, "wrote", True))

    @property
    def has_replied(self):
        return bool(self.read)

    def send(self, ask):
        """Redirects are followed before the undoing, since junk that was stored may break the next page."""
        self.read.clear()
        began = time.thread_time()
        reply = self._open(ask)
        outcome = Outcome([reply], self.read[0] if self.read else set(), time.thread_time() - began)
        while reply.location and len(outcome.replies) < 5:
            target = urlsplit(reply.location)
            assert not target.netloc, f"{ask} redirects to another site"
            address = {"path": target.path or ask.path, "query_string": target.query}
            reply = self.client.get(**address, headers=self._cookies(ask))
            outcome.replies.append(reply)
        outcome.wrote = self.wrote
        if self.wrote:
            self._undo()
        return outcome

    def _cookies(self, ask):
        return {"Cookie": f"{csrf.BROWSER_COOKIE}=sweep; {SIGN_IN_COOKIE}={self.sign_ins[ask.who]}"}

    def _open(self, ask):
        headers = self._cookies(ask)
        if ask.method == "GET":
            content = {}
        elif ask.body is not None or ask.json is not None:
            headers[csrf.HEADER] = self.token
            content = {"json": ask.json} if ask.body is None else {"data": ask.body}
        else:
            uploads = [(name, (io.BytesIO(data), called)) for name, (called, data) in ask.files]
            content = {"data": MultiDict([(csrf.FIELD, self.token), *ask.form, *uploads])}
        headers.update(ask.headers)
        query = urlencode(ask.query)
        return self.client.open(ask.path, method=ask.method, query_string=query, headers=headers, **content)

    def _watch_fields(self, monkeypatch):
        def noting(usual):
            def look_up(fields, name, *more, **named):
                self.looked_up.append((fields, name))
                return usual(fields, name, *more, **named)

            return look_up

        storage = Request.parameter_storage_class
        for method in ("get", "getlist", "__getitem__", "__contains__"):
            monkeypatch.setattr(storage, method, noting(getattr(storage, method)))

        usual_get_json = Request.get_json

        def get_json(asked, *more, **named):
            self.looked_up.append((None, ""))
            return usual_get_json(asked, *more, **named)

        monkeypatch.setattr(Request, "get_json", get_json)
        request_finished.connect(self._note_what_was_read, self.app)

    def _note_what_was_read(self, app, response):
        parts = {id(vars(request)[kept]): part for part, kept in _PARTS.items() if kept in vars(request)}
        parts[id(None)] = "json"
        self.read.append({(parts[id(at)], name) for at, name in self.looked_up if id(at) in parts})
        self.looked_up.clear()

    def _undo(self):
        names = [table.name for table in all_tables()]
        with self.database.write() as connection:
            for name in reversed(names):
                driver_of(connection).execute(f"DELETE FROM {name}")
            for name in names:
                driver_of(connection).execute(f"INSERT INTO {name} SELECT * FROM kept_{name}")
        self.wrote = False
