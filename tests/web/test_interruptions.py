"""What a teacher and her class see after an outage, and what she can do."""

from datetime import timedelta

import pytest
from lxml import html

from quizapp.web.context import site
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, WRONG, change, come_back


@pytest.fixture
def address(room, known_papers, database, clock):
    """An outage of 70 minutes took in the close. One submitted afterwards, one ran out, one never began."""
    address = room.set("tests")
    submitted, ran_out, _ = room.seats(address)
    submitted.start(), ran_out.start().save(change(1, RIGHT))
    come_back(database, clock)
    clock.advance(minutes=70)
    come_back(database, clock)
    clock.advance(minutes=2)
    submitted.finish()
    clock.advance(minutes=10)
    return address


def test_results_wait_until_the_teacher_gives_them_out(room, address, make_client):
    seat = room.seats(address)[1]
    pupil = make_client(seat.learner)
    assert "could not save for 1 hour 10 minutes" in room.words(address)
    assert "waiting for you" in room.words(address)
    assert "in 2:00" in room.rows(address)[0]
    assert "2 students were writing" in room.words(f"{address}/interruptions")
    assert "wait for your teacher" in words_of(pupil.get(f"{seat.url}/result"))
    assert "Marks are waiting" in words_of(pupil.get("/work"))

    room.client.post(f"{address}/interruptions/release")
    assert pupil.get(f"{seat.url}/result").text.count("10:00<") == 2, "the time used, and the time allowed"
    refused = room.client.post(f"{address}/interruptions/time", data={"minutes": "5", "added": "0"})
    assert (refused.status_code, "The solutions are out" in refused.text) == (400, True)


def test_added_time_reopens_the_papers_that_ran_out_and_is_added_once(room, address):
    submitted, ran_out, _ = room.seats(address)
    room.words(address)
    sent = [{"minutes": minutes, "added": "0"} for minutes in ("0", "5", "5")]
    replies = [room.client.post(f"{address}/interruptions/time", data=each) for each in sent]
    assert [reply.status_code for reply in replies] == [400, 303, 400]
    assert ran_out.save(change(2, RIGHT)).time_left == timedelta(minutes=5)
    assert submitted.save(change(2, RIGHT)).refused

    room.client.post(f"{address}/interruptions/release")
    assert not ran_out.sitting.test.released
    ran_out.finish()
    assert (ran_out.sitting.points, ran_out.sitting.test.released) == (6, True)


def test_late_answers_count_for_those_who_are_ticked_as_far_as_the_teacher_saw_them(room, address, clock):
    submitted, ran_out, _ = room.seats(address)
    submitted.save(change(1, RIGHT))
    ran_out.save(change(1, base=1), change(2, RIGHT), change(3, RIGHT), change(4, WRONG))
    assert "2 students sent answers too late" in room.words(address)
    page = room.client.get(f"{address}/interruptions")
    assert "4 answers, received today, 11:22 am (2 minutes after the paper ended)" in words_of(page)
    clock.advance(minutes=1)
    ran_out.save(change(5, typed="7319.40"))

    form = {
        "seen": html.fromstring(page.text).xpath("//*[@name='seen']/@value")[0],
        "pupil": ran_out.learner.id,
    }
    sent = [form | {"seen": "2026-01-05"}, form | {"pupil": ""}, form, form]
    replies = [room.client.post(f"{address}/interruptions/late-answers", data=each) for each in sent]
    assert [reply.status_code for reply in replies] == [400, 400, 303, 303]
    assert (ran_out.answers, submitted.answers) == ({2: RIGHT, 3: RIGHT, 4: WRONG}, {})
    assert (ran_out.sitting.points, ran_out.sitting.timed_out) == (5, True)

    room.client.post(f"{address}/interruptions/release")
    too_late = form | {"seen": clock().isoformat()}
    assert room.client.post(f"{address}/interruptions/late-answers", data=too_late).status_code == 400
    assert ran_out.sitting.points == 5


def test_the_live_view_says_when_time_stands_still(room, known_papers, app, clock):
    address, heartbeat = room.set("tests"), site(app).heartbeat
    room.seats(address)[0].start()
    heartbeat.set_running(True)
    heartbeat.beat()
    assert "time is paused" not in room.words(address)
    clock.advance(hours=2)
    assert "time is paused" in room.words(address)
    assert "10:00 left" in room.rows(address)[0]


def test_a_later_closing_time_lets_in_those_who_could_not_start(room, address):
    assert room.client.post(f"{address}/window", data={"closes": "2026-01-05T13:00"}).status_code == 303
    assert room.seats(address)[2].start().save().time_left == timedelta(minutes=10)
