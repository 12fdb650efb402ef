import json
from datetime import timedelta

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.services.classes.flags import every_flag
from quizapp.services.classes.membership import enrol
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, change


def flag(client, page, note, link=0):
    address = page_of(page).xpath("//a[contains(., 'Flag ')]/@href")[link]
    return press(client, client.get(address), "Send the flag", note=note)


def test_a_teacher_sees_a_flag_as_served_and_deals_with_it(make_class, make_student, make_client, database):
    taught, other = make_class(1), make_class(1)
    student, teacher = make_student(taught.pupils[0]), make_client(taught.teacher)
    student.start()
    question = student.question
    feedback = student.answer(right=False)
    flag(student.client, feedback, "First thought")
    back = flag(student.client, feedback, "<b>Too</b> low?")
    assert back.request.path == student.address and "Your teacher can now see it" in words_of(back)
    assert [it.served.question for it in every_flag(database)] == [question]

    assert "1 flagged question" in words_of(teacher.get(f"/classes/{taught.id}"))
    page = teacher.get(f"/classes/{taught.id}/flags")
    assert all(
        it in words_of(page)
        for it in ("<b>Too</b> low?", " ".join(question.text.split()), "Student's answer")
    )
    assert "No open flags" in words_of(make_client(other.teacher).get(f"/classes/{other.id}/flags"))
    assert "No open flags" in words_of(press(teacher, page, "Mark as checked"))
    assert "low?" in words_of(teacher.get(f"/classes/{taught.id}/flags?settled=1"))


def test_a_long_note_is_refused_and_kept(student, database):
    student.start()
    student.answer()
    response = flag(student.client, student.client.get(f"/progress/history/{student.log[0].id}"), "x" * 501)
    assert response.status_code == 400 and "x" * 501 in response.text and not list(every_flag(database))


def test_a_skipped_test_question_can_be_flagged(make_hall, make_class, make_client, database, clock):
    [seat], taught = make_hall(1, hold_solutions=False), make_class(0)
    with database.write() as connection:
        enrol(connection, taught.id, [(seat.learner.id, "Asha", "")], clock())
    seat.start().finish(change(1, RIGHT))
    client = make_client(seat.learner)
    flag(client, client.get(f"{seat.url}/result"), "Unclear", link=2)
    seen = words_of(make_client(taught.teacher).get(f"/classes/{taught.id}/flags"))
    assert "question 3 of a test · not answered" in seen and "Sum number 3" in seen
    assert client.get(f"{seat.url}/result/6/flag").status_code == 404


@pytest.mark.parametrize("finished", [False, True])
def test_flagging_does_not_give_away_a_key_that_is_held_back(make_hall, make_client, clock, finished):
    [seat] = make_hall(1, hold_solutions=finished, closes_at=clock() + timedelta(hours=1))
    seat.start()
    if finished:
        seat.finish()
    client, address = make_client(seat.learner), f"{seat.url}/result/1/flag"
    assert (client.get(address).status_code, client.post(address).status_code) == (404, 404)


def test_the_command_lists_the_flag_of_a_guest_in_no_class(student, data_environment):
    assert CliRunner().invoke(cli, ["flags"]).output == "No flags.\n"
    student.start()
    question = student.question
    flag(student.client, student.answer(), "Odd \x9b2J wording")
    listed = CliRunner().invoke(cli, ["flags"]).output
    assert f"seed {question.seed}" in listed and "Note: Odd  2J wording" in listed and "by guest" in listed
    assert json.loads(CliRunner().invoke(cli, ["flags", "--json"]).output)["question"] == question.to_dict()


def test_a_flag_on_a_class_test_goes_to_that_class_and_not_to_the_pupils_other_teacher(
    make_classroom, known_papers, make_client
):
    school, tuition = make_classroom(1), make_classroom(1)
    address = school.set("tests")
    seat = school.seat(address, tuition.admit(school.pupils[0])).start()
    seat.finish(change(1, RIGHT))
    school.client.post(f"{address}/close")
    make_client(seat.learner).post(f"{seat.url}/result/1/flag", data={"note": "Two options are right"})
    [made] = every_flag(school.database)
    assert "Two options are right" not in tuition.words(f"{tuition.url}/flags")
    assert tuition.client.post(f"{tuition.url}/flags/{made.id}").status_code == 404
    assert "Two options are right" in school.words(f"{school.url}/flags")
