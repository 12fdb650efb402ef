"""Sections with their own timers, which the server enforces."""

from dataclasses import replace
from datetime import timedelta
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.exams.sitting import section_at
from quizapp.exams.timetable import Timetable
from quizapp.services.timed import accepted_answers, amends, setup
from quizapp.services.timed.late_answers import load_late_answers
from quizapp.services.timed.results import candidates, load_result
from quizapp.services.timed.start import open_desk
from tests.fixtures.sittings import LOCKED, RIGHT, WRONG, change, come_back
from tests.fixtures.store import statements_from_now

SECOND, MINUTE = timedelta(seconds=1), timedelta(minutes=1)


@pytest.fixture
def seat(make_hall, clock):
    return make_hall(1, LOCKED, closes_at=clock() + 90 * MINUTE, hold_solutions=True)[0].start()


def where(seat):
    """The open section, its minutes left, and the paper's."""
    receipt = seat.save()
    title = section_at(seat.sitting, seat.clock()).title
    return title, receipt.section_time_left / MINUTE, receipt.time_left / MINUTE


def shown(seat):
    return list(open_desk(seat.database, seat.sitting, seat.clock()).faces)


def teacher(seat, action, *arguments):
    with seat.database.write() as connection:
        return action(connection, seat.test_id, *arguments)


def reasons(receipt):
    return {each.position: each.reason for each in receipt.refused}


def test_a_section_is_shown_and_answered_only_in_its_turn(seat, clock):
    clock.advance(minutes=9, seconds=59)
    assert shown(seat) == [1, 2]
    for early in ([change(1, RIGHT), change(3, RIGHT)], {}), ([], {"position": 3}):
        with pytest.raises(QuizError, match="not opened yet"):
            seat.save(*early[0], **early[1])
    assert not seat.save(finish="if-time-is-up").finished
    clock.advance(seconds=1)
    assert (shown(seat), where(seat), seat.answers) == ([3, 4], ("Maths", 20, 30), {})
    assert not seat.save(change(3, RIGHT), finish="if-time-is-up").finished
    clock.advance(minutes=30)
    assert seat.save(finish="if-time-is-up").finished
    assert seat.sitting.score == 1


def test_a_section_has_the_grace_period_and_keeps_what_comes_later(seat, clock, database):
    clock.advance(minutes=10, seconds=30)
    assert reasons(seat.save(change(1, RIGHT))) == {}
    clock.advance(seconds=1)
    receipt = seat.save(change(1, RIGHT), change(2, RIGHT), change(3, WRONG))
    assert (reasons(receipt), seat.answers) == ({2: "section-over"}, {1: RIGHT, 3: WRONG})
    with database.read() as connection:
        assert load_late_answers(connection, seat.id)[2].option == RIGHT
    assert teacher(seat, amends.accept_late_answers, [seat.learner.id], clock()) == 1
    seat.finish()
    assert seat.sitting.score == Fraction(11, 3)


def test_ending_a_section_early_is_final_and_gives_the_next_no_more_time(seat, clock):
    clock.advance(minutes=4)
    seat.save(change(1, RIGHT), position=1, finish="section")
    seat.save(position=2, finish="section")  # A double tap, or another tab.
    assert where(seat) == ("Maths", 20, 30)
    assert reasons(seat.save(change(2, RIGHT))) == {2: "section-over"}
    teacher(seat, setup.set_window, None, clock() + 80 * MINUTE, clock())
    assert (where(seat), seat.answers) == (("Maths", 20, 30), {1: RIGHT})
    seat.save(position=3, finish="section")
    assert seat.save(position=5, finish="section").finished


def test_a_section_stays_open_while_an_answer_can_be_put_right(seat):
    seat.save(change(1, WRONG, writer="another tab"))
    assert reasons(seat.save(change(1, RIGHT), position=1, finish="section")) == {1: "stale"}
    assert where(seat) == ("Logic", 10, 40)


def test_extra_time_is_shared_among_the_sections_that_are_left(make_hall, clock):
    before, during = make_hall(2, LOCKED)
    teacher(before, setup.set_extra_time, before.learner.id, 20, clock())
    assert where(before.start()) == ("Logic", 15, 60)
    during.start()
    clock.advance(minutes=11)
    teacher(during, setup.set_extra_time, during.learner.id, 30, clock())
    assert (where(during), shown(during)) == (("Maths", 39, 59), [3, 4])
    teacher(during, setup.set_extra_time, during.learner.id, 0, clock())
    assert (where(during), where(before)) == (("Maths", 19, 29), ("Logic", 4, 49))


