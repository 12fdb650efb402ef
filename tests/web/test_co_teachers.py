"""A class with several teachers: sharing it, handing it over, and what is left when one goes."""

import json
from datetime import timedelta
from types import SimpleNamespace

import pytest
from sqlalchemy import select

from quizapp.services.classes import staff
from quizapp.services.classes.records import classes_taught
from quizapp.services.own_data import delete_learner
from quizapp.services.worksheets.printing import claim_jobs, run_job
from quizapp.store.tables.worksheets import worksheets
from tests.fixtures.assignments import Classroom, id_in
from tests.fixtures.banks import add_fixed
from tests.fixtures.classes import Taught, import_list, press, register_of, slips_in
from tests.fixtures.practice import words_of
from tests.fixtures.store import POSTGRES

OWN = "bank.skill.1"
prints = pytest.mark.skipif(bool(POSTGRES), reason="it starts a typesetter, and once is enough")


@pytest.fixture
def colleague(room, make_learner, make_client, database, clock):
    """The same room, as a co-teacher has it."""
    teacher = make_learner("ravi", teacher=True)
    press(room.client, room.client.get(f"{room.url}/teachers"), "Add to", teacher=teacher.id)
    return Classroom(Taught(teacher, room.taught.group, room.pupils), make_client, database, clock)


def about(room, teacher_room, act):
    return room.client.post(f"{room.url}/teachers/{teacher_room.taught.teacher.id}/{act}")


def can_reset(room, pupil_id, url=None):
    sent = {"pupil": pupil_id, "nonce": "n" * 32}
    return room.client.post(f"{url or room.url}/slips", data=sent).status_code == 303


def imported(room, database):
    import_list(room.client, room.taught.id, "Roll,Name\n9,Kavya Nair")
    return register_of(database, room.taught.id)[-1].id


def test_a_co_teacher_has_the_class_and_students_are_told_who_teaches_it(room, colleague, make_client):
    assert "Class 1" in colleague.words("/classes")
    assert "Taught by Teacher1, Ravi" in words_of(make_client(room.pupils[0]).get("/classes"))
    joining = colleague.client.post(f"/join?code={room.taught.group.code}", data={"name": "Ravi"})
    assert "You teach this class" in words_of(joining)
    assert "Delete the class" not in colleague.words(f"{room.url}/settings")


def test_only_a_teacher_who_is_no_student_of_the_class_can_be_added(room, make_learner):
    studying = room.admit(make_learner("zoya", teacher=True))
    for learner, refusal in ((room.pupils[0], "Choose a teacher"), (studying, "is a student in this class")):
        assert refusal in words_of(room.client.post(f"{room.url}/teachers", data={"teacher": learner.id}))


def test_after_a_handover_the_old_owner_is_a_co_teacher_and_can_leave(room, colleague, database):
    assert "must have an owner" in words_of(about(room, room, "remove"))
    assert [about(room, colleague, "hand-over").status_code for _ in range(2)] == [303, 303]
    assert room.client.post(f"{room.url}/delete", data={"sure": "1"}).status_code == 403
    assert about(room, room, "hand-over").status_code == 403
    about(room, room, "remove")
    assert room.client.get(room.url).status_code == 404
    assert json.loads(room.client.get("/account/download").data)["classes"] == []
    assert [
        each["name"] for each in json.loads(colleague.client.get("/account/download").data)["classes"]
    ] == ["Class 1"]


def test_slips_are_the_classs_and_outlive_the_teacher_who_made_them(room, colleague, database):
    kavya = imported(colleague, database)
    assert can_reset(room, kavya) and can_reset(colleague, kavya)
    delete_learner(database, colleague.taught.teacher.id)
    reply = room.client.post(
        f"{room.url}/slips", data={"pupil": kavya, "nonce": "m" * 32}, follow_redirects=True
    )
    assert [name for name, *_ in slips_in(reply)] == ["Kavya Nair"]


