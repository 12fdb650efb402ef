"""Changing the site's settings and its logo, and seeing who has been invited."""

import hashlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection, delete, func, select

from quizapp.banks.illustrations import read_logo
from quizapp.services.accounts.administrators import check_administrator, lock_roles
from quizapp.services.accounts.profile import checked_name
from quizapp.services.accounts.site_record import ActKind, note_act
from quizapp.services.accounts.site_settings import (
    USUAL_NAME,
    SiteSettings,
    load_site_settings,
    store_site_settings,
)
from quizapp.services.accounts.teachers import cancel_unallowed_invitations
from quizapp.services.common.errors import FieldError
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.installation import installation
from quizapp.store.tables.learners import invitations, learners

LONGEST_SITE_NAME = 40
_LOGO = "site_logo"
_RULES: tuple[ActKind, ...] = ("guests_allowed", "sign_up_allowed", "teachers_invite")


def rename_site(database: Database, actor_id: int, name: str, now: datetime) -> None:
    """An empty name brings back the usual one."""
    if len(" ".join(name.split())) > LONGEST_SITE_NAME:
        raise FieldError("name", f"The name can have at most {LONGEST_SITE_NAME} characters.")
    name = checked_name(name) or USUAL_NAME
    with _changing(database, actor_id) as (connection, settings):
        if name != settings.name:
            store_site_settings(connection, replace(settings, name=name))
            note_act(connection, "renamed_site", actor_id, now, detail=name)


def set_rules(
    database: Database, actor_id: int, now: datetime, *, guests: bool, sign_up: bool, teachers_invite: bool
) -> None:
    with _changing(database, actor_id) as (connection, before):
        after = replace(
            before, guests_allowed=guests, sign_up_allowed=sign_up, teachers_invite=teachers_invite
        )
        store_site_settings(connection, after)
        for rule in _RULES:
            if (allowed := getattr(after, rule)) != getattr(before, rule):
                note_act(connection, rule, actor_id, now, detail="yes" if allowed else "no")
        cancel_unallowed_invitations(connection)


def set_logo(database: Database, actor_id: int, upload: bytes, now: datetime) -> None:
    picture = read_logo(upload)
    digest = hashlib.sha256(picture).hexdigest()[:16]
    with _changing(database, actor_id) as (connection, settings):
        if digest != settings.logo:
            upsert(connection, installation, {"name": _LOGO, "value": b64encode(picture).decode()})
            store_site_settings(connection, replace(settings, logo=digest))
            note_act(connection, "changed_logo", actor_id, now)


def remove_logo(database: Database, actor_id: int, now: datetime) -> None:
    with _changing(database, actor_id) as (connection, settings):
        if settings.logo:
            connection.execute(delete(installation).filter_by(name=_LOGO))
            store_site_settings(connection, replace(settings, logo=""))
            note_act(connection, "removed_logo", actor_id, now)


def stored_logo(database: Database) -> bytes | None:
    """A square PNG, LOGO_SIDE pixels wide."""
    row = database.first(select(installation.c.value).filter_by(name=_LOGO))
    return b64decode(row.value) if row else None


def open_invitations(database: Database, actor_id: int, now: datetime) -> list[tuple[str, int]]:
    """Each maker's username, with how many of theirs are unused."""
    query = select(learners.c.username, func.count()).join_from(invitations, learners)
    query = query.where(invitations.c.expires_at > now).group_by(learners.c.username)
    with database.read() as connection:
        check_administrator(connection, actor_id)
        return [
            (username, count) for username, count in connection.execute(query.order_by(learners.c.username))
        ]


def cancel_every_invitation(database: Database, actor_id: int, now: datetime) -> None:
    with _changing(database, actor_id) as (connection, _):
        if connection.execute(delete(invitations)).rowcount:
            note_act(connection, "cancelled_invitations", actor_id, now)


@contextmanager
def _changing(database: Database, actor_id: int) -> Iterator[tuple[Connection, SiteSettings]]:
    with database.write() as connection:
        lock_roles(connection)
        check_administrator(connection, actor_id)
        yield connection, load_site_settings(connection)
