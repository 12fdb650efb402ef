"""Bookmarking questions, and practising them."""

import json
from dataclasses import replace
from datetime import timedelta

import pytest
from lxml import html

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.source import QuestionMaker
from quizapp.services import own_data
from quizapp.services.practice import bookmarks
from quizapp.services.timed.accepted_answers import accept
from quizapp.services.timed.log_answers import forget_unused_questions, record_waiting
from quizapp.services.timed.setup import delete_test, void_question
from tests.fixtures.banks import add_fixed
from tests.fixtures.practice import serve, words_of
from tests.fixtures.sittings import RIGHT, WRONG, change

LIST = "/progress/bookmarks"


def buttons(page):
    return html.fromstring(page.text).xpath("//form[contains(@class, 'bookmark')]")


def press(client, form):
    return client.post(form.action, data={"keep": form.fields["keep"]})


def answer_and_keep(student, **focus):
    student.start(**focus)
    question = student.question
    press(student.client, *buttons(student.answer()))
    return question


def practise(student):
    student.address = student.client.post(f"{LIST}/practise").location
    return student.client.get(student.address)


def test_a_guest_adds_and_removes_one_and_comes_back_to_the_same_place(student):
    client = student.client
    student.start(template="si-find-interest")
    text = student.question.text
    [add] = buttons(student.answer())
    for _ in range(2):
        assert press(client, add).location == f"{student.address}#{add.get('id')}"
    listed = client.get(LIST)
    assert len(buttons(listed)) == 1 and text in words_of(listed) and "Worked solution" in words_of(listed)
    [remove] = buttons(client.get(f"/progress/history/{student.log[0].id}"))
    for _ in range(2):
        assert press(client, remove).status_code == 303
    assert "No bookmarks yet" in words_of(client.get(LIST))
    assert client.post(f"{LIST}/practise").location == LIST


def test_a_question_cannot_be_bookmarked_before_its_solution_is_out(make_student, make_hall, clock):
    [seat] = make_hall(1, hold_solutions=True, closes_at=clock() + timedelta(hours=1))
    student = make_student(seat.learner)
    student.start()
    held, still_open = f"{LIST}/test/{seat.id}/2", student.address.replace("/practice", f"{LIST}/practice")
    for step in (lambda: None, seat.start, seat.finish):
        step()
        assert [student.client.post(each).status_code for each in (held, still_open)] == [404, 404]
    clock.advance(hours=2)
    press(student.client, buttons(student.client.get(f"{seat.url}/result"))[1])
    assert "Sum number 2" in words_of(student.client.get(LIST))


def test_it_follows_a_changed_key_and_outlives_its_test(seat, make_client, database, clock):
    client = make_client(seat.learner)
    seat.finish(change(1, RIGHT))
    record_waiting(database, clock())
    client.post(f"{LIST}/test/{seat.id}/2")
    with database.write() as connection:
        accept(connection, seat.test_id, 1, 2, WRONG, "")
        delete_test(connection, seat.test_id)
    forget_unused_questions(database, clock())
    press(client, *buttons(client.get("/progress/history/1")))
    shown = words_of(client.get(LIST))
    assert "Sum number 1" in shown and "Sum number 2" in shown and "also accepts ₹6,000" in shown


def test_the_limit_is_stated_and_held(seat, make_client, monkeypatch):
    monkeypatch.setattr(bookmarks, "MOST_BOOKMARKS", 2)
    client = make_client(seat.learner)
    seat.finish()
    replies = [client.post(f"{LIST}/test/{seat.id}/{at}") for at in (1, 2, 3, 2)]
    assert [each.status_code for each in replies] == [303, 303, 400, 303]
    assert "You can keep 2 bookmarks" in words_of(replies[2])


def test_they_come_in_turn_with_new_numbers_even_across_rounds(student):
    catalogue = load_catalogue()
    a_set = next(each.id for each in catalogue.templates.values() if each.set_size > 1)
    puzzle = next(each.id for each in catalogue.templates.values() if isinstance(each, QuestionMaker))
    kept = [answer_and_keep(student, template=name) for name in ("si-find-interest", puzzle, a_set)]
    assert "like one that you bookmarked" in words_of(practise(student))
    for turn in range(12):
        old, new = kept[-1 - turn % 3], student.question
        assert (new.template, new.level, new.part) == (old.template, old.level, old.part)
        assert new.identity.isdisjoint(old.identity)
        student.play(1)
    assert not any(row.repeated for row in student.log)


@pytest.mark.parametrize("kind", ["fixed", "gone"])
def test_one_that_cannot_change_comes_once_a_round_and_proves_nothing(
    make_student, make_class, database, clock, kind
):
    taught = make_class(1)
    student = make_student(taught.pupils[0])
    if kind == "fixed":
        item = add_fixed(
            database, taught.teacher, clock(), skill="simple-interest", filing={"for_practice": True}
        )
        student.start(template=f"bank.{item}")
    else:
        student.start(template="si-find-interest")
        serve(database, replace(student.question, template="no-longer-here"))
    old = student.question
    press(student.client, *buttons(student.answer()))
    practise(student)
    assert student.question.text == old.text
    assert "does not count towards mastery" in words_of(student.answer())
    assert "no more bookmarks" in words_of(student.next())
    assert student.question.skill == old.skill and student.question.text != old.text


def test_a_dropped_question_says_so_and_is_not_asked_again(seat, make_student, database):
    student = make_student(seat.learner)
    seat.finish()
    student.client.post(f"{LIST}/test/{seat.id}/1")
    with database.write() as connection:
        void_question(connection, seat.test_id, 1)
    assert "dropped this question" in words_of(student.client.get(LIST))
    assert "no more bookmarks" in words_of(practise(student))


def test_they_are_merged_downloaded_and_deleted_with_their_learner(
    student, make_learner, make_client, database
):
    question = answer_and_keep(student, template="si-find-interest")
    account = make_learner("asha")
    own_data.merge_guest(database, student.client.learner.id, account.id)
    download = json.loads(make_client(account).get("/account/download").data)
    assert [row["question"]["text"] for row in download["bookmarks"]] == [question.text]
    own_data.delete_learner(database, account.id)
    assert not bookmarks.bookmarked_places(database, account.id)
