import io

import pytest
from openpyxl import load_workbook
from sqlalchemy import update

from quizapp.services.assignments.rank_list import ranks_of
from quizapp.services.classes.staff import add_teacher
from quizapp.store.tables.classes import memberships
from tests.fixtures.batches import AFTERNOON, give_away, newest_test, score, ticks
from tests.fixtures.practice import words_of


@pytest.fixture
def sat(room, evening, known_papers, clock):
    """The first class scores 4, 2 and absent; the second 2, 1 and 0."""
    with room.database.write() as connection:
        theirs = update(memberships).filter_by(class_id=evening.taught.id)
        connection.execute(theirs.values(name="Evening " + memberships.c.roll))
    address = room.set("tests", penalty="0", **ticks(evening))
    for seat, right in zip(
        [*room.seats(address)[:2], *evening.seats(newest_test(evening))], (4, 2, 2, 1, 0), strict=True
    ):
        score(seat, right)
    clock.advance(hours=2)
    return address


def workbook_of(room, address):
    book = load_workbook(io.BytesIO(room.client.get(f"{address}/ranks.xlsx").data))
    return {sheet.title: list(sheet.values)[1:] for sheet in book}


def test_equal_marks_share_a_rank_and_the_next_is_skipped():
    assert ranks_of([7, -1, 9, 7]) == {9: 1, 7: 2, -1: 4}


def test_one_list_ranks_every_batch_and_each_student_sees_only_their_own_places(
    room, evening, sat, make_client
):
    assert room.rows(f"{sat}/ranks") == [
        "1 Pupil 1 (1) Rank 1 in Class 1 4",
        "2 Pupil 2 (2) Rank 2 in Class 1 2",
        "2 Evening 1 (1) Rank 1 in Class 2 2",
        "4 Evening 2 (2) Rank 2 in Class 2 1",
        "5 Evening 3 (3) Rank 3 in Class 2 0",
    ]
    assert "Absent Pupil 3 (3)" in room.words(f"{sat}/ranks")
    seat = evening.seats(newest_test(evening))[1]
    result = words_of(make_client(seat.learner).get(f"{seat.url}/result"))
    assert "Rank in your class2of 3" in result and "Rank in all classes4of 5" in result
    assert "Pupil 1" not in result and "Evening 1" not in result
    evening.client.post(f"{evening.url}/move", data={"pupil": seat.learner.id, "to": room.taught.id})
    result = words_of(make_client(seat.learner).get(f"{seat.url}/result"))
    assert "Rank in your old class2of 3" in result and "Rank in your class" not in result


def test_one_who_is_moved_to_a_batch_that_has_closed_is_among_its_absentees(room, evening, clock):
    address, moved = room.set("tests", **ticks(evening, **AFTERNOON)), evening.pupils[0]
    for seat in room.seats(address):
        seat.start().finish()
    room.client.post(f"{address}/close")
    later = newest_test(evening)

    def move(source, target):
        room.client.post(f"{source.url}/move", data={"pupil": moved.id, "to": target.taught.id})

    move(evening, room)
    assert sum("Absent" in row for row in room.rows(address)) == 1
    move(room, evening)
    assert len(room.rows(address)) == len(room.rows(later)) == 3
    move(evening, room)
    clock.advance(days=1)
    assert "Make-up test for absentees" in room.words(address)
    assert [row[2] for row in workbook_of(room, address)["Absent"]] == ["Class 1", "Class 2", "Class 2"]
    assert "A make-up test for 1 student" in room.words(f"{address}/settings")


def test_batches_are_compared_on_the_page_and_in_the_workbook(room, sat):
    room.client.post(f"{sat}/questions/5")
    assert room.rows(f"{sat}/comparison") == [
        *("Took it 2 3 5", "Average 3 1 1.8", "Median 3 1 2", "Highest 4 2 4", "Simple interest 75% 25% 45%"),
        *(
            "Question 1 100% 67% 80%",
            "Question 2 100% 33% 60%",
            "Question 3 50% 0% 20%",
            "Question 4 50% 0% 20%",
        ),
    ]
    book = workbook_of(room, sat)
    assert book["Rank list"][2] == (2, "1", "Evening 1", "Class 2", 1, 2, 4, 50, 2, 0)
    assert book["Classes"][-1] == ("All classes", 5, 1.8, 2, 4, 4)
    assert book["Absent"] == [("3", "Pupil 3", "Class 1", None)]
    assert book["Topics"] == [("Simple interest", 75, 25, 45)]


@pytest.mark.parametrize("now_is", ["another teacher's", "deleted"])
def test_a_batch_that_is_not_hers_keeps_its_ranks_and_shows_no_name(room, evening, sat, make_learner, now_is):
    if now_is == "deleted":
        evening.client.post(f"{evening.url}/delete", data={"sure": "1"})
    else:
        give_away(evening, make_learner("other", teacher=True))
    assert room.rows(f"{sat}/ranks")[3].startswith("4 Name not shown Rank 2 in")
    pages = [
        room.client.get(f"{sat}/{page}").text for page in ("ranks", "comparison", "settings", "questions/1")
    ]
    assert "Evening" not in str([*pages, workbook_of(room, sat)])


def test_a_co_teacher_sees_the_names_of_her_class_and_an_administrator_all(
    room, evening, sat, make_learner, make_client, head, clock
):
    other = make_learner("other", teacher=True)
    add_teacher(room.database, room.taught.id, room.taught.teacher.id, other.id, clock())
    hers, all_of_them = (words_of(each.get(f"{sat}/ranks")) for each in (make_client(other), head))
    assert "Pupil 1" in hers and "Evening 1" not in hers and "Evening 1" in all_of_them


def test_the_number_of_queries_does_not_grow_with_the_class(make_classroom, known_papers, queries_for):
    def counts(room):
        address = room.set("tests")
        for seat in room.seats(address):
            score(seat, 1)
        room.client.post(f"{address}/close")
        pages = (f"{address}/ranks", f"{address}/comparison", f"{room.url}/report-cards/print")
        return [queries_for(room.client, page) for page in pages]

    assert counts(make_classroom(1)) == counts(make_classroom(5))