def test_nobody_gains_an_account_by_its_joining_their_class(
    room, colleague, make_class, make_client, database, clock
):
    kavya = imported(colleague, database)
    about(room, colleague, "remove")
    other = Classroom(make_class(0, colleague.taught.teacher), make_client, database, clock)
    other.admit(SimpleNamespace(id=kavya))
    assert not can_reset(other, kavya)
    # Nor by naming as a co-teacher, or as the owner, someone who can reset it.
    assert can_reset(room, kavya)
    other.client.post(f"{other.url}/teachers", data={"teacher": room.taught.teacher.id})
    about(other, room, "hand-over")
    assert not can_reset(other, kavya)


@prints
def test_a_classs_worksheet_opens_for_its_teachers_and_stays_when_its_maker_goes(
    room, colleague, database, clock
):
    add_fixed(database, colleague.taught.teacher, clock(), filing={"for_practice": False})
    page = colleague.set("sheets", skill=OWN, count="1")
    file = f"/worksheets/{id_in(page)}/files/pdf/key"
    assert room.client.get(page).status_code == 200
    about(room, colleague, "remove")
    for claim in claim_jobs(database, clock()):
        run_job(database, claim, clock())
    assert (room.client.get(file).mimetype, colleague.client.get(file).status_code) == (
        "application/pdf",
        404,
    )
    assert b"Pupil 1" not in colleague.client.get("/account/download").data
    delete_learner(database, colleague.taught.teacher.id)
    assert database.first(select(worksheets.c.owner_id)).owner_id == room.taught.teacher.id


def test_students_practise_a_co_teachers_questions_and_can_finish_homework_on_them(
    room, colleague, make_client, database, clock
):
    add_fixed(database, colleague.taught.teacher, clock(), text="Open to all?")
    add_fixed(
        database, colleague.taught.teacher, clock(), text="Kept for tests?", filing={"for_practice": False}
    )
    pupil, work = make_client(room.pupils[0]), room.set("homework", skill=OWN)
    assert "Teacher's questions" not in room.words(work)  # It has the skill's own title.
    assert "no longer offered" in words_of(room.send("tests", skill=OWN))
    about(room, colleague, "remove")
    assert "no longer offered" in words_of(room.send("homework", skill=OWN))
    staff.end_old_loans(database, clock())
    assert "Open to all?" in words_of(pupil.get(f"/practice?skill={OWN}", follow_redirects=True))
    staff.end_old_loans(database, clock() + staff.LENT_FOR + timedelta(days=2))
    assert pupil.get(f"/practice?skill={OWN}").status_code == 404


@prints
def test_work_on_the_questions_of_a_deleted_account_is_not_owed_and_says_why(
    room, colleague, make_client, database, clock
):
    add_fixed(database, colleague.taught.teacher, clock())
    gone = colleague.set("homework", skill=OWN, title="All gone")
    mixed = colleague.set("homework", skill=[OWN, "simple-interest"], title="Partly left")
    sheets, pupil = colleague.set("sheets", skill=OWN, count="1"), make_client(room.pupils[0])
    assert "All gone" in words_of(pupil.get("/work"))
    delete_learner(database, colleague.taught.teacher.id)
    owed = pupil.get("/work")
    assert "All gone" not in words_of(owed) and "Question 1 of 3" in words_of(press(pupil, owed, "Start"))
    assert ["no longer offered" in room.words(each) for each in (gone, mixed)] == [True, False]
    for claim in claim_jobs(database, clock()):
        run_job(database, claim, clock())
    assert "have been deleted. Make new sheets." in room.words(sheets)


def test_a_shared_class_outlives_its_owners_account_with_its_tests(room, colleague, make_class, database):
    test, alone, kavya = room.set("tests"), make_class(1, room.taught.teacher), imported(room, database)
    delete_learner(database, room.taught.teacher.id)
    [(group, size)] = classes_taught(database, colleague.taught.teacher.id)
    assert (group.is_own, size, len(colleague.rows(test))) == (True, 4, 4)
    assert can_reset(colleague, kavya) and register_of(database, alone.id) == []
