"""The site behind a real PgBouncer, which gives each transaction whichever connection is free."""

import os
import shutil
import subprocess
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from sqlalchemy import make_url, select

from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.location import Location
from quizapp.store.tables.learners import learners
from tests.fixtures.phones import Practiser, all_working, wait_until
from tests.fixtures.store import postgres_only

pytestmark = postgres_only


@pytest.fixture
def location(new_location):
    return new_location(migrated=False)


@pytest.fixture
def pooled(location):
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PgBouncer is not installed.")
    url = make_url(location.database_url)
    target = f"host={url.query.get('host', url.host)} port={url.port or 5432} user={url.username}"
    target += f" password={url.password}" if url.password else ""
    with TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o777)
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n{url.database} = {target}\n[pgbouncer]\nunix_socket_dir = {folder}\n"
            "listen_port = 6432\nauth_type = any\npool_mode = transaction\nserver_round_robin = 1\n"
        )
        # It refuses to run as root, and must be able to reach the server's socket.
        user = Path(url.query["host"]).owner() if url.query.get("host", "").startswith("/") else "nobody"
        not_root = [f"--user={user}"] if os.geteuid() == 0 else []
        with subprocess.Popen([program, "--quiet", *not_root, folder / "pgbouncer.ini"]) as process:
            try:
                wait_until((folder / ".s.PGSQL.6432").exists)
                yield Location(location.folder, f"postgresql://any@/{url.database}?host={folder}&port=6432")
            finally:
                process.kill()


def test_the_site_migrates_serves_and_still_gives_up_on_a_lock(
    pooled, start_server, database, make_phone, make_learner
):
    served = start_server(pooled)
    people = [make_learner() for _ in range(3)]
    practisers = [Practiser(make_phone([served], learner), database, learner) for learner in people]
    with all_working(practisers) as let_each_save:
        let_each_save(8)
    assert [each.logged() for each in practisers] == [each.told for each in practisers]
    assert served.log.read_text() == ""

    with database.write() as holder, closing(Database(pooled, patience=0.05)) as impatient:
        holder.execute(select(learners).with_for_update())
        with pytest.raises(StoreUnavailable, match="busy"), impatient.write() as connection:
            connection.execute(select(learners).with_for_update())
