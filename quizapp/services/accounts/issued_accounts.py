"""Accounts and passwords made for someone else: by a teacher for pupils, or from the command line."""

import re
import secrets
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import count

from sqlalchemy import Connection, delete, select, update

from quizapp.services.accounts import passwords
from quizapp.services.accounts.identity import DEFAULT_TIME_ZONE, LEARNER_COLUMNS, Learner, learner_from
from quizapp.services.accounts.profile import LONGEST_NAME, as_username, checked_name
from quizapp.services.accounts.site_record import note_act
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.statements import dialect_insert
from quizapp.store.tables.learners import learners, sign_ins


@dataclass(frozen=True)
class IssuedPassword:
    text: str = field(repr=False)
    hash: str = field(repr=False)


def issue_passwords(count: int) -> list[IssuedPassword]:
    """Call this before opening the write that uses them, so that others do not wait for the hashing."""
    return [IssuedPassword(*passwords.issue_password()) for _ in range(count)]


def add_accounts(
    connection: Connection,
    names: Sequence[str],
    issued: Sequence[IssuedPassword],
    now: datetime,
    time_zone: str = DEFAULT_TIME_ZONE,
) -> list[Learner]:
    """One account for each name, in order, with a username like asha4821."""
    common = {"is_teacher": False, "time_zone": time_zone, "created_at": now}
    rows = [
        {"display_name": checked_name(name) or "Pupil", "password_hash": password.hash, **common}
        for name, password in zip(names, issued, strict=True)
    ]
    insert = dialect_insert(connection.dialect.name, learners).on_conflict_do_nothing()
    made: dict[int, Learner] = {}
    digits = 4
    while waiting := [place for place in range(len(rows)) if place not in made]:
        # A name that clashes, in this batch or with an account, goes round again with a longer number.
        places = {_username(names[place], digits): place for place in waiting}
        batch = [{**rows[place], "username": username} for username, place in places.items()]
        for row in connection.execute(insert.returning(*LEARNER_COLUMNS), batch):
            made[places[row.username]] = learner_from(row)
        digits += 1
    return [made[place] for place in range(len(rows))]


def name_guest(connection: Connection, guest_id: int, name: str, password: IssuedPassword) -> None:
    """Makes the guest an account, with all their history. The browser that was theirs is signed out."""
    tries = (_username(name, digits) for digits in count(4))
    free = next(it for it in tries if not connection.scalar(select(learners.c.id).filter_by(username=it)))
    guest = update(learners).filter_by(id=guest_id, username=None)
    connection.execute(guest.values(username=free, display_name=name[:LONGEST_NAME]))
    reset_password(connection, guest_id, password)


def reset_password(connection: Connection, learner_id: int, password: IssuedPassword) -> None:
    """Ends the account's sign-ins and its recovery code: whoever took it over may hold either."""
    account = (learners.c.id == learner_id) & learners.c.username.is_not(None)
    reset = update(learners).where(account).values(password_hash=password.hash, recovery_hash=None)
    if connection.execute(reset).rowcount == 0:
        raise NotFound("That account no longer exists.")
    connection.execute(delete(sign_ins).where(sign_ins.c.learner_id == learner_id))


def find_account(connection: Connection, username: str) -> Learner:
    storable = as_username(username).encode("ascii", "replace").decode()
    row = connection.execute(select(*LEARNER_COLUMNS).where(learners.c.username == storable)).first()
    if row is None:
        raise NotFound(f"No account has the username {username!r}. `quizapp account list` shows them all.")
    return learner_from(row)


def recover_account(database: Database, username: str, now: datetime | None = None) -> str:
    """For the command line. Returns the account's new password."""
    [password] = issue_passwords(1)
    with database.write() as connection:
        account = find_account(connection, username)
        reset_password(connection, account.id, password)
        note_act(connection, "reset_password", None, now or datetime.now(UTC), account.id)
    return password.text


def list_accounts(database: Database) -> list[Learner]:
    query = select(*LEARNER_COLUMNS).where(learners.c.username.is_not(None))
    with database.read() as connection:
        rows = connection.execute(query.order_by(learners.c.is_teacher.desc(), learners.c.username))
        return [learner_from(row) for row in rows]


def _username(name: str, digits: int) -> str:
    unaccented = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    first_name = re.search("[a-z]{2,12}", unaccented.lower())  # Passes over an initial, as in "K. Asha".
    number = "".join(secrets.choice("23456789") for _ in range(digits))  # 0 and 1 look like letters.
    return (first_name[0] if first_name else "pupil") + number
