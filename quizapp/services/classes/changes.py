"""What else must happen when a class changes. Each runs inside the write that makes the change."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection


def after_joining(connection: Connection, class_id: int, learner_ids: Sequence[int], now: datetime) -> None:
    """By the code, from a class list, or put back by the teacher."""


def after_leaving(connection: Connection, class_id: int, learner_id: int, now: datetime) -> None:
    """Removed by the teacher, or gone by their own choice."""


def before_deleting(connection: Connection, class_id: int, now: datetime) -> None:
    """The class's rows are about to go. What its pupils answered stays theirs."""
