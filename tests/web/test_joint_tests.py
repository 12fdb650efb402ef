"""One test for several classes: the same papers, one seat each, and solutions that wait for the last."""

import pytest
from sqlalchemy import func, select

from quizapp.services.classes.account_changes import SatTwice
from quizapp.services.classes.membership import end_membership
from quizapp.services.own_data import merge_guest
from quizapp.services.timed.log_answers import record_waiting
from quizapp.services.timed.queries import load_paper
from quizapp.services.timed.submit import settle_due
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.sittings import timed_tests
from tests.fixtures.assignments import Classroom, id_in
from tests.fixtures.banks import add_fixed
from tests.fixtures.batches import AFTERNOON, give_away, newest_test, score, ticks
from tests.fixtures.classes import press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import SECRETS, TRAP, change, come_back


@pytest.fixture
def joint(room, evening, known_papers):
    """The addresses of the morning's test and of the afternoon's."""
    return room.set("tests", title="Unit 1", **ticks(evening, **AFTERNOON)), newest_test(evening)


def papers_of(database, address, sets=1):
    with database.read() as connection:
        return [load_paper(connection, id_in(address), paper) for paper in range(1, sets + 1)]


def count_of_tests(database):
    return database.first(select(func.count()).select_from(timed_tests))[0]


def test_ticked_classes_get_the_same_papers_in_their_own_windows(room, evening, make_batch, database):
    alike = make_batch(1)
    draft = room.send("tests", do="draft", papers="2", **ticks(alike, evening, **AFTERNOON))
    first = press(room.client, draft, "Set the test").request.path
    assert press(room.client, draft, "Set the test").request.path == first and count_of_tests(database) == 3
    for other in (alike, evening):
        assert papers_of(database, newest_test(other), 2) == papers_of(database, first, 2)
    assert "Open until today, 11:00" in alike.words(newest_test(alike))
    assert "Opens today, 2:00" in evening.words(newest_test(evening))


def test_a_fault_in_one_class_sets_nothing_and_keeps_the_form(room, evening, make_classroom, database):
    refused = room.send("tests", **ticks(evening, opens="2026-01-05T14:00"))
    assert "Class 2: A test must close after it opens." in words_of(refused)
    assert 'value="2026-01-05T14:00"' in refused.text
    assert "no longer yours" in words_of(room.send("tests", **ticks(make_classroom(1))))
    assert count_of_tests(database) == 0


def test_no_road_leads_to_the_solutions_until_the_last_batch_is_over(
    room, evening, joint, make_client, database, clock
):
    seat = score(room.seats(joint[0])[0], 1, wrong=1)
    client = make_client(seat.learner)

    def everything_seen():
        settle_due(database, clock())
        record_waiting(database, clock())
        client.post(f"/progress/bookmarks/test/{seat.id}/1")
        client.post(f"{seat.url}/result/1/flag", data={"note": "?"})
        roads = ["/", "/work", "/mocks", f"{seat.url}/result", "/progress/history", "/progress/mistakes"]
        roads += ["/progress", "/progress/bookmarks", f"{seat.url}/result/1/flag", f"{seat.url}/again"]
        pages = [client.get(road, follow_redirects=True).text for road in roads]
        return " ".join([*pages, client.get("/account/download").text])

    clock.advance(hours=2)
    seen = everything_seen()
    assert not [secret for secret in (*SECRETS, "Gave the amount", "You scored") if secret in seen]
    assert database.first(select(attempts)) is None
    for address in ("/", f"{seat.url}/result"):
        assert "closes for the last class, today, 3:00 pm" in words_of(client.get(address))

    evening.client.post(f"{joint[1]}/window", data={"closes": "2026-01-06T09:00"})
    assert "last class, tomorrow, 9:00 am" in words_of(client.get(f"{seat.url}/result"))
    last = evening.seats(joint[1])[0].start()
    evening.client.post(f"{joint[1]}/extra-time", data={"pupil": last.learner.id, "extra": "30"})
    evening.client.post(f"{joint[1]}/close")
    assert "once everyone in every class has finished" in words_of(client.get(f"{seat.url}/result"))

    clock.advance(hours=1)  # The first pupil's own page is enough to end the last one's paper.
    assert seat.sitting.test.released and last.sitting.test.released
    assert "Hidden step" in everything_seen() and database.first(select(attempts))


@pytest.mark.parametrize("end", ["archive", "delete the class", "delete its test"])
def test_a_batch_that_cannot_take_it_holds_nobody_back(room, evening, joint, clock, end):
    seat = score(room.seats(joint[0])[0], 1)
    clock.advance(hours=2)
    assert not seat.sitting.test.released
    address = {"archive": f"{evening.url}/archive", "delete the class": f"{evening.url}/delete"}
    evening.client.post(address.get(end, f"{joint[1]}/delete"), data={"sure": "1"})
    assert seat.sitting.test.released
    if end == "archive":
        evening.client.post(address[end], data={"undo": "1"})
        clock.advance(minutes=150)
        assert evening.seats(joint[1])[0].sitting.stage(clock()) == "missed"
        assert "cannot reopen" in words_of(
            evening.client.post(f"{joint[1]}/window", data={"closes": "2026-01-06T09:00"})
        )
        assert "A make-up test for 3 students" in evening.words(f"{joint[1]}/settings")


