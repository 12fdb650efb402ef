import csv

import pytest
from sqlalchemy import select

from quizapp.services.own_data import merge_guest
from quizapp.services.timed.queries import load_paper
from quizapp.store.tables.sittings import timed_tests
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import change

LATER = {"closes": "2026-01-06T20:00"}


@pytest.fixture
def missed(room):
    """Only the first pupil sat it. The second has 5 minutes more, and the last question is void."""
    address = room.set("tests", title="Unit 1", typed="0", extra="5", extra_for=room.pupils[1].id)
    room.seats(address)[0].start().finish()
    room.client.post(f"{address}/close")
    room.client.post(f"{address}/questions/5")
    return address


def make_up_of(room, address):
    return press(room.client, room.client.get(f"{address}/settings"), "Set the make-up test").request.path


def paper_of(room, address):
    with room.database.read() as connection:
        return list(load_paper(connection, id_in(address), 1).values())


def test_absentees_sit_the_same_kinds_with_new_numbers_and_their_marks_join_the_list(
    room, missed, make_client
):
    address = make_up_of(room, missed)
    assert room.client.post(f"{missed}/make-up", data=LATER).location == address
    old, new = paper_of(room, missed), paper_of(room, address)
    for before, after in zip(old, new, strict=True):
        assert (before.template, before.level) == (after.template, after.level)
        assert before.givens != after.givens
    present, second, third = room.seats(address)
    assert present is None and [seat.sitting.extra_minutes for seat in (second, third)] == [5, 0]
    assert "Unit 1 (make-up)" in words_of(make_client(second.learner).get("/"))

    second.start().finish(change(1, [option.correct for option in new[0].options].index(True)))
    assert not second.sitting.test.released
    assert room.rows(missed)[1].endswith("Absent 1 / 4 make-up")
    header, *rows = csv.reader(room.client.get(f"{missed}/pupils.csv").text.splitlines())
    assert header[-2:] == ["Make-up marks", "Make-up out of"]
    assert [row[-2:] for row in rows] == [["", ""], ["1", "4"], ["", ""]]

    room.client.post(f"{address}/close")
    again = room.seats(make_up_of(room, address))
    assert again[:2] == [None, None] and again[2].sitting.test.title == "Unit 1 (make-up)"


def test_a_make_up_never_reaches_a_pupil_who_sat_the_test(room, missed, make_learner, database):
    address, sat = make_up_of(room, missed), room.pupils[0]
    room.client.post(f"{address}/window", data=LATER)
    room.client.post(f"{room.url}/pupils/{sat.id}/remove")
    room.admit(sat)
    assert room.seat(address, sat) is None
    guest = room.admit(make_learner())
    assert room.seat(address, guest)
    merge_guest(database, guest.id, sat.id)
    assert room.seat(address, sat) is None
    room.client.post(f"{missed}/delete")
    room.client.post(f"{address}/window", data={"closes": "2026-01-07T20:00"})
    assert [bool(seat) for seat in room.seats(address)] == [False, True, True]


def test_a_make_up_is_refused_with_the_reason(room, known_papers, database):
    def refusal():
        response = room.client.post(f"{address}/make-up", data=LATER)
        assert response.status_code == 400
        return words_of(response)

    address = room.set("tests")
    room.seats(address)[0].start().finish()
    assert "not out yet" in refusal()
    room.client.post(f"{address}/close")
    assert "“Kind 1” is no longer offered" in refusal()
    assert database.first(select(timed_tests.c.id).where(timed_tests.c.id != id_in(address))) is None
