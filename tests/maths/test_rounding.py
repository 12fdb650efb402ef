from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.maths.rounding import cut, decimal_places, round_half_up


@pytest.mark.parametrize(
    ("value", "places", "rounded"),
    [
        ("2.5", 0, "3"),
        ("-2.5", 0, "-3"),
        ("4826.745", 2, "4826.75"),
        ("50/3", 2, "16.67"),
        ("1250", -2, "1300"),
    ],
)
def test_halves_go_away_from_zero(value, places, rounded):
    assert round_half_up(Fraction(value), places) == Fraction(rounded)


@given(st.decimals(-(10**6), 10**6, places=4), st.integers(0, 4))
def test_rounding_and_cutting_agree_with_the_decimal_module(value, places):
    step = Decimal(10) ** -places
    assert round_half_up(Fraction(value), places) == Fraction(value.quantize(step, ROUND_HALF_UP))
    assert cut(Fraction(value), places) == Fraction(value.quantize(step, ROUND_DOWN))


@pytest.mark.parametrize(
    ("value", "places"), [("7", 0), ("1/8", 3), ("-3/50", 2), ("1/625", 4), ("1/6", None)]
)
def test_decimal_places_are_counted_where_they_end(value, places):
    assert decimal_places(Fraction(value)) == places
