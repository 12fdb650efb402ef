"""Checks a password while slowing down anyone who is guessing.

A school shares one address, so an address is never locked out. Wrong tries are counted for each account
from each address; an address that is wrong about many accounts only gets fewer tries at each.
"""

import sys
from dataclasses import dataclass
from datetime import datetime, timedelta
from ipaddress import IPv6Address, IPv6Network

from sqlalchemy import select

from quizapp.services.accounts import passwords
from quizapp.services.accounts.identity import LEARNER_COLUMNS, Learner, learner_from
from quizapp.services.common.throttle import Limit, refund, spend
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners

_REFUSAL = "There have been too many wrong passwords for this account."
FROM_ONE_ADDRESS = Limit("password-here", 10, timedelta(minutes=5), _REFUSAL)
FROM_ANYWHERE = Limit("password-anywhere", 200, timedelta(hours=1), _REFUSAL)
_AT_ANY_ACCOUNT = Limit("password-address", sys.maxsize, timedelta(minutes=15), _REFUSAL)
SUSPICIOUS = 300
_COST_WHEN_SUSPICIOUS = 5


@dataclass(frozen=True)
class Proof:
    learner: Learner
    password_hash: str


def prove_password(
    database: Database, username: str, password: str, address: str, now: datetime
) -> Proof | None:
    address = _household(address)
    # Counted before the check and given back after, so that tries sent together cannot all slip through.
    with database.write() as connection:
        query = select(*LEARNER_COLUMNS, learners.c.password_hash).where(learners.c.username == username)
        row = connection.execute(query).first()
        stored = row.password_hash if row else None
        account = (username, stored)  # With the hash in the key, resetting a password also lifts its lock.
        cost = _COST_WHEN_SUSPICIOUS if spend(connection, _AT_ANY_ACCOUNT, address, now) > SUSPICIOUS else 1
        spend(connection, FROM_ONE_ADDRESS, (account, address), now, cost)
        spend(connection, FROM_ANYWHERE, account, now)
    if row is None or not passwords.matches(stored, password):
        return None
    with database.write() as connection:
        refund(connection, _AT_ANY_ACCOUNT, address)
        refund(connection, FROM_ONE_ADDRESS, (account, address), cost)
        refund(connection, FROM_ANYWHERE, account)
    return Proof(learner_from(row), row.password_hash)


def _household(address: str) -> str:
    """One IPv6 connection comes with a whole /64 of addresses."""
    try:
        parsed = IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))
