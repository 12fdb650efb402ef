from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.exports.typed_answers import plain, right_windows, spellings
from quizapp.maths.rounding import cut, round_half_up
from quizapp.questions.grading import grade_typed
from tests.exports.samples import written

keys = st.fractions(Fraction(1, 10), 200_000, max_denominator=999)
gaps = st.fractions(Fraction(-1, 20), Fraction(1, 20), max_denominator=2000).filter(bool)


def accepted(question, value):
    return any(value in window for window in right_windows(question))


def forms(value, places):
    return {shorten(value, n) for n in places for shorten in (round_half_up, cut)}


@given(keys, gaps)
def test_an_lms_accepts_what_the_site_accepts_and_no_named_mistake(key, gap):
    question = written(key, "number", key + gap)
    for typed in forms(key, range(9)) | forms(key + gap, range(7)):
        grade = grade_typed(question, plain(typed))
        if grade.verdict == "correct":
            assert accepted(question, typed)
        elif grade.mistake:
            assert not accepted(question, typed)


@given(keys)
def test_at_two_decimals_an_lms_and_the_site_agree_exactly(key):
    question = written(key, "number")
    for step in range(-2, 3):
        typed = cut(key, 2) + Fraction(step, 100)
        assert accepted(question, typed) == (grade_typed(question, plain(typed)).verdict == "correct")


@pytest.mark.parametrize(
    ("typed", "right"),
    [("8885", True), ("8884.88", True), ("8885.49", True), ("8885.5", False), ("8884", False)],
)
def test_a_rounded_answer_takes_whatever_rounds_to_it(typed, right):
    question = written(Fraction(8885), "money", places=0)
    assert accepted(question, Fraction(typed)) == right == (grade_typed(question, typed).verdict == "correct")


@pytest.mark.parametrize(
    ("key", "unit"), [(Fraction(3, 4), "ratio"), ((2, 3, 5), "ratio"), (Fraction(5, 3), "fraction")]
)
def test_every_spelling_is_one_that_the_site_accepts(key, unit):
    assert {grade_typed(written(key, unit), text).verdict for text in spellings(key, unit)} == {"correct"}
