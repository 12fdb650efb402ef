"""Time away from an open question, which is not time spent solving it."""

from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Row, select, update

from quizapp.services.accounts.identity import lock_learner
from quizapp.store.database import Database
from quizapp.store.tables.practice import rounds

NO_BREAK = {"left_at": None, "seconds_away": None}
# A question that is opened again this soon was reloaded or tapped twice, not left.
_NOT_LEFT_FOR = timedelta(seconds=20)


def begin_break(database: Database, learner_id: int, round_id: int, now: datetime) -> None:
    with database.write() as connection:
        running = update(rounds).filter_by(id=round_id, learner_id=learner_id, left_at=None)
        connection.execute(running.where(rounds.c.position > rounds.c.answered).values(left_at=now))


def end_break(database: Database, learner_id: int, round_id: int, now: datetime, begun: bool = True) -> None:
    """Without `begun`, they may have left in some way that we never heard of, such as a closed browser.

    Nobody knows then how long the question took, so it loses its exam pace and is left out of Pace.
    """
    with database.write() as connection:
        lock_learner(connection, learner_id)
        is_open = select(rounds).filter_by(id=round_id, learner_id=learner_id)
        row = connection.execute(is_open.where(rounds.c.position > rounds.c.answered)).first()
        change = update(rounds).filter_by(id=round_id)
        if row and row.left_at:
            connection.execute(change.values(left_at=None, seconds_away=_away(row, now)))
        elif row and not begun and seconds_spent(row, now) > _NOT_LEFT_FOR.total_seconds():
            connection.execute(change.values(exam_seconds=None))


def seconds_spent(row: "Row[*tuple[Any, ...]]", now: datetime, on_screen: float | None = None) -> float:
    """The page's script knows of a hidden tab and a closed browser. Without it we know only of breaks."""
    here: float = (now - row.served_at).total_seconds() - _away(row, now)
    return max(min(here, on_screen or here), 0)


def _away(row: "Row[*tuple[Any, ...]]", now: datetime) -> float:
    away: float = (row.seconds_away or 0) + (now - (row.left_at or now)).total_seconds()
    return away
