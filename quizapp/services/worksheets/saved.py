"""A teacher's saved worksheets. Only their owner, or their class's teachers, can open them and their keys."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, delete, exists, func, insert, select

from quizapp.exports.formats import FORMATS
from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import WorksheetError
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.common.allowances import WORKSHEET_QUESTIONS, spend_allowance
from quizapp.services.common.errors import NotFound, Throttled
from quizapp.services.common.throttle import Limit, spend
from quizapp.services.worksheets.order import Order, too_many
from quizapp.services.worksheets.printing import BY_A_TEACHER, UNFINISHED
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_worksheets
from quizapp.store.tables.classes import taught_by
from quizapp.store.tables.learners import learners
from quizapp.store.tables.worksheets import worksheet_jobs as jobs
from quizapp.store.tables.worksheets import worksheets

MOST_QUESTIONS = 5_000
MOST_SAVED = 200
MOST_UNFINISHED_EACH = 3
MOST_UNFINISHED = 40
_SMALLEST_COUNTED = 100  # questions. Even the shortest file carries its fonts.
_BUSY = "That is a lot of printing."
FILES = Limit("worksheet files", 30, timedelta(minutes=10), _BUSY)
# A teacher has these to herself. Others share them by network address, since anyone can be a new guest.
NETWORK_FILES = Limit("worksheet files by network", 120, timedelta(minutes=10), _BUSY)
NETWORK_QUESTIONS = Limit("worksheet questions by network", 60_000, timedelta(hours=1), _BUSY)
PREVIEWS = Limit("worksheet previews", 20_000, timedelta(minutes=5), "That is a lot of previews.")
_SHARED = "Everyone on this network shares this limit. If you have a teacher's account, sign in to go on."

MISSING = "That worksheet is not here. It opens only in the browser, or the account, that made it."


@dataclass(frozen=True, slots=True)
class ListedWorksheet:
    id: int
    title: str
    sets: int
    size: int
    created_at: datetime
    or_choices: int = 0  # in each set

    @property
    def numbered(self) -> int:
        """In each set, as its heading counts them: an OR pair is one."""
        return self.size // self.sets - self.or_choices


@dataclass(frozen=True, slots=True)
class Job:
    format: str
    state: str  # waiting, running, done or failed
    percent: int
    message: str  # why it failed, or what a finished file had to leave out
    has_key: bool


@dataclass(frozen=True, slots=True)
class Saved:
    summary: ListedWorksheet
    order: Order
    note: str
    jobs: dict[str, Job]  # by format

    @property
    def busy(self) -> bool:
        return any(job.state in UNFINISHED for job in self.jobs.values())


_SUMMARY = (
    *worksheets.c["id", "title", "sets", "size", "created_at"],
    worksheets.c.ordered["layout", "sections"],
)


def order_worksheet(
    database: Database, owner: int, order: Order, now: datetime, network: str | None, format_name: str = "pdf"
) -> int:
    """Saves the order and queues its first file. `printing.start_waiting_jobs` sets it going."""
    with database.write() as connection:
        return save_orders(connection, owner, [order], now, network, format_name)[0]


def save_orders(
    connection: Connection,
    owner: int,
    orders: Sequence[Order],
    now: datetime,
    network: str | None,
    format_name: str = "pdf",
) -> list[int]:
    """Saves them all, and queues a file of the first."""
    if (largest := max(order.size for order in orders)) > MOST_QUESTIONS:
        raise WorksheetError(too_many(largest, MOST_QUESTIONS))
    lock_learner(connection, owner)
    kept = connection.execute(select(func.count()).where(worksheets.c.owner_id == owner)).scalar_one()
    if kept + len(orders) > MOST_SAVED:
        raise WorksheetError(f"You have {kept} saved worksheets, and the most is {MOST_SAVED}. Delete some.")
    saved: list[int] = []
    for order in orders:
        row = {"title": order.layout.title, "sets": order.sets, "size": order.size}
        added = insert(worksheets).values(
            owner_id=owner, created_at=now, note="", ordered=order.to_stored(), **row
        )
        saved.append(connection.execute(added.returning(worksheets.c.id)).scalar_one())
    _queue(connection, owner, saved[0], orders[0].size, format_name, now, network)
    return saved


def latest_school(database: Database, owner: int) -> str:
    """As on their latest worksheet. A class's sheets are left out, as most name the class there."""
    of_a_class = exists().where(class_worksheets.c.worksheet_id == worksheets.c.id)
    school = select(worksheets.c.ordered["layout", "school"].as_string())
    latest = school.where(worksheets.c.owner_id == owner, ~of_a_class).order_by(worksheets.c.id.desc())
    with database.read() as connection:
        return connection.scalar(latest.limit(1)) or ""


def order_file(
    database: Database, owner: int, worksheet: int, format_name: str, now: datetime, network: str | None
) -> None:
    """Asking again for a file that is made, or on its way, changes nothing."""
    same = (jobs.c.worksheet_id == worksheet) & (jobs.c.format == format_name)
    with database.write() as connection:
        lock_learner(connection, owner)
        # Locked, because two teachers of a class may ask for the same file.
        sized = select(worksheets.c.size).where(_owned(owner, worksheet))
        size = connection.scalar(sized.with_for_update(key_share=True))
        if size is None:
            raise NotFound(MISSING)
        if connection.scalar(select(jobs.c.state).where(same)) in (None, "failed"):
            connection.execute(delete(jobs).where(same))
            _queue(connection, owner, worksheet, size, format_name, now, network)


