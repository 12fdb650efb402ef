"""The second process is a real one. What it is given to do here needs no database."""

import os
import signal
import socket
import sys
import time

import pytest

from quizapp.services import second_process
from quizapp.services.second_process import LARGEST_RESULT, SecondProcess
from tests.fixtures.phones import wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has one")


def work(key, action):
    return key, action()


def too_long():
    return "x" * LARGEST_RESULT


def broken():
    raise ValueError


def for_ever():
    time.sleep(600)


@pytest.fixture
def second():
    made = SecondProcess()
    made.start(work)
    yield made
    made.stop()


def result(second, key):
    return wait_until(lambda: second.collect(key))


def test_a_result_comes_from_another_process_and_is_given_once(second):
    second.order("first", os.getpid)
    second.order("next", os.getppid)
    assert (result(second, "next"), second.collect("first")) == (os.getpid(), second.pid)
    assert second.collect("first") is None


@pytest.mark.parametrize("action", [broken, too_long])
def test_work_that_fails_gives_nothing_and_stops_nothing(second, action):
    second.order("bad", action)
    second.order("good", os.getpid)
    assert (result(second, "good"), second.collect("bad")) == (second.pid, None)


def test_nobody_waits_for_one_that_is_stuck(second):
    for number in range(5000):  # More than its socket holds.
        second.order(number, for_ever)
    assert second.collect(0) is None


def test_results_that_nobody_collects_make_way(second, monkeypatch):
    monkeypatch.setattr(second_process, "MOST_WAITING", 3)
    for number in range(5):
        second.order(number, os.getpid)
    result(second, 4)
    assert [bool(second.collect(number)) for number in range(4)] == [False, False, True, True]


def test_its_death_is_reported_once_and_harms_nothing(second, caplog):
    os.kill(second.pid, signal.SIGKILL)
    wait_until(lambda: second.order("key", os.getpid) or second.collect("key") or caplog.records)
    second.order("key", os.getpid)
    assert second.collect("key") is None
    assert ["second process has ended" in message for message in caplog.messages] == [True]


def test_it_keeps_no_port_of_the_server_s():
    second = SecondProcess()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        second.start(work)
    try:
        second.order("begun", os.getpid)
        result(second, "begun")
        with socket.create_server(address) as again:
            assert again.getsockname() == address
    finally:
        second.stop()


def test_one_that_cannot_start_leaves_the_work_to_the_first(monkeypatch, caplog):
    def refuse():
        raise BlockingIOError("Too many processes")

    monkeypatch.setattr(os, "fork", refuse)
    second = SecondProcess()
    second.start(work)
    second.order("key", os.getpid)
    assert second.collect("key") is None
    assert "Too many processes" in caplog.text
