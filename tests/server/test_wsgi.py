"""`quizapp.wsgi:app` under a real gunicorn."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest

from quizapp.store.backup import back_up
from quizapp.store.errors import StoreError
from quizapp.store.restore import restore
from tests.fixtures.phones import Candidate, wait_until
from tests.fixtures.process import ROOT, Served
from tests.fixtures.store import environment_for

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")


@contextmanager
def gunicorn(location, log, *arguments):
    with socket.create_server(("127.0.0.1", 0)) as listener, log.open("w") as output:
        command = [
            "gunicorn",
            "--workers=2",
            f"--bind=fd://{listener.fileno()}",
            *arguments,
            "quizapp.wsgi:app",
        ]
        process = subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=ROOT,
            env={**os.environ, **environment_for(location), "HOME": str(log.parent)},
            pass_fds=[listener.fileno()],
            stdout=output,
            stderr=output,
        )
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    try:
        yield Served(process, url, "", log)
    finally:
        process.terminate()
        process.wait()


@pytest.mark.parametrize("arguments", [["--threads=4"], ["--preload"]], ids=lambda each: each[0])
def test_it_has_the_jobs_the_restore_lock_and_the_first_teachers_link(
    arguments, location, make_phone, make_hall, tmp_path
):
    [seat] = make_hall(1)
    back_up(location, backup := tmp_path / "backup")
    with gunicorn(location, tmp_path / "log", *arguments) as served:
        candidate = Candidate(make_phone([served], seat.learner), seat.start())
        candidate.work()
        candidate.submit()
        wait_until(lambda: seat.sitting.recorded)
        assert candidate.logged() == candidate.answers != {}

        with pytest.raises(StoreError, match="quizapp is running on this data"):
            restore(location, backup)

        link = re.search(r"/account/teach\?code=\S+", served.log.read_text())[0]
        assert candidate.phone.send(link).status == 200
    assert "Traceback" not in served.log.read_text()
