"""The steps by which a long form came to be as it is, so that it outlives a reload and can be undone."""

import json
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from quizapp.services.common.allowances import spend_on_drafts
from quizapp.store.database import Database
from quizapp.store.tables.drafts import draft_steps as steps

MOST_UNDONE = 30
KEPT_FOR = timedelta(days=7)

Fields = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class DraftKey:
    """A token opens nothing by itself: a draft shows answers, and its address stays in a shared browser."""

    token: str
    page: str  # the form that it is a draft of
    browser: str
    learner_id: int | None = None
    is_teacher: bool = False

    @property
    def rows_of_any_token(self) -> ColumnElement[bool]:
        theirs = steps.c.owner_id.is_(None) & (steps.c.browser == self.browser)
        if self.learner_id is not None:
            theirs |= steps.c.owner_id == self.learner_id
        return (steps.c.page == self.page) & theirs

    @property
    def rows(self) -> ColumnElement[bool]:
        return (steps.c.token == self.token) & self.rows_of_any_token


@dataclass(frozen=True, slots=True)
class DraftStep:
    fields: Fields
    note: str = ""  # a code for what this step did, such as "remove-2"
    lossy: bool = False  # a setting has cost it questions that an earlier step has
    id: int = 0


def load_steps(database: Database, key: DraftKey) -> list[DraftStep]:
    """Oldest first."""
    with database.read() as connection:
        return _steps(connection, key)


def latest_other(database: Database, key: DraftKey) -> tuple[str, str] | None:
    """The token and last note of the newest other draft of this form in which anything was changed."""
    others = select(func.max(steps.c.id)).where(key.rows_of_any_token, steps.c.token != key.token)
    last_steps = others.group_by(steps.c.token).having(func.count() > 1).correlate(None)
    newest = select(steps.c.token, steps.c.note).where(steps.c.id.in_(last_steps)).order_by(steps.c.id.desc())
    row = database.first(newest.limit(1))
    return (row.token, row.note) if row else None


def add_step(
    database: Database, key: DraftKey, step: DraftStep, now: datetime, network: str, replacing: int = 0
) -> list[DraftStep]:
    """Returns all the steps. `replacing` is the id of one that is not worth coming back to."""
    with database.write() as connection:
        teacher = key.learner_id if key.is_teacher else None
        spend_on_drafts(connection, teacher, network, now, len(json.dumps(step.fields)))
        ids = connection.scalars(select(steps.c.id).where(key.rows).order_by(steps.c.id)).all()
        spent = [replacing] if replacing in ids else ids[:-MOST_UNDONE]
        connection.execute(delete(steps).where(steps.c.id.in_(spent)))
        unclaimed = key.rows & steps.c.owner_id.is_(None)
        if key.learner_id is not None:
            connection.execute(update(steps).where(unclaimed).values(owner_id=key.learner_id))
        whose = {"token": key.token, "page": key.page, "browser": key.browser, "owner_id": key.learner_id}
        what = {"fields": step.fields, "note": step.note, "lossy": step.lossy}
        connection.execute(insert(steps).values(made_at=now, **whose, **what))
        return _steps(connection, key)


def undo_step(database: Database, key: DraftKey, step_id: int) -> list[DraftStep]:
    """Only the latest step is undone, so a second press of the same button does nothing."""
    with database.write() as connection:
        found = _steps(connection, key)
        if found[1:] and found[-1].id == step_id:
            connection.execute(delete(steps).where(steps.c.id == found.pop().id))
        return found


def forget_old_drafts(database: Database, now: datetime) -> None:
    with database.write() as connection:
        connection.execute(delete(steps).where(steps.c.made_at < now - KEPT_FOR))


def _steps(connection: Connection, key: DraftKey) -> list[DraftStep]:
    rows = connection.execute(select(steps).where(key.rows).order_by(steps.c.id))
    return [
        DraftStep([(name, value) for name, value in row.fields], row.note, row.lossy, row.id) for row in rows
    ]
