"""A learner's data as a whole: bringing in a guest's, downloading it, and deleting it."""

import json
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import IO, Any

from sqlalchemy import delete, select

from quizapp.questions.first_form import in_first_form
from quizapp.services.accounts.administrators import keep_an_administrator, lock_roles
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.learner_model import rebuild_learners
from quizapp.services.classes import account_changes as in_classes
from quizapp.services.common import throttle
from quizapp.services.weekly.papers import keep_first_attempts
from quizapp.store import ownership
from quizapp.store.database import Database
from quizapp.store.tables.learners import invitations, learners, sign_ins

_DOWNLOADS = throttle.Limit("downloads", 5, timedelta(minutes=30), "You have just downloaded your data.")
_IS_GUEST = learners.c.username.is_(None)


def guest_work_began(database: Database, guest_id: int) -> datetime | None:
    """None unless this is a guest who has done something worth keeping."""
    query = select(learners.c.created_at).where(learners.c.id == guest_id, _IS_GUEST, ownership.has_work())
    with database.read() as connection:
        began: datetime | None = connection.scalar(query)
    return began


def merge_guest(database: Database, guest_id: int, account_id: int) -> bool:
    """Whether there was such a guest: a second press of the button finds none."""
    with database.write() as connection:
        in_classes.lock_classes(connection, guest_id, account_id)
        for learner_id in sorted((guest_id, account_id)):
            lock_learner(connection, learner_id)
        the_guest = (learners.c.id == guest_id) & _IS_GUEST
        if guest_id == account_id or connection.scalar(select(learners.c.id).where(the_guest)) is None:
            return False
        keep_first_attempts(connection, guest_id, account_id)
        in_classes.check_papers_fit(connection, guest_id, account_id)
        in_classes.resume_places(connection, guest_id, account_id)
        ownership.move_rows(connection, guest_id, account_id)
        in_classes.after_merging(connection, account_id)
        connection.execute(delete(learners).where(the_guest))
        rebuild_learners(connection, [account_id])
        return True


def write_download(database: Database, learner_id: int, now: datetime, file: IO[bytes]) -> None:
    """One JSON object, written a row at a time because years of attempts are large."""
    with database.write() as connection:
        throttle.spend(connection, _DOWNLOADS, learner_id, now)
    with database.read() as connection:
        file.write(b'{"downloaded_at": ' + _json(now))
        for name, rows in ownership.downloadable(connection, learner_id):
            file.write(b",\n" + _json(name) + b": [")
            for number, row in enumerate(rows):
                file.write((b",\n  " if number else b"\n  ") + _json(_as_released(row)))
            file.write(b"]")
        file.write(b"\n}\n")


def delete_learner(database: Database, learner_id: int) -> None:
    with database.write() as connection:
        lock_roles(connection)
        keep_an_administrator(connection, learner_id)
        in_classes.before_deleting(connection, learner_id)
        connection.execute(delete(learners).where(learners.c.id == learner_id))


def forget_expired_tokens(database: Database, now: datetime) -> None:
    with database.write() as connection:
        for table in (sign_ins, invitations):
            connection.execute(delete(table).where(table.c.expires_at <= now))


def _as_released(row: Mapping[str, Any]) -> dict[str, Any]:
    """Programs read a download's questions by position, as they were first stored."""
    return {**row, "question": in_first_form(row["question"])} if "question" in row else dict(row)


def _json(value: object) -> bytes:
    def plain(other: object) -> str:
        return other.isoformat() if isinstance(other, date) else str(other)

    return json.dumps(value, ensure_ascii=False, default=plain).encode()
