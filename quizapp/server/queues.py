"""Slow requests wait in lines of their own, so that they never hold up an answer.

Waitress has one line for all its threads: a thousand sign-ins, each hashing a password, would stand in
front of every candidate who is already writing. A line is not enough, since busy threads also share the
GIL, so no other request begins while a candidate's answer is waiting to be saved. In a large hall one
nearly always is, so the candidates' own pages give way only to a backlog.

A write that waits for a locked database holds its thread and does no work. Nothing gives way to it, and
lines that also serve readers get more threads until the lock has gone.
"""

import re
import threading
import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flask import Flask
from waitress.task import ThreadedTaskDispatcher
from werkzeug.exceptions import HTTPException

from quizapp.store.waiting import request_that_arrived
from quizapp.web.context import site
from quizapp.web.http.queueing import RequestQueue

LONGEST_GIVING_WAY = 0.2  # seconds
A_BACKLOG = 5  # answers in hand
BEHIND_AFTER = 0.03  # seconds in a queue
_BETWEEN_LOOKS = 0.1  # seconds
_NUMBER = re.compile(r"/[0-9]+(?![^/])")


class RightOfWay:
    """Counts the urgent work in hand."""

    def __init__(self) -> None:
        self._in_hand = 0
        self._suspended = False
        self._changed = threading.Condition()

    @property
    def urgent(self) -> int:
        return 0 if self._suspended else self._in_hand

    def suspend(self, suspended: bool) -> None:
        self._suspended = suspended
        self.count(0)

    def count(self, more: int) -> None:
        with self._changed:
            self._in_hand += more
            if more <= 0:
                self._changed.notify_all()

    def give_way(self, to_at_least: int) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self.urgent < to_at_least, LONGEST_GIVING_WAY)


@dataclass(frozen=True, slots=True)
class _Task:
    channel: Any
    urgent: bool
    eager: bool
    right_of_way: RightOfWay
    arrived: float
    one_of_several: bool

    def service(self) -> None:
        if not self.urgent:
            self.right_of_way.give_way(A_BACKLOG if self.eager else 1)
            if self.one_of_several and time.monotonic() - self.arrived > BEHIND_AFTER:
                # A browser goes on using whichever of its connections answered last, which is the slowest
                # worker's. Closing this one sends it to another.
                self.channel.requests[0].headers["CONNECTION"] = "close"
        try:
            with request_that_arrived(self.arrived):
                self.channel.service()
        finally:
            if self.urgent:
                self.right_of_way.count(-1)

    def cancel(self) -> None:
        self.channel.cancel()


class Dispatcher:
    """Takes the place of waitress's dispatcher, which it keeps for ordinary requests."""

    def __init__(
        self, app: Flask, ordinary: ThreadedTaskDispatcher, right_of_way: RightOfWay, one_of_several: bool
    ) -> None:
        self._one_of_several = one_of_several
        self._ordinary = ordinary
        self._right_of_way = right_of_way
        self._routes = app.url_map.bind("localhost")
        self._queues: dict[str, RequestQueue] = {
            endpoint: queue
            for endpoint, view in app.view_functions.items()
            if (queue := getattr(view, "queue", None))
        }
        # This runs on the one thread that does all the network work, so most paths must cost it nothing.
        self._prefixes = tuple(
            rule.rule.partition("<")[0] for rule in app.url_map.iter_rules() if rule.endpoint in self._queues
        )
        self._search = lru_cache(maxsize=256)(self._searched)
        self._lines: dict[str, ThreadedTaskDispatcher] = {}
        for queue in self._queues.values():
            if queue.name not in self._lines:
                self._lines[queue.name] = ThreadedTaskDispatcher()
                self._lines[queue.name].set_thread_count(queue.threads)
        # A line of one thread is for heavy work, of which more at once would do harm.
        read = {each.name for each in self._queues.values() if each.threads > 1 and not each.urgent}
        read &= {each.name for each in self._queues.values() if "GET" in each.methods}
        self._with_readers = [ordinary, *(self._lines[name] for name in read)]
        self._writers = site(app).database.writers
        self._stopping = threading.Event()
        self._lookout = threading.Thread(target=self._look_out_for_a_lock, daemon=True)
        self._lookout.start()

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        queue = None if request.error else self._queue_for(request.command.upper(), request.path)
        urgent, eager = (queue.urgent, queue.eager) if queue else (False, False)
        task: Any = _Task(channel, urgent, eager, self._right_of_way, time.monotonic(), self._one_of_several)
        if task.urgent:
            self._right_of_way.count(+1)
        (self._lines[queue.name] if queue else self._ordinary).add_task(task)

    def shutdown(self) -> None:
        self._stopping.set()
        self._lookout.join()
        for line in (self._ordinary, *self._lines.values()):
            line.shutdown()

    def _look_out_for_a_lock(self) -> None:
        usual = [(line, len(line.threads)) for line in self._with_readers]
        while not self._stopping.wait(_BETWEEN_LOOKS):
            stuck = self._writers.stuck
            self._right_of_way.suspend(stuck)
            for line, threads in usual:
                wanted = line.active_count + len(line.queue) if stuck else threads
                line.set_thread_count(min(max(threads, wanted), threads + self._writers.most_waiting))

    def _queue_for(self, method: str, path: str) -> RequestQueue | None:
        path = "/" + path.lstrip("/")  # As the app will see it.
        if not path.startswith(self._prefixes):
            return None
        return self._search(method, _NUMBER.sub("/1", path))

    def _searched(self, method: str, path: str) -> RequestQueue | None:
        try:
            queue = self._queues.get(self._routes.match(path, method)[0])
        except HTTPException:
            return None
        return queue if queue and method in queue.methods else None
