"""Giving and taking roles, and resetting a password."""

from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, select, update

from quizapp.errors import QuizError
from quizapp.services.accounts import passwords
from quizapp.services.accounts.administrators import (
    administrator_ids,
    check_administrator,
    keep_an_administrator,
    lock_roles,
)
from quizapp.services.accounts.identity import LEARNER_COLUMNS, Learner, learner_from, lock_learner
from quizapp.services.accounts.issued_accounts import IssuedPassword, find_account, reset_password
from quizapp.services.accounts.site_record import note_act
from quizapp.services.accounts.teachers import cancel_unallowed_invitations, make_teacher
from quizapp.services.classes.account_changes import lock_classes
from quizapp.services.classes.staff import leave_every_class
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners

Role = Literal["student", "teacher", "administrator"]
ROLES: tuple[Role, ...] = ("student", "teacher", "administrator")  # Each has what the one before it has.


def role_of(account: Learner) -> Role:
    return "administrator" if account.is_administrator else "teacher" if account.is_teacher else "student"


def load_account(connection: Connection, account_id: int) -> Learner:
    """A guest is not an account."""
    query = select(*LEARNER_COLUMNS).where(learners.c.id == account_id, learners.c.username.is_not(None))
    if row := connection.execute(query).first():
        return learner_from(row)
    raise NotFound("There is no such account.")


def is_last_administrator(database: Database, learner: Learner) -> bool:
    with database.read() as connection:
        return learner.is_administrator and administrator_ids(connection) == [learner.id]


def set_role(database: Database, actor_id: int, account_id: int, role: Role, now: datetime) -> Learner:
    with database.write() as connection:
        lock_roles(connection)
        check_administrator(connection, actor_id)
        return _set_role(connection, actor_id, load_account(connection, account_id), role, now)


def give_or_take_role(database: Database, username: str, role: Role, give: bool, now: datetime) -> Learner:
    """For the command line. Giving a role takes none away, and taking one gives none."""
    with database.write() as connection:
        lock_roles(connection)
        account = find_account(connection, username)
        held, named = ROLES.index(role_of(account)), ROLES.index(role)
        return _set_role(
            connection, None, account, ROLES[max(held, named) if give else min(held, named - 1)], now
        )


def issue_new_password(database: Database, actor_id: int, account_id: int, seed: bytes, now: datetime) -> str:
    """The same seed gives the same password, so a form that is sent twice does not spoil the first."""
    if actor_id == account_id:
        raise QuizError("Change your own password under Account.")
    password = IssuedPassword(*passwords.issue_password(seed))
    stored = database.first(select(learners.c.password_hash).filter_by(id=account_id))
    is_set = stored is not None and passwords.matches(stored.password_hash, password.text)
    with database.write() as connection:
        check_administrator(connection, actor_id)
        if not is_set:
            reset_password(connection, account_id, password)
            note_act(connection, "reset_password", actor_id, now, account_id)
    return password.text


def _set_role(
    connection: Connection, actor_id: int | None, account: Learner, role: Role, now: datetime
) -> Learner:
    theirs = update(learners).where(learners.c.id == account.id)
    lock_classes(connection, account.id)
    lock_learner(connection, account.id)
    if account.is_administrator and role != "administrator":
        keep_an_administrator(connection, account.id)
        connection.execute(theirs.values(is_administrator=False))
        note_act(connection, "unmade_administrator", actor_id, now, account.id)
    if account.is_teacher and role == "student":
        leave_every_class(connection, account.id)
        connection.execute(theirs.values(is_teacher=False))
        note_act(connection, "unmade_teacher", actor_id, now, account.id)
    if not account.is_teacher and role != "student":
        note_act(connection, "made_teacher", actor_id, now, account.id)
        make_teacher(connection, account.id, now)
    if role == "administrator" and not load_account(connection, account.id).is_administrator:
        connection.execute(theirs.values(is_administrator=True))
        note_act(connection, "made_administrator", actor_id, now, account.id)
    cancel_unallowed_invitations(connection)
    return load_account(connection, account.id)
