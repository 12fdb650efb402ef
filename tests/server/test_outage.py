"""A real server is killed, and comes back after the deadline."""

import json
from datetime import timedelta

import pytest
from sqlalchemy import update

from quizapp.store.tables.outages import heartbeat
from quizapp.store.tables.sittings import sittings, timed_tests
from tests.fixtures.phones import Candidate
from tests.server.test_wsgi import gunicorn, pytestmark  # noqa: F401


def let_pass(database, span):
    """A real server keeps real time, so what is stored is made older instead."""
    stored = {heartbeat: ["beat_at"], timed_tests: ["closes_at"], sittings: ["started_at", "deadline"]}
    with database.write() as connection:
        for table, names in stored.items():
            for row in connection.execute(table.select()).mappings().all():
                older = {name: row[name] - span for name in names}
                connection.execute(update(table).where(table.c.id == row["id"]).values(older))


@pytest.mark.parametrize("server", ["quizapp serve", "gunicorn"])
def test_the_first_request_after_the_restart_is_an_answer_and_it_counts(
    server, start_server, location, database, make_phone, make_hall, clock, tmp_path
):
    servers = [start_server(location, "--workers", "2")]
    seats = make_hall(3, hold_solutions=True, closes_at=clock() + timedelta(minutes=10))
    candidates = [Candidate(make_phone(servers, seat.learner), seat.start()) for seat in seats]
    killed = servers.pop()
    killed.kill()
    killed.process.stdout.read()  # It ends when the workers have gone too.
    let_pass(database, timedelta(hours=1))

    def carry_on(served):
        servers.append(served)
        for candidate in candidates:
            candidate.work()
            reply = candidate.phone.send(f"{candidate.seat.url}/answers", message={"finish": "if-time-is-up"})
            assert 0 < json.loads(reply.text)["remaining_ms"] <= 8 * 60_000
            assert json.loads(reply.text)["given_back_ms"] >= 3_600_000
            candidate.submit()
            assert candidate.seat.answers == candidate.answers != {}
        assert "wait for your teacher" in candidates[0].phone.send(f"{seats[0].url}/result").text
        assert "Traceback" not in served.log.read_text()

    if server == "gunicorn":
        with gunicorn(location, tmp_path / "log", "--threads=4") as served:
            carry_on(served)
    else:
        carry_on(start_server(location, "--workers", "2"))
