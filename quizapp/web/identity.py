"""Who is making this request, found with at most one query."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import ParamSpec, TypeVar

from flask import abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services import learners
from quizapp.services.errors import Forbidden, NotFound
from quizapp.services.learners import Claim, Learner, SignIn
from quizapp.store.errors import StoreUnavailable
from quizapp.web.context import database, notes, now, wants_json
from quizapp.web.cookies import forget_cookie, read_cookie, write_cookie

SIGN_IN_COOKIE = "quizapp_sign_in"
P = ParamSpec("P")
T = TypeVar("T")


def current_sign_in() -> SignIn | None:
    noted = notes()
    if "sign_in" not in noted:
        # Set first: if the query fails, the error page must not run it again.
        noted["sign_in"] = None
        if token := read_cookie(SIGN_IN_COOKIE):
            moment = now()
            noted["sign_in"] = found = learners.identify(database(), token, moment)
            if found and found.is_due_for_renewal(moment):
                with suppress(StoreUnavailable):
                    adopt(learners.renew(database(), found, moment))
    sign_in: SignIn | None = noted["sign_in"]
    return sign_in


def current_learner() -> Learner | None:
    sign_in = current_sign_in()
    return sign_in.learner if sign_in else None


def ensure_learner() -> Learner:
    """The current learner, or a new guest."""
    return current_learner() or adopt(learners.start_guest(database(), now()))


def require_learner() -> Learner:
    """For pages about a learner's own things: a stranger has none."""
    learner = current_learner()
    if learner is None:
        raise NotFound("This page belongs to someone who is not signed in here. If it is yours, sign in.")
    return learner


def as_claimed(fetch: Callable[[int | Claim], T]) -> T:
    """`require_learner` without a query of its own, for a service that can check the sign-in as it goes."""
    token = read_cookie(SIGN_IN_COOKIE)
    if "sign_in" in notes() or not token:
        return fetch(require_learner().id)
    try:
        return fetch(Claim(token, now()))
    except NotFound:
        require_learner()  # Being signed out is the likelier cause, and has its own message.
        raise


def adopt(sign_in: SignIn) -> Learner:
    """Make this browser that learner's."""
    notes()["sign_in"] = sign_in
    write_cookie(SIGN_IN_COOKIE, sign_in.token, learners.REMEMBERED_FOR if sign_in.remembered else None)
    return sign_in.learner


def forget_sign_in() -> None:
    notes()["sign_in"] = None
    forget_cookie(SIGN_IN_COOKIE)


def account_required(view: Callable[P, ResponseReturnValue]) -> Callable[P, ResponseReturnValue]:
    @wraps(view)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> ResponseReturnValue:
        learner = current_learner()
        if learner is not None and not learner.is_guest:
            return view(*args, **kwargs)
        if wants_json():
            abort(401)
        back = request.full_path.rstrip("?") if request.method == "GET" else None
        return redirect(url_for("account.sign_in", next=back), 303)

    return guarded


def teacher_required(view: Callable[P, ResponseReturnValue]) -> Callable[P, ResponseReturnValue]:
    @wraps(view)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> ResponseReturnValue:
        if not require_learner().is_teacher:
            raise Forbidden("This page is for teachers. A teacher on this site can send you an invitation.")
        return view(*args, **kwargs)

    return account_required(guarded)
