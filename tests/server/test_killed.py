"""A real server is killed outright, again and again, while students are sending it answers."""

import pytest
from sqlalchemy import text

from quizapp.services.attempt_log.learner_model import load_models, rebuild_learners
from tests.fixtures.phones import Candidate, Practiser, all_working, wait_until
from tests.fixtures.store import POSTGRES, THOROUGH

KILLS = 25 if THOROUGH else 3


@pytest.mark.skipif(bool(POSTGRES) and not THOROUGH, reason="test_two_processes.py kills one on PostgreSQL")
def test_every_acknowledged_answer_survives_in_practice_and_in_a_sitting(
    start_server, location, database, make_phone, make_learner, make_hall
):
    servers = [start_server(location, "--workers", "2")]
    learners = [make_learner(), make_learner()]
    practisers = [Practiser(make_phone(servers, learner), database, learner) for learner in learners]
    candidates = [Candidate(make_phone(servers, seat.learner), seat.start()) for seat in make_hall(2)]
    students = [*practisers, *candidates]
    logs = []

    def kill_and_restart():
        # The phones hear of the new server only after the check, so that no retry can cover up a loss.
        killed = servers.pop()
        killed.kill()
        logs.append(killed.log.read_text())
        restarted = start_server(location, "--workers", "2")
        lost = [student.lost() for student in students]
        servers.append(restarted)
        assert not any(lost), lost

    def cut_off():
        return sum(student.phone.cut_off for student in students)

    with all_working(students) as let_each_save:
        # A kill can fall between requests and so show little. Others then make up for it.
        for kill in range(4 * KILLS):
            if kill >= KILLS and cut_off() >= KILLS:
                break
            let_each_save(2 + kill % 5)
            kill_and_restart()
        let_each_save(1)
    assert cut_off() >= KILLS
    for candidate in candidates:
        candidate.submit()
    kill_and_restart()

    wait_until(lambda: all(candidate.seat.sitting.recorded for candidate in candidates))
    for practiser in practisers:
        assert practiser.logged() == practiser.told
    for candidate in candidates:
        assert candidate.logged() == candidate.seat.answers == candidate.answers
    ids = [student.learner.id for student in students]
    with database.write() as connection:
        live = load_models(connection, ids)
        rebuild_learners(connection, ids)
        assert load_models(connection, ids) == live
    assert not database.is_sqlite or database.first(text("PRAGMA integrity_check")) == ("ok",)
    assert "Traceback" not in "".join(logs)
