"""Work that every serving process repeats in the background."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from flask import Blueprint, Flask, request_started
from flask.sansio.app import App

from quizapp.services.timed.heartbeat import BETWEEN_BEATS, Heartbeat
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.waiting import hardly_waiting
from quizapp.web.context import now, site

Work = Callable[[Database, datetime], object]
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class RepeatedJob:
    seconds: float
    work: Work


def every(blueprint: Blueprint, seconds: float, work: Work) -> None:
    """Every app process runs every job, so `work` must be harmless when two run it at once."""
    blueprint.record_once(lambda state: _jobs(state.app).append(RepeatedJob(seconds, work)))


def run_jobs_once(app: Flask) -> None:
    for job in _jobs(app):
        _run(app, job)


def start_jobs(app: Flask) -> threading.Event:
    """Each job has its own thread, so a long tidy-up never delays a deadline. Set the event to stop them."""
    stop, heartbeat = threading.Event(), site(app).heartbeat
    heartbeat.set_running(True)
    # Before the first request, which must find the deadlines moved if the site has been down.
    with hardly_waiting():
        _try(heartbeat.beat)
    threading.Thread(target=_keep_beating, args=(heartbeat, stop), daemon=True).start()
    for job in _jobs(app):
        threading.Thread(target=_repeat, args=(app, job, stop), daemon=True).start()
    return stop


def start_jobs_with_first_request(app: Flask) -> None:
    """For a server that does not say when one of its processes is ready to serve."""
    starting, started = threading.Lock(), threading.Event()

    def start(sender: Flask) -> None:
        with starting:  # A request that comes beside the first waits for the first heartbeat too.
            if not started.is_set():
                start_jobs(app)
                started.set()

    request_started.connect(start, app, weak=False)


def _jobs(app: App) -> list[RepeatedJob]:
    jobs: list[RepeatedJob] = app.extensions.setdefault("quizapp.jobs", [])
    return jobs


def _run(app: Flask, job: RepeatedJob) -> None:
    with app.app_context():
        job.work(site().database, now())


def _repeat(app: Flask, job: RepeatedJob, stop: threading.Event) -> None:
    # Soon after each start, or a server that is on for one lesson never tidies.
    pause = min(job.seconds, 5.0)
    while not stop.wait(pause):
        pause = job.seconds
        _try(lambda: _run(app, job))


def _keep_beating(heartbeat: Heartbeat, stop: threading.Event) -> None:
    while not stop.wait(BETWEEN_BEATS.total_seconds()):
        _try(heartbeat.beat)
    heartbeat.set_running(False)


def _try(work: Callable[[], None]) -> None:
    try:
        work()
    except StoreUnavailable as error:
        _log.warning("A background job will try again: %s", error)
    except Exception:
        _log.exception("A background job failed, and will try again.")
