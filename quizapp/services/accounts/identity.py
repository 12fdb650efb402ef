"""Who is asking: guests, account holders, and the sign-ins that identify them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, bindparam, delete, insert, select, update

from quizapp.services.accounts.site_settings import (
    STORED_SETTINGS,
    SiteSettings,
    load_site_settings,
    settings_from,
)
from quizapp.services.common.allowances import admit_guest
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.services.common.tokens import fingerprint, new_token
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners, sign_ins

DEFAULT_TIME_ZONE = "Asia/Kolkata"
REMEMBERED_FOR = timedelta(days=400)  # The longest that browsers keep a cookie.
SHARED_COMPUTER_FOR = timedelta(days=2)  # Still far beyond the longest test.
_RENEW_AFTER = timedelta(days=30)


@dataclass(frozen=True)
class Learner:
    id: int
    username: str | None
    display_name: str
    is_teacher: bool
    time_zone: str
    is_administrator: bool = False

    @property
    def is_guest(self) -> bool:
        return self.username is None

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


@dataclass(frozen=True)
class SignIn:
    learner: Learner
    token: str
    expires_at: datetime
    remembered: bool = True
    site_settings: SiteSettings | None = None  # as they were when `identify` found it

    def is_due_for_renewal(self, now: datetime) -> bool:
        return self.remembered and self.expires_at - now < REMEMBERED_FOR - _RENEW_AFTER


LEARNER_COLUMNS = tuple(learners.c[name] for name in Learner.__dataclass_fields__)
_BY_TOKEN = (
    select(*LEARNER_COLUMNS, sign_ins.c.expires_at, sign_ins.c.remembered)
    .add_columns(STORED_SETTINGS.scalar_subquery().label("settings"))
    .join_from(sign_ins, learners)
    .where(sign_ins.c.token_hash == bindparam("token_hash"))
)
_BY_ID = select(*LEARNER_COLUMNS).where(learners.c.id == bindparam("id"))
_LOCK = select(learners.c.id).where(learners.c.id == bindparam("id")).with_for_update(key_share=True)


def learner_from(row: Sequence[Any]) -> Learner:
    """From a row that begins with LEARNER_COLUMNS."""
    return Learner(*row[: len(LEARNER_COLUMNS)])


def identify(database: Database, token: str, now: datetime) -> SignIn | None:
    row = database.first(_BY_TOKEN, {"token_hash": fingerprint(token)})
    if row is None or now >= row.expires_at:
        return None
    return SignIn(learner_from(row), token, row.expires_at, row.remembered, settings_from(row.settings))


def load_learner(connection: Connection, learner_id: int) -> Learner:
    row = connection.execute(_BY_ID, {"id": learner_id}).first()
    if row is None:
        raise NotFound("That account no longer exists.")
    return learner_from(row)


def lock_learner(connection: Connection, learner_id: int) -> None:
    """Make one learner's writes take turns. On SQLite all writes already do."""
    if connection.dialect.name != "sqlite":
        connection.execute(_LOCK, {"id": learner_id})


def add_learner(
    connection: Connection,
    now: datetime,
    username: str | None = None,
    display_name: str = "Guest",
    is_teacher: bool = False,
) -> Learner:
    values = {
        "username": username,
        "display_name": display_name,
        "is_teacher": is_teacher,
        "time_zone": DEFAULT_TIME_ZONE,
        "created_at": now,
    }
    return learner_from(connection.execute(insert(learners).returning(*LEARNER_COLUMNS), values).one())


def open_sign_in(connection: Connection, learner: Learner, now: datetime, remembered: bool = True) -> SignIn:
    token = new_token()
    expires_at = now + (REMEMBERED_FOR if remembered else SHARED_COMPUTER_FOR)
    values = {"learner_id": learner.id, "expires_at": expires_at, "remembered": remembered}
    connection.execute(insert(sign_ins), {"token_hash": fingerprint(token), **values})
    return SignIn(learner, token, expires_at, remembered)


def start_guest(
    database: Database, now: datetime, network: str | None = None, has_class_code: bool = False
) -> SignIn:
    with database.write() as connection:
        if not load_site_settings(connection).guests_allowed:
            raise Forbidden("This site has no guests. Sign in first, with your slip or your account.")
        if network is not None:
            admit_guest(connection, network, now, has_class_code)
        return open_sign_in(connection, add_learner(connection, now), now)


def renew(database: Database, sign_in: SignIn, now: datetime) -> SignIn:
    """A guest has only the cookie, so it must not run out on someone who keeps coming back."""
    expires_at = now + REMEMBERED_FOR
    mine = sign_ins.c.token_hash == fingerprint(sign_in.token)
    with database.write() as connection:
        connection.execute(update(sign_ins).where(mine).values(expires_at=expires_at))
    return SignIn(sign_in.learner, sign_in.token, expires_at)


def sign_out(database: Database, token: str) -> None:
    with database.write() as connection:
        connection.execute(delete(sign_ins).where(sign_ins.c.token_hash == fingerprint(token)))
