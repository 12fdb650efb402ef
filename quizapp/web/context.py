"""What a view reaches for: the database, the time and the site's own address."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from flask import Flask, current_app, request, url_for

from quizapp.store.database import Database
from quizapp.web.settings import Settings


@dataclass(frozen=True)
class Site:
    settings: Settings
    database: Database


def site(app: Flask = current_app) -> Site:
    found: Site = app.extensions["quizapp"]
    return found


def database() -> Database:
    return site().database


def now() -> datetime:
    return site().settings.clock()


def shareable_url(endpoint: str, **values: Any) -> str:
    """A whole address that works on other devices, for a QR code or a printed slip."""
    return (site().settings.public_url or request.host_url.rstrip("/")) + url_for(endpoint, **values)


def wants_json() -> bool:
    return request.is_json or request.accept_mimetypes.best == "application/json"
