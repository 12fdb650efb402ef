"""`quizapp serve --workers`, with real processes."""

import os
import signal
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from quizapp.errors import QuizError
from quizapp.server.http_server import listen
from quizapp.server.workers import worker_count
from tests.fixtures.phones import Candidate, Practiser, all_working, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def workers_of(served):
    pid = served.process.pid
    return set(map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split()))


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def is_free(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


@pytest.fixture
def served(start_server, location):
    # A test run that a script put in the background ignores SIGINT, and the server would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    served = start_server(location, "--workers", "3")
    signal.signal(signal.SIGINT, before)
    wait_until(lambda: len(workers_of(served)) == 3)
    return served


def test_workers_that_die_are_replaced_and_no_answer_is_lost(served, database, make_phone, make_hall):
    [seat] = make_hall(1)
    practiser = Practiser(make_phone([served], seat.learner), database, seat.learner)
    candidate = Candidate(make_phone([served], seat.learner), seat.start())
    first = workers_of(served)
    with all_working([practiser, candidate]) as let_each_save:
        for pid in first:
            let_each_save(2)
            os.kill(pid, signal.SIGKILL)
        let_each_save(2)
    wait_until(lambda: len(workers_of(served) - first) == 3)
    candidate.submit()
    wait_until(lambda: seat.sitting.recorded)
    assert (practiser.logged(), candidate.logged()) == (practiser.told, candidate.answers)
    assert served.log.read_text().count("Another is taking its place") == 3


@pytest.mark.parametrize("how", ["SIGTERM", "SIGINT", "SIGKILL"])
def test_no_worker_is_left_behind_and_the_port_is_free(served, how):
    workers = workers_of(served)
    for pid in (*(workers if how == "SIGINT" else ()), served.process.pid):  # Ctrl+C goes to them all.
        os.kill(pid, getattr(signal, how))
    assert served.process.wait(30) == (-signal.SIGKILL if how == "SIGKILL" else 0)
    wait_until(lambda: not any(map(is_running, workers)))
    wait_until(lambda: is_free(served.port))
    assert served.log.read_text() == ""


def test_a_crowd_is_shared_out_and_a_second_server_is_still_refused(served):
    def open_files():
        return [len(list(Path(f"/proc/{pid}/fd").iterdir())) for pid in sorted(workers_of(served))]

    with ExitStack() as crowd:
        for _ in range(300):
            crowd.enter_context(socket.create_connection(("127.0.0.1", served.port)))
        wait_until(lambda: min(open_files()) > 60)
    with pytest.raises(QuizError, match="already in use"):
        listen("127.0.0.1", served.port)


def test_the_default_follows_the_cores_and_windows_has_one(monkeypatch):
    for cores, workers in ((1, 1), (2, 2), (64, 3)):
        monkeypatch.setattr(os, "sched_getaffinity", lambda pid, cores=cores: range(cores))
        assert worker_count(None) == workers
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.delattr(os, "fork")
        assert worker_count(None) == worker_count(1) == 1
        with pytest.raises(QuizError, match="On Windows"):
            worker_count(2)
