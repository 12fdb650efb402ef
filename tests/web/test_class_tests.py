import csv
import io
from fractions import Fraction

import pytest
from openpyxl import load_workbook
from sqlalchemy import func, select

from quizapp.services.classes.membership import remove_pupil
from quizapp.services.own_data import merge_guest
from quizapp.services.timed.queries import load_paper
from quizapp.store.tables.sittings import timed_tests
from tests.fixtures.assignments import id_in
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import KEY, RIGHT, SECRETS, TRAP, WRONG, change


@pytest.fixture
def address(room, known_papers):
    """Open from 10:00 to 11:00, for 10 minutes, in two sets. The second pupil has 5 minutes more."""
    return room.set("tests", papers="2", extra="5", extra_for=room.pupils[1].id)


@pytest.fixture
def sat(room, address):
    """The first pupil scores 2⅔ of 5, the second 1/3, and the third stays away."""
    first, second, _ = room.seats(address)
    first.start().finish(change(1, RIGHT), change(2, TRAP), change(3, RIGHT), change(5, typed=KEY))
    second.start().finish(change(1, RIGHT), change(2, TRAP), change(3, WRONG))
    room.client.post(f"{address}/close")
    return address


def test_real_papers_are_made_when_it_is_set_and_neighbours_get_different_numbers(room, database):
    address = room.set("tests", papers="2", skill=["simple-interest", "compound-interest"])
    with database.read() as connection:
        one, two = (list(load_paper(connection, id_in(address), paper).values()) for paper in (1, 2))
    assert [(each.template, each.level) for each in one] == [(each.template, each.level) for each in two]
    assert [each.text for each in one] != [each.text for each in two]
    assert {each.skill for each in one} <= {"simple-interest", "compound-interest"}
    assert [seat.sitting.paper for seat in room.seats(address)] == [1, 2, 1]
    preview = room.words(f"{address}/paper?set=2")
    assert all(" ".join(each.text.split()) in preview for each in two)
    assert room.client.get(f"{address}/paper?set=3").status_code == 404