def test_an_outage_in_one_batch_holds_them_all(room, evening, joint, make_client, database, clock):
    seat = score(room.seats(joint[0])[0], 1)
    clock.advance(hours=4, minutes=45)
    evening.seats(joint[1])[0].start()
    come_back(database, clock)
    clock.advance(minutes=2)
    come_back(database, clock)
    clock.advance(hours=1)
    come_back(database, clock)
    clock.advance(minutes=20)
    assert "waiting, because the server stopped" in words_of(
        make_client(seat.learner).get(f"{seat.url}/result")
    )
    evening.client.post(f"{joint[1]}/interruptions/release")
    assert seat.sitting.test.released


def test_corrections_reach_every_batch_and_one_added_later(room, evening, joint, make_batch, clock):
    early = score(room.seats(joint[0])[0], 1, wrong=2)
    evening.client.post(f"{joint[1]}/questions/2/accept", data={"set": 1, "option": TRAP})
    evening.client.post(f"{joint[1]}/questions/3")
    assert (early.sitting.score, early.sitting.test.maximum) == (2, 4)

    added, spare = make_batch(1), make_batch(1)
    fields = {"another": added.taught.id, "another_closes": "2026-01-05T18:00"}
    for _ in range(2):
        assert room.client.post(f"{joint[0]}/classes", data=fields).status_code == 303
    late = score(added.seats(newest_test(added))[0], 1, wrong=2)
    assert (late.sitting.score, count_of_tests(room.database)) == (2, 3)
    room.client.post(f"{joint[0]}/questions/2/accept", data={"set": 1, "undo": "₹8,000"})
    assert early.sitting.score == late.sitting.score < 1

    clock.advance(hours=6)
    assert not early.sitting.test.released
    clock.advance(hours=2)
    fields = {"another": spare.taught.id, "another_closes": "2026-01-06T18:00"}
    assert "no class can be added" in words_of(room.client.post(f"{joint[0]}/classes", data=fields))


def test_a_pupil_in_two_batches_or_moved_between_them_has_one_seat(
    room, evening, known_papers, database, clock
):
    both, moved, done = room.pupils
    evening.admit(both)
    first = room.set("tests", extra="7", extra_for=moved.id, **ticks(evening, **AFTERNOON))
    second = newest_test(evening)

    def seats(pupil):
        return [bool(room.seat(address, pupil)) for address in (first, second)]

    assert seats(both) == [True, False] and "Not listed here: 1 student" in evening.words(second)
    score(room.seat(first, done), 1)
    for pupil in (moved, done):
        evening.admit(pupil, roll="")
        with database.write() as connection:
            end_membership(connection, room.taught.id, pupil.id, clock(), removed=True)
    assert (seats(moved), seats(done)) == ([False, True], [True, False])
    assert evening.seat(second, moved).sitting.extra_minutes == 7

    room.client.post(f"{room.url}/archive")
    assert seats(both) == [False, True]


def test_one_who_missed_the_morning_and_is_moved_takes_the_afternoon(room, evening, joint, clock):
    clock.advance(hours=2)
    pupil = evening.admit(room.pupils[0])
    assert room.seat(joint[0], pupil) is None and evening.seat(joint[1], pupil)


def test_a_guests_paper_in_another_batch_is_not_a_second_rank(
    room, evening, joint, make_learner, database, clock
):
    own = score(room.seats(joint[0])[0], 1)
    clock.advance(hours=4)
    guest = evening.admit(make_learner())
    score(evening.seat(joint[1], guest), 4)
    with pytest.raises(SatTwice):
        merge_guest(database, guest.id, own.learner.id)
    clock.advance(hours=2)
    settle_due(database, clock())
    record_waiting(database, clock())
    merge_guest(database, guest.id, own.learner.id)
    assert room.rows(f"{joint[0]}/ranks") == ["1 Pupil 1 (1) Rank 1 in Class 1 1"]


def test_another_teachers_batch_can_sit_make_up_and_copy_the_setters_own_question(
    room, evening, make_learner, make_client, database, clock
):
    add_fixed(database, room.taught.teacher, clock())
    absent_from_both = evening.admit(room.pupils[1])
    first = room.set("tests", skill="bank.skill.1", questions="1", typed="0", **ticks(evening))
    give_away(evening, make_learner("other", teacher=True))
    theirs = Classroom(evening.taught, make_client, database, clock)
    second, [paper] = newest_test(theirs), papers_of(database, first)
    new_key = [option.correct for option in paper[1].options].index(False)
    seats = [room.seats(first)[0], theirs.seats(second)[0]]
    for seat in seats:
        seat.start().finish(change(1, new_key))
    theirs.client.post(f"{second}/questions/1/key", data={"option": new_key})
    assert [seat.sitting.score for seat in seats] == [1, 1]

    clock.advance(hours=2)
    for page in ("", "/ranks", "/comparison", "/paper", "/questions", "/marks", "/projector"):
        assert theirs.client.get(second + page).status_code == 200, page
    assert "States" in theirs.words(f"{second}/comparison")
    assert paper[1].text in words_of(make_client(seats[1].learner).get(f"{seats[1].url}/result"))
    make_up = press(theirs.client, theirs.client.get(f"{second}/settings"), "Set the make-up").request.path
    assert papers_of(database, make_up)[0][1].options[new_key].correct
    own_make_up = press(room.client, room.client.get(f"{first}/settings"), "Set the make-up").request.path
    assert own_make_up != make_up
    assert theirs.seat(make_up, absent_from_both) and not room.seat(own_make_up, absent_from_both)

    form = theirs.client.get(f"{second}/copy?to={theirs.taught.id}", follow_redirects=True)
    assert "Check these questions in the paper: 1." in words_of(form)
    copy = press(theirs.client, form, "Set the test").request.path
    assert copy != second and papers_of(database, copy)[0][1].text == paper[1].text