def _queue(
    connection: Connection,
    owner: int,
    worksheet: int,
    size: int,
    name: str,
    now: datetime,
    network: str | None,
) -> None:
    if name not in FORMATS:
        raise WorksheetError(f"The formats are: {', '.join(FORMATS)}.")
    teaches = bool(connection.scalar(select(learners.c.is_teacher).filter_by(id=owner)))
    unfinished = select(worksheets.c.owner_id).join(jobs).where(jobs.c.state.in_(UNFINISHED))
    # Teachers have places in the queue that others cannot fill.
    owners = connection.scalars(unfinished.where(BY_A_TEACHER if teaches else ~BY_A_TEACHER)).all()
    if owners.count(owner) >= MOST_UNFINISHED_EACH:
        raise Throttled(
            f"{MOST_UNFINISHED_EACH} of your files are still being made. Wait for one to finish.", 10
        )
    if len(owners) >= MOST_UNFINISHED:
        raise Throttled("Many worksheets are being made just now. Try again in a minute.", 60)
    spend(connection, FILES, owner, now)
    _spend_shared(connection, NETWORK_FILES, owner if teaches else None, network, now, 1)
    _spend_shared(connection, NETWORK_QUESTIONS, owner if teaches else None, network, now, size)
    spend_allowance(connection, WORKSHEET_QUESTIONS, owner, network, now, max(size, _SMALLEST_COUNTED))
    waiting = {"state": "waiting", "percent": 0, "tries": 0, "message": "", "touched_at": now}
    connection.execute(insert(jobs).values(worksheet_id=worksheet, format=name, **waiting))


def count_preview(
    database: Database, questions: int, now: datetime, network: str | None, teacher: int | None = None
) -> None:
    with database.write() as connection:
        _spend_shared(connection, PREVIEWS, teacher, network, now, questions)


def _spend_shared(
    connection: Connection, limit: Limit, teacher: int | None, network: str | None, now: datetime, amount: int
) -> None:
    if teacher is None:
        spend(connection, replace(limit, way_round=_SHARED), network, now, amount)
    else:
        spend(connection, limit, f"teacher {teacher}", now, amount)


def _owned(owner: int, worksheet: int) -> ColumnElement[bool]:
    """A class's worksheet belongs to every teacher of that class."""
    shared = select(class_worksheets.c.worksheet_id).where(class_worksheets.c.class_id.in_(taught_by(owner)))
    return (worksheets.c.id == worksheet) & ((worksheets.c.owner_id == owner) | worksheets.c.id.in_(shared))


def _in_sight(viewer: int, worksheet: int) -> ColumnElement[bool]:
    """An administrator sees those of every class."""
    administers = exists().where(learners.c.id == viewer, learners.c.is_administrator)
    of_a_class = exists().where(class_worksheets.c.worksheet_id == worksheet)
    return _owned(viewer, worksheet) | ((worksheets.c.id == worksheet) & administers & of_a_class)


def list_worksheets(database: Database, owner: int) -> list[ListedWorksheet]:
    newest = select(*_SUMMARY).where(worksheets.c.owner_id == owner).order_by(worksheets.c.id.desc())
    with database.read() as connection:
        return [_listed(*row) for row in connection.execute(newest)]


def _listed(*row: Any) -> ListedWorksheet:
    *columns, sections = row
    summary = ListedWorksheet(*columns)
    return replace(
        summary, or_choices=sum(len(PaperSection.from_stored(each).either) for each in sections or ())
    )


def open_worksheet(database: Database, owner: int, worksheet: int) -> Saved:
    states = select(jobs.c.format, jobs.c.state, jobs.c.percent, jobs.c.message, jobs.c.key_file.is_not(None))
    mine = select(worksheets.c.ordered, worksheets.c.note, *_SUMMARY).where(_in_sight(owner, worksheet))
    with database.read() as connection:
        row = connection.execute(mine).first()
        if row is None:
            raise NotFound(MISSING)
        found = connection.execute(states.where(jobs.c.worksheet_id == worksheet).order_by(jobs.c.id)).all()
    return Saved(
        _listed(*row[2:]),
        Order.from_stored(row.ordered),
        row.note,
        {job[0]: Job(*job) for job in found},
    )


def read_file(
    database: Database, owner: int, worksheet: int, format_name: str, key: bool
) -> tuple[str, bytes | None]:
    """The worksheet's title, and the file if it has been made and is still kept."""
    made = (jobs.c.worksheet_id == worksheets.c.id) & (jobs.c.format == format_name)
    columns = select(worksheets.c.title, jobs.c.key_file if key else jobs.c.file)
    row = database.first(columns.outerjoin_from(worksheets, jobs, made).where(_in_sight(owner, worksheet)))
    if row is None:
        raise NotFound(MISSING)
    return row[0], row[1]


def delete_worksheet(database: Database, owner: int, worksheet: int) -> None:
    with database.write() as connection:
        if not connection.execute(delete(worksheets).where(_owned(owner, worksheet))).rowcount:
            raise NotFound(MISSING)
