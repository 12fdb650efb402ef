"""Homework for several classes, and copies of any work."""

import pytest
from sqlalchemy import select

from quizapp.services.assignments.sheets import load_parts
from quizapp.services.classes.staff import add_teacher
from quizapp.services.timed.queries import load_paper, load_test
from quizapp.store.tables.assignments import homework
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import add_fixed
from tests.fixtures.batches import ticks
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of

TWO_SECTIONS = {
    **{
        "none_of_these": "some",
        "sections": "2",
        "timer": "locked",
        "section": "First",
        "questions": "2",
        "spread": "hard",
    },
    **{"section-2": "Second", "skill-2": "ci-si-gap", "questions-2": "2", "minutes-2": "5", "right-2": "2"},
}


def copy_form(room, address, target, **more):
    return room.client.get(
        f"{address}/copy", query_string={"to": target.taught.id, **more}, follow_redirects=True
    )


def homework_set(database):
    with database.read() as connection:
        return connection.execute(select(homework).order_by(homework.c.id)).all()


def stored(database, address):
    with database.read() as connection:
        return load_test(connection, id_in(address)), list(load_paper(connection, id_in(address), 1).values())


def test_homework_goes_to_every_ticked_class_or_to_none(room, evening, make_batch, database):
    alike = make_batch(1)
    assert "already passed" in words_of(
        room.send("homework", **ticks(alike, evening, due="2026-01-01T10:00"))
    )
    assert homework_set(database) == []
    for _ in range(2):
        room.set("homework", **ticks(alike, evening, due="2026-01-09T10:00"))
    days = {work.class_id: work.due_at.day for work in homework_set(database)}
    assert (
        days == {room.taught.id: 6, alike.taught.id: 6, evening.taught.id: 9}
        and len(homework_set(database)) == 3
    )


def test_a_co_teachers_questions_are_not_homework_for_a_class_that_cannot_open_them(
    room, evening, make_learner, database, clock
):
    other = make_learner("other", teacher=True)
    add_teacher(database, room.taught.id, room.taught.teacher.id, other.id, clock())
    add_fixed(database, other, clock(), filing={"for_practice": True})
    theirs = {"skill": "bank.skill.1", "questions": "1"}
    assert "Class 2 cannot practise “States”" in words_of(room.send("homework", **theirs, **ticks(evening)))
    assert homework_set(database) == []
    assert "Some skills are left out" in words_of(copy_form(room, room.set("homework", **theirs), evening))


def test_a_reload_of_a_copy_keeps_its_paper(room, evening):
    browser = {"headers": {"Accept": "text/html"}, "follow_redirects": True}
    first = room.client.get(f"{room.set('tests')}/copy?to={evening.taught.id}&paper=new", **browser)
    again = room.client.get(first.request.full_path, **browser)
    slots = [page_of(each).xpath("//input[@name='slot']/@value") for each in (first, again)]
    assert "draft=" in first.request.full_path and len(slots[0]) == 5 and slots[0] == slots[1]


def test_homework_is_copied_through_its_filled_in_form(room, evening, make_classroom, database):
    address = room.set("homework", title="Week 1", goal="mastery", audience="ssc")
    assert copy_form(room, address, make_classroom(1)).status_code == 400
    press(room.client, copy_form(room, address, evening), "Set the homework")
    old, new = homework_set(database)
    assert new.class_id == evening.taught.id
    assert (new.title, new.skills, new.audience, new.questions) == ("Week 1", old.skills, "ssc", None)


@pytest.mark.parametrize("changes", [{"none_of_these": "1", "papers": "2", "calculator": "1"}, TWO_SECTIONS])
def test_a_copied_test_has_the_same_paper_or_new_numbers(room, evening, database, changes):
    address = room.set("tests", title="Unit 1", **changes)
    old, paper = stored(database, address)
    (same, same_paper), (fresh, fresh_paper) = (
        stored(
            database, press(room.client, copy_form(room, address, to, paper=how), "Set the test").request.path
        )
        for to, how in ((evening, "same"), (room, "new"))
    )
    assert same_paper == paper
    for before, after in zip(paper, fresh_paper, strict=True):
        assert (before.template, before.level) == (after.template, after.level) and before.text != after.text
    for copy in (same, fresh):
        assert (copy.title, copy.rules, copy.papers, copy.joint_id) == (
            old.title,
            old.rules,
            old.papers,
            None,
        )


def test_a_dropped_question_is_left_out_of_a_copy_and_an_amended_one_is_pointed_out(room, database):
    address = room.set("tests", typed="0")
    wrong = [option.correct for option in stored(database, address)[1][2].options].index(False)
    room.client.post(f"{address}/questions/1")
    room.client.post(f"{address}/questions/3/accept", data={"set": 1, "option": wrong})
    words = words_of(copy_form(room, address, room, paper="same"))
    assert "Your paper of 4 questions" in words and "Check these questions in the paper: 2." in words


def test_named_sheets_are_copied_with_the_other_classs_names(room, make_batch, database):
    other = make_batch(2)
    address = room.set("sheets", title="Drill", mix="hard", options="0", two_sided="1")
    copy = press(room.client, copy_form(room, address, other), "Make the sheets").request.path
    [old], [new] = (
        load_parts(database, room.taught.group, id_in(address)),
        load_parts(database, other.taught.group, id_in(copy)),
    )
    assert [pick.level for pick in new.order.picks] == [pick.level for pick in old.order.picks]
    layout = new.order.layout
    assert (new.order.sets, new.order.options, layout.title, layout.school, layout.two_sided) == (
        2,
        0,
        "Drill",
        "Class 2",
        True,
    )
