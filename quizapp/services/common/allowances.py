"""How much new work can be stored in a day.

Anyone can be a new guest or make a new account, so these strangers share an allowance with the others at
their network address. A teacher, or a pupil in a class, has only their own, which no stranger can spend.
An allowance is spent when work is begun. Answering is never refused.
"""

import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy import Connection, bindparam, exists, select

from quizapp.services.common.throttle import Limit, spend
from quizapp.store.errors import StoreUnavailable
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.learners import learners

DISK_RESERVE = 256 * 2**20  # bytes; or a twentieth of a small disk
_DAY = timedelta(days=1)
_OWN_ALLOWANCE = "If you are a teacher or in a class, sign in or join with your class code to go on."
_IN_A_CLASS = exists().where(memberships.c.learner_id == learners.c.id, memberships.c.ended_at.is_(None))
_IS_KNOWN = select(learners.c.is_teacher | _IN_A_CLASS).where(learners.c.id == bindparam("learner"))


@dataclass(frozen=True, slots=True)
class Allowance:
    each: Limit  # for one learner
    together: Limit  # for the strangers at one address


def _daily(things: str, each: int, together: int) -> Allowance:
    crowded = f"People on this network have reached the day's limit of {things}."
    return Allowance(
        Limit(f"daily {things}", each, _DAY, f"You have reached the day's limit of {things}."),
        Limit(f"daily {things} by network", together, _DAY, crowded, _OWN_ALLOWANCE),
    )


# Each has room for a school of a thousand guests. They are apart, so that a flood of one stops no other.
MOCK_QUESTIONS = _daily("mock tests", 2_000, 150_000)
ROUNDS = _daily("practice rounds", 1_000, 20_000)
DRILLS = _daily("drills", 500, 20_000)
FLAGS = _daily("flagged questions", 200, 3_000)
WORKSHEET_QUESTIONS = _daily("worksheets", 200_000, 200_000)
DRAFT_KILOBYTES = _daily("changes to drafts", 50_000, 50_000)
NEW_GUESTS = Limit(
    "new guests", 10_000, _DAY, "Too many new visitors came from this network.", _OWN_ALLOWANCE
)
JOINING_GUESTS = Limit(
    "joining guests",
    10_000,
    _DAY,
    "Too many new students joined from this network.",
    "To join now, make an account first.",
)


def spend_allowance(
    connection: Connection,
    allowance: Allowance,
    learner_id: int,
    network: str | None,
    now: datetime,
    amount: int = 1,
) -> None:
    """Work that no visitor asked for, such as the demo's, has no network and is not counted."""
    if network is None:
        return
    spend(connection, allowance.each, learner_id, now, amount)
    if not connection.scalar(_IS_KNOWN, {"learner": learner_id}):
        _keep_disk_reserve(connection)
        spend(connection, allowance.together, network, now, amount)


def admit_guest(connection: Connection, network: str, now: datetime, has_class_code: bool) -> None:
    if not has_class_code:
        _keep_disk_reserve(connection)
    spend(connection, JOINING_GUESTS if has_class_code else NEW_GUESTS, network, now)


def spend_on_drafts(
    connection: Connection, teacher: int | None, network: str, now: datetime, size: int
) -> None:
    """A draft needs no learner, so everyone but a teacher is counted by address. `size` is in bytes."""
    if teacher is None:
        _keep_disk_reserve(connection)
        spend(connection, DRAFT_KILOBYTES.together, network, now, size // 1024 + 1)
    else:
        spend(connection, DRAFT_KILOBYTES.each, teacher, now, size // 1024 + 1)


def _keep_disk_reserve(connection: Connection) -> None:
    """Many addresses together could fill any disk, and a full disk cannot save a candidate's answer."""
    if connection.dialect.name == "sqlite" and (file := connection.engine.url.database):
        disk = shutil.disk_usage(Path(file).parent)
        if disk.free < min(DISK_RESERVE, disk.total // 20):
            raise StoreUnavailable(
                "The server's disk is nearly full, so only teachers and students in a class can start "
                "something new. Tell whoever runs this site."
            )
