"""The site's name, logo and rules as pages see them, and the door of a site that has no guests."""

from contextlib import suppress

from flask import g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.accounts.site_settings import SiteSettings, read_site_settings
from quizapp.store.errors import StoreError
from quizapp.web.context import database, wants_json
from quizapp.web.http import csrf
from quizapp.web.identity import current_learner, current_sign_in

# By blueprint: the ways in, and what a browser or a monitor asks for by itself. Static files have none.
_OPEN_TO_VISITORS = (
    None,
    "account",
    "people",
    "invitations",
    "joining",
    "health",
    "robots",
    "logo",
    "installable",
)


def site_settings() -> SiteSettings:
    """At no cost for someone who is signed in, and one query for anyone else."""
    if "site_settings" not in g:
        # Set first: if the query fails, the error page must not run it again.
        g.site_settings = SiteSettings()
        with suppress(StoreError):
            sign_in = current_sign_in()
            g.site_settings = (sign_in and sign_in.site_settings) or read_site_settings(database())
    found: SiteSettings = g.site_settings
    return found


def logo_url(side: int) -> str | None:
    """The site's own logo as a square PNG, 96, 192 or 512 pixels wide. None where it has none."""
    digest = site_settings().logo
    return url_for("logo.picture", side=str(side), v=digest) if digest else None


def must_sign_in() -> bool:
    return not site_settings().guests_allowed and current_learner() is None


def send_visitors_to_sign_in() -> ResponseReturnValue | None:
    """So that no page offers a visitor what would be refused. The services do the refusing.

    A script's request goes on to its view: a redirect would look to the outbox like an answer that was saved.
    """
    by_script = wants_json() or csrf.HEADER in request.headers or "X-Outbox" in request.headers
    if by_script or request.blueprint in _OPEN_TO_VISITORS or current_learner() or not must_sign_in():
        return None
    back = request.full_path.rstrip("?") if request.method == "GET" else None
    return redirect(url_for("account.sign_in", next=back), 303)
