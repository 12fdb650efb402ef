"""Rate limits, counted in the database so that they hold across processes and restarts."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection, case, delete, update

from quizapp.services.errors import Throttled
from quizapp.services.tokens import fingerprint
from quizapp.store.database import Database
from quizapp.store.statements import dialect_insert
from quizapp.store.tables.installation import throttles


@dataclass(frozen=True)
class Limit:
    name: str
    allowance: int
    period: timedelta
    refusal: str  # A sentence; how long to wait is added to it.


def spend(connection: Connection, limit: Limit, who: object, now: datetime, amount: int = 1) -> int:
    """Count against `who`'s allowance and return the total. Throttled rolls the write back, count and all."""
    lapsed = throttles.c.resets_at <= now
    insert = dialect_insert(connection.dialect.name, throttles).values(
        key_hash=_key(limit, who), spent=amount, resets_at=now + limit.period
    )
    counted = insert.on_conflict_do_update(
        index_elements=[throttles.c.key_hash],
        set_={
            "spent": case((lapsed, amount), else_=throttles.c.spent + amount),
            "resets_at": case((lapsed, insert.excluded.resets_at), else_=throttles.c.resets_at),
        },
    )
    spent, resets_at = connection.execute(counted.returning(throttles.c.spent, throttles.c.resets_at)).one()
    if spent > limit.allowance:
        seconds = math.ceil((resets_at - now).total_seconds())
        minutes = math.ceil(seconds / 60)
        wait = "a minute" if minutes == 1 else f"{minutes} minutes"
        raise Throttled(f"{limit.refusal} Try again in {wait}.", seconds)
    return int(spent)


def refund(connection: Connection, limit: Limit, who: object, amount: int = 1) -> None:
    mine = (throttles.c.key_hash == _key(limit, who)) & (throttles.c.spent >= amount)
    connection.execute(update(throttles).where(mine).values(spent=throttles.c.spent - amount))


def forget_lapsed(database: Database, now: datetime) -> None:
    with database.write() as connection:
        connection.execute(delete(throttles).where(throttles.c.resets_at <= now))


def _key(limit: Limit, who: object) -> str:
    # Hashed, because people type their password into the username box.
    return fingerprint(f"{limit.name}:{who}")
