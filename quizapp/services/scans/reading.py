"""The queue of files to read. It is in the database, so any app process can take the next one.

Each page is stored as soon as it is read, and a file that is started again goes on from there.
"""

import json
import logging
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import IO, Any

from sqlalchemy import ColumnElement, Connection, insert, select, update

from quizapp.bubbles.readings import PageReading, RowReading
from quizapp.services.classes.records import lock_class
from quizapp.services.common.tokens import new_token
from quizapp.services.scans.entering import keep_page
from quizapp.services.scans.receiving import UNFINISHED
from quizapp.services.worksheets.printing import TRIES, start_worker
from quizapp.services.worksheets.worker import receive, send
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.scans import bubble_sheets, scan_files, scan_pages

PATIENCE = timedelta(seconds=60)  # for one page
SILENCE = PATIENCE + timedelta(seconds=30)  # After this long, the app process that had the file has died.

_QUEUE = (
    select(*scan_files.c["id", "test_id", "sent_by", "state", "touched_at"])
    .where(scan_files.c.state.in_(UNFINISHED))
    .order_by(scan_files.c.id)
)
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class _Claim:
    file_id: int
    test_id: int
    sent_by: int | None
    ticket: str  # A file that is started again gets a new one, which silences the old run.

    @property
    def mine(self) -> ColumnElement[bool]:
        return (scan_files.c.id == self.file_id) & (scan_files.c.ticket == self.ticket)


def read_waiting_files(database: Database, now: datetime) -> None:
    """One at a time on the whole site, until none is left. Cheap when there is nothing to do."""
    began = time.monotonic()

    def clock() -> datetime:
        return now + timedelta(seconds=time.monotonic() - began)

    while claim := _claim_next(database, clock()):
        try:
            _read_file(database, claim, clock)
        except (StoreUnavailable, OSError) as error:
            _log.warning("An answer sheet will be tried again: %s", error)
            return


def _claim_next(database: Database, now: datetime) -> _Claim | None:
    def startable(queue: Any) -> Any:
        busy = any(file.state == "running" and now - file.touched_at < SILENCE for file in queue)
        return queue[0] if queue and not busy else None

    with database.read() as connection:
        if not startable(connection.execute(_QUEUE).all()):
            return None
    with database.write() as connection:
        if not (file := startable(connection.execute(_QUEUE.with_for_update()).all())):
            return None
        claim = _Claim(file.id, file.test_id, file.sent_by, new_token())
        taken = {
            "state": "running",
            "ticket": claim.ticket,
            "touched_at": now,
            "tries": scan_files.c.tries + 1,
        }
        connection.execute(update(scan_files).filter_by(id=file.id).values(taken))
        return claim


def _read_file(database: Database, claim: _Claim, clock: Callable[[], datetime]) -> None:
    with database.read() as connection:
        file = connection.execute(select(*scan_files.c["content", "tries"]).where(claim.mine)).first()
        printed = select(*bubble_sheets.c["code", "questions"]).filter_by(test_id=claim.test_id)
        sheets = {sheet.code: sheet.questions for sheet in connection.execute(printed)}
        request = json.dumps({"sheets": sheets, "done": _numbers_done(connection, claim)}).encode()
    if file and file.tries <= TRIES:
        # A worker that dies closes its pipe, and the file then goes back in the queue.
        with suppress(BrokenPipeError), start_worker(module="quizapp.services.scans.worker") as worker:
            assert worker.stdin and worker.stdout
            try:
                send(worker.stdin, "request", request)
                send(worker.stdin, "file", file.content)
                _listen(database, claim, worker, worker.stdout, clock)
            finally:
                worker.kill()
    _finish(database, claim)


def _listen(
    database: Database,
    claim: _Claim,
    worker: "subprocess.Popen[bytes]",
    stream: IO[bytes],
    clock: Callable[[], datetime],
) -> None:
    picture = b""
    while message := _next_message(worker, stream):
        kind, payload = message
        if kind == "picture":
            picture = payload
            continue
        with database.write() as connection:
            # The class comes first, as in every other write to its marks.
            class_id = connection.scalar(select(class_tests.c.class_id).filter_by(test_id=claim.test_id))
            if class_id is None:
                return
            lock_class(connection, class_id)
            if not connection.execute(
                update(scan_files).where(claim.mine).values(touched_at=clock())
            ).rowcount:
                return
            _store(connection, claim, class_id, kind, json.loads(payload), picture, clock())


def _next_message(worker: "subprocess.Popen[bytes]", stream: IO[bytes]) -> tuple[str, bytes] | None:
    watch = threading.Timer(PATIENCE.total_seconds(), worker.kill)
    watch.daemon = True
    watch.start()
    try:
        return receive(stream)
    finally:
        watch.cancel()


def _store(
    connection: Connection, claim: _Claim, class_id: int, kind: str, said: Any, picture: bytes, now: datetime
) -> None:
    if kind == "opened":
        connection.execute(update(scan_files).where(claim.mine).values(pages=said["pages"]))
        return
    sheet = connection.execute(select(bubble_sheets).filter_by(code=said["sheet"])).first()
    ours = sheet is not None and sheet.test_id == claim.test_id
    if kind == "page" and ours:
        rows = tuple(RowReading(**row) for row in said["rows"])
        read = PageReading(said["sheet"], said["page"], rows, picture)
        keep_page(connection, class_id, claim.sent_by, claim.file_id, said["number"], read, now)
    elif said["number"] not in _numbers_done(connection, claim):
        fault = "other-sheet" if said["sheet"] and not ours else said["fault"]
        _refuse(connection, claim, said["number"], fault, sheet.code if sheet else None)


def _finish(database: Database, claim: _Claim) -> None:
    """The file itself is deleted. Only the pages that the teacher must look at keep a picture."""
    with database.write() as connection:
        mine = select(*scan_files.c["pages", "tries"]).where(claim.mine).with_for_update()
        if not (file := connection.execute(mine).first()):
            return
        unread = set(range(1, file.pages + 1)).difference(_numbers_done(connection, claim))
        if unread and file.tries < TRIES:
            connection.execute(update(scan_files).where(claim.mine).values(state="waiting"))
            return
        for number in sorted(unread):
            _refuse(connection, claim, number, "gave-up", None)
        connection.execute(update(scan_files).where(claim.mine).values(state="read", content=None))


def _numbers_done(connection: Connection, claim: _Claim) -> list[int]:
    return list(connection.scalars(select(scan_pages.c.number).filter_by(file_id=claim.file_id)))


def _refuse(connection: Connection, claim: _Claim, number: int, fault: str, sheet: str | None) -> None:
    page = {"file_id": claim.file_id, "number": number, "outcome": fault, "sheet": sheet, "readings": []}
    connection.execute(insert(scan_pages).values(page))
