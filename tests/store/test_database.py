import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlalchemy import bindparam, select, text, update
from sqlalchemy.exc import IntegrityError, StatementError

from quizapp.services.errors import Throttled
from quizapp.services.throttle import Limit, spend
from quizapp.store.database import Database, driver_of
from quizapp.store.lookup import Lookup
from quizapp.store.statements import insert_or_ignore, upsert
from quizapp.store.tables.installation import installation, throttles
from quizapp.store.tables.learners import learners, sign_ins
from quizapp.store.turns import Turn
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
    with pytest.raises(sqlite3.IntegrityError), database.write() as connection:
        driver_of(connection).execute("PRAGMA defer_foreign_keys=ON")
        upsert(connection, sign_ins, stray)
    put(database, "later")
    assert (database.first(select(sign_ins)), database.first(VALUE)[0]) == (None, "later")


def test_a_write_of_prepared_statements_alone_is_committed_or_undone_whole(database):
    put(database, "kept")
    with pytest.raises(ZeroDivisionError), database.write() as connection:
        upsert(connection, installation, {"name": "n", "value": "undone"})
        raise ZeroDivisionError
    with closing(Database(database.location)) as other:
        assert other.first(VALUE)[0] == database.first(VALUE)[0] == "kept"


def test_a_turn_that_is_never_given_up_stops_nobody_and_only_its_holder_can_end_it():
    turn = Turn()
    turn.take()
    with ThreadPoolExecutor(1) as other:
        other.submit(lambda: (turn.take(), turn.give_up())).result(timeout=30)
    assert turn._lock.locked()
    turn.give_up()
    assert not turn._lock.locked()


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


def test_a_lookup_gives_what_the_ordinary_query_gives(database, learner):
    query = (
        select(learners).where(learners.c.id == bindparam("id"), learners.c.display_name == "Guest").limit(1)
    )
    found = Lookup(query).first(database, {"id": learner.id})
    assert repr(tuple(found)) == repr(tuple(database.first(query, {"id": learner.id})))
    assert Lookup(query).first(database, {"id": learner.id + 1}) is None


def test_times_come_back_in_utc_and_one_with_no_zone_is_refused(database):
    local = datetime(2026, 1, 5, 0, 15, 0, 7, tzinfo=ZoneInfo("Asia/Kolkata"))
    with database.write() as connection:
        upsert(connection, throttles, {"key_hash": "k", "spent": 1, "resets_at": local})
    [stored] = database.first(select(throttles.c.resets_at))
    assert (stored, stored.tzinfo) == (local, UTC)
    with pytest.raises(StatementError, match="which zone"), database.write() as connection:
        connection.execute(update(throttles).values(resets_at=local.replace(tzinfo=None)))
