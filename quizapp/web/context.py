"""What a view reaches for: the database, the time, chance and the site's own address."""

from dataclasses import dataclass
from datetime import datetime
from ipaddress import IPv6Address, IPv6Network
from random import Random
from typing import Any

from flask import Flask, abort, current_app, request, url_for

from quizapp.questions.catalogue import Catalogue
from quizapp.services.timed.heartbeat import Heartbeat
from quizapp.store.database import Database
from quizapp.web.settings import Settings


@dataclass(frozen=True)
class Site:
    settings: Settings
    database: Database
    catalogue: Catalogue
    heartbeat: Heartbeat


def site(app: Flask | None = None) -> Site:
    found: Site = (app or current_app).extensions["quizapp"]
    return found


def database() -> Database:
    return site().database


def now() -> datetime:
    """It stands still during an outage."""
    return site().heartbeat.now()


def rng() -> Random:
    return site().settings.rng


def network() -> str:
    """Where the request came from. On IPv6 one phone has a whole /64 of addresses to choose from."""
    try:
        address = IPv6Address(request.remote_addr)
    except ValueError:
        return request.remote_addr or ""
    return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))


def shareable_url(endpoint: str, **values: Any) -> str:
    """A whole address that works on other devices, for a QR code or a printed slip."""
    public_url = site().settings.public_url
    if not public_url and not request.host:
        abort(400)
    return (public_url or request.host_url.rstrip("/")) + url_for(endpoint, **values)


def wants_json() -> bool:
    return request.is_json or request.accept_mimetypes.best == "application/json"
