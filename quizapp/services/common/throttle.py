"""Rate limits, counted in the database so that they hold across processes and restarts."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from sqlalchemy import Connection, Executable, bindparam, case, delete, update

from quizapp.services.common.errors import Throttled
from quizapp.services.common.tokens import fingerprint
from quizapp.store.database import Database
from quizapp.store.statements import dialect_insert
from quizapp.store.tables.installation import throttles

_AMOUNT = bindparam("amount", type_=throttles.c.spent.type)
_REFUND = (
    update(throttles)
    .where(throttles.c.key_hash == bindparam("key"), throttles.c.spent >= _AMOUNT)
    .values(spent=throttles.c.spent - _AMOUNT)
)


@dataclass(frozen=True)
class Limit:
    name: str
    allowance: int
    period: timedelta
    refusal: str  # A sentence; how long to wait is added to it.
    way_round: str = ""  # What else can be done, other than to wait.


def spend(connection: Connection, limit: Limit, who: object, now: datetime, amount: int = 1) -> int:
    """Count against `who`'s allowance and return the total. Throttled rolls the write back, count and all."""
    values = {"key_hash": _key(limit, who), "spent": amount, "resets_at": now + limit.period, "now": now}
    spent, resets_at = connection.execute(_counting(connection.dialect.name), values).one()
    if spent > limit.allowance:
        seconds = math.ceil((resets_at - now).total_seconds())
        raise Throttled(f"{limit.refusal} Try again in {_wait(seconds)}. {limit.way_round}".strip(), seconds)
    return int(spent)


def refund(connection: Connection, limit: Limit, who: object, amount: int = 1) -> None:
    connection.execute(_REFUND, {"key": _key(limit, who), "amount": amount})


def forget_lapsed(database: Database, now: datetime) -> None:
    with database.write() as connection:
        connection.execute(delete(throttles).where(throttles.c.resets_at <= now))


def _wait(seconds: int) -> str:
    minutes = math.ceil(seconds / 60)
    if minutes > 90:
        return f"{math.ceil(minutes / 60)} hours"
    return "a minute" if minutes == 1 else f"{minutes} minutes"


@cache
def _counting(dialect: str) -> Executable:
    insert, lapsed = dialect_insert(dialect, throttles), throttles.c.resets_at <= bindparam("now")
    counted = insert.on_conflict_do_update(
        index_elements=[throttles.c.key_hash],
        set_={
            "spent": case((lapsed, insert.excluded.spent), else_=throttles.c.spent + insert.excluded.spent),
            "resets_at": case((lapsed, insert.excluded.resets_at), else_=throttles.c.resets_at),
        },
    )
    return counted.returning(throttles.c.spent, throttles.c.resets_at)


def _key(limit: Limit, who: object) -> str:
    # Hashed, because people type their password into the username box.
    return fingerprint(f"{limit.name}:{who}")
