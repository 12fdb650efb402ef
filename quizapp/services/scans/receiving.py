"""Taking in a photo or a scan. It is only stored here, and `reading` opens it later in another process."""

import hashlib
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import Connection, delete, func, insert, select, update

from quizapp.bubbles.limits import MOST_BYTES, kind_of
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.paper_marks import load_grid
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common import throttle
from quizapp.services.common.errors import Throttled
from quizapp.services.scans.review import load_pages
from quizapp.store.database import Database
from quizapp.store.tables.scans import scan_files, scan_pages

KEPT_FOR = timedelta(days=7)
MOST_WAITING = 300 * 1024 * 1024  # bytes not yet read, on the whole site
UNFINISHED = ("waiting", "running")
_FILES_A_DAY = throttle.Limit("scans", 2000, timedelta(days=1), "You have sent 2,000 files in one day.")
_LONGEST_NAME = 80

Arrival = Literal["arrived", "same-file", "heic", "not-a-picture", "too-large"]


def receive_file(
    database: Database, group: SchoolClass, test_id: int, name: str, content: bytes, now: datetime
) -> Arrival:
    """Safe to repeat. A file that is sent again is read again only where a page is not in use."""
    kind, digest = kind_of(content), hashlib.sha256(content).hexdigest()
    with database.write() as connection:
        lock_open_class(connection, group)
        load_class_test(connection, group, test_id)
        if kind in ("heic", "other"):
            return "heic" if kind == "heic" else "not-a-picture"
        if len(content) > MOST_BYTES:
            return "too-large"
        same = select(*scan_files.c["id", "state", "pages"]).filter_by(test_id=test_id, digest=digest)
        earlier = connection.execute(same).first()
        in_use = _pages_in_use(connection, group, test_id, earlier.id) if earlier else []
        if earlier and (earlier.state in UNFINISHED or len(in_use) == earlier.pages):
            return "same-file"
        _make_room(connection, group, len(content), now)
        printable = "".join(letter for letter in name if letter.isprintable())
        queued = {"name": printable[-_LONGEST_NAME:], "content": content, "state": "waiting", "tries": 0}
        sent = queued | {"sent_by": group.teacher_id, "sent_at": now, "touched_at": now}
        if earlier:
            unused = (scan_pages.c.file_id == earlier.id) & scan_pages.c.id.not_in(in_use)
            connection.execute(delete(scan_pages).where(unused))
            connection.execute(update(scan_files).filter_by(id=earlier.id).values(sent))
        else:
            facts = {"test_id": test_id, "digest": digest, "size": len(content), "pages": 1}
            connection.execute(insert(scan_files).values(sent | facts))
    return "arrived"


def forget_old_scans(database: Database, now: datetime) -> None:
    """With any picture that nobody has confirmed. What reached the grid stays there."""
    with database.write() as connection:
        connection.execute(delete(scan_files).where(scan_files.c.sent_at <= now - KEPT_FOR))


def _pages_in_use(connection: Connection, group: SchoolClass, test_id: int, file_id: int) -> list[int]:
    """Those that wait for the teacher, or were entered and have not been cleared from the grid since."""
    rows = {row.pupil.id: row for row in load_grid(connection, group, test_id).rows}
    return [
        page.id
        for page in load_pages(connection, test_id, scan_pages.c.file_id == file_id)
        if (row := rows.get(page.pupil_id))
        and (page.outcome == "to-check" or row.absent or page.clear.keys() <= row.cells.keys())
    ]


def _make_room(connection: Connection, group: SchoolClass, size: int, now: datetime) -> None:
    waiting = connection.scalar(select(func.sum(scan_files.c.size)).where(scan_files.c.state.in_(UNFINISHED)))
    if (waiting or 0) + size > MOST_WAITING:
        raise Throttled("The server has many sheets to read. Send the rest in a minute.", 20)
    throttle.spend(connection, _FILES_A_DAY, group.teacher_id, now)
