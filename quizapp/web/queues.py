"""Slow requests wait in lines of their own, so that they never hold up an answer.

Waitress has one line for all its threads: a thousand sign-ins, each hashing a password, would stand in
front of every candidate who is already writing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import Flask
from waitress.task import ThreadedTaskDispatcher
from werkzeug.exceptions import HTTPException

from quizapp.web.requests import View


@dataclass(frozen=True)
class _Queue:
    name: str
    threads: int
    methods: tuple[str, ...]


def own_queue(
    name: str, threads: int = 1, methods: tuple[str, ...] = ("GET", "POST")
) -> Callable[[View], View]:
    """Views that give the same name share one line."""

    def mark(view: View) -> View:
        vars(view)["queue"] = _Queue(name, threads, methods)
        return view

    return mark


class Dispatcher:
    """Takes the place of waitress's dispatcher, which it keeps for ordinary requests."""

    def __init__(self, app: Flask, ordinary: ThreadedTaskDispatcher) -> None:
        self._ordinary = ordinary
        self._routes = app.url_map.bind("localhost")
        self._queues: dict[str, _Queue] = {
            endpoint: queue
            for endpoint, view in app.view_functions.items()
            if (queue := getattr(view, "queue", None))
        }
        # This runs on the one thread that does all the network work, so most paths must cost it nothing.
        self._prefixes = tuple(
            rule.rule.partition("<")[0] for rule in app.url_map.iter_rules() if rule.endpoint in self._queues
        )
        self._lines: dict[str, ThreadedTaskDispatcher] = {}
        for queue in self._queues.values():
            if queue.name not in self._lines:
                self._lines[queue.name] = ThreadedTaskDispatcher()
                self._lines[queue.name].set_thread_count(queue.threads)

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        line = self._ordinary if request.error else self._line_for(request.command.upper(), request.path)
        line.add_task(channel)

    def shutdown(self) -> None:
        for line in (self._ordinary, *self._lines.values()):
            line.shutdown()

    def _line_for(self, method: str, path: str) -> ThreadedTaskDispatcher:
        path = "/" + path.lstrip("/")  # As the app will see it.
        if not path.startswith(self._prefixes):
            return self._ordinary
        try:
            queue = self._queues.get(self._routes.match(path, method)[0])
        except HTTPException:
            return self._ordinary
        return self._lines[queue.name] if queue and method in queue.methods else self._ordinary
