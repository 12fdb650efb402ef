"""A slip for a pupil who joined by code, and the trace of one who opened a paper and went."""

import pytest

from quizapp.services.attempt_log.history import history
from quizapp.services.classes.records import own_class
from quizapp.services.practice.bookmarks import WhereAsked, add_bookmark, bookmarked_places
from quizapp.services.timed.log_answers import record_waiting
from quizapp.web.jobs import run_jobs_once
from tests.fixtures.accounts import sign_in, sign_up
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import press, register_of, slips_in
from tests.fixtures.practice import open_question, words_of
from tests.fixtures.sittings import RIGHT, change
from tests.fixtures.store import everything_in

pytestmark = pytest.mark.usefixtures("quick_hashes", "known_papers")


def join(room, client, name="Asha Rao"):
    client.post(f"/join?code={room.taught.group.code}", data={"name": name, "roll": "77"})
    return client.learner


def work_in(room, client, title):
    """She scores 1 in a test, and answers one question of homework."""
    address = room.set("tests", title=title)
    room.seat(address, client.learner).start().finish(change(1, RIGHT))
    room.client.post(f"{address}/close")
    record_waiting(room.database, room.clock())
    asked = client.post(f"/work/{id_in(room.set('homework'))}").location
    question = open_question(room.database, asked)
    client.post(asked, data={"option": "0"} if question.options else {"typed": question.answer.text})
    return address


def slip_for(room, learner):
    page = room.client.get(f"{room.url}/pupils/{learner.id}")
    first, second = (slips_in(press(room.client, page, "Make a slip")) for _ in range(2))
    assert first == second
    return first[0][1:]


def test_a_slip_gives_a_guest_their_place_and_history_on_another_phone(room, client, make_client):
    guest, found = join(room, client), make_client()
    work_in(room, client, "Unit 1")
    sign_in(found, *slip_for(room, guest))
    assert (found.learner.id, client.learner) == (guest.id, None)
    home = words_of(found.get("/"))
    assert "You scored 1 out of 5" in home and "1 of 3 answered" in home


def test_a_slip_takes_nothing_of_a_guests_from_another_teachers_class(
    room, make_classroom, client, make_client, database
):
    other, found = make_classroom(0), make_client()
    guest = join(room, client)
    join(other, client)
    ours, theirs = work_in(room, client, "Our test"), work_in(other, client, "Their test")
    for each in history(database, guest.id).attempts:
        add_bookmark(database, guest.id, WhereAsked(each.in_test, each.occasion, each.position), room.clock())
    before = room.rows(ours), other.rows(theirs)
    sign_in(found, *slip_for(room, guest))
    assert (room.rows(ours), other.rows(theirs)) == before
    assert client.learner == guest and [it.id for it in register_of(database, other.taught.id)] == [guest.id]
    for device, has, lacks in ((found, "Our test", "Their test"), (client, "Their test", "Our test")):
        home = words_of(device.get("/"))
        assert has in home and lacks not in home and home.count("1 of 3 answered") == 1
        assert len(history(database, device.learner.id).attempts) == 2
        assert len(bookmarked_places(database, device.learner.id)) == 2


def test_no_slip_is_made_for_a_guest_who_has_since_made_an_account(room, client):
    page = room.client.get(f"{room.url}/pupils/{join(room, client).id}")
    sign_up(client)
    assert press(room.client, page, "Make a slip").status_code == 403
    assert client.learner.username == "asha"


@pytest.fixture
def address(room, clock):
    address = room.set("tests")
    clock.advance(minutes=5)
    return address


def test_the_teacher_sees_who_read_the_paper_and_deleted_themselves(
    room, address, client, make_client, location, database
):
    assert "during this test" not in room.words(address)
    seat = room.seat(address, join(room, client, "Nobody Much")).start()
    seat.save(change(5, typed="424242"))
    assert "joined during this test: Nobody Much (77)" in room.words(address)
    assert "keeps a note" in words_of(client.get("/account/delete"))
    deleted = client.post("/account/delete", data={"sure": "1"}, follow_redirects=True)
    assert "All your data" not in words_of(deleted) and "424242" not in repr(everything_in(location))

    page = room.client.get(address)
    assert "Nobody Much (77) opened the paper today, 10:05 am, and then deleted" in words_of(page)
    closed = press(room.client, page, "Close joining")
    assert closed.request.path == address and "Close joining" not in words_of(closed)
    assert own_class(database, room.taught.id, room.taught.teacher.id).code is None


@pytest.mark.parametrize("end", ["time", "test", "class", "never opened"])
def test_the_note_is_kept_no_longer_than_it_is_needed(room, address, client, app, location, clock, end):
    seat = room.seat(address, join(room, client, "Nobody Much"))
    if end != "never opened":
        seat.start()
        room.seats(address)[0].start().finish()
    client.post("/account/delete", data={"sure": "1"})
    assert ("Nobody Much" in repr(everything_in(location))) == (end != "never opened")
    if end == "time":
        clock.advance(days=31)
        run_jobs_once(app)
    elif end != "never opened":
        room.client.post(f"{address if end == 'test' else room.url}/delete", data={"sure": "1"})
    assert "Nobody Much" not in repr(everything_in(location))


def test_a_second_paper_is_still_shown_once_it_is_brought_into_an_account(
    room, address, client, make_client, database, clock
):
    own = make_client()
    sign_up(own)
    room.seat(address, room.admit(own.learner, "Asha Rao")).start().finish()
    room.seat(address, join(room, client)).start().finish()
    room.client.post(f"{address}/close")
    record_waiting(database, clock())
    press(client, sign_in(client, follow_redirects=True), "Yes")
    assert "Asha Rao (99) opened a second paper" in room.words(address)
