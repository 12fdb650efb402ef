"""An answer that cannot be stored is never acknowledged, and sending it again stores it once."""

import sys
from contextlib import closing, contextmanager
from functools import partial

import pytest
from lxml import html
from sqlalchemy import text

from quizapp.store.database import Database
from tests.fixtures.phones import Candidate, Practiser
from tests.fixtures.sittings import RIGHT
from tests.fixtures.store import POSTGRES, postgres_only, sqlite_only

ANSWER = {"changes": [{"position": 1, "edit": {"base": 0, "revision": 1, "writer": "tab", "option": RIGHT}}]}
# The tables that are written last, so that the failure comes with most of the work already done.
LAST_WRITTEN = ("rounds", "sittings")


@pytest.fixture
def app(make_app):
    return make_app(patience=0.05)


@contextmanager
def locked(location):
    with closing(Database(location)) as other, other.write() as connection:
        if POSTGRES:
            connection.execute(text(f"LOCK TABLE {', '.join(LAST_WRITTEN)} IN SHARE MODE"))
        yield


@contextmanager
def full(location):
    """PostgreSQL's own error for a full disk, raised at the commit."""
    with closing(Database(location)) as other:
        with other.write() as connection:
            connection.exec_driver_sql(
                "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql "
                "AS $$ BEGIN RAISE disk_full; END $$"
            )
            for table in LAST_WRITTEN:
                connection.exec_driver_sql(
                    f"CREATE CONSTRAINT TRIGGER no_room AFTER UPDATE ON {table} INITIALLY DEFERRED "
                    "FOR EACH ROW EXECUTE FUNCTION no_room()"
                )
        yield
        with other.write() as connection:
            connection.exec_driver_sql("DROP FUNCTION no_room CASCADE")


@pytest.fixture(params=["busy", pytest.param("disk is full", marks=postgres_only)])
def cause(request):
    return request.param


@pytest.fixture
def trouble(cause, location):
    return partial(locked if cause == "busy" else full, location)


def try_again(client, page, cause):
    assert (page.status_code, "Not saved" in page.text, cause in page.text) == (503, True, True)
    form = dict(html.fromstring(page.text).find(".//main//form").form_values())
    return client.post(page.request.path, data=form, with_token=False)


def test_a_practice_answer(student, trouble, cause):
    student.start()
    with trouble():
        page = student.answer()
        assert student.client.get(student.address).status_code == 200
    assert student.log == []
    for _ in range(2):
        assert try_again(student.client, page, cause).status_code == 303
    assert [attempt.correct for attempt in student.log] == [True]


def test_an_answer_sent_by_the_exam_screen(seat, make_client, trouble, cause):
    client = make_client(seat.learner)
    with trouble():
        reply = client.post(f"{seat.url}/answers", json=ANSWER)
        assert client.get(seat.url).status_code == 200
    assert (reply.status_code, reply.json["saved"], seat.answers) == (503, False, {})
    assert cause in reply.json["error"]
    assert client.post(f"{seat.url}/answers", json=ANSWER).json["saved"]
    assert seat.answers == {1: RIGHT}


def test_an_answer_and_a_submission_with_scripts_off(seat, make_client, trouble, cause):
    client = make_client(seat.learner)
    form = dict(html.fromstring(client.get(seat.url).text).get_element_by_id("paper").form_values())
    with trouble():
        page = client.post(seat.url, data={**form, "option-1": RIGHT, "action": "save"})
    assert seat.answers == {}
    assert try_again(client, page, cause).location == f"{seat.url}?q=2"
    with trouble():
        page = client.post(f"{seat.url}/submit")
    assert seat.sitting.finished_at is None
    assert try_again(client, page, cause).location == f"{seat.url}/result"
    assert (seat.answers, seat.sitting.points) == ({1: RIGHT}, 3)


@sqlite_only
@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_real_server_whose_disk_takes_no_more(start_server, location, database, make_phone, make_hall):
    from resource import RLIMIT_FSIZE, prlimit

    served, [seat] = start_server(location), make_hall(1)
    phone = make_phone([served], seat.learner)
    practiser, candidate = Practiser(phone, database, seat.learner), Candidate(phone, seat.start())
    for student in (practiser, candidate):
        student.work()
        # Room for a part of the next page only, so that the write is torn.
        written = location.sqlite_file.with_name(f"{location.sqlite_file.name}-wal").stat().st_size
        usual = prlimit(served.process.pid, RLIMIT_FSIZE)
        prlimit(served.process.pid, RLIMIT_FSIZE, (written + 1000, usual[1]))
        with pytest.raises(AssertionError, match=r"Not saved\. The server's disk is full"):
            student.work()
        assert (practiser.logged(), seat.answers) == (practiser.told, candidate.answers)
        prlimit(served.process.pid, RLIMIT_FSIZE, usual)
        student.work()
    assert (practiser.logged(), seat.answers) == (practiser.told, candidate.answers)
    assert (practiser.saves, candidate.saves) == (2, 2)
