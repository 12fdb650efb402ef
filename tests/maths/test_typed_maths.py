import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.maths.prose import pieces_of
from quizapp.maths.tree import to_text
from quizapp.maths.typed_maths import set_maths


@pytest.mark.parametrize(
    ("typed", "formulas"),
    [
        ("Find 3/4 of x^2 + sqrt(5).", ["3/4", "x²", "√5"]),
        ("(a+b)/2 and 2 1/2", ["(a + b)/2", "1/2"]),
        ("1/2-1/3", ["1/2", "1/3"]),
        ("25 cm^2, 2^-3 and x^(n+1)", ["cm²", "2^(−3)", "x^(n + 1)"]),
        ("(a) 6 red (1/2 of them)", ["1/2"]),
        ("cbrt(1/8 + 1,000)", ["∛(1/8 + 1,000)"]),
    ],
)
def test_fractions_powers_and_roots_are_set(typed, formulas):
    assert [to_text(piece) for piece in pieces_of(set_maths(typed)) if not isinstance(piece, str)] == formulas


@pytest.mark.parametrize(
    "typed",
    [
        "12/05/2020",
        "5 m/s or 5m/s",
        "60 km/h",
        "Rs 500/-",
        "1/2x",
        "2^3^2",
        "and/or",
        "2025/26",
        "(" * 500,
        "<b>(2, 3)",
    ],
)
def test_what_has_another_reading_stays_as_typed(typed):
    assert pieces_of(set_maths(typed)) == (typed,)


@given(st.text("0123456789x()/^+-√ .,", max_size=30))
def test_no_digit_is_lost_or_moved(typed):
    def digits(text):
        return [mark for mark in text.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")) if mark.isdigit()]

    assert digits(set_maths(typed)) == digits(typed)
