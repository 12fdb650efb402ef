"""The guests whose work waits on this browser while someone else uses it.

A guest has nothing but a token, so a second cookie keeps the tokens of those who are not signed in now.
"""

from flask import g

from quizapp.errors import QuizError
from quizapp.services import own_data
from quizapp.services.accounts import identity
from quizapp.services.accounts.identity import SignIn
from quizapp.web.context import database, now
from quizapp.web.http.cookies import forget_cookie, read_cookie, write_cookie
from quizapp.web.identity import adopt, current_sign_in, forget_sign_in

COOKIE = "quizapp_guest"
MOST_WAITING = 60  # Half of what a cookie can hold.
_BETWEEN = "."


def waiting_guests() -> list[SignIn]:
    """The one who used the browser last comes first."""
    if "waiting_guests" not in g:
        tokens = dict.fromkeys(filter(None, (read_cookie(COOKIE) or "").split(_BETWEEN)))
        found = (identity.identify(database(), token, now()) for token in list(tokens)[: 2 * MOST_WAITING])
        g.waiting_guests = [each for each in found if each and each.learner.is_guest]
    current = current_sign_in()
    return [each for each in g.waiting_guests if not current or each.learner.id != current.learner.id]


def check_room() -> None:
    """Before a guest makes way for a new one. Signing in to an account is never refused."""
    current = current_sign_in()
    if current and current.learner.is_guest and len(waiting_guests()) >= MOST_WAITING:
        raise QuizError("This device has too many guests. Sign in with a slip or an account.")


def hand_over(to: SignIn | None) -> bool:
    """Gives the browser to someone else, or to nobody. Returns whether a guest's work was put by for them."""
    before, waiting = current_sign_in(), waiting_guests()
    kept = [each for each in waiting if not to or each.learner.id != to.learner.id]
    has_work = bool(before and own_data.guest_work_began(database(), before.learner.id))
    if before and has_work:
        kept.insert(0, before)
    elif before:
        identity.sign_out(database(), before.token)
    if kept:
        write_cookie(COOKIE, _BETWEEN.join(each.token for each in kept), identity.REMEMBERED_FOR)
    elif read_cookie(COOKIE):
        forget_cookie(COOKIE)
    g.waiting_guests = kept
    if to:
        adopt(to)
    else:
        forget_sign_in()
    return has_work


def hand_back() -> None:
    """When an account leaves. Of several guests none is picked: the home page asks who it is."""
    waiting = waiting_guests()
    hand_over(waiting[0] if len(waiting) == 1 else None)