def test_a_late_starter_has_a_share_of_every_section(make_hall, clock):
    seat = make_hall(1, LOCKED, closes_at=clock() + 20 * MINUTE)[0].start()
    assert where(seat) == ("Logic", 5, 20)
    seat.save(position=1, finish="section")
    teacher(seat, setup.set_window, None, clock() + 19 * MINUTE, clock())
    assert where(seat) == ("Maths", 10, 15)


def test_closing_the_test_ends_every_section_and_reopening_it_goes_on_from_the_same_one(seat, clock):
    clock.advance(minutes=12)
    teacher(seat, setup.close_now, clock())
    clock.advance(seconds=20)
    assert (shown(seat), reasons(seat.save(change(3, RIGHT)))) == ([], {})
    teacher(seat, setup.set_window, None, clock() + 60 * MINUTE, clock())
    assert shown(seat) == [3, 4]


@pytest.mark.parametrize(
    ("stops_at", "after"),
    [(9 * MINUTE, ("Logic", 1, 31)), (595 * SECOND, ("Maths", 20, 30)), (625 * SECOND, ("Maths", 20, 30))],
)
def test_an_outage_stops_the_sections_clock_and_gives_back_its_grace_period(seat, clock, stops_at, after):
    clock.advance(seconds=stops_at.total_seconds())
    come_back(seat.database, clock)
    clock.advance(minutes=50)
    come_back(seat.database, clock)
    assert where(seat) == after
    clock.advance(seconds=29)
    assert reasons(seat.save(change(1, RIGHT))) == {}


def test_time_added_after_an_outage_opens_the_last_section_alone(seat, clock):
    come_back(seat.database, clock)
    clock.advance(minutes=5)
    come_back(seat.database, clock)
    clock.advance(minutes=45)
    assert seat.sitting.timed_out
    teacher(seat, amends.add_time, 6, 0, clock())
    assert (where(seat), shown(seat)) == (("English", 6, 6), [5])


def test_no_going_back_holds_within_each_section(make_hall, clock):
    seat = make_hall(1, replace(LOCKED, no_going_back=True))[0].start()
    clock.advance(minutes=10)
    assert shown(seat) == [3, 4]
    assert reasons(seat.save(change(1, RIGHT), change(2, RIGHT), change(4, RIGHT), position=4)) == {}
    assert (shown(seat), reasons(seat.save(change(3, RIGHT)))) == ([4], {3: "passed"})


def test_regrading_and_dropping_use_the_marks_of_the_questions_section(make_hall, database):
    seat = make_hall(1, replace(LOCKED, locked=False))[0].start()
    seat.finish(change(1, WRONG), change(2, WRONG), change(3, WRONG), change(4, RIGHT), change(5, RIGHT))
    teacher(seat, accepted_answers.accept, 1, 2, WRONG, "")
    teacher(seat, setup.void_question, 4)
    [candidate] = teacher(seat, candidates)
    by_section = load_result(database, seat.id, seat.learner.id).analysis.sections
    marks = [Fraction(3, 2), Fraction(-1, 3), 3]
    assert list(candidate.by_section) == [each.score.total for each in by_section] == marks
    assert (seat.sitting.score, seat.sitting.test.maximum) == (sum(marks), 8)


def test_saving_takes_no_more_statements_than_without_sections(seat, make_hall, database, clock):
    plain = make_hall(1, replace(LOCKED, locked=False))[0].start()
    clock.advance(minutes=10)
    statements = statements_from_now(database)
    plain.save(change(3, RIGHT))
    without = len(statements)
    seat.save(change(3, RIGHT))
    assert len(statements) == 2 * without


@given(
    st.lists(st.integers(1, 40), min_size=2, max_size=5),
    st.lists(st.tuples(st.integers(0, 30), st.none() | st.integers(-90, 60)), max_size=6),
)
def test_no_change_of_time_reopens_a_section_that_ran_its_course(minutes, events):
    total, used = sum(minutes) * MINUTE, timedelta(0)
    timetable = Timetable.sharing(total, minutes)
    for wait, more in events:
        if (used := used + wait * MINUTE) >= total:
            break
        before, over = timetable, timetable.sections_over(used)
        if more is not None:
            by = max(more * MINUTE, used - total)
            timetable, total = timetable.stretched(total, by, used, minutes), total + by
        elif over < len(timetable.ends):
            timetable = timetable.ended_early(used)
            total -= timetable.given_up - before.given_up
        assert timetable.ends[:over] == before.ends[:over]
        assert [*timetable.ends, total] == sorted([*timetable.ends, total])
        assert Timetable.from_stored(timetable.to_stored()) == timetable
