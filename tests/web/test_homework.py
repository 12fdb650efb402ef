import pytest
from sqlalchemy import event, func, select

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.accounts.profile import update_profile
from quizapp.services.assignments.due import due_now
from quizapp.services.assignments.homework import delete_homework
from quizapp.services.classes.membership import put_back, remove_pupil
from quizapp.services.own_data import merge_guest
from quizapp.store.tables.assignments import homework
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of


def take_up(student, label="Start", page="/"):
    response = press(student.client, student.client.get(page), label)
    student.address = response.request.path
    return words_of(response)


def home_of(student):
    return words_of(student.client.get("/"))


def test_homework_is_one_tap_from_home_and_ends_at_its_count_across_rounds(room, make_student):
    address, student = room.set("homework", questions="12"), make_student(room.pupils[0])
    assert "Due tomorrow, 8:00 pm 0 of 12 answered" in home_of(student)
    assert "Question 1 of 12" in take_up(student)
    student.play(9)
    student.answer(right=False)
    assert "Question 11 of 12" in take_up(student, "Continue with the homework", student.address[:-3])
    assert "Finish the homework" not in words_of(student.answer())
    assert "11 of 12 answered" in room.rows(address)[0]
    assert home_of(student).count("Continue") == 1
    student.next()
    assert "Finish the homework" in words_of(student.answer())

    assert {row.skill for row in student.log} == {"simple-interest"}
    first, second, _ = room.rows(address)
    assert "Done today, 10:06 am 11 of 12" in first and "Not started" in second
    assert "1 of 3 done" in room.words(f"{room.url}/work")
    assert "Homework done" in words_of(student.client.post(f"/work/{id_in(address)}", follow_redirects=True))


def test_other_practice_does_not_count_but_help_and_rushing_are_shown(room, make_student):
    address, student = room.set("homework"), make_student(room.pupils[0])
    student.start(skill="simple-interest")
    student.play(3)
    assert "Not started" in room.rows(address)[0]
    take_up(student)
    student.send(show="1")
    student.next()
    student.clock.advance(seconds=-30)
    student.answer()
    assert "2 of 3 answered 1 of 2 1 too fast 1 not tried" in room.rows(address)[0]


def test_mastery_moves_on_to_the_skills_left_and_stays_done_when_it_is_lost(room, make_student):
    address = room.set("homework", goal="mastery", questions="", skill=["simple-interest", "si-reverse"])
    student = make_student(room.pupils[0])
    student.start(skill="simple-interest")
    for _ in range(40):
        student.play(1)
        if "1 of 2 skills mastered" in home_of(student):
            break
    before = len(student.log)
    take_up(student)
    for _ in range(40):
        if "Finish the homework" in words_of(student.answer()):
            break
        student.next()
    assert {row.skill for row in student.log[before:]} == {"si-reverse"}
    assert "Done" in room.rows(address)[0]
    student.start(skill="si-reverse")
    student.play(8, right=False)
    again = room.set("homework", goal="mastery", skill="si-reverse")
    assert "Done" in room.rows(address)[0] and "Not started" in room.rows(again)[0]
    known = room.set("homework", goal="mastery", skill="simple-interest")
    assert "Done mastered outside it" in room.rows(known)[0]
    assert room.words(f"{room.url}/work").count("1 of 3 done") == 2


def test_overdue_homework_can_be_done_late_and_more_time_forgives_it(room, make_student, make_learner, clock):
    address, student = room.set("homework", questions="1"), make_student(room.pupils[0])
    clock.advance(days=2)
    latecomer = make_student(room.admit(make_learner()))
    assert "Overdue Was due yesterday, 8:00 pm" in home_of(student)
    assert "From your teacher" not in home_of(latecomer)
    take_up(student)
    student.answer()
    assert "Done Late" in room.rows(address)[0] and "Joined later" in room.rows(address)[3]
    press(room.client, room.client.get(address), "Save", due="2026-01-09T08:00")
    assert "Late" not in room.rows(address)[0]
    assert "Due Fri 9 Jan, 8:00 am" in home_of(latecomer)
    clock.advance(days=17)
    assert "From your teacher" not in home_of(latecomer)
    assert "Overdue" in words_of(latecomer.client.get("/work"))


def test_a_pupil_who_is_put_back_still_owes_their_homework(room, make_student, database, clock):
    address = room.set("homework")
    clock.advance(days=2)
    who = (id_in(room.url), room.taught.teacher.id, room.pupils[0].id)
    remove_pupil(database, *who, clock())
    put_back(database, *who, clock())
    assert "Not started" in room.rows(address)[0]
    assert "Overdue" in home_of(make_student(room.pupils[0]))


