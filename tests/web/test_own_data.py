"""Merging, downloading and deleting, on tables that the account code has never heard of."""

import pytest
from sqlalchemy import Boolean, Column, ForeignKey, Integer, MetaData, String, Table, func, select

from quizapp.services.own_data import merge_guest
from quizapp.store import ownership
from quizapp.store.schema import PRIVATE, Export, learner_column
from quizapp.store.tables.learners import learners, sign_ins
from quizapp.web.jobs import run_jobs_once
from tests.fixtures.accounts import PASSWORD, sign_in, sign_up

pytestmark = pytest.mark.usefixtures("quick_hashes")

later = MetaData()
learners.to_metadata(later)
essays = Table(
    "essays",
    later,
    Column("id", Integer, primary_key=True),
    learner_column(on_merge="move", download=lambda t: t.c.marked, is_work=lambda t: t.c.marked),
    Column("marked", Boolean),
    Column("model_answer", String, default="the key", info=PRIVATE),
)
remarks = Table(
    "remarks",
    later,
    Column("essay_id", ForeignKey("essays.id", ondelete="CASCADE"), primary_key=True),
    Column("text", String),
)
badges = Table(
    "badges",
    later,
    learner_column(
        on_merge="move_unless_present",
        download=Export(lambda connection, learner_id: [{"for": learner_id}]),
        is_work=False,
        primary_key=True,
    ),
    Column("name", String, primary_key=True),
    Column("colour", String),
)


@pytest.fixture(autouse=True)
def _later_tables(database, monkeypatch):
    later.create_all(database.engine)
    monkeypatch.setattr(ownership, "all_tables", lambda: later.sorted_tables)
    monkeypatch.setattr(ownership, "owned_columns", ownership.owned_columns.__wrapped__)


@pytest.fixture
def write_essay(database):
    def write(learner, remark="good", marked=True):
        with database.write() as connection:
            [essay] = connection.execute(
                essays.insert(), {"learner_id": learner.id, "marked": marked}
            ).inserted_primary_key
            connection.execute(remarks.insert(), {"essay_id": essay, "text": remark})

    return write


@pytest.fixture
def asha(make_client):
    client = make_client()
    sign_up(client)
    return client.learner


def rows(database, *columns):
    with database.read() as connection:
        return sorted(map(tuple, connection.execute(select(*columns))))


def test_a_guests_work_is_brought_in_only_when_asked(make_client, database, learner, asha, write_essay):
    write_essay(learner)
    with database.write() as connection:
        held = [(learner.id, "a", "guest's"), (learner.id, "b", "guest's"), (asha.id, "a", "hers")]
        connection.execute(badges.insert().values(held))
    device = make_client(learner)
    question = sign_in(device, query_string={"next": "/mocks"}).location
    assert "Was that you?" in device.get(question).text
    assert rows(database, essays.c.learner_id) == [(learner.id,)]

    assert [device.post(question, data={"choice": "bring"}).location for _ in range(2)] == ["/mocks"] * 2
    assert rows(database, essays.c.learner_id) == rows(database, learners.c.id) == [(asha.id,)]
    assert rows(database, badges) == [(asha.id, "a", "hers"), (asha.id, "b", "guest's")]


def test_work_that_is_left_is_the_guests_again_after_sign_out(
    make_client, database, learner, asha, write_essay
):
    write_essay(learner)
    lab_computer = make_client(learner)
    lab_computer.post(sign_in(lab_computer).location, data={"choice": "leave"})
    assert "Was it you?" in lab_computer.get("/account").text
    lab_computer.post("/account/sign-out")
    assert (lab_computer.learner, rows(database, essays.c.learner_id)) == (learner, [(learner.id,)])


def test_nobody_is_asked_about_a_guest_who_did_nothing(make_client, learner, asha, write_essay):
    write_essay(learner, marked=False)
    assert sign_in(make_client(learner)).location == "/"


def test_an_account_is_never_merged_into_another(database, asha, make_learner, write_essay):
    write_essay(asha)
    assert not merge_guest(database, asha.id, make_learner("bala").id)
    assert rows(database, essays.c.learner_id) == [(asha.id,)]


def test_a_download_holds_all_that_is_ones_own_and_released(make_client, learner, asha, write_essay):
    write_essay(asha, "शाबाश")
    write_essay(asha, "held back", marked=False)
    write_essay(learner, "someone else's")
    response = make_client(asha).get("/account/download")
    assert response.json["essays"] == [{"id": 1, "learner_id": asha.id, "marked": True}]
    assert response.json["essays/remarks"] == [{"essay_id": 1, "text": "शाबाश"}]
    assert response.json["badges"] == [{"for": asha.id}]
    assert (response.json["learner"][0]["username"], "hash" in response.text) == ("asha", False)


def test_deleting_takes_everything_of_one_learner_and_nothing_of_another(
    make_client, database, learner, asha, write_essay
):
    write_essay(asha, "hers")
    write_essay(learner, "the guest's")
    make_client(asha).post("/account/delete", data={"current_password": PASSWORD})
    assert rows(database, remarks.c.text) == [("the guest's",)]
    guest = make_client(learner)
    assert guest.post("/account/delete").status_code == 400
    guest.post("/account/delete", data={"sure": "1"})
    assert rows(database, remarks) == rows(database, learners.c.id) == []


def test_a_guest_who_never_answers_leaves_nothing(
    app, make_client, database, clock, make_learner, write_essay
):
    idle, working, account = make_learner(), make_learner(), make_learner("asha")
    make_client(idle)
    write_essay(idle, "only opened", marked=False)
    write_essay(working)
    clock.advance(days=2, seconds=1)
    just_arrived = make_learner()
    run_jobs_once(app)
    assert rows(database, learners.c.id) == [(working.id,), (account.id,), (just_arrived.id,)]
    assert rows(database, remarks.c.text) == [("good",)]
    assert database.first(select(func.count()).select_from(sign_ins)) == (0,)
