"""The data of every release still opens whole. make_dump.py writes the files beside this one."""

import json
from datetime import datetime
from pathlib import Path

import pytest
from lxml import html

from quizapp.services.accounts.teachers import invite_teacher
from quizapp.services.administration.roles import give_or_take_role
from quizapp.services.attempt_log.learner_model import load_models, rebuild_learners
from quizapp.services.timed.start import current_sitting
from quizapp.store.migrate import migrate
from quizapp.store.restore import restore
from quizapp.store.schema import all_tables
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.accounts import sign_in, sign_up
from tests.fixtures.store import everything_in, unpack

DUMPS = sorted(Path(__file__).parent.glob("*.sql"))


def counts_in(location):
    return {name: len(rows) for name, rows in everything_in(location).items()}


@pytest.fixture
def location(new_location):
    return new_location(migrated=False)


@pytest.fixture(params=DUMPS, ids=lambda dump: dump.stem)
def dump(request):
    return request.param


def test_it_opens_whole_and_people_carry_on_where_they_were(
    dump, location, make_app, database, clock, tmp_path
):
    expected = json.loads(dump.with_suffix(".json").read_text(encoding="utf-8"))
    clock.now = datetime.fromisoformat(expected["made_at"])
    old = unpack(dump, tmp_path if location.database_url else location.folder)
    before = counts_in(old)
    if location.database_url:
        restore(location, old.sqlite_file)
    app = make_app()
    after = counts_in(location)
    assert after.pop("installation") >= before.pop("installation")  # A site records its ids as it starts.
    del before["shared_updates"]  # The model is rebuilt, which leaves nothing waiting to be folded in.
    assert after.items() >= before.items()

    for username, pages in expected["pages"].items():
        client = app.test_client()
        assert sign_in(client, username, expected["password"]).status_code == 303
        for address, words in pages.items():
            reply = client.get(address)
            shown = (
                html.fromstring(reply.text).text_content() if reply.mimetype == "text/html" else reply.text
            )
            missing = [each for each in words if "".join(each.split()) not in "".join(shown.split())]
            assert (address, reply.status_code, missing) == (address, 200, [])

    phone = app.test_client()
    phone.set_cookie(SIGN_IN_COOKIE, expected["sign_in"])
    pupil_id = phone.learner.id
    assert phone.post(expected["open_question"], data={"show": "1"}).status_code == 303
    assert counts_in(location)["attempts"] == before["attempts"] + 1
    assert phone.post(f"/sittings/{expected['open_sitting']}/submit").status_code == 303
    sitting = current_sitting(database, expected["open_sitting"], pupil_id, clock())
    assert sitting.points == 2 * sitting.test.rules.points_per_mark
    with database.write() as connection:
        live = load_models(connection, [pupil_id])[pupil_id]
        rebuild_learners(connection, [pupil_id])
        assert load_models(connection, [pupil_id])[pupil_id].tally == live.tally


def test_an_upgraded_site_has_no_administrator_and_its_doors_stay_as_they_were(
    location, make_app, database, clock, tmp_path, quick_hashes
):
    dump = Path(__file__).with_name("0012.sql")
    expected = json.loads(dump.with_suffix(".json").read_text(encoding="utf-8"))
    clock.now = datetime.fromisoformat(expected["made_at"])
    old = unpack(dump, tmp_path if location.database_url else location.folder)
    if location.database_url:
        restore(location, old.sqlite_file)
    app = make_app()
    meera, invited, asha = (app.test_client() for _ in range(3))
    sign_in(meera, "meera", expected["password"])
    asha.set_cookie(SIGN_IN_COOKIE, expected["sign_in"])
    sign_up(
        invited, "bala", path=f"/account/teach?code={invite_teacher(database, meera.learner.id, clock())}"
    )
    assert [each.get("/admin").status_code for each in (meera, invited)] == [403, 403]
    assert invited.get("/classes/1").status_code == 404

    def doors_are_open(username):
        guest, newcomer = app.test_client(), app.test_client()
        guest.post("/practice"), sign_up(newcomer, username)
        return guest.learner and newcomer.learner and "/invitations" in meera.get("/account").text

    assert doors_are_open("first") and "administrator" not in asha.get("/").text
    give_or_take_role(database, "bala", "administrator", True, clock())
    assert doors_are_open("second") and "administrators of this site" in asha.get("/").text
    assert invited.get("/classes/1").status_code == 200
    # The slips of the old data are the class's, so a new teacher can replace them.
    meera.post("/classes/1/teachers", data={"teacher": invited.learner.id})
    assert "Harpreet Singh" in invited.get("/classes/1/slips").text


def test_the_newest_dump_has_rows_in_every_table(tmp_path):
    newest = unpack(DUMPS[-1], tmp_path)
    migrate(newest)
    counts = counts_in(newest)
    empty = [table.name for table in all_tables() if not counts[table.name]]
    assert empty == [], "Make the school use these tables, then run `python -m tests.releases.make_dump`."


def test_a_further_migration_keeps_every_cell(next_release, tmp_path):
    newest = unpack(DUMPS[-1], tmp_path)
    migrate(newest)
    before = everything_in(newest)
    # SQLite alters a table by copying and dropping it, and nearly every table refers to this one.
    next_release('with op.batch_alter_table("learners", recreate="always"): pass')
    assert migrate(newest)
    assert everything_in(newest) == before
