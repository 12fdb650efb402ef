from decimal import Decimal
from fractions import Fraction

import pytest
from babel.numbers import format_decimal
from hypothesis import example, given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.maths.numerals import unbroken, write_decimal
from quizapp.maths.reading import read
from quizapp.maths.rounding import round_half_up
from quizapp.maths.units import UNITS, ratio_of, write, write_rounded

DENOMINATORS = st.sampled_from([1, 2, 3, 4, 5, 8, 9, 60, 100, 1024, 10**8]) | st.integers(1, 10**12)
VALUES = st.builds(Fraction, st.integers(-200, 200) | st.integers(-(10**24), 10**24), DENOMINATORS)


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        ("124500", "money", "₹1,24,500"),
        ("824.3", "money", "₹824.30"),
        ("4826.745", "money", "₹4,826.745"),
        ("-1/2", "money", "−₹0.50"),
        ("100/3", "money", "₹33⅓"),
        ("12.5", "percent", "12½%"),
        ("50/3", "percent", "16⅔%"),
        ("6.25", "percent", "6¼%"),
        ("12.36", "percent", "12.36%"),
        ("16.875", "percent", "16 7/8%"),
        ("7.1", "percent", "7.1%"),
        ("100/9", "percent", "11 1/9%"),
        ("1.2697", "number", "1.2697"),
        ("1.21550625", "number", "1.21550625"),
        ("21/20", "fraction", "21/20"),
        ("3/2", "ratio", "3 : 2"),
        ("2", "ratio", "2 : 1"),
        ("1", "years", "1 year"),
        ("2.5", "years", "2½ years"),
        ("1/2", "years", "½ year"),
        ("2.4", "hours", "2 hours 24 minutes"),
        ("61/60", "hours", "1 hour 1 minute"),
        ("20/9", "hours", "2 2/9 hours"),
        ("7.5", "minutes", "7 minutes 30 seconds"),
        ("22.4", "days", "22 2/5 days"),
        ("20/3", "days", "6⅔ days"),
        ("54", "kmph", "54 km/h"),
        ("15", "mps", "15 m/s"),
        ("4", "profit", "4% profit"),
        ("-4", "profit", "4% loss"),
        ("0", "profit", "No profit, no loss"),
        ("-10", "change", "10% decrease"),
        ("0", "change", "No change"),
        ("-200", "money-profit", "₹200 loss"),
    ],
)
def test_quantities_are_written_as_papers_print_them(value, unit, text):
    assert write(Fraction(value), unit) == text


@pytest.mark.parametrize("unit", UNITS)
@given(value=VALUES)
@example(value=124500 + Fraction(100, 101))
@example(value=12 + Fraction(100, 101))
@example(value=Fraction(-1, 2))
@example(value=Fraction(0))
def test_whatever_is_written_reads_back_as_the_same_value(unit, value):
    assert read(write(value, unit), unit) == value
    assert read(write_rounded(value, unit), unit) == round_half_up(value, 2)


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        *[
            (f"154{name}", "sq-cm", 154)
            for name in ("cm2", " cm^2", " CM 2", " sq. cm.", " cm square", " वर्ग सेमी")
        ],
        ("1.5 ha", "sq-m", 15000),
        ("2 square metres", "sq-cm", 20000),
        ("2 metres^2", "sq-cm", 20000),
        ("Area = 3 m2 only", "sq-m", 3),
        ("2 cu m", "litres", 2000),
        ("1.5 litres", "cu-cm", 1500),
        ("216 cubic centimeters", "cu-cm", 216),
        ("1m2cm", "cm", 102),
        ("1 m 25 cm", "mm", 1250),
        ("24 sq. units", "sq-units", 24),
        ("24 unit^2", "sq-units", 24),
        ("5 units", "units", 5),
        ("22° 30'", "degrees", "22.5"),
        ("angle = 40º", "degrees", 40),
        ("40 deg", "degrees", 40),
        ("12 hats", "number", 12),
    ],
)
def test_areas_volumes_and_angles_are_read_as_they_are_typed(typed, unit, value):
    assert read(typed, unit) == Fraction(value)


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("154 cm", "sq-cm"),
        ("154 cm3", "sq-cm"),
        ("5 cm2", "cm"),
        ("5 sq units", "units"),
        ("2 rad", "degrees"),
    ],
)
def test_another_dimension_is_refused(typed, unit):
    with pytest.raises(QuizError, match="not the unit asked for"):
        read(typed, unit)


@given(st.lists(st.integers(1, 10**6), min_size=3, max_size=6))
def test_a_long_ratio_reads_back(parts):
    assert read(write(ratio_of(parts), "ratio"), "ratio") == ratio_of(parts)


@given(st.integers(0, 10**20), st.integers(0, 3))
def test_grouping_agrees_with_babel(digits, places):
    expected = format_decimal(Decimal(digits).scaleb(-places), locale="en_IN")
    assert write_decimal(Fraction(digits, 10**places)) == expected


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [("12.499", "percent", "12.5%"), ("824.299", "money", "₹824.30"), ("-0.001", "money", "₹0")],
)
def test_a_rounded_value_is_written_in_decimals(value, unit, text):
    assert write_rounded(Fraction(value), unit) == text


def test_decimals_are_padded_and_zero_has_no_sign():
    assert write_decimal(Fraction("-1234.5"), 2) == "−1,234.50"
    assert write_decimal(Fraction("-0.001"), 2) == "0.00"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: write(Fraction(1), "furlongs"), "no unit 'furlongs'"),
        (lambda: write((2, 3, 5), "money"), "is a ratio"),
        (lambda: write_decimal(Fraction(1, 3)), "never end"),
    ],
)
def test_what_cannot_be_written_names_the_cause(call, cause):
    with pytest.raises(QuizError, match=cause):
        call()


def test_ratios_and_mixed_numbers_stay_on_one_line():
    text = unbroken("Share 11 1/9% in 2 : 3 : 15, as A : B, 3 men, 9 km/h")
    assert text.replace("\N{NO-BREAK SPACE}", "~") == "Share 11~1/9% in 2~:~3~:~15, as A : B, 3 men, 9~km/h"
