"""What a view reaches for: the database, the time and the site's own address."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from flask import Flask, Request, abort, current_app, request, session, url_for
from flask.sessions import SessionMixin

from quizapp.services.second_process import SecondProcess
from quizapp.store.database import Database
from quizapp.web.settings import Settings

# Every attribute read through one of Flask's proxies is three calls, so what runs on each request uses these.
this_app: Callable[[], Flask] = current_app._get_current_object  # type: ignore[attr-defined]
this_request: Callable[[], Request] = request._get_current_object  # type: ignore[attr-defined]
this_session: Callable[[], SessionMixin] = session._get_current_object  # type: ignore[attr-defined]


@dataclass(frozen=True)
class Site:
    settings: Settings
    database: Database
    ahead: SecondProcess = field(default_factory=SecondProcess)  # draws learners' next questions


def site(app: Flask | None = None) -> Site:
    found: Site = (app or this_app()).extensions["quizapp"]
    return found


def notes() -> dict[str, Any]:
    """What has been found out during this request."""
    found: dict[str, Any] = this_request().environ.setdefault("quizapp.notes", {})
    return found


def database() -> Database:
    return site().database


def now() -> datetime:
    return site().settings.clock()


def shareable_url(endpoint: str, **values: Any) -> str:
    """A whole address that works on other devices, for a QR code or a printed slip."""
    public_url = site().settings.public_url
    if not public_url and not request.host:
        abort(400)
    return (public_url or request.host_url.rstrip("/")) + url_for(endpoint, **values)


def wants_json() -> bool:
    return request.is_json or request.accept_mimetypes.best == "application/json"
