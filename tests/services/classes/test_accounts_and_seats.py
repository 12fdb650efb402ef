"""What becomes of a seat at a class test when an account is merged or deleted, or leaves the class."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from quizapp.errors import QuizError
from quizapp.services.assignments.class_tests import (
    change_window,
    close_test,
    delete_test,
    give_extra_time,
    set_void,
)
from quizapp.services.attempt_log.history import history
from quizapp.services.classes.keeping import delete_class
from quizapp.services.classes.membership import put_back, remove_pupil
from quizapp.services.own_data import delete_learner, merge_guest
from quizapp.services.timed.log_answers import record_waiting
from quizapp.services.timed.results import load_result, question_results
from quizapp.store.tables.sittings import timed_tests
from tests.fixtures.assignments import id_in
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, WRONG, change


@pytest.fixture
def address(room, known_papers):
    return room.set("tests")


@pytest.fixture
def guest(room, make_learner):
    return room.admit(make_learner(), "Pupil 1")


def test_a_second_paper_is_not_merged_away_before_its_answers_are_in_the_history(
    room, address, guest, database, clock
):
    account = room.pupils[0]
    own = room.seat(address, account).start()
    own.finish(change(1, WRONG))
    as_guest = room.seat(address, guest).start()
    as_guest.finish(change(1, RIGHT), change(2, RIGHT))
    with pytest.raises(QuizError, match="both as a guest and on this account"):
        merge_guest(database, guest.id, account.id)
    assert as_guest.answers == {1: RIGHT, 2: RIGHT}

    close_test(database, room.taught.group, id_in(address), clock())
    record_waiting(database, clock())
    assert merge_guest(database, guest.id, account.id)
    assert len(history(database, account.id).attempts) == 3 and own.answers == {1: WRONG}

    for void, left in ((True, 1), (False, 3)):
        set_void(database, room.taught.group, id_in(address), 1, void)
        record_waiting(database, clock())
        assert len(history(database, account.id).attempts) == left
    assert room.seat(address, account).id == own.id and len(room.rows(address)) == 3
    assert "1 of 3 finished" in room.words(f"{room.url}/work")
    with database.read() as connection:
        first, *_ = question_results(connection, id_in(address), 5)
    assert (first.right, first.wrong) == (0, 1)
    assert load_result(database, as_guest.id, account.id).standing is None
    delete_test(database, room.taught.group, id_in(address), clock())
    assert database.first(select(timed_tests.c.id)) is None


def test_the_page_says_why_the_guest_must_wait(room, address, guest, make_client):
    client = make_client(guest)
    room.seat(address, guest).start()
    client.set_cookie("quizapp_guest", client.get_cookie("quizapp_sign_in").value)
    client.set_cookie("quizapp_sign_in", make_client(room.pupils[0]).get_cookie("quizapp_sign_in").value)
    room.seat(address, room.pupils[0]).start()
    page = client.post("/account/guest-work", data={"choice": "bring"}, follow_redirects=True)
    assert page.status_code == 200 and "after its result is out" in words_of(page)
    assert page.request.path == "/account" and "/account/guest-work" in page.text


def test_a_guests_empty_seat_does_not_pass_to_someone_outside_the_class(
    room, address, guest, make_learner, database, clock
):
    removed, teacher = room.pupils[0], room.taught.teacher
    remove_pupil(database, room.taught.id, teacher.id, removed.id, clock())
    merge_guest(database, guest.id, removed.id)
    merge_guest(database, room.admit(make_learner()).id, teacher.id)
    assert room.seat(address, removed) is None and room.seat(address, teacher) is None


def test_a_guests_empty_seat_passes_to_a_newcomer(room, address, guest, make_learner, database):
    account = make_learner("asha")
    merge_guest(database, guest.id, account.id)
    assert room.seat(address, account).start().sitting.started_at


@pytest.mark.parametrize(("guests", "accounts"), [(15, 0), (0, 15), (15, 5)])
def test_extra_time_survives_a_merge_before_the_start(
    room, address, guest, database, clock, guests, accounts
):
    for learner, minutes in ((guest, guests), (room.pupils[0], accounts)):
        give_extra_time(database, room.taught.group, id_in(address), learner.id, minutes, clock())
    merge_guest(database, guest.id, room.pupils[0].id)
    assert room.seat(address, room.pupils[0]).sitting.extra_minutes == 15


def test_extra_time_waits_for_a_removed_pupil_who_cannot_start_meanwhile(
    room, address, database, clock, make_client
):
    pupil, ids = room.pupils[0], (room.taught.id, room.taught.teacher.id, room.pupils[0].id)
    give_extra_time(database, room.taught.group, id_in(address), pupil.id, 15, clock())
    old = room.seat(address, pupil)
    remove_pupil(database, *ids, clock())
    assert room.seat(address, pupil) is None and "0 of 2 finished" in room.words(f"{room.url}/work")
    assert "no longer in its class" in words_of(make_client(pupil).get(old.url))
    with pytest.raises(QuizError, match="no longer in"):
        old.start()
    put_back(database, *ids, clock())
    assert room.seat(address, pupil).start().sitting.time_left(clock()) == timedelta(minutes=25)
    assert database.first(select(timed_tests.c.id).where(timed_tests.c.id != id_in(address))) is None


def test_someone_removed_while_a_test_was_closed_cannot_sit_it_when_it_reopens(
    room, address, database, clock
):
    clock.advance(hours=2)
    remove_pupil(database, room.taught.id, room.taught.teacher.id, room.pupils[0].id, clock())
    change_window(database, room.taught.group, id_in(address), None, clock() + timedelta(hours=1), clock())
    removed, present, _ = room.seats(address)
    assert removed is None and present.sitting.stage(clock()) == "ready"


@pytest.mark.parametrize("what", ["class", "teacher"])
def test_deleting_leaves_the_papers_that_were_begun_and_no_others(room, address, database, what):
    room.set("tests", title="Nobody sat this")
    first = room.seats(address)[0].start()
    first.finish(change(1, RIGHT))
    give_extra_time(database, room.taught.group, id_in(address), room.pupils[1].id, 15, room.clock())
    remove_pupil(database, room.taught.id, room.taught.teacher.id, room.pupils[1].id, room.clock())
    if what == "class":
        delete_class(database, room.taught.id, room.taught.teacher.id)
    else:
        delete_learner(database, room.taught.teacher.id)
    assert first.sitting.score == 1 and room.seats(address)[1:] == [None, None]
    with database.read() as connection:
        assert connection.scalars(select(timed_tests.c.id)).all() == [id_in(address)]
