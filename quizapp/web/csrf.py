"""Proof that a form came from one of our pages.

A token signs a random cookie. It has no expiry and the server keeps nothing, so it outlasts any test
and any restart, and works on every machine that shares the secret key.
"""

import hmac
import secrets
from functools import lru_cache

from markupsafe import Markup

from quizapp.errors import QuizError
from quizapp.services.learners import REMEMBERED_FOR
from quizapp.services.tokens import new_token
from quizapp.web.context import notes, this_app, this_request
from quizapp.web.cookies import read_cookie, write_cookie

BROWSER_COOKIE = "quizapp_browser"
FIELD = "csrf_token"
HEADER = "X-CSRFToken"
_SALT_LENGTH = 16


class UnprovenForm(QuizError):
    pass


def csrf_token() -> str:
    noted = notes()
    if FIELD not in noted:
        browser = read_cookie(BROWSER_COOKIE)
        if browser is None:
            browser = new_token()
            write_cookie(BROWSER_COOKIE, browser, REMEMBERED_FOR)
        # A fresh salt on each page keeps the token from being guessed by the page's compressed size.
        noted[FIELD] = _sign(secrets.token_hex(_SALT_LENGTH // 2), browser)
    token: str = noted[FIELD]
    return token


def csrf_field() -> Markup:
    return Markup(f'<input type="hidden" name="{FIELD}" value="{csrf_token()}">')


def check_csrf() -> None:
    request = this_request()
    token = request.environ.get("HTTP_X_CSRFTOKEN") or request.form.get(FIELD, "")
    browser = read_cookie(BROWSER_COOKIE)
    # A neighbouring subdomain can plant a cookie whose token it knows; browsers say when one is posting.
    foreign = request.environ.get("HTTP_SEC_FETCH_SITE") in ("cross-site", "same-site")
    if foreign or browser is None or not token.isascii():
        proven = False
    else:
        proven = hmac.compare_digest(token, _sign(token[:_SALT_LENGTH], browser))
    if not proven:
        raise UnprovenForm(
            "We could not tell that this came from our own page, so nothing was changed. "
            "Check that cookies are allowed, then try again."
        )


def _sign(salt: str, browser: str) -> str:
    signer = _signer(this_app().config["SECRET_KEY"]).copy()
    signer.update(f"csrf:{salt}:{browser}".encode())
    return salt + signer.hexdigest()[:32]


@lru_cache(maxsize=4)
def _signer(key: str) -> hmac.HMAC:
    return hmac.new(key.encode(), digestmod="sha256")
