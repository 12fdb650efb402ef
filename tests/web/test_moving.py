"""Moving students between batches."""

import re

import pytest

from quizapp.services.classes import staff
from tests.fixtures.assignments import Classroom, id_in
from tests.fixtures.classes import import_list, page_of, press, register_of
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, change
from tests.fixtures.store import everything_in


@pytest.fixture
def evening(room, make_class, make_client, database, clock):
    """Another teacher's batch, with roll number 1 taken. The teacher of `room` co-teaches it."""
    taught = make_class(1)
    staff.add_teacher(database, taught.id, taught.teacher.id, room.taught.teacher.id, clock())
    return Classroom(taught, make_client, database, clock)


def move(source, target, *pupils, by=None, **more):
    sent = {"to": target.taught.id, "pupil": [each.id for each in pupils], **more}
    return (by or source.client).post(f"{source.url}/move", data=sent, follow_redirects=True)


def rolls(room):
    return {each.id: each.roll for each in register_of(room.database, room.taught.id)}


def test_a_roll_number_is_kept_if_it_is_free_and_a_second_press_changes_nothing(room, evening, location):
    first, second, third = room.pupils
    said = words_of(move(room, evening, first, second))
    assert "Moved to Class 2: Pupil 1, Pupil 2." in said and "someone there has theirs: Pupil 1." in said
    assert rolls(room) == {third.id: "3"}
    assert rolls(evening) == {evening.pupils[0].id: "1", first.id: "", second.id: "2"}
    before = everything_in(location)
    assert words_of(move(room, evening, first, second)) == said and everything_in(location) == before
    move(evening, room, first, by=room.client)
    assert rolls(room)[first.id] == "1"


def test_a_whole_batch_moves_and_taken_roll_numbers_follow_the_last(room, evening, make_learner):
    evening.admit(make_learner("last"), roll="3")
    unnumbered = room.admit(make_learner("none"), roll="")
    page = room.client.get(f"{room.url}/move?tick=all")
    said = words_of(press(room.client, page, "Move the ticked", to=evening.taught.id))
    assert "another roll number in Class 2: Pupil 1 (4), Pupil 3 (5)." in said and "need a new" not in said
    assert [rolls(evening)[each.id] for each in (*room.pupils, unnumbered)] == ["4", "2", "5", ""]


def test_the_new_teacher_can_reset_a_slip_but_not_an_account_of_the_students_own(room, evening, database):
    import_list(room.client, room.taught.id, "Roll,Name\n9,Kavya Nair")
    kavya, own = register_of(database, room.taught.id)[-1], room.pupils[1]
    move(room, evening, kavya, own)

    def reset(by, pupil):
        return by.client.post(f"{by.url}/slips", data={"pupil": pupil.id, "nonce": "n" * 32}).status_code

    assert [reset(evening, kavya), reset(evening, own), reset(room, kavya)] == [303, 403, 403]


def test_marks_stay_with_the_old_batch_and_go_with_the_student(
    room, evening, known_papers, make_client, clock
):
    test, pupil = room.set("tests", title="Unit one"), room.pupils[1]
    room.seat(test, pupil).start().finish(change(1, RIGHT))
    clock.advance(hours=2)
    marked = [row for row in room.rows(test) if "Pupil 2" in row]
    move(room, evening, pupil, room.pupils[0])
    assert "1 of 2 finished" in room.words(f"{room.url}/work") and len(room.rows(test)) == 2
    assert [row.split()[-1] for row in room.rows(test) if "Pupil 2" in row] == [marked[0].split()[-1]]
    assert re.search("Unit one ?Class 1 1 out of 5", evening.words(f"{evening.url}/pupils/{pupil.id}"))
    assert "You scored 1 out of 5" in words_of(make_client(pupil).get("/work"))


def test_open_work_changes_with_the_batch(room, evening, make_client, clock):
    pupil = room.pupils[1]
    room.set("homework", title="Old homework"), evening.set("homework", title="New homework")
    evening.set("homework", title="Long past", due="2026-01-05T10:05")
    old, new = room.set("tests"), evening.set("tests")
    clock.advance(minutes=10)
    move(room, evening, pupil)
    work = words_of(make_client(pupil).get("/work"))
    assert ["Old homework" in work, "New homework" in work, "Long past" in work] == [False, True, False]
    assert (room.seat(old, pupil), evening.seat(new, pupil).test_id) == (None, id_in(new))
    assert "moved you" in words_of(make_client(pupil).post(f"/join?code={room.taught.group.code}"))


def test_a_moved_student_comes_back_to_one_class_or_both_and_missed_no_test(room, evening, clock):
    both, back, _ = room.pupils
    move(room, evening, both, back)
    test = room.set("tests")
    clock.advance(hours=2)
    page = room.client.get(f"{room.url}/pupils")
    assert "Put back" not in words_of(page)
    press(room.client, page, "Put in both classes: Pupil 1")
    [address] = page_of(room.client.get(f"{room.url}/pupils")).xpath("//a[text() = 'Move back']/@href")
    press(room.client, room.client.get(address), "Move the ticked")
    assert {both.id, back.id} <= rolls(room).keys() and {both.id, back.id} & rolls(evening).keys() == {
        both.id
    }
    assert room.seat(test, both) is None and room.seat(test, back) is None


def test_nobody_moves_while_one_of_them_is_writing_a_test(room, evening, location):
    seat = room.seat(room.set("tests"), room.pupils[1]).start()
    before = everything_in(location)
    assert "the test that they are writing: Pupil 2." in words_of(move(room, evening, *room.pupils))
    assert everything_in(location) == before
    seat.finish()
    move(room, evening, *room.pupils)
    assert rolls(room) == {}


def test_it_takes_a_teacher_of_both_classes_or_an_administrator(room, evening, head):
    assert move(evening, room, *evening.pupils).status_code == 400
    assert "no longer in this class" in words_of(move(room, evening, *evening.pupils))
    move(evening, room, *evening.pupils, by=head)
    assert rolls(evening) == {}
    assert "Moved students out of Class 2: 1." in words_of(head.get("/admin/record"))
