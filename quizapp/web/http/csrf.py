"""CSRF tokens: proof that a form came from one of our pages.

A token signs a random cookie. It has no expiry and the server keeps nothing, so it outlasts any test
and any restart, and works on every machine that shares the secret key.
"""

import hmac
import secrets

from flask import current_app, g, request
from markupsafe import Markup

from quizapp.errors import QuizError
from quizapp.services.accounts.identity import REMEMBERED_FOR
from quizapp.services.common.tokens import new_token
from quizapp.web.http.cookies import read_cookie, write_cookie

BROWSER_COOKIE = "quizapp_browser"
FIELD = "csrf_token"
HEADER = "X-CSRFToken"
_SALT_LENGTH = 16


class UnprovenForm(QuizError):
    pass


def browser_token() -> str:
    """The random cookie, which a browser that has none is given now."""
    if "browser_token" not in g:
        g.browser_token = read_cookie(BROWSER_COOKIE)
        if g.browser_token is None:
            g.browser_token = new_token()
            write_cookie(BROWSER_COOKIE, g.browser_token, REMEMBERED_FOR)
    token: str = g.browser_token
    return token


def csrf_token() -> str:
    if "csrf_token" not in g:
        # A fresh salt on each page keeps the token from being guessed by the page's compressed size.
        g.csrf_token = _sign(secrets.token_hex(_SALT_LENGTH // 2), browser_token())
    token: str = g.csrf_token
    return token


def csrf_field() -> Markup:
    return Markup(f'<input type="hidden" name="{FIELD}" value="{csrf_token()}">')


def check_csrf() -> None:
    if request.method in ("GET", "HEAD", "OPTIONS") or request.endpoint is None:
        return
    token = request.headers.get(HEADER) or request.form.get(FIELD, "")
    browser = read_cookie(BROWSER_COOKIE)
    # A neighbouring subdomain can plant a cookie whose token it knows; browsers say when one is posting.
    foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if foreign or browser is None or not token.isascii():
        proven = False
    else:
        proven = hmac.compare_digest(token, _sign(token[:_SALT_LENGTH], browser))
    if not proven:
        raise UnprovenForm(
            "We could not check that this came from our own page, so nothing was changed. "
            "Check that cookies are allowed, then try again."
        )


def _sign(salt: str, browser: str) -> str:
    key, message = current_app.config["SECRET_KEY"].encode(), f"csrf:{salt}:{browser}".encode()
    return salt + hmac.new(key, message, "sha256").hexdigest()[:32]