def test_times_are_typed_and_shown_in_each_persons_zone(room, make_student, database):
    update_profile(database, room.taught.teacher.id, "Teacher", "Europe/London")
    address = room.set("homework", due="2026-01-06T20:00")
    assert "Due tomorrow, 8:00 pm" in room.words(address)
    assert page_of(room.client.get(address)).get_element_by_id("due").value == "2026-01-06T20:00"
    assert "Due Wed 7 Jan, 1:30 am" in home_of(make_student(room.pupils[0]))
    assert "no such time" in words_of(room.send("homework", due="2026-03-29T01:30"))


@pytest.mark.parametrize("ending", ["deleted", "removed", "archived"])
def test_a_round_under_way_outlives_its_homework_as_ordinary_practice(
    room, make_student, database, clock, ending
):
    address, student = room.set("homework"), make_student(room.pupils[0])
    take_up(student)
    if ending == "removed":
        remove_pupil(database, room.taught.id, room.taught.teacher.id, room.pupils[0].id, clock())
    elif ending == "deleted":
        room.client.post(f"{address}/delete")
    else:
        press(room.client, room.client.get(f"{room.url}/settings"), "Archive")
        assert "archived" in words_of(room.send("homework", title="More"))
    assert "Question 1 of 10" in words_of(student.answer())
    assert len(student.log) == 1 and "From your teacher" not in home_of(student)


def test_a_guests_homework_follows_them_into_an_account(room, make_student, make_learner, database):
    address, guest = room.set("homework", questions="1"), room.admit(make_learner())
    student = make_student(guest)
    take_up(student)
    student.answer()
    merge_guest(database, guest.id, room.pupils[0].id)
    assert "Done" in room.rows(address)[0]


def test_a_whole_topic_means_its_skills_at_the_level_and_the_level_is_offered_again(room, database):
    room.set("homework", skill=[], topic="interest", audience="class-7")
    served = {each.skill for each in load_catalogue().select(["interest"], audience="class-7")}
    assert set(database.first(select(homework.c.skills)).skills) == served
    assert page_of(room.client.get(f"{room.url}/tests/new")).get_element_by_id("audience").value == "class-7"


def test_a_double_click_sets_it_once(room):
    assert room.set("homework") == room.set("homework") != room.set("homework", questions="4")


def test_bad_input_is_refused_by_name_and_what_was_typed_is_kept(room, database):
    faults = [
        ({"skill": []}, "Tick at least one skill"),
        ({"skill": "no-such"}, "no longer offered"),
        ({"skill": "instalments", "audience": "class-7"}, "no questions for Class 7 in “Instalments”"),
        ({"audience": "x"}, "Choose one of these"),
        ({"goal": "x"}, "Choose one of these"),
        *(({"questions": text}, "from 1 to 200") for text in ("", "0", "201", "2.5", "²", "9" * 5000)),
        *(
            ({"due": text}, "a date and a time")
            for text in ("", "soon", "2026-02-30T10:00", "9999-12-31T23:59")
        ),
        ({"due": "2026-01-05T09:59"}, "already passed"),
        ({"due": "2062-01-05T09:59"}, "within a year"),
        ({"title": "<b>" * 41}, "at most 120"),
    ]
    for changes, words in faults:
        response = room.send("homework", **{"title": '"<b>', **changes})
        assert response.status_code == 400 and words in words_of(response), changes
        assert page_of(response).get_element_by_id("title").value == changes.get("title", '"<b>')
    assert database.first(select(func.count()).select_from(homework))[0] == 0


def test_queries_grow_with_neither_the_class_nor_its_work(make_classroom, make_client, queries_for):
    counts = []
    for size, pieces in ((2, 1), (120, 3)):
        room = make_classroom(size)
        for piece in range(pieces):
            room.set("tests", title=f"Test {piece}")
            address = room.set("homework", goal="mastery", title=f"Homework {piece}")
        pages = [
            (room.client, address),
            (room.client, f"{room.url}/work"),
            (make_client(room.pupils[0]), "/"),
        ]
        counts.append([queries_for(client, page) for client, page in pages])
    assert counts[0] == counts[1]
    assert len(room.rows(f"{address}?page=2")) == 20
    assert room.rows(f"{address}?q=pupil+117") == ["Pupil 117 (117) Not started –"]


def test_someone_in_no_class_pays_one_query(room, learner, database, clock):
    room.set("homework")
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    assert due_now(database, load_catalogue(), learner.id, clock()) == []
    assert sum(statement.startswith("SELECT") for statement in statements) == 1


def test_a_round_goes_on_as_ordinary_practice_once_its_homework_is_deleted(room, make_student, database):
    address, student = room.set("homework"), make_student(room.pupils[0])
    take_up(student)
    student.play(1)
    assert [row.homework_id for row in student.log] == [id_in(address)]
    delete_homework(database, room.taught.group, id_in(address))
    student.play(1)
    assert [row.homework_id for row in student.log] == [None, None]
