"""Administrators: who is one, what they can do, and the record of it."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from types import SimpleNamespace
from typing import get_args

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.errors import QuizError
from quizapp.services.accounts.administrators import administrator_ids
from quizapp.services.accounts.identity import add_learner
from quizapp.services.accounts.site_record import ActKind, note_act
from quizapp.services.accounts.teachers import invite_first_teacher, invite_teacher
from quizapp.services.administration import backups
from quizapp.services.administration.roles import set_role
from quizapp.services.classes import staff
from quizapp.services.own_data import delete_learner, merge_guest
from quizapp.store.restore import restore
from tests.fixtures.accounts import sign_in, sign_up
from tests.fixtures.administration import CONFIRMED, DISABLED, kinds_recorded
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.store import everything_in

pytestmark = pytest.mark.usefixtures("quick_hashes")
TOLD = "administrators of this site"


def command(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)))


def give_role(by, learner, role, **sent):
    return by.post(f"/admin/accounts/{learner.id}/role", data={"role": role, **CONFIRMED, **sent})


def test_the_first_teacher_of_a_new_site_is_its_administrator_and_the_next_is_not(
    make_client, database, clock
):
    first, second = make_client(), make_client()
    sign_up(first, path=f"/account/teach?code={invite_first_teacher(database, clock())}")
    sign_up(second, "bala", path=f"/account/teach?code={invite_teacher(database, first.learner.id, clock())}")
    assert [each.get("/admin").status_code for each in (first, second)] == [200, 403]


def test_an_existing_site_has_none_until_the_command_line_names_one(
    room, make_client, database, data_environment
):
    pupil, newcomer, joining = (
        make_client(room.pupils[0]),
        make_client(),
        f"/join?code={room.taught.group.code}",
    )

    def told():
        return [
            TOLD in words_of(page) for page in (pupil.get("/"), pupil.get("/classes"), newcomer.get(joining))
        ]

    command("account", "teacher", "pupil1-2")
    assert told() == [False] * 3
    command("account", "administrator", "teacher1")
    assert told() == [True] * 3
    press(pupil, pupil.get("/"), "OK")
    assert told() == [False, True, True]
    newcomer.post(joining, data={"name": "New Comer"})
    assert TOLD not in words_of(newcomer.get("/"))
    assert "Made teacher1 an administrator. The command line" in room.words("/admin/record")


def test_the_last_administrator_stays_by_every_road(head, make_learner, database, data_environment):
    me = head.learner
    refusals = [
        *(words_of(give_role(head, me, role)) for role in ("teacher", "student")),
        words_of(head.post("/account/delete", data=CONFIRMED)),
        words_of(head.get("/account/delete")),
        *(command("account", role, "head", "--remove").stderr for role in ("administrator", "teacher")),
    ]
    assert ["only administrator" in each for each in refusals] == [True] * 6
    assert not merge_guest(database, me.id, make_learner("asha").id)
    assert head.learner == me
    give_role(head, make_learner("next"), "administrator")
    assert head.post("/account/delete", data=CONFIRMED).status_code == 303


@pytest.mark.parametrize("road", ["themselves", "each other", "deleting"])
def test_of_two_administrators_who_go_at_once_one_stays(make_administrator, database, clock, road):
    ids, together = [make_administrator(name).learner.id for name in ("one", "two")], Barrier(2)

    def go(me, other):
        together.wait()
        try:
            if road == "deleting":
                return delete_learner(database, me)
            set_role(database, me, me if road == "themselves" else other, "student", clock())
        except QuizError:
            pass

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(go, ids, ids[::-1]))
    with database.read() as connection:
        assert len(administrator_ids(connection)) == 1


def test_accounts_are_searched_and_paged(head, room, database, clock):
    with database.write() as connection:
        for number in range(60):
            add_learner(connection, clock(), f"many{number}", "<b>Many</b> 100%")
        add_learner(connection, clock())

    def found(**query):
        return page_of(head.get("/admin", query_string=query)).xpath("//li//strong//text()")

    assert [len(found(page=page)) for page in (1, 2, 9)] == [50, 15, 15]
    assert found(role="teacher") == ["head", "Teacher1"]
    assert (found(q="PUPIL 2"), found(q="_")) == (["Pupil 2"], [])
    assert found(q="0%", page=2) == ["<b>Many</b> 100%"] * 10


def test_a_reset_signs_the_account_out_and_a_reload_shows_the_same_password(head, make_client, database):
    asha = make_client()
    sign_up(asha)
    address, sent = f"/admin/accounts/{asha.learner.id}/password", {"nonce": "n" * 32}
    password = page_of(head.post(address, data=sent)).get_element_by_id("new-password").text
    assert asha.learner is None and sign_in(asha, password=password).status_code == 303
    assert password in head.post(address, data=sent).text and asha.learner
    assert kinds_recorded(database, head).count("reset_password") == 1


def test_an_open_screen_is_not_enough_to_take_the_site(head, room, location):
    teacher, before = room.taught.teacher, everything_in(location)
    wrong = {"current_password": "a guess", "nonce": "n" * 32}
    replies = [
        give_role(head, teacher, "administrator", **wrong),
        head.post(f"/admin/accounts/{teacher.id}/password", data=wrong),
        head.post("/admin/backup", data=wrong),
    ]
    assert ["not your current password" in words_of(each) for each in replies] == [True] * 3
    assert everything_in(location) | {"throttles": []} == before | {"throttles": []}


def test_losing_the_role_leaves_shared_classes_to_the_others(
    head, room, make_class, make_learner, make_client, database, clock
):
    owner, ravi = room.taught.teacher, make_learner("ravi", teacher=True)
    alone = make_class(1, owner)
    staff.add_teacher(database, room.taught.id, owner.id, ravi.id, clock())
    give_role(head, owner, "student")
    assert "Class 2 No teacher" in words_of(head.get("/admin/classes"))
    head.post(f"/classes/{alone.id}/teachers", data={"teacher": ravi.id})
    head.post(f"/classes/{alone.id}/teachers/{ravi.id}/hand-over")
    give_role(head, owner, "teacher")
    for class_id in (room.taught.id, alone.id):
        assert room.client.get(f"/classes/{class_id}").status_code == 404
        assert "Delete the class" in make_client(ravi).get(f"/classes/{class_id}/settings").text
    assert kinds_recorded(database, head)[-4:] == [
        "unmade_teacher",
        "added_teacher",
        "handed_over",
        "made_teacher",
    ]


def test_a_look_at_another_teachers_class_is_recorded_once_an_hour(head, room, database, clock):
    for minutes, page in ((0, ""), (30, "/pupils"), (31, "/work")):
        clock.advance(minutes=minutes)
        assert "this visit is recorded" in words_of(head.get(room.url + page))
    head.post(f"{room.url}/teachers", data={"teacher": head.learner.id})
    clock.advance(hours=2)
    assert "this visit is recorded" not in words_of(head.get(room.url))
    assert kinds_recorded(database, head)[-3:] == ["opened_class", "opened_class", "added_teacher"]


def test_a_classs_named_sheets_can_be_read_but_not_changed_and_the_look_is_recorded(head, room, database):
    sheets = f"/worksheets/{id_in(room.set('sheets'))}"
    assert head.get(sheets).status_code == 200 and kinds_recorded(database, head)[-1] == "opened_class"
    for act in ("files", "delete"):
        assert "You do not teach this class" in words_of(
            head.post(f"{sheets}/{act}", data={"format": "gift"})
        )


def test_the_head_searches_and_prints_the_ranks_and_cards_of_batches_that_others_teach(
    head, room, evening, known_papers, clock
):
    test = room.set("tests", also=evening.taught.id)
    room.seat(test, room.pupils[0]).start().finish()
    clock.advance(hours=2)
    for address in (
        f"{test}?q=pupil",
        f"{test}/ranks",
        f"{room.url}/report-cards",
        f"{room.url}/report-cards/print",
    ):
        assert page_of(head.get(address)).xpath(f"//main//button[not({DISABLED})]"), address
    record = words_of(head.get("/admin/record"))
    assert all(f"Looked at {each.taught.group.name}." in record for each in (room, evening))


def test_a_downloaded_backup_restores_and_leaves_no_file_or_lock_behind(
    head, room, location, new_location, make_learner, tmp_path, monkeypatch, database
):
    def while_others_write(*arguments, back_up=backups.back_up):
        make_learner("meanwhile")  # It would be refused inside a write.
        back_up(*arguments)

    monkeypatch.setattr(backups, "back_up", while_others_write)
    file = tmp_path / "downloaded.sqlite3"
    with head.post("/admin/backup", data=CONFIRMED) as reply:
        assert reply.is_streamed and reply.headers["Cache-Control"] == "no-store"
        assert file.write_bytes(reply.data) == reply.content_length
    assert list(location.folder.glob(".*")) == [] and kinds_recorded(database, head)[-1] == "backed_up"
    restore(elsewhere := new_location(), file)
    assert everything_in(elsewhere)["learners"] == everything_in(location)["learners"]


def test_a_backup_never_takes_the_last_of_the_disk(head, monkeypatch):
    monkeypatch.setattr(backups.shutil, "disk_usage", lambda _: SimpleNamespace(total=2**40, free=2**28))
    assert "no room for a copy" in words_of(head.post("/admin/backup", data=CONFIRMED))


def test_the_command_line_is_recorded_too(head, make_learner, database, data_environment, tmp_path):
    make_learner("asha")
    (
        command("account", "recover", "asha"),
        command("account", "teacher", "asha"),
        command("backup", tmp_path / "b"),
    )
    assert kinds_recorded(database, head)[-3:] == ["reset_password", "made_teacher", "backed_up"]


def test_every_kind_of_act_has_its_sentence_and_a_deleted_account_is_not_named(
    head, make_learner, database, clock
):
    gone, kinds = make_learner("vanished"), get_args(ActKind)
    with database.write() as connection:
        for kind in kinds:
            note_act(connection, kind, gone.id, clock(), gone.id)
    delete_learner(database, gone.id)
    page = head.get("/admin/record")
    assert len(set(page_of(page).xpath("//main//li/p[1]/text()")[: len(kinds)])) == len(kinds)
    assert "vanished" not in page.text
