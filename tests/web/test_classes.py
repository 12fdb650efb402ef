"""Keeping a class, joining it and leaving it."""

from dataclasses import replace

import pytest
from sqlalchemy import func, select

from quizapp.services.accounts.old_guests import forget_idle_guests
from quizapp.services.classes import joining, membership
from quizapp.services.classes.codes import spaced
from quizapp.services.classes.records import classes_taught, own_class
from quizapp.services.own_data import merge_guest
from quizapp.store.tables.learners import learners
from tests.fixtures.classes import page_of, press, register_of
from tests.fixtures.practice import words_of


@pytest.fixture
def taught(make_class):
    return make_class(2)


@pytest.fixture
def teacher(taught, make_client):
    return make_client(taught.teacher)


def join(client, code, name="Asha Rao", roll=""):
    return client.post(f"/join?code={code}", data={"name": name, "roll": roll}, follow_redirects=True)


def names_in(database, taught):
    return [pupil.name for pupil in register_of(database, taught.id)]


def test_a_double_tap_makes_one_class_and_its_name_stays_text(teacher, taught, database):
    for _ in range(2):
        page = teacher.post("/classes", data={"name": " <b>8B</b>  गणित "}, follow_redirects=True)
    assert page_of(page).findtext(".//h1") == "<b>8B</b> गणित"
    assert len(classes_taught(database, taught.teacher.id)) == 2


def test_the_home_page_leads_a_teacher_to_the_classes_in_hand(teacher, taught, make_client):
    link = f'href="/classes/{taught.id}"'
    assert link in teacher.get("/").text and link not in make_client(taught.pupils[0]).get("/").text
    teacher.post(f"/classes/{taught.id}/archive")
    assert link not in teacher.get("/").text and "Make a class" in words_of(teacher.get("/"))


@pytest.mark.parametrize(("name", "cause"), [(" ", "Give the class a name"), ("x" * 101, "at most 100")])
def test_a_bad_class_name_is_refused_with_its_cause(teacher, taught, name, cause):
    for address in ("/classes", f"/classes/{taught.id}/settings"):
        response = teacher.post(address, data={"name": name})
        assert response.status_code == 400 and cause in words_of(response)


def test_a_guest_joins_with_a_sloppily_typed_code_and_is_not_tidied_away(client, taught, database, clock):
    form = client.get("/join", query_string={"code": f" {spaced(taught.group.code).lower()} "})
    assert "Taught by Teacher1" in words_of(form) and client.learner is None
    for _ in range(2):
        page = press(client, form, "Join the class", name="Asha Rao", roll="१२")
    assert "has you as Asha Rao, roll number 12" in words_of(page)
    clock.advance(days=30)
    forget_idle_guests(database, clock())
    assert names_in(database, taught) == ["Pupil 1", "Pupil 2", "Asha Rao"]


@pytest.mark.parametrize(
    ("name", "roll", "cause"),
    [("", "", "Give the name"), ("Asha", "9" * 41, "at most 40"), ("Asha", "002", "in the class already")],
)
def test_a_bad_name_or_roll_joins_nobody(client, taught, database, name, roll, cause):
    response = join(client, taught.group.code, name, roll)
    assert response.status_code == 400 and cause in words_of(response)
    assert len(names_in(database, taught)) == 2


def test_guessing_codes_is_stopped_but_right_codes_cost_nothing(client, taught, database, clock, monkeypatch):
    monkeypatch.setattr(joining, "WRONG_CODES", replace(joining.WRONG_CODES, allowance=3))
    right, accounts = f"/join?code={taught.group.code}", select(func.count()).select_from(learners)
    before = database.first(accounts)
    assert [client.get(right).status_code for _ in range(5)] == [200] * 5
    assert [join(client, code).status_code for code in ("", "BCDBCDBCD", "%25", "x")] == [400, 400, 400, 429]
    assert client.get(right).status_code == 429
    assert client.get(right, environ_base={"REMOTE_ADDR": "127.0.0.2"}).status_code == 200
    assert database.first(accounts) == before
    clock.advance(minutes=10)
    assert client.get(right).status_code == 200


