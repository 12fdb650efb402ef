"""Serving until told to stop, in this process or in several that share its port.

One Python process uses one core. Workers are forked once the site is loaded, so they start at once and share
most of its memory. They share nothing else but the database.
"""

import gc
import logging
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import NoReturn

from flask import Flask

from quizapp.errors import QuizError
from quizapp.server.http_server import listeners_beside, make_server, tune_process
from quizapp.web.context import site
from quizapp.web.jobs import start_jobs

# SQLite has one writer, and each worker may open 25 connections to PostgreSQL, which allows 100 by default.
MOST_BY_DEFAULT = 3
_BETWEEN_STARTS = 1.0  # seconds, so that a worker which dies at once does not take a whole core
_PAGES_OF_A_HALL = ("base", "navigation", "macros/", "mocks/", "assignments/test_")
_TO_FINISH = 10.0  # seconds

_log = logging.getLogger(__name__)


def worker_count(asked: int | None) -> int:
    if asked is None:
        return min(len(os.sched_getaffinity(0)), MOST_BY_DEFAULT) if sys.platform == "linux" else 1
    if asked > 1 and not hasattr(os, "fork"):
        raise QuizError("On Windows the server is one process. Leave --workers out.")
    return asked


def stop_cleanly_when_told() -> None:
    """Waitress then finishes the requests that it has begun."""

    def stop(number: int, frame: object) -> NoReturn:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # A second would cut that short.
        sys.exit(0)

    signal.signal(signal.SIGTERM, stop)


def serve(app: Flask, listener: socket.socket, workers: int = 1) -> None:
    """Until Ctrl+C, or SIGTERM after `stop_cleanly_when_told`."""
    _compile_pages(app)
    if workers == 1:
        _work(app, listener)
    else:
        with suppress(KeyboardInterrupt):
            _Supervisor(app).keep_running(listeners_beside(listener, workers))


def _compile_pages(app: Flask) -> None:
    """Or every thread of every worker would compile the exam screen, just as a whole hall starts its test."""
    for name in app.jinja_env.list_templates(filter_func=lambda name: name.startswith(_PAGES_OF_A_HALL)):
        app.jinja_env.get_template(name)


def _work(app: Flask, listener: socket.socket, one_of_several: bool = False) -> None:
    server = make_server(app, listener, one_of_several=one_of_several)
    tune_process()
    stop = start_jobs(app)
    try:
        server.run()
    finally:
        stop.set()
        site(app).database.close()


class _Supervisor:
    """It serves nothing and has no threads, so it is always safe to fork."""

    def __init__(self, app: Flask) -> None:
        self._app = app
        self._started: dict[int, tuple[socket.socket, float]] = {}  # by process id: its listener, and when
        # Nothing is written to it. Workers see it close when this process ends, even by SIGKILL.
        self._lifeline, self._held_end = os.pipe()

    def keep_running(self, listeners: list[socket.socket]) -> None:
        """A listener stays open when its worker dies, so its connections wait for the next one."""
        site(self._app).database.close()  # A connection must not be copied: each worker opens its own.
        gc.freeze()  # Or collecting would touch, and so copy, the memory that they share.
        unserved = list(listeners)
        try:
            while True:
                while unserved:
                    if self._start_one(unserved[-1]):
                        unserved.pop()
                pid, status = os.wait()
                if pid in self._started:
                    listener, began = self._started.pop(pid)
                    unserved.append(listener)
                    code = os.waitstatus_to_exitcode(status)
                    _log.warning("A worker ended with status %s. Another is taking its place.", code)
                    time.sleep(max(0, began + _BETWEEN_STARTS - time.monotonic()))
        finally:
            self._stop_all()

    def _start_one(self, listener: socket.socket) -> bool:
        # Held back until each side is ready, or a stop at this moment could miss the new worker.
        stops = {signal.SIGINT, signal.SIGTERM}
        signal.pthread_sigmask(signal.SIG_BLOCK, stops)
        try:
            if (pid := os.fork()) == 0:
                self._be_a_worker(listener, stops)
            self._started[pid] = listener, time.monotonic()
            return True
        except OSError as error:
            _log.warning("A worker could not be started, and will be tried again: %s", error)
            time.sleep(_BETWEEN_STARTS)
            return False
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)

    def _be_a_worker(self, listener: socket.socket, held_back: set[signal.Signals]) -> NoReturn:
        status = 0
        try:
            os.close(self._held_end)
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us as the supervisor's SIGTERM.
            threading.Thread(target=self._end_with_the_supervisor, daemon=True).start()
            signal.pthread_sigmask(signal.SIG_UNBLOCK, held_back)
            _work(self._app, listener, one_of_several=True)
        except Exception:
            _log.exception("A worker failed.")
            status = 1
        finally:
            os._exit(status)  # It must never return into the supervisor's code.

    def _end_with_the_supervisor(self) -> None:
        """At once, so that the port is free for a new server. Whatever was acknowledged is committed."""
        os.read(self._lifeline, 1)
        os._exit(1)

    def _stop_all(self) -> None:
        for pid in self._started:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGTERM)
        give_up = time.monotonic() + _TO_FINISH
        for pid in self._started:
            with suppress(ChildProcessError):
                while os.waitpid(pid, os.WNOHANG) == (0, 0):
                    if time.monotonic() > give_up:
                        os.kill(pid, signal.SIGKILL)
                    time.sleep(0.02)
