import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import select, text, update
from sqlalchemy.exc import IntegrityError, StatementError

from quizapp.services.common.errors import Throttled
from quizapp.services.common.throttle import Limit, spend
from quizapp.store.database import Database
from quizapp.store.errors import StoreError
from quizapp.store.location import Location
from quizapp.store.migrate import open_database
from quizapp.store.statements import insert_or_ignore, upsert
from quizapp.store.tables.installation import installation, throttles
from quizapp.store.tables.learners import sign_ins
from tests.fixtures.store import postgres_only, sqlite_only

VALUE = select(installation.c.value)


def put(database, value):
    with database.write() as connection:
        upsert(connection, installation, {"name": "n", "value": value})


def in_two_processes(database, work, times):
    with closing(Database(database.location)) as other, ThreadPoolExecutor(6) as pool:
        return list(pool.map(work, [database, other] * (times // 2)))


@sqlite_only
def test_sqlite_commits_durably_and_holds_its_references(database):
    settings = [
        database.first(text(f"PRAGMA {name}"))[0] for name in ("journal_mode", "synchronous", "foreign_keys")
    ]
    assert settings == ["wal", 2, 1]


@sqlite_only
def test_a_connection_whose_commit_failed_is_lent_again_with_nothing_pending(database, clock):
    stray = {"token_hash": "t", "learner_id": 404, "expires_at": clock(), "remembered": True}
    with pytest.raises(IntegrityError), database.write() as connection:
        connection.exec_driver_sql("PRAGMA defer_foreign_keys=ON")
        upsert(connection, sign_ins, stray)
    put(database, "later")
    assert (database.first(select(sign_ins)), database.first(VALUE)[0]) == (None, "later")


def test_a_read_sees_one_moment(database):
    put(database, "old")
    with database.read() as connection:
        connection.scalar(VALUE)
        put(database, "new")
        assert connection.scalar(VALUE) == "old"
    assert database.first(VALUE) == ("new",)


def test_a_write_that_raises_is_undone_and_nesting_one_is_caught(database):
    with pytest.raises(RuntimeError, match="already open"), database.write() as connection:
        assert insert_or_ignore(connection, installation, {"name": "n", "value": "first"})
        assert not insert_or_ignore(connection, installation, {"name": "n", "value": "second"})
        put(database, "inner")
    assert database.first(VALUE) is None


@sqlite_only
def test_a_commit_that_fails_leaves_the_connection_fit_for_the_next_write(database):
    with pytest.raises(IntegrityError), database.write() as connection:
        connection.execute(text("PRAGMA defer_foreign_keys=ON"))
        connection.execute(text("INSERT INTO invitations VALUES ('x', 99, '2026-01-01')"))
    put(database, "next")
    assert database.first(text("SELECT count(*) FROM invitations")) == (0,)


@postgres_only
def test_a_write_after_a_read_is_not_left_at_the_reads_isolation(database):
    with database.read() as connection:
        connection.scalar(VALUE)
    with database.write() as connection:
        assert connection.scalar(text("SHOW transaction_isolation")) == "read committed"


def test_no_update_of_a_locked_row_is_lost(database):
    def add_one(database):
        with database.write() as connection:
            value = connection.scalar(VALUE.with_for_update())
            connection.execute(update(installation).values(value=str(int(value) + 1)))

    put(database, "0")
    in_two_processes(database, add_one, 40)
    assert database.first(VALUE) == ("40",)


def test_a_throttle_lets_exactly_its_allowance_through_a_crowd(database, clock):
    def ask(database):
        try:
            with database.write() as connection:
                return bool(spend(connection, Limit("x", 7, timedelta(minutes=1), "No."), "me", clock()))
        except Throttled:
            return False

    assert sum(in_two_processes(database, ask, 30)) == 7
    clock.advance(minutes=1)
    assert ask(database)


def test_times_come_back_in_utc_and_one_with_no_zone_is_refused(database):
    local = datetime(2026, 1, 5, 0, 15, 0, 7, tzinfo=ZoneInfo("Asia/Kolkata"))
    with database.write() as connection:
        upsert(connection, throttles, {"key_hash": "k", "spent": 1, "resets_at": local})
    [stored] = database.first(select(throttles.c.resets_at))
    assert (stored, stored.tzinfo) == (local, UTC)
    with pytest.raises(StatementError, match="which zone"), database.write() as connection:
        connection.execute(update(throttles).values(resets_at=local.replace(tzinfo=None)))


@sqlite_only
def test_a_sqlite_that_is_too_old_is_refused_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.34.1")
    with pytest.raises(StoreError, match=r"SQLite 3\.34\.1, and quizapp needs 3\.35 or newer\. Install"):
        open_database(Location(tmp_path / "data"))
    assert not (tmp_path / "data").exists()
