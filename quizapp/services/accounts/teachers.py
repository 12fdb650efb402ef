"""Becoming a teacher: only by a link from the server's console or from another teacher."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from quizapp.services.accounts.identity import load_learner
from quizapp.services.accounts.issued_accounts import find_account
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.services.common.tokens import fingerprint, new_token
from quizapp.store.database import Database
from quizapp.store.tables.learners import invitations, learners

INVITATION_LASTS = timedelta(days=7)
MOST_OPEN_INVITATIONS = 50
_FOR_THE_FIRST_TEACHER = invitations.c.invited_by.is_(None)
_SPENT = "This invitation has been used, or is too old. Ask a teacher on this site for a new one."


def invite_first_teacher(database: Database, now: datetime) -> str | None:
    """A new token for as long as the site has no teacher."""
    with database.write() as connection:
        if connection.scalar(select(learners.c.id).where(learners.c.is_teacher).limit(1)):
            return None
        return _add_invitation(connection, None, now)


def invite_teacher(database: Database, teacher_id: int, now: datetime) -> str:
    with database.write() as connection:
        if not load_learner(connection, teacher_id).is_teacher:
            raise Forbidden("Only a teacher can invite a teacher.")
        if _count_open(connection, teacher_id, now) >= MOST_OPEN_INVITATIONS:
            raise Forbidden(f"You have {MOST_OPEN_INVITATIONS} unused invitations. Cancel them to make more.")
        return _add_invitation(connection, teacher_id, now)


def count_open_invitations(database: Database, teacher_id: int, now: datetime) -> int:
    with database.read() as connection:
        return _count_open(connection, teacher_id, now)


def cancel_invitations(database: Database, teacher_id: int) -> None:
    with database.write() as connection:
        connection.execute(delete(invitations).where(invitations.c.invited_by == teacher_id))


def check_invitation(database: Database, token: str, now: datetime) -> None:
    if database.first(select(invitations.c.token_hash).where(_is_open(token, now))) is None:
        raise NotFound(_SPENT)


def accept_invitation(database: Database, token: str, account_id: int, now: datetime) -> None:
    with database.write() as connection:
        use_invitation(connection, token, account_id, now)


def use_invitation(connection: Connection, token: str, account_id: int, now: datetime) -> None:
    if connection.execute(delete(invitations).where(_is_open(token, now))).rowcount == 0:
        raise NotFound(_SPENT)
    _set_role(connection, account_id, True)


def set_teacher(database: Database, username: str, is_teacher: bool) -> None:
    with database.write() as connection:
        _set_role(connection, find_account(connection, username).id, is_teacher)


def _set_role(connection: Connection, account_id: int, is_teacher: bool) -> None:
    connection.execute(update(learners).where(learners.c.id == account_id).values(is_teacher=is_teacher))
    lapsed = _FOR_THE_FIRST_TEACHER if is_teacher else invitations.c.invited_by == account_id
    connection.execute(delete(invitations).where(lapsed))


def _is_open(token: str, now: datetime) -> ColumnElement[bool]:
    return (invitations.c.token_hash == fingerprint(token)) & (invitations.c.expires_at > now)


def _count_open(connection: Connection, teacher_id: int, now: datetime) -> int:
    theirs = (invitations.c.invited_by == teacher_id) & (invitations.c.expires_at > now)
    return connection.execute(select(func.count()).where(theirs)).scalar_one()


def _add_invitation(connection: Connection, invited_by: int | None, now: datetime) -> str:
    token = new_token()
    values = {
        "token_hash": fingerprint(token),
        "invited_by": invited_by,
        "expires_at": now + INVITATION_LASTS,
    }
    connection.execute(insert(invitations), values)
    return token
