"""The rules about administrators that every change to a role or an account must keep."""

from sqlalchemy import Connection, exists, func, select

from quizapp.errors import QuizError
from quizapp.services.common.errors import Forbidden
from quizapp.store.tables.learners import learners

HAS_ADMINISTRATOR = exists().where(learners.c.is_administrator).correlate(None)
NOT_AN_ADMINISTRATOR = "This page is for the administrators of this site."
_ROLES_LOCK = 0x726F6C65


def lock_roles(connection: Connection) -> None:
    """Changes to roles and settings take turns. Take it before any other lock. On SQLite all writes do."""
    if connection.dialect.name != "sqlite":
        connection.execute(select(func.pg_advisory_xact_lock(_ROLES_LOCK)))


def administrator_ids(connection: Connection) -> list[int]:
    return list(connection.scalars(select(learners.c.id).where(learners.c.is_administrator)))


def check_administrator(connection: Connection, actor_id: int | None) -> None:
    """None is the command line."""
    if actor_id is not None and actor_id not in administrator_ids(connection):
        raise Forbidden(NOT_AN_ADMINISTRATOR)


def keep_an_administrator(connection: Connection, leaving_id: int) -> None:
    """Under `lock_roles`, before this account loses the role or is deleted."""
    if administrator_ids(connection) == [leaving_id]:
        raise QuizError(
            "This is the site's only administrator, so nothing was changed. "
            "Make someone else an administrator first."
        )
