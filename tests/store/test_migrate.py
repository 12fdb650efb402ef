import os
import subprocess
import sys
from contextlib import closing

import pytest
from sqlalchemy import text

from quizapp.services.accounts.identity import start_guest
from quizapp.store.database import Database
from quizapp.store.errors import StoreError
from quizapp.store.location import Location
from quizapp.store.migrate import migrate, open_database
from quizapp.store.secret_key import load_secret_key
from tests.fixtures.process import ROOT
from tests.fixtures.store import environment_for, everything_in, sqlite_only

# Rebuilding a table that others refer to is the step most likely to lose rows on SQLite.
CHANGES = """
op.create_table("notes", sa.Column("id", sa.Integer, primary_key=True))
with op.batch_alter_table("learners") as learners:
    learners.alter_column("display_name", nullable=True)
op.execute("UPDATE learners SET display_name = display_name || '!'")
"""
MIGRATE = """
import pathlib, sys
from quizapp.store import revisions
from quizapp.store.location import Location
from quizapp.store.migrate import migrate
revisions.MIGRATIONS = pathlib.Path(sys.argv[1])
print("ready", flush=True)
sys.stdin.readline()
print(migrate(Location.from_environment()), "alembic" in sys.modules)
"""


@pytest.fixture
def before(location, database, clock):
    start_guest(database, clock())
    database.close()
    return everything_in(location)


def start_migrating(location, migrations, count=1):
    command, environment = (
        [sys.executable, "-c", MIGRATE, migrations],
        {**os.environ, **environment_for(location)},
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen(command, cwd=ROOT, env=environment, **pipes) for _ in range(count)]
    assert [process.stdout.readline() for process in processes] == ["ready\n"] * count
    for process in processes:
        print(file=process.stdin, flush=True)
    return processes


def test_an_upgrade_backs_up_first_and_keeps_every_row(location, before, next_release):
    next_release(CHANGES)
    assert (migrate(location), migrate(location)) == (True, False)
    after = everything_in(location)
    assert (after["learners"][0][2], after["sign_ins"]) == ("Guest!", before["sign_ins"])
    [backup] = location.backups.iterdir()
    backup.rename(Location(location.backups).sqlite_file)
    assert everything_in(Location(location.backups)) == before


def test_an_upgrade_that_fails_changes_nothing(location, before, next_release):
    next_release(CHANGES + "op.execute('SELECT * FROM nowhere')")
    with pytest.raises(StoreError, match="could not be upgraded, and is as it was"):
        migrate(location)
    assert everything_in(location) == before


def test_no_upgrade_happens_without_its_backup(location, before, next_release):
    next_release(CHANGES)
    location.backups.write_text("in the way")
    with pytest.raises(FileExistsError):
        migrate(location)
    assert everything_in(location) == before


def test_a_process_killed_again_and_again_while_migrating_leaves_the_old_data_whole(
    location, before, next_release
):
    # Enough rows that SQLite has spilled some of the unfinished transaction to disk.
    bulk = "op.execute(\"INSERT INTO installation VALUES ('bulk', '\" + 'x' * 4_000_000 + \"')\")\n"
    stall = "import os, time\nif os.environ.get('STALL'): print('midway', flush=True); time.sleep(600)"
    migrations = next_release(CHANGES + bulk + stall)
    for _ in range(2):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("STALL", "1")
            [process] = start_migrating(location, migrations)
        assert process.stdout.readline() == "midway\n"
        process.kill()
        process.communicate()
        assert everything_in(location) == before
    assert migrate(location)
    assert everything_in(location)["learners"][0][2] == "Guest!"


@pytest.mark.parametrize("migrated", [True, False])
def test_only_one_of_two_processes_migrates_and_the_other_never_loads_alembic(
    new_location, next_release, migrated
):
    location = new_location(migrated)
    processes = start_migrating(location, next_release(CHANGES + "import time; time.sleep(0.3)"), count=2)
    assert sorted(process.communicate()[0] for process in processes) == ["False False\n", "True True\n"]
    assert len(list(location.backups.glob("*"))) == migrated


def test_data_from_a_newer_release_is_refused_untouched(location, database, before):
    with database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    database.close()
    files = {file: file.read_bytes() for file in location.folder.iterdir()}
    with pytest.raises(StoreError, match="newer release"):
        open_database(location)
    assert {file: file.read_bytes() for file in location.folder.iterdir()} == files
    assert everything_in(location) == before


@sqlite_only
def test_a_damaged_file_is_named_as_such(location):
    location.sqlite_file.write_bytes(b"not a database" * 100)
    with pytest.raises(StoreError, match="damaged"):
        open_database(location)


def test_the_secret_key_is_private_lasting_and_shared_by_every_machine(database, new_location, tmp_path):
    key = load_secret_key(database)
    assert database.location.key_file.read_text().strip() == key
    assert os.name == "nt" or database.location.key_file.stat().st_mode & 0o077 == 0
    second_machine = (
        database.location if database.is_sqlite else Location(tmp_path, database.location.database_url)
    )
    with closing(Database(second_machine)) as same, closing(Database(new_location())) as unrelated:
        assert load_secret_key(same) == key != load_secret_key(unrelated)
