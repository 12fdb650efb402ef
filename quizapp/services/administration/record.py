"""Reading the record of administrators' acts, and noting a look at someone else's class."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from quizapp.services.accounts.administrators import check_administrator
from quizapp.services.accounts.site_record import ActKind, note_act
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes
from quizapp.store.tables.learners import learners
from quizapp.store.tables.site_acts import site_acts

PAGE_LENGTH = 50
ONE_LOOK = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class SiteAct:
    """The three names are None where the act had no such thing, or it has been deleted."""

    kind: ActKind
    done_at: datetime
    by_command: bool
    detail: str
    actor: str | None
    account: str | None
    class_name: str | None


def recorded_acts(database: Database, actor_id: int, page: int, about: int | None = None) -> list[SiteAct]:
    """Newest first. There is one more than a page's worth if another page follows."""
    actor, account = learners.alias(), learners.alias()
    query = (
        select(*site_acts.c["kind", "done_at", "by_command", "detail"])
        .add_columns(actor.c.username, account.c.username, classes.c.name)
        .outerjoin_from(site_acts, actor, actor.c.id == site_acts.c.actor_id)
        .outerjoin(account, account.c.id == site_acts.c.account_id)
        .outerjoin(classes, classes.c.id == site_acts.c.class_id)
        .order_by(site_acts.c.id.desc())
    )
    query = query if about is None else query.where(site_acts.c.account_id == about)
    with database.read() as connection:
        check_administrator(connection, actor_id)
        rows = connection.execute(query.limit(PAGE_LENGTH + 1).offset((page - 1) * PAGE_LENGTH))
        return [SiteAct(*row) for row in rows]


def note_look(database: Database, actor_id: int, class_id: int, now: datetime) -> None:
    """Once for all the pages that they open within ONE_LOOK."""
    same = select(site_acts.c.id).filter_by(kind="opened_class", actor_id=actor_id, class_id=class_id)
    if database.first(same.where(site_acts.c.done_at > now - ONE_LOOK)) is None:
        with database.write() as connection:
            note_act(connection, "opened_class", actor_id, now, class_id=class_id)
