import sqlite3
import threading
from contextlib import closing

import pytest
from click.testing import CliRunner
from sqlalchemy import text

from quizapp.cli import cli
from quizapp.services.accounts.identity import start_guest
from quizapp.services.own_data import delete_learner
from quizapp.store.backup import back_up
from quizapp.store.database import Database
from quizapp.store.errors import StoreError
from quizapp.store.location import Location
from quizapp.store.migrate import migrate, open_database
from quizapp.store.restore import move_to_postgres, restore
from tests.fixtures.store import environment_for, everything_in, postgres_only, sqlite_only


def run(location, *arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), env=environment_for(location))


@pytest.fixture
def backup(location, database, clock, make_learner, tmp_path):
    """Taken when there was one learner; the live data now has two."""
    file = tmp_path / "a backup?#%20.db"
    make_learner("asha")
    assert run(location, "backup", file).exit_code == 0
    make_learner("bala")
    database.close()
    return file


def usernames(location):
    return [row[1] for row in everything_in(location)["learners"]]


def test_a_restore_brings_back_the_backup_and_can_itself_be_undone(location, backup):
    untouched, live = backup.read_bytes(), everything_in(location)
    result = run(location, "restore", backup)
    [kept] = location.backups.iterdir()
    assert str(kept) in result.stdout
    assert (usernames(location), backup.read_bytes()) == (["asha"], untouched)
    restore(location, kept)
    assert everything_in(location) == live


def test_a_backup_restores_onto_a_new_machine_of_a_later_release(backup, new_location, next_release, clock):
    elsewhere = new_location(migrated=False)
    next_release("op.add_column('learners', sa.Column('motto', sa.String, server_default='on'))")
    restore(elsewhere, backup)
    assert [(row[1], row[-1]) for row in everything_in(elsewhere)["learners"]] == [("asha", "on")]
    with closing(open_database(elsewhere)) as database:
        assert start_guest(database, clock()).learner.id == 2


def test_a_backup_taken_amid_writes_is_of_one_moment(location, database, clock, tmp_path):
    acknowledged, stop = [start_guest(database, clock())], threading.Event()

    def write():
        while not stop.is_set():
            acknowledged.append(start_guest(database, clock()))

    writer = threading.Thread(target=write)
    writer.start()
    try:
        for _ in range(3):
            at_least = len(acknowledged)
            back_up(location, Location(tmp_path).sqlite_file)
            copy = everything_in(Location(tmp_path))
            assert len(copy["learners"]) == len(copy["sign_ins"]) >= at_least
    finally:
        stop.set()
        writer.join()


def edited(statement):
    def edit(file):
        with closing(sqlite3.connect(file)) as connection:
            connection.executescript(statement)

    return edit


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: file.write_bytes(b""), "not a quizapp backup"),
        (lambda file: file.write_text("roll,name\n" * 50), "not a quizapp backup"),
        (lambda file: file.write_bytes(file.read_bytes()[:-5000]), "Nothing was changed"),
        (lambda file: file.write_bytes(file.read_bytes().replace(b"asha", b"isha", 1)), "damaged"),
        (edited("DROP TABLE alembic_version"), "not a quizapp backup"),
        (edited("DROP TABLE throttles"), "lacks some or all of the table throttles"),
        (edited("INSERT INTO invitations VALUES ('x', 99, '2026-01-01')"), "damaged"),
        (edited("UPDATE alembic_version SET version_num = '9999'"), "newer release"),
    ],
)
def test_a_bad_backup_is_refused_before_anything_changes(location, backup, spoil, words):
    spoil(backup)
    result = run(location, "restore", backup)
    assert (result.exit_code, words in result.stderr) == (1, True), result.output
    assert usernames(location) == ["asha", "bala"]


def test_a_restore_is_refused_while_a_server_runs_and_works_once_it_is_killed(
    location, backup, start_server, tmp_path
):
    served = start_server(location)
    another_machine = Location(tmp_path, location.database_url) if location.database_url else location
    assert run(another_machine, "backup", tmp_path / "while-serving").exit_code == 0
    with pytest.raises(StoreError, match="quizapp is running"):
        restore(another_machine, backup)
    served.process.kill()
    served.process.wait()
    restore(another_machine, backup)
    assert usernames(location) == ["asha"]


@sqlite_only
def test_a_restore_mends_damaged_data_and_a_backup_of_it_spares_the_good_one(location, backup):
    location.sqlite_file.write_bytes(b"ruined" * 1000)
    assert run(location, "backup", backup).exit_code == 1
    assert restore(location, backup).read_bytes() == b"ruined" * 1000
    assert usernames(location) == ["asha"]


def test_a_backup_with_nowhere_to_go_or_nothing_to_copy_says_so(location, new_location, tmp_path):
    assert "part of the live data" in run(location, "backup", location.sqlite_file).stderr
    assert "does not exist" in run(location, "backup", tmp_path / "no" / "file").stderr
    assert " yet" in run(new_location(migrated=False), "backup", tmp_path / "file").stderr
    assert list(tmp_path.iterdir()) == []


@postgres_only
def test_a_command_says_why_postgresql_refused_it(location, tmp_path):
    mistyped = Location(tmp_path, location.database_url.replace("quizapp_test_", "quizapp_tset_"))
    assert run(mistyped, "backup", tmp_path / "file").stderr.count("does not exist") == 1


@postgres_only
def test_sqlite_moves_into_postgresql_whole_and_numbering_carries_on(
    new_location, next_release, clock, tmp_path
):
    postgres = new_location(migrated=False)
    sqlite = Location(postgres.folder)
    next_release(
        "op.create_table('notes', sa.Column('id', sa.Integer, primary_key=True), sa.Column('body', sa.JSON))"
    )
    migrate(sqlite)
    with closing(Database(sqlite)) as database:
        guests = [start_guest(database, clock()).learner.id for _ in range(3)]
        delete_learner(database, guests[-1])
        with database.write() as connection:
            bodies = [{"body": body} for body in ('{"a": "₹\\t\\\\"}', "null", None)]
            connection.execute(text("INSERT INTO notes (body) VALUES (:body)"), bodies)

    assert "2  learners" in run(postgres, "move-to-postgres").stdout
    assert everything_in(postgres) == everything_in(sqlite)
    back_up(postgres, Location(tmp_path).sqlite_file)
    for copy in (postgres, Location(tmp_path)):
        assert everything_in(copy) == everything_in(sqlite)
        with closing(Database(copy)) as database:
            assert start_guest(database, clock()).learner.id == 4
            assert database.first(text("SELECT count(*) FROM notes WHERE body IS NULL")) == (1,)
    with pytest.raises(StoreError, match="already holds"):
        move_to_postgres(postgres.folder, postgres.database_url)
