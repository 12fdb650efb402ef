"""A real server, while another program holds a lock on its database."""

from concurrent.futures import ThreadPoolExecutor, wait
from types import SimpleNamespace

import pytest

from quizapp.store import waiting
from quizapp.store.waiting import Writers, hardly_waiting, request_that_arrived
from quizapp.web.context import site
from tests.fixtures.phones import PATIENCE, Practiser, wait_until
from tests.web.test_answers_not_saved import ANSWER, locked


@pytest.fixture
def app(make_app, request):
    return make_app(patience=request.param)


@pytest.fixture
def seat(make_hall, make_phone):
    """Started by the clock that `make_phone` sets."""
    return make_hall(1)[0].start()


@pytest.fixture
def phone(live_server, make_phone, seat):
    return make_phone([SimpleNamespace(port=int(live_server.rpartition(":")[2]))], seat.learner)


@pytest.mark.parametrize("app", [PATIENCE], indirect=True)
def test_readers_pass_the_writers_that_wait_and_those_then_succeed(app, phone, seat, location, database):
    question = Practiser(phone, database, seat.learner).address
    with ThreadPoolExecutor(20) as pool:
        with locked(location):
            writes = [pool.submit(phone.send, question, {"show": 1}) for _ in range(5)]
            writes += [pool.submit(phone.send, f"{seat.url}/start", {}) for _ in range(9)]
            wait_until(lambda: site(app).database.writers.stuck)
            assert [phone.send(path).status for path in ("/healthz", question, seat.url)] == [200] * 3
            assert not any(write.done() for write in writes[:5])
        assert {write.result().status for write in writes} == {303}


@pytest.mark.parametrize("app", [0.5], indirect=True)
def test_the_wait_in_a_queue_is_part_of_the_wait_for_a_lock(app, phone, seat, location, monkeypatch):
    allowed, seconds_to_wait = [], Writers.seconds_to_wait

    def noting(writers, patience):
        allowed.append(seconds := seconds_to_wait(writers, patience))
        return seconds

    with ThreadPoolExecutor(40) as pool, locked(location):
        monkeypatch.setattr(Writers, "seconds_to_wait", noting)
        saves = [pool.submit(phone.send, f"{seat.url}/answers", message=ANSWER) for _ in range(40)]
        wait(saves)
    assert {save.result().status for save in saves} == {503}
    assert sum(allowed) < 40 * 0.5 / 2


def test_who_waits_how_long(monkeypatch):
    now = 100.0
    monkeypatch.setattr(waiting, "time", SimpleNamespace(monotonic=lambda: now))
    writers = Writers(most_waiting=2)
    with request_that_arrived(97.0), writers.one_more():
        assert (writers.stuck, writers.seconds_to_wait(5)) == (False, 5), "the server is only busy"
        with hardly_waiting():
            assert writers.seconds_to_wait(5) == waiting.STUCK_AFTER
        now += 1
        assert (writers.stuck, writers.seconds_to_wait(5)) == (True, 1)
        with hardly_waiting():
            assert writers.seconds_to_wait(5) == 0
        with writers.one_more():
            assert writers.seconds_to_wait(5) == 0
        writers.committed_at = now
        assert (writers.stuck, writers.seconds_to_wait(5)) == (False, 5)