@pytest.mark.parametrize("button", ["Change the code", "Close joining", "Archive the class"])
def test_the_old_code_stops_working_and_the_pupils_stay(client, teacher, taught, database, button):
    press(teacher, teacher.get(f"/classes/{taught.id}/settings"), button)
    assert "No class has that code" in words_of(join(client, taught.group.code))
    assert len(names_in(database, taught)) == 2


def test_a_new_code_works(client, teacher, taught, database):
    teacher.post(f"/classes/{taught.id}/code")
    code = own_class(database, taught.id, taught.teacher.id).code
    assert spaced(code) in words_of(teacher.get(f"/classes/{taught.id}/code"))
    assert "You are in Class 1" in words_of(join(client, code))


def test_a_teacher_cannot_join_their_own_class_nor_anyone_a_full_one(client, teacher, taught, monkeypatch):
    assert "You teach this class" in words_of(join(teacher, taught.group.code))
    monkeypatch.setattr(membership, "MOST_PUPILS", 2)
    assert "can hold 2 students" in words_of(join(client, taught.group.code))


def test_a_removed_pupil_keeps_their_history_and_only_the_teacher_lets_them_back(
    teacher, taught, make_student, database
):
    student, page = make_student(taught.pupils[0]), f"/classes/{taught.id}/pupils/{taught.pupils[0].id}"
    student.start()
    student.play(2)
    register = press(teacher, teacher.get(page), "Remove")
    assert names_in(database, taught) == ["Pupil 2"] and len(student.log) == 2
    assert teacher.get(page).status_code == 404
    student.client.post(f"/classes/{taught.id}/leave")
    assert "removed from this class" in words_of(join(student.client, taught.group.code))
    press(teacher, register, "Put back")
    assert "2 of 2 right" in words_of(teacher.get(page))


def test_a_pupil_who_leaves_cannot_be_pulled_back_but_can_return(teacher, taught, make_client, database):
    pupil, page = make_client(taught.pupils[0]), f"/classes/{taught.id}/pupils/{taught.pupils[0].id}"
    press(pupil, pupil.get("/classes"), "Leave")
    teacher.post(f"{page}/remove")
    assert teacher.post(f"{page}/put-back").status_code == 403
    assert teacher.get(page).status_code == 404
    join(pupil, taught.group.code, roll="1")
    assert names_in(database, taught) == ["Pupil 1", "Pupil 2"]


@pytest.mark.parametrize(
    ("earlier", "expected"),
    [("stranger", ["Guest Name"]), ("present", ["Pupil 1"]), ("left", ["Pupil 1"]), ("removed", [])],
)
def test_a_guests_place_follows_them_into_an_account(
    client, make_class, make_learner, database, clock, earlier, expected
):
    taught = make_class(0 if earlier == "stranger" else 1)
    account = taught.pupils[0] if taught.pupils else make_learner("asha")
    if earlier == "left":
        joining.leave(database, taught.id, account.id, clock())
    elif earlier == "removed":
        membership.remove_pupil(database, taught.id, taught.teacher.id, account.id, clock())
    join(client, taught.group.code, "Guest Name")
    assert merge_guest(database, client.learner.id, account.id)
    assert [(it.id, it.name) for it in register_of(database, taught.id)] == [
        (account.id, n) for n in expected
    ]


def test_deleting_a_class_needs_a_tick_and_spares_its_pupils_work(teacher, taught, make_student, database):
    student = make_student(taught.pupils[0])
    student.start()
    student.play(1)
    teacher.post(f"/classes/{taught.id}/delete")
    assert len(classes_taught(database, taught.teacher.id)) == 1
    teacher.post(f"/classes/{taught.id}/delete", data={"sure": "1"})
    assert classes_taught(database, taught.teacher.id) == [] and len(student.log) == 1
