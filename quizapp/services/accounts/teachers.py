"""Becoming a teacher: by a link from the server's console or from another teacher."""

from datetime import UTC, datetime, timedelta
from importlib import import_module

from sqlalchemy import ColumnElement, Connection, delete, exists, func, insert, select, update

from quizapp.services.accounts.administrators import lock_roles
from quizapp.services.accounts.identity import Learner, load_learner
from quizapp.services.accounts.site_record import note_act
from quizapp.services.accounts.site_settings import SiteSettings, load_site_settings
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.services.common.tokens import fingerprint, new_token
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes
from quizapp.store.tables.learners import invitations, learners
from quizapp.store.tables.site_acts import site_acts

INVITATION_LASTS = timedelta(days=7)
MOST_OPEN_INVITATIONS = 50
_FOR_THE_FIRST_TEACHER = invitations.c.invited_by.is_(None)
_HAS_HAD_A_TEACHER = (
    exists().where(learners.c.is_teacher)
    | select(classes.c.id).exists()
    | exists().where(site_acts.c.kind == "unmade_teacher")
)
MAY_NOT_INVITE = "On this site only an administrator can invite a teacher."
_SPENT = (
    "This invitation has been used or cancelled, or is too old. Ask a teacher on this site for a new one."
)


def invite_first_teacher(database: Database, now: datetime) -> str | None:
    """A new token for as long as the site has no teacher."""
    with database.write() as connection:
        if connection.scalar(select(learners.c.id).where(learners.c.is_teacher).limit(1)):
            return None
        return _add_invitation(connection, None, now)


def may_invite(learner: Learner, settings: SiteSettings) -> bool:
    return learner.is_administrator or (learner.is_teacher and settings.teachers_invite)


def invite_teacher(database: Database, teacher_id: int, now: datetime) -> str:
    with database.write() as connection:
        lock_roles(connection)
        teacher = load_learner(connection, teacher_id)
        if not may_invite(teacher, load_site_settings(connection)):
            raise Forbidden(MAY_NOT_INVITE if teacher.is_teacher else "Only a teacher can invite a teacher.")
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
    lock_roles(connection)
    if connection.execute(delete(invitations).where(_is_open(token, now))).rowcount == 0:
        raise NotFound(_SPENT)
    make_teacher(connection, account_id, now)


def set_teacher(database: Database, username: str, is_teacher: bool) -> None:
    """A released name. Taking the role reaches into classes, so the work is done in a higher layer."""
    roles = import_module("quizapp.services.administration.roles")
    roles.give_or_take_role(database, username, "teacher", is_teacher, datetime.now(UTC))


def make_teacher(connection: Connection, account_id: int, now: datetime) -> None:
    """Under `lock_roles`. The first teacher of a new site is its administrator."""
    theirs = update(learners).where(learners.c.id == account_id)
    if not connection.scalar(select(_HAS_HAD_A_TEACHER)):
        connection.execute(theirs.values(is_administrator=True))
        note_act(connection, "first_administrator", account_id, now)
    connection.execute(theirs.values(is_teacher=True))
    connection.execute(delete(invitations).where(_FOR_THE_FIRST_TEACHER))


def cancel_unallowed_invitations(connection: Connection) -> None:
    """Under `lock_roles`, after a role or a setting has changed: those whose maker may no longer invite."""
    anyone = load_site_settings(connection).teachers_invite
    allowed = select(learners.c.id).where(learners.c.is_teacher if anyone else learners.c.is_administrator)
    connection.execute(
        delete(invitations).where(~_FOR_THE_FIRST_TEACHER, invitations.c.invited_by.not_in(allowed))
    )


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
