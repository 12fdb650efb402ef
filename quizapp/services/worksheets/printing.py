"""The queue of files to make. It is in the database, so any app process can start or report on a job."""

import json
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from sqlalchemy import ColumnElement, delete, exists, select, update

import quizapp
from quizapp.services.banks.extracts import extract
from quizapp.services.common.tokens import new_token
from quizapp.services.worksheets.name_plates import names_now
from quizapp.services.worksheets.worker import receive, send
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.id_record import read_record
from quizapp.store.tables.assignments import class_worksheets
from quizapp.store.tables.learners import learners
from quizapp.store.tables.worksheets import worksheet_jobs as jobs
from quizapp.store.tables.worksheets import worksheets

UNFINISHED = ("waiting", "running")
AT_ONCE = 2
TRIES = 3
SILENCE = timedelta(seconds=30)  # A running job reports every second. After this long, it has died.
FILES_KEPT_FOR = timedelta(days=1)
_LONGEST_RUN = timedelta(minutes=20)
_GAVE_UP = "The server could not finish this file. Try again, with fewer sets if it is large."

BY_A_TEACHER = (
    exists()
    .where(
        worksheets.c.id == jobs.c.worksheet_id, learners.c.id == worksheets.c.owner_id, learners.c.is_teacher
    )
    .correlate(jobs)
)
_QUEUE = (
    select(jobs.c.id, jobs.c.worksheet_id, jobs.c.format, jobs.c.state, jobs.c.tries, jobs.c.touched_at)
    .where(jobs.c.state.in_(UNFINISHED))
    .order_by(BY_A_TEACHER.desc(), jobs.c.id)
)
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class JobClaim:
    job: int
    worksheet: int
    format: str
    ticket: str  # A job that is started again gets a new one, which silences the old run.

    @property
    def mine(self) -> ColumnElement[bool]:
        return (jobs.c.id == self.job) & (jobs.c.ticket == self.ticket) & (jobs.c.state == "running")


def start_waiting_jobs(database: Database, now: datetime) -> list[threading.Thread]:
    """Cheap when there is nothing to do. Each thread only passes messages between a worker and the store."""
    claims = claim_jobs(database, now)
    threads = [threading.Thread(target=run_job, args=(database, each, now), daemon=True) for each in claims]
    for thread in threads:
        thread.start()
    return threads


def claim_jobs(database: Database, now: datetime) -> list[JobClaim]:
    with database.read() as connection:
        if not _startable(connection.execute(_QUEUE).all(), now):
            return []
    claims = []
    with database.write() as connection:
        for job in _startable(connection.execute(_QUEUE.with_for_update()).all(), now):
            claim = JobClaim(job.id, job.worksheet_id, job.format, new_token())
            change = update(jobs).where(jobs.c.id == job.id).values(touched_at=now, ticket=claim.ticket)
            if job.tries >= TRIES:
                connection.execute(change.values(state="failed", message=_GAVE_UP))
            else:
                connection.execute(change.values(state="running", percent=0, tries=job.tries + 1))
                claims.append(claim)
    return claims


def _startable(queue: Any, now: datetime) -> list[Any]:
    alive = [job for job in queue if job.state == "running" and now - job.touched_at < SILENCE]
    # One job at a time for a worksheet, so that its sets are drawn once.
    busy = {job.worksheet_id for job in alive}
    found: list[Any] = []
    for job in queue:
        if job.worksheet_id not in busy and len(alive) + len(found) < AT_ONCE:
            busy.add(job.worksheet_id)
            found.append(job)
    return found


def run_job(database: Database, claim: JobClaim, now: datetime) -> None:
    began = time.monotonic()

    def report(**values: object) -> bool:
        """False once the job is no longer ours: deleted, or given to another process."""
        at = now + timedelta(seconds=time.monotonic() - began)
        if at - now > _LONGEST_RUN:
            values = {"state": "failed", "message": _GAVE_UP}
        with database.write() as connection:
            changed = connection.execute(update(jobs).where(claim.mine).values(touched_at=at, **values))
        return changed.rowcount == 1 and "state" not in values

    try:
        saved = database.first(select(worksheets).where(worksheets.c.id == claim.worksheet))
        if saved is None:
            return
        request = (
            ("content", saved.content)
            if saved.content
            else ("order", _order(database, saved.id, saved.ordered, saved.owner_id))
        )
        with database.read() as connection:
            names = json.dumps(list(names_now(connection, claim.worksheet).items())).encode()
        # A worker that dies closes its pipe, and the job then goes back in the queue.
        with suppress(BrokenPipeError), start_worker(claim.format) as worker:
            try:
                _converse(database, claim, worker, [request, ("names", names)], report)
            finally:
                worker.kill()
        report(state="waiting")
    except (StoreUnavailable, OSError) as error:
        _log.warning("A worksheet will be tried again: %s", error)


def _order(database: Database, worksheet: int, ordered: dict[str, Any], owner_id: int) -> bytes:
    """With the site's record and the owner's questions, so that the worker knows every id."""
    named = {pick["template"] for picks in (ordered["picks"], *ordered["own_picks"]) for pick in picks}
    with database.read() as connection:
        # A class's worksheet passes to the class's owner when the teacher who made it leaves.
        of_a_class = connection.execute(select(class_worksheets).filter_by(worksheet_id=worksheet)).first()
        bank = extract(connection, None if of_a_class else owner_id, named)
        record = list(read_record(connection).items())
    return json.dumps({"order": ordered, "record": record, "bank": bank}).encode()


def start_worker(
    *arguments: str, module: str = "quizapp.services.worksheets.worker"
) -> "subprocess.Popen[bytes]":
    # The server may be running from a checkout that is not installed.
    paths = filter(None, (str(Path(quizapp.__file__).parents[1]), os.environ.get("PYTHONPATH")))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)},
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )


def _converse(
    database: Database,
    claim: JobClaim,
    worker: "subprocess.Popen[bytes]",
    requests: list[tuple[str, bytes]],
    report: Callable[..., bool],
) -> None:
    assert worker.stdin and worker.stdout
    for request in requests:
        send(worker.stdin, *request)
    held: dict[str, bytes] = {}
    carry_on = True
    while carry_on and (message := receive(worker.stdout)):
        kind, payload = message
        held[kind] = payload
        if kind == "percent":
            carry_on = report(percent=int(payload))
        elif kind == "content":
            carry_on = _keep_sets(database, claim, payload, held["note"].decode())
        elif kind == "refusal":
            carry_on = report(state="failed", message=payload.decode())
        elif kind == "file":
            left_out = held.get("left-out", b"").decode()
            carry_on = report(
                state="done", percent=100, message=left_out, file=payload, key_file=held.get("key")
            )


def _keep_sets(database: Database, claim: JobClaim, content: bytes, note: str) -> bool:
    """False if an earlier run drew them first. Every file must be made from the sets that are stored."""
    undrawn = (worksheets.c.id == claim.worksheet) & worksheets.c.content.is_(None)
    with database.write() as connection:
        return (
            connection.execute(update(worksheets).where(undrawn).values(content=content, note=note)).rowcount
            == 1
        )


def forget_old_files(database: Database, now: datetime) -> None:
    """The questions stay, and make the same files again."""
    old = jobs.c.state.not_in(UNFINISHED) & (jobs.c.touched_at < now - FILES_KEPT_FOR)
    with database.write() as connection:
        connection.execute(delete(jobs).where(old))
