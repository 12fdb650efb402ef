"""What the pages that sign someone in have in common."""

import hmac
import re
from typing import Any

from flask import current_app, request
from flask.typing import ResponseReturnValue

from quizapp.services.accounts import credentials, passwords, profile
from quizapp.services.accounts.credentials import Asker, Welcome
from quizapp.services.accounts.identity import Learner
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.http import csrf
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import current_learner
from quizapp.web.waiting_guests import hand_over

_OWN_PATH = re.compile(r"/(?![/\\])[^\x00-\x1f\x7f\\]{0,2000}")
_LENGTHS = {
    "shortest_password": passwords.SHORTEST,
    "longest_password": passwords.LONGEST,
    "longest_username": profile.LONGEST_USERNAME,
    "longest_name": profile.LONGEST_NAME,
}

hashes_a_password = own_queue("passwords", threads=passwords.HASHES_AT_ONCE, methods=("POST",))


def asker(username: str = "") -> Asker:
    """`username` is for a form that does not name its account."""
    return Asker(
        request.remote_addr or "",
        now(),
        "shared" not in request.form,
        _seed_of_form(username or request.form.get("username", "")),
    )


def _seed_of_form(username: str) -> bytes:
    """Each showing of a form has a CSRF token of its own, and a reload sends that one again."""
    token = request.headers.get(csrf.HEADER) or request.form.get(csrf.FIELD)
    sent = (
        request.path,
        token,
        profile.as_username(username),
        request.form.get("password"),
        request.form.get("code"),
    )
    return hmac.digest(current_app.config["SECRET_KEY"].encode(), f"recovery:{sent!a}".encode(), "sha256")


def next_path() -> str | None:
    """Where to go afterwards, if it is a page of this site."""
    path = request.args.get("next", "")
    return path if _OWN_PATH.fullmatch(path) else None


def account_form() -> Form:
    return Form({"username": "", "name": "", "code": "", "shared": ""})


def account_page(form: Form, page: str, **context: Any) -> ResponseReturnValue:
    return form.page(f"account/{page}.html", next=next_path(), **_LENGTHS, **context)


def welcome_page(welcome: Welcome) -> ResponseReturnValue:
    """Not a redirect: the code would have to be kept somewhere to reach the next page."""
    return account_page(
        Form(), "recovery_code", code=welcome.recovery_code, ask_about_guest=hand_over(welcome.sign_in)
    )


def welcome_page_again(ask_about_guest: bool = False) -> ResponseReturnValue | None:
    """If this request is a reload of the page that showed the signed-in account its recovery code."""
    learner = current_learner()
    if request.method != "POST" or not (learner and learner.username):
        return None
    code = credentials.code_given_before(database(), asker(), learner.username)
    return account_page(Form(), "recovery_code", code=code, ask_about_guest=ask_about_guest) if code else None


def guest_id(learner: Learner | None) -> int | None:
    return learner.id if learner and learner.is_guest else None