def test_every_ticked_skill_gets_an_equal_share_of_the_paper(room, database):
    skills = ["simple-interest", "si-reverse", "compound-interest", "multiples", "instalments"]
    for questions in (5, 10):
        test_id = id_in(room.set("tests", skill=skills, questions=str(questions), typed="0"))
        with database.read() as connection:
            asked = [question.skill for question in load_paper(connection, test_id, 1).values()]
        assert sorted(asked) == sorted(skills * (questions // 5))


def test_the_live_view_shows_who_has_started_saved_and_finished(room, address, clock):
    first, second, _ = room.seats(address)
    first.start().finish(change(1, RIGHT), change(2, WRONG))
    second.start()
    clock.advance(minutes=2)
    second.save(change(1, RIGHT), change(2, WRONG))
    finished, writing, waiting = room.rows(address)
    assert "Finished" in finished and "⅔ / 5" in finished
    assert "+5 min Writing 2 of 5 saved, last at 10:02 am 13:00 left" in writing
    room.seats(address)[2].start().finish(change(1, RIGHT))
    assert [row[:7] for row in room.rows(f"{address}?order=marks")] == ["Pupil 3", "Pupil 1", "Pupil 2"]
    assert "Not started" in waiting and room.rows(f"{address}?show=Writing") == [writing]
    clock.advance(hours=1)
    assert "time was over" in room.rows(address)[1]


def test_a_pupil_sees_no_mark_until_it_closes_and_the_last_has_finished(room, address, make_client, clock):
    first, second, _ = room.seats(address)
    pupil = make_client(first.learner)
    assert "Open until today, 11:00 am 5 questions in 10 minutes" in words_of(pupil.get("/"))
    first.start().finish(change(1, RIGHT), change(2, TRAP))
    second.start()
    room.client.post(f"{address}/close")
    for page in ("/", "/work", first.url):
        shown = pupil.get(page, follow_redirects=True).text
        assert not any(secret in shown for secret in ("⅔", *SECRETS)), page
    clock.advance(minutes=6)
    assert "time was over" in room.rows(address)[1]
    assert "You scored ⅔ out of 5" in words_of(pupil.get("/"))


def test_results_by_question_name_the_mistake_and_who_made_it(room, sat):
    hardest = room.words(f"{sat}/questions?order=hardest")
    assert hardest.index("Question 2") < hardest.index("Question 3") < hardest.index("Question 1")
    assert "2 students Gave the amount" in hardest and "0 right · 0 wrong · 2 blank" in hardest
    second = room.words(f"{sat}/questions/2")
    assert "₹8,000 1 student, wrong Gave the amount. Hidden explanation Pupil 2 (2)" in second
    script = room.words(f"{sat}/pupils/{room.pupils[1].id}")
    assert "⅓ out of 5" in script and "The mistake: Gave the amount" in script
    assert page_of(room.client.get(sat)).xpath("//dt[.='Average']/../dd/text()") == ["1½", "out of 5"]
    assert "⅓ out of 5" in room.words(f"{room.url}/pupils/{room.pupils[1].id}")


def test_voiding_regrades_everyone_and_can_be_undone(room, sat, make_client):
    def scores():
        return [seat.sitting.score for seat in room.seats(sat)]

    voided = press(room.client, room.client.get(f"{sat}/questions/2"), "Drop this question")
    assert scores() == [3, Fraction(2, 3), None]
    assert "3 / 4" in room.rows(sat)[0] and "Absent" in room.rows(sat)[2]
    assert "You scored 3 out of 4" in words_of(make_client(room.pupils[0]).get("/"))
    press(room.client, voided, "Count it again")
    assert scores() == [Fraction(8, 3), Fraction(1, 3), None]
    statuses = [room.client.post(f"{sat}/questions/{at}").status_code for at in range(7)]
    assert statuses == [404, 303, 303, 303, 303, 400, 404]


def test_the_exports_hold_every_mark_and_a_name_stays_text(room, address, make_learner):
    seat = room.seat(address, room.admit(make_learner(), "=1+1", "007"))
    seat.start().finish(change(1, RIGHT), change(2, TRAP), change(3, RIGHT), change(4, WRONG))
    room.client.post(f"{address}/questions/4")
    book = load_workbook(io.BytesIO(room.client.get(f"{address}/results.xlsx").data))
    header, waiting, *_, row = book["Pupils"].values
    cells = dict(zip(header, row, strict=True))
    assert row[:10] == ("007", "=1+1", "Finished", 2, 1.67, 4, 41.67, 2, 1, 1)
    assert [cells[name] for name in ("Q1", "Q2", "Q3", "Q4 (void)", "Q5")] == [1, -0.33, 1, None, None]
    assert f"{cells['Started']:%H:%M}" == "10:00" and book["Pupils"]["B5"].data_type == "s"
    assert waiting[2:5] == ("Not started", 1, None)

    def table(name):
        return list(
            csv.reader(io.StringIO(room.client.get(f"{address}/{name}.csv").data.decode("utf-8-sig")))
        )

    assert table("pupils")[-1][:5] == ['="007"', "'=1+1", "Finished", "2", "1.67"]
    assert table("questions")[2][4:10] == ["0", "1", "0", "0", "0", "Gave the amount (1)"]


def test_a_latecomer_is_seated_and_a_removed_pupil_keeps_a_paper_begun(room, address, make_learner, clock):
    first, _, third = room.seats(address)
    first.start().finish(change(1, RIGHT))
    assert room.seat(address, room.admit(make_learner())).sitting.stage(clock()) == "ready"
    for seat in (first, third):
        remove_pupil(room.database, room.taught.id, room.taught.teacher.id, seat.learner.id, clock())
    assert first.sitting.score == 1 and room.seat(address, third.learner) is None
    rows = room.rows(address)
    assert len(rows) == 3 and "left the class" in rows[0]


def test_a_test_nobody_sat_can_reopen_and_seats_whoever_joined_meanwhile(room, address, make_learner, clock):
    clock.advance(hours=2)
    late = room.admit(make_learner())
    assert room.seat(address, late) is None
    press(room.client, room.client.get(f"{address}/settings"), "Save the times", closes="2026-01-05T15:00")
    sitting = room.seat(address, late).sitting
    assert sitting.stage(clock()) == "ready" and not sitting.test.released


def test_a_paper_sat_as_a_guest_survives_signing_in(room, address, make_learner, database):
    guest = room.admit(make_learner())
    room.seat(address, guest).start().finish(change(1, RIGHT))
    merge_guest(database, guest.id, room.pupils[0].id)
    assert room.seat(address, room.pupils[0]).sitting.score == 1


def test_changes_reach_those_writing_and_a_slip_cannot_release_the_solutions(room, address):
    seat, page = room.seats(address)[0].start(), room.client.get(f"{address}/settings")
    press(room.client, page, "Save the times", closes="2026-01-05T10:09")
    press(room.client, page, "Save the extra time", pupil=seat.learner.id, extra="3")
    assert "12:00 left" in room.rows(address)[0]
    assert "already passed" in words_of(press(room.client, page, "Save the times", closes="2026-01-04T11:00"))
    assert "Choose a student." in words_of(press(room.client, page, "Save the extra time"))
    assert "Someone is writing" in words_of(press(room.client, page, "Delete it"))
    seat.finish()
    room.client.post(f"{address}/close")
    assert "cannot reopen" in words_of(press(room.client, page, "Save the times"))
    assert "The test is deleted" in words_of(press(room.client, page, "Delete it"))
    assert room.client.get(address).status_code == 404


def test_the_result_of_a_class_test_leads_home_and_offers_no_mock(room, address, make_client):
    first, *_ = room.seats(address)
    first.start().finish(change(1, RIGHT))
    room.client.post(f"{address}/close", data={"sure": "1"})
    words = words_of(make_client(first.learner).get(f"{first.url}/result"))
    assert "Back to home" in words and "another mock" not in words


def test_deleting_the_class_leaves_pupils_their_results(room, address):
    first, second, _ = room.seats(address)
    first.start().finish(change(1, RIGHT))
    room.client.post(f"{room.url}/delete", data={"sure": "1"})
    assert first.sitting.score == 1 and room.seat(address, second.learner) is None


def test_bad_terms_are_refused_by_name_and_a_double_click_sets_one_test(room, known_papers, database):
    for changes, words in [
        ({"opens": "2026-01-05T12:00"}, "close after it opens"),
        ({"opens": "2026-01-05T10:55"}, "open for only 5"),
        ({"closes": ""}, "a date and a time"),
        ({"papers": "41"}, "Choose one of these"),
        ({"questions": "101"}, "from 1 to 100"),
        ({"penalty": "lots"}, "Write marks as"),
        ({"extra": "0", "extra_for": room.pupils[0].id}, "from 1 to 240"),
    ]:
        response = room.send("tests", **changes)
        assert response.status_code == 400 and words in words_of(response), changes
    assert room.set("tests") == room.set("tests")
    assert database.first(select(func.count()).select_from(timed_tests))[0] == 1


def test_queries_do_not_grow_with_the_class(make_classroom, known_papers, queries_for):
    counts = []
    for size in (2, 1000):
        room = make_classroom(size)
        address = room.set("tests", papers="2")
        for pupil in room.pupils[:: 1 + size // 6]:
            room.seat(address, pupil).start().finish(change(1, TRAP))
        pages = ("", "/questions", "/questions/1", "/settings", "/pupils.csv")
        counts.append([queries_for(room.client, address + page) for page in pages])
    assert counts[0] == counts[1]
    assert "1000 All 994 Not started 0 Writing 6 Finished" in room.words(address)
