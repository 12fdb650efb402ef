"""Which questions were worth leaving."""

from dataclasses import replace
from fractions import Fraction

import pytest

from quizapp.exams.leaving import advise, break_even, guess_value
from quizapp.exams.responses import Response
from quizapp.exams.rules import Rules, Section
from quizapp.exams.scoring import Marked, Marking
from tests.fixtures.sittings import question


def marked(position, correct, seconds, typed=False):
    response = Response(spent_ms=seconds * 1000) if seconds else None
    return Marked(position, question(position, typed), response, Marking(correct))


def places(bets):
    return [bet.marked.position for bet in bets]


@pytest.mark.parametrize(
    ("right", "wrong", "options", "even", "guess"),
    [
        ("2", "-1/2", 4, "1/5", "1/8"),
        ("1", "-1/4", 5, "1/5", "0"),
        ("1", "-1", 4, "1/2", "-1/2"),
        ("1", "0", 4, "0", "1/4"),
    ],
)
def test_the_break_even_chance_and_the_value_of_a_guess(right, wrong, options, even, guess):
    section = Section("", 1, 1, Fraction(right), Fraction(wrong))
    assert (break_even(section), guess_value(section, options)) == (Fraction(even), Fraction(guess))


@pytest.mark.parametrize("correct", [True, False])
def test_a_risk_is_judged_by_its_own_marks_and_not_by_how_it_ended(correct):
    rules = Rules.of_sections(
        [Section("A", 3, 9, wrong=Fraction(-1)), Section("B", 2, 9, wrong=Fraction(-1, 4))]
    )
    paper = [marked(at, correct, 30, typed=at == 3) for at in range(1, 5)] + [marked(5, None, 5)]
    advice = advise(paper, rules, [0.4, 0.6, 0.1, 0.4, 0.7])
    assert (places(advice.too_risky), places(advice.worth_answering)) == ([1], [5])


@pytest.mark.parametrize("correct", [True, False, None])
@pytest.mark.parametrize(("minutes", "slow"), [(4, [1]), (8, [])])
def test_a_long_shot_is_too_slow_only_if_its_time_was_needed(correct, minutes, slow):
    paper = [marked(1, correct, 170), marked(2, False, 60), marked(3, None, 0), marked(4, None, 0)]
    advice = advise(paper, Rules(4, minutes, wrong=Fraction(-1, 3)), [0.35, 0.9, 0.8, 0.8])
    assert places(advice.too_slow) == slow
    assert places(advice.untried) == ([3, 4] if slow else [])


def test_the_first_question_of_a_set_is_not_blamed_for_the_work_on_all_of_it():
    alone = [
        marked(at, True if at < 5 else None, seconds) for at, seconds in enumerate([270, 10, 10, 10, 0, 0], 1)
    ]
    together = [replace(each, question=replace(question(), part=each.position)) for each in alone[:4]]
    slow = [
        places(advise(paper, Rules(6, 5), [0.6] * 4 + [0.9] * 2).too_slow)
        for paper in (alone, together + alone[4:])
    ]
    assert slow == [[1], []]


def test_someone_who_is_slow_on_everything_is_not_promised_quick_marks_elsewhere():
    paper = [marked(at, True, 180) if at < 4 else marked(at, None, 0) for at in range(1, 10)]
    advice = advise(paper, Rules(9, 9), [0.6] * 9)
    assert advice.short_of_time and not advice.too_slow


@pytest.mark.parametrize(("locked", "slow"), [(False, [1]), (True, [])])
def test_time_cannot_be_carried_into_a_locked_section(locked, slow):
    rules = Rules.of_sections([Section("A", 2, 2), Section("B", 2, 2)], locked)
    paper = [marked(1, False, 110), marked(2, True, 10), marked(3, True, 110), marked(4, None, 0)]
    assert places(advise(paper, rules, [0.3, 0.9, 0.9, 0.9]).too_slow) == slow
