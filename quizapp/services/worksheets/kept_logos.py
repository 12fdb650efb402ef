"""The logos that a teacher has uploaded. A draft names one by its digest, and a saved paper has a copy."""

from datetime import datetime

from sqlalchemy import delete, select, update

from quizapp.figures.illustration import Illustration
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.common.allowances import spend_on_drafts
from quizapp.services.common.drafts import KEPT_FOR
from quizapp.services.common.tokens import fingerprint
from quizapp.store.database import Database
from quizapp.store.tables.drafts import school_logos as logos


def keep_logo(
    database: Database, owner: int, logo: Illustration, now: datetime, network: str, is_teacher: bool = False
) -> str:
    """Returns its digest."""
    digest = fingerprint(logo.address)[:24]
    with database.write() as connection:
        lock_learner(connection, owner)
        same = update(logos).filter_by(owner_id=owner, digest=digest).values(used_at=now)
        if not connection.execute(same).rowcount:
            spend_on_drafts(connection, owner if is_teacher else None, network, now, len(logo.address))
            row = {"owner_id": owner, "digest": digest, "picture": logo.to_stored()}
            connection.execute(logos.insert().values(is_usual=False, used_at=now, **row))
    return digest


def set_usual_logo(database: Database, owner: int, digest: str, now: datetime) -> None:
    """The one that her next paper starts with; none, for an empty digest."""
    touched = (logos.c.owner_id == owner) & (logos.c.is_usual | (logos.c.digest == digest))
    with database.write() as connection:
        connection.execute(
            update(logos).where(touched).values(is_usual=logos.c.digest == digest, used_at=now)
        )


def usual_logo(database: Database, owner: int) -> str:
    # A guest who signs in may bring a second.
    usual = select(logos.c.digest).filter_by(owner_id=owner, is_usual=True)
    row = database.first(usual.order_by(logos.c.used_at.desc()))
    return row.digest if row else ""


def load_logo(database: Database, owner: int, digest: str) -> Illustration | None:
    row = database.first(select(logos.c.picture).filter_by(owner_id=owner, digest=digest))
    return Illustration.from_stored(row.picture) if row else None


def forget_removed_logos(database: Database, now: datetime) -> None:
    """One stays for as long as a draft could be undone to it."""
    with database.write() as connection:
        connection.execute(delete(logos).where(~logos.c.is_usual, logos.c.used_at < now - KEPT_FOR))
