"""Marks the views whose requests wait in a queue of their own. `quizapp serve` keeps the queues."""

from collections.abc import Callable
from dataclasses import dataclass

from quizapp.web.http.limits import View


@dataclass(frozen=True)
class RequestQueue:
    name: str
    threads: int
    methods: tuple[str, ...]
    urgent: bool  # other requests wait to begin while one of these is in hand
    eager: bool  # one of these waits only for a backlog of urgent requests


def own_queue(
    name: str,
    threads: int = 1,
    methods: tuple[str, ...] = ("GET", "POST"),
    urgent: bool = False,
    eager: bool = False,
) -> Callable[[View], View]:
    """Views that give the same name share one queue."""
    # A HEAD runs the whole view, and only then drops the page.
    queued = (*methods, "HEAD") if "GET" in methods else methods

    def mark(view: View) -> View:
        vars(view)["queue"] = RequestQueue(name, threads, queued, urgent, eager)
        return view

    return mark
