"""Who is making this request, found with at most one query."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import ParamSpec

from flask import abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from quizapp.services.accounts import identity
from quizapp.services.accounts.administrators import NOT_AN_ADMINISTRATOR
from quizapp.services.accounts.identity import Learner, SignIn
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.store.errors import StoreUnavailable
from quizapp.store.waiting import hardly_waiting
from quizapp.web.context import database, network, now, wants_json
from quizapp.web.http.cookies import forget_cookie, read_cookie, write_cookie

SIGN_IN_COOKIE = "quizapp_sign_in"
P = ParamSpec("P")


def current_sign_in() -> SignIn | None:
    if "sign_in" not in g:
        # Set first: if the query fails, the error page must not run it again.
        g.sign_in = None
        if token := read_cookie(SIGN_IN_COOKIE):
            moment = now()
            g.sign_in = found = identity.identify(database(), token, moment)
            if found and found.is_due_for_renewal(moment):
                with suppress(StoreUnavailable), hardly_waiting():
                    adopt(identity.renew(database(), found, moment))
    sign_in: SignIn | None = g.sign_in
    return sign_in


def current_learner() -> Learner | None:
    sign_in = current_sign_in()
    return sign_in.learner if sign_in else None


def ensure_learner(has_class_code: bool = False) -> Learner:
    """The current learner, or a new guest."""
    return current_learner() or adopt(identity.start_guest(database(), now(), network(), has_class_code))


def require_learner() -> Learner:
    """For pages about a learner's own things: a stranger has none."""
    learner = current_learner()
    if learner is None:
        raise NotFound("This page belongs to someone who is not signed in here. If it is yours, sign in.")
    return learner


def adopt(sign_in: SignIn) -> Learner:
    """Make this browser that learner's."""
    g.sign_in = sign_in
    write_cookie(SIGN_IN_COOKIE, sign_in.token, identity.REMEMBERED_FOR if sign_in.remembered else None)
    return sign_in.learner


def forget_sign_in() -> None:
    g.sign_in = None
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


def administrator_required(view: Callable[P, ResponseReturnValue]) -> Callable[P, ResponseReturnValue]:
    @wraps(view)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> ResponseReturnValue:
        if not require_learner().is_administrator:
            raise Forbidden(NOT_AN_ADMINISTRATOR)
        return view(*args, **kwargs)

    return account_required(guarded)
