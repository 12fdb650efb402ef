"""The site's time, which runs only while the site can save.

Every serving process writes the time to one row each second, unless another just has. A clock that is far
from that row means an outage, or that the clock has been changed. The time is then the row's, so that no
paper can end, until one process moves the deadlines and the row in a single transaction.

A process that runs no background jobs has no heartbeat, and believes its clock.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import Connection, Row, func, select, text, update

from quizapp.exams.deadline import LONGEST_SILENCE, MILLISECOND
from quizapp.services.timed.outages import account_for_gap
from quizapp.store.database import Database
from quizapp.store.errors import StoreError
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.outages import heartbeat

BETWEEN_BEATS = timedelta(seconds=1)
_SILENT_AFTER_A_FULL_DISK = timedelta(seconds=6)  # The exam screen tries a save again within this.
_BEATING = "quizapp_heartbeat"  # An execution option, by which any transaction of this process can tell.
_LAST_BEAT = select(heartbeat.c.beat_at)

_log = logging.getLogger(__name__)


def confirmed_time(connection: Connection, now: datetime, hold: bool = False) -> datetime:
    """`now`, made to agree with the deadlines that this transaction sees, which may have moved since.

    Ask before anything that cannot be undone. With `hold`, they cannot move until the transaction ends.
    """
    if not connection.get_execution_options().get(_BEATING):
        return now
    query = _LAST_BEAT.with_for_update(read=True, key_share=True) if hold else _LAST_BEAT
    return _site_time(now, connection.scalar(query))


class Heartbeat:
    """One for each process. `steady` counts seconds, and cannot be set."""

    def __init__(
        self, database: Database, clock: Callable[[], datetime], steady: Callable[[], float] = time.monotonic
    ) -> None:
        self._database, self._clock, self._steady = database, clock, steady
        self._running = False
        self._new = True  # It has yet to find its clock in step with the site.
        self._reachable = True
        self._last_beat: datetime | None = None
        self._unchanged_since = steady()
        self._disk_full_told = database.writers.disk_full_at
        self._warned = False

    def set_running(self, running: bool) -> None:
        """The caller undertakes to call `beat` every second."""
        self._running = running
        self._database.engine.update_execution_options(**{_BEATING: running})

    def now(self) -> datetime:
        """It costs no query while all is well."""
        moment = self._clock()
        if not self._running or (self._last_beat and _in_step(moment, self._last_beat)):
            return moment
        if self._reachable:
            with suppress(StoreError):
                self._listen()
        return _site_time(moment, self._last_beat)

    @property
    def stands_still(self) -> bool:
        return not _in_step(self.now(), self._clock())

    def beat(self) -> None:
        self._listen()
        disk_full_at = self._database.writers.disk_full_at
        disk_full = disk_full_at != self._disk_full_told
        if not disk_full and self._last_beat and abs(self._clock() - self._last_beat) < BETWEEN_BEATS:
            self._new = False
            return
        with self._database.write() as connection:
            row = self._take_row(connection)
            moment = self._clock()
            if disk_full:
                # This row may fit where an answer does not, so every process must fall silent for a while.
                connection.execute(update(heartbeat).values(disk_full_at=moment))
            elif row.disk_full_at and abs(moment - row.disk_full_at) < _SILENT_AFTER_A_FULL_DISK:
                pass
            elif _in_step(moment, row.beat_at):
                connection.execute(update(heartbeat).values(beat_at=max(moment, row.beat_at)))
            elif self._may_move(connection, row.beat_at, moment):
                _move(connection, row, moment)
        self._disk_full_told = disk_full_at
        self._listen()

    def _listen(self) -> None:
        self._reachable = False
        row = self._database.first(_LAST_BEAT)
        self._reachable = True
        if row and row.beat_at != self._last_beat:
            self._last_beat, self._unchanged_since = row.beat_at, self._steady()
        if row and _in_step(self._clock(), row.beat_at):
            self._new = self._warned = False

    def _take_row(self, connection: Connection) -> Row[Any]:
        if not self._database.is_sqlite:
            # It waits for whatever would stop an answer from being saved, and stops nothing itself.
            connection.execute(text("LOCK TABLE sittings, sitting_answers IN ROW EXCLUSIVE MODE"))
        if self._last_beat is None:
            insert_or_ignore(connection, heartbeat, {"id": 1, "beat_at": self._clock(), "last_jump_ms": 0})
        return connection.execute(select(heartbeat).with_for_update(key_share=True)).one()

    def _may_move(self, connection: Connection, last_beat: datetime, moment: datetime) -> bool:
        """Not while another machine keeps the beat, nor for a jump of the clock that is soon taken back."""
        if self._new and (self._database.is_sqlite or _in_step(moment, _time_of_the_database(connection))):
            return True
        silence = self._steady() - self._unchanged_since
        if last_beat == self._last_beat and silence >= LONGEST_SILENCE.total_seconds():
            return True
        if not self._warned:
            self._warned = True
            _log.warning("This machine's clock is %s from the site's time.", abs(moment - last_beat))
        return False


def _move(connection: Connection, row: Row[Any], moment: datetime) -> None:
    connection.execute(_LAST_BEAT.with_for_update())  # Waits for those who hold the time.
    account_for_gap(connection, row.beat_at, moment, row.last_jump_ms * MILLISECOND)
    jump = (moment - row.beat_at) // MILLISECOND
    connection.execute(update(heartbeat).values(beat_at=moment, last_jump_ms=jump))


def _time_of_the_database(connection: Connection) -> datetime:
    moment: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
    return moment.astimezone(UTC)


def _in_step(moment: datetime, last_beat: datetime) -> bool:
    return abs(moment - last_beat) <= LONGEST_SILENCE


def _site_time(moment: datetime, last_beat: datetime | None) -> datetime:
    return moment if last_beat is None or _in_step(moment, last_beat) else last_beat
