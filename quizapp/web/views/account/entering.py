"""What the pages that sign someone in have in common."""

import re
from typing import Any

from flask import request
from flask.typing import ResponseReturnValue

from quizapp.services import own_data
from quizapp.services.accounts import identity, passwords, profile
from quizapp.services.accounts.credentials import Asker, Welcome
from quizapp.services.accounts.identity import Learner, SignIn
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.http.cookies import read_cookie, write_cookie
from quizapp.web.http.queueing import own_queue
from quizapp.web.identity import adopt, current_sign_in

# Holds a guest's token while an account is signed in on their browser.
WAITING_GUEST_COOKIE = "quizapp_guest"
_OWN_PATH = re.compile(r"/(?![/\\])[^\x00-\x1f\x7f\\]{0,2000}")
_LENGTHS = {
    "shortest_password": passwords.SHORTEST,
    "longest_password": passwords.LONGEST,
    "longest_username": profile.LONGEST_USERNAME,
    "longest_name": profile.LONGEST_NAME,
}

hashes_a_password = own_queue("passwords", threads=passwords.HASHES_AT_ONCE + 1, methods=("POST",))


def asker() -> Asker:
    return Asker(request.remote_addr or "", now(), remembered="shared" not in request.form)


def next_path() -> str | None:
    """Where to go afterwards, if it is a page of this site."""
    path = request.args.get("next", "")
    return path if _OWN_PATH.fullmatch(path) else None


def account_form() -> Form:
    return Form({"username": "", "name": "", "code": "", "shared": ""})


def account_page(form: Form, page: str, **context: Any) -> ResponseReturnValue:
    return form.page(f"account/{page}.html", next=next_path(), **_LENGTHS, **context)


def enter(sign_in: SignIn) -> bool:
    """Hand this browser to an account. Returns whether a guest's work has been set aside to ask about."""
    before = current_sign_in()
    set_aside = False
    if before and own_data.guest_work_began(database(), before.learner.id):
        write_cookie(WAITING_GUEST_COOKIE, before.token, identity.REMEMBERED_FOR)
        set_aside = True
    elif before:
        identity.sign_out(database(), before.token)
    adopt(sign_in)
    return set_aside


def welcome_page(welcome: Welcome) -> ResponseReturnValue:
    """Not a redirect: the code would have to be kept somewhere to reach the next page."""
    return account_page(
        Form(), "recovery_code", code=welcome.recovery_code, ask_about_guest=enter(welcome.sign_in)
    )


def waiting_guest() -> SignIn | None:
    token = read_cookie(WAITING_GUEST_COOKIE)
    found = identity.identify(database(), token, now()) if token else None
    return found if found and found.learner.is_guest else None


def guest_id(learner: Learner | None) -> int | None:
    return learner.id if learner and learner.is_guest else None
