"""Deleting the guests who have nothing to lose, and those whom nobody can reach any more."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, delete, exists, select

from quizapp.services.accounts.identity import REMEMBERED_FOR
from quizapp.store import ownership
from quizapp.store.database import Database
from quizapp.store.tables.classes import flags, memberships
from quizapp.store.tables.drills import drills
from quizapp.store.tables.learners import learners, sign_ins
from quizapp.store.tables.practice import rounds
from quizapp.store.tables.sittings import sittings, timed_tests
from quizapp.store.tables.weekly import weekly_papers

IDLE_GUESTS_KEPT_FOR = timedelta(days=2)
_IDLE_AT_ONCE = 200
_GUEST = learners.c.id

# A teacher can put back a pupil who has left, and whoever runs the site reads the open flags.
_SEEN_BY_OTHERS = (
    exists().where(memberships.c.learner_id == _GUEST)
    | exists().where(
        sittings.c.learner_id == _GUEST,
        sittings.c.test_id == timed_tests.c.id,
        timed_tests.c.owner_id.is_(None),
        timed_tests.c.id.not_in(select(weekly_papers.c.test_id)),
    )
    | exists().where(flags.c.learner_id == _GUEST, flags.c.settled_at.is_(None))
)


def forget_idle_guests(database: Database, now: datetime) -> None:
    """Those with no work, unless they have lately been given a question and may be about to answer it."""
    since = now - IDLE_GUESTS_KEPT_FOR
    asked = exists().where(rounds.c.learner_id == _GUEST, rounds.c.served_at >= since)
    drilled = exists().where(drills.c.learner_id == _GUEST, drills.c.started_at >= since)
    _forget(
        database, (learners.c.created_at < since) & ~ownership.has_work() & ~asked & ~drilled, _IDLE_AT_ONCE
    )


def forget_unreachable_guests(database: Database, now: datetime) -> None:
    """A sign-in is a guest's only way to their work, also while it waits to be brought into an account."""
    signed_in = exists().where(sign_ins.c.learner_id == _GUEST, sign_ins.c.expires_at > now)
    # One at a time, because a guest may have years of answers and candidates' saves wait for each write.
    _forget(database, (learners.c.created_at < now - REMEMBERED_FOR) & ~signed_in, at_once=1)


def _forget(database: Database, which: ColumnElement[bool], at_once: int) -> None:
    unwanted = learners.c.username.is_(None) & which & ~_SEEN_BY_OTHERS
    with database.read() as connection:
        found = connection.scalars(select(_GUEST).where(unwanted).order_by(_GUEST)).all()
    for start in range(0, len(found), at_once):
        batch = _GUEST.in_(found[start : start + at_once])
        with database.write() as connection:
            # Locked and looked at again, because one of them may be answering at this moment.
            connection.execute(select(_GUEST).where(batch).order_by(_GUEST).with_for_update())
            connection.execute(delete(learners).where(batch, unwanted))
