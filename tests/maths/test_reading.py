from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quizapp.maths.reading import MAX_LENGTH, Unreadable, read
from quizapp.maths.units import UNITS, write
from quizapp.maths.vocabulary import SCALES

# Each row is a unit, a value, and spellings of that value parted by " | ".
SPELLINGS = [
    (
        "money",
        "124500",
        "Rs.1,24,500 | RS 124500/= | ₨1,24,500 | rs:124500 | 124500₹ | 124500 INR | 124500rs.",
    ),
    ("money", "124500", "रु. 1,24,500 | १,२४,५०० रुपये | Rupees 1,24,500 only. | Rs. 1,24,500.00/- only"),
    ("money", "124500", "1.245L | Rs 1.245 lacs | 124.5k | 0.01245 Cr. | 1.245 lakh rupees | 1.245 लाख"),
    ("money", "124500", "1 lakh 24 thousand 500 | 1 lakh, 24 thousand and 5 hundred | 1 lakh 24,500"),
    (
        "money",
        "124500",
        "১২৪৫০০ | ௧௨௪௫௦௦ | ౧౨౪౫౦౦ | ૧૨૪૫૦૦ | ۱۲۴۵۰۰ | １，２４，５００ | 1, 24, 500 | 124 500",
    ),
    (
        "money",
        "124500",
        "₹\u00a01\u202f24\u2009500 | \ufeff124\u200b500\u200e | = 124500 | Ans: 124500 | +124500",
    ),
    ("money", "12345678", "1,23,45,678 | 12,345,678 | 12 345 678 | 1 23 45 678 | 1 crore 23 lakh 45678"),
    ("money", "824.32", "824 rupees 32 paise | Rs 824 and 32 paise | ₹824 32p | 82432 paise | 824·32"),
    (
        "money",
        "-500",
        "-₹500 | ₹-500 | −Rs. 500 | Rs. –500 | — 500 | ‑500 | －500 | minus 500 | loss of Rs 500",
    ),
    ("money", "1", "Re 1 | Re.1 | 1/- Rs | 1 rupee | 1/- | ₹1 per month"),
    ("money", "150000", "1½ lakh | 1 1/2 lakhs | 1 and a half lakh"),
    ("number", "1/2", ".5 | 0.50 | ½ | 1⁄2 | 1 / 2 | ¹⁄₂ | half"),
    (
        "percent",
        "12.5",
        "12½% | 12 ½ % | 12-1/2 | 12 and 1/2 | 12(1/2)% | 12 1⁄2 | 12¹⁄₂ | १२½ | 12.5％ | 12.5℅",
    ),
    ("percent", "12.5", "12.5 Per Cent | 12.5pc | 12.5 p.c.p.a. | 12.5% per annum. | 12.5 pa | 12.5% (p.a.)"),
    ("percent", "12.5", "r = 12.5% | %12.5 | 12.5% a year | 12.5 प्रतिशत | 12.5% gain | up 12.5%"),
    ("percent", "-4", "4% loss | down 4% | -4.% | -4 per-cent | 4% less"),
    (
        "years",
        "1.5",
        "1.5y | 1.5 YRS. | 1y6m | 1 year and 6 months | 1 yr., 6 mo. | 1yr.6mo | 18m | 1 साल 6 महीने",
    ),
    ("years", "14/365", "2 weeks | 14 days | 1 week 7 days"),
    ("years", "1.2", "1 year 73 days | 1 year 0 months 73 days"),
    ("months", "18", "18 | 18 month(s) | 18-month | 1.5 years | 1 year 6 months"),
    ("days", "10", "10 days | 10d | 1 week 3 days"),
    ("hours", "2.4", "2 h 24 min | 2h24m | 2:24 | 2:24 hrs | 02:24:00 | 144 minutes | 2 2/5 hours | 8640 s"),
    ("minutes", "7.5", "7 min 30 sec | 7:30 min | 0:07:30 | 450 seconds | 1/8 hour"),
    ("minutes", "30", "half an hour | 0:30 hours"),
    ("seconds", "90", "1:30 | 1.5 min | 90s"),
    ("kmph", "54", "54 km/hr | 54KMPH | 54 k.m.p.h. | 54 km per hour | 54 km an hour | 15 m/s | 900 m/min"),
    ("mps", "15", "15 m / sec | 15 metres per second | 15 ms-1 | 15 m s⁻¹ | 54 km/h"),
    ("km", "1.5", "1500 m | 1,500 metres | 1 km 500 m | 1.5 kms"),
    ("kg", "0.5", "500 g | 500gm | ½ kg"),
    ("litres", "0.25", "250 ml | 0.25 L | ¼ litre"),
    ("fraction", "21/20", "21/20 | 1 1/20 | 1.05 | 42/40"),
    (
        "ratio",
        "3/2",
        "3 is to 2 | 3to2 | 1.5 : 1 | 1/2 : 1/3 | 1½:1 | ३：२ | 3∶2 | 1,500 : 1,000 | 3:2. | 1.5",
    ),
    ("number", "12", "12 men | 12 times | 12x | 12 more workers | 12 आदमी"),
    ("number", "120000", "1.2 lakh | 1.2 lakh people | 120k"),
    (
        "profit",
        "-4",
        "4% loss | Loss of 4% | a net loss of 4 per cent | loss% = 4 | 4%loss | 4% (loss) | -4 | 4 loss",
    ),
    ("profit", "4", "4% gain | profit 4% | +4 | +4% profit | 4% लाभ"),
    (
        "profit",
        "0",
        "0 | no profit no loss | Neither gain nor loss | no profit or loss | break-even | 0% loss",
    ),
    ("change", "-10", "down 10% | decreased by 10% | 10% fall | 10% less"),
    ("money-profit", "-200", "Rs. 200/- loss | loss of ₹200 | loss Rs.200 only | 200 rupees loss | -₹200"),
]

REFUSED = [
    (
        "money",
        "10,5 | 1,2345 | 12,34 | 0,500 | 1,24,50 | 123,45,678 | 1,234,56,789 | 10 5 | 1.2.3 | 1. 5 | 5, | ,5",
    ),
    (
        "money",
        "10² | ① | 1e5 | 0x10 | 1_000 | inf | 5- | --5 | -₹-5 | 5 - 1/2 | $5 | ₹.500 | 5\x00 | \ud800 | ₹",
    ),
    ("money", "5 years | 5 kg | 5 thousand 2 lakh | 5 paise 2 rupees | 5 rupees 20 | Rs 50 paise | 5 or 6"),
    ("percent", "12 5/2 | ½5 | 1.5½ | 12%% | 12% per month | ₹12 | 12 years | 5% 2% | 10-12"),
    ("years", "1 year 6 | 6 months 1 year | 1 month 15 days | 1:6 | 5% | 2 hours | 2 years loss"),
    ("months", "45 days"),
    ("days", "48 hours | 2 days 4 hours | 1 month"),
    ("hours", "2:75 | 2:4 | 1 day"),
    ("minutes", "7:30"),
    ("kmph", "54 km | 54 mph | 5 m/s 3 km/h"),
    (
        "number",
        "12 days | 12% | ₹12 | 12 rupees | 12 kmph | 12 per cent | 2 dozen | 5 squared | 3 fourths | 12 L",
    ),
    ("ratio", "3:0 | 0:0:0 | 3: | :2 | 3::2 | 3 2 | 3,2 | 3-2 | 3% : 2"),
    ("profit", "-4% loss | -4% profit | +4% loss | profit 4% loss | loss | 4% lossy"),
]


@pytest.mark.parametrize(("unit", "value", "spellings"), SPELLINGS)
def test_every_spelling_reads_as_its_value(unit, value, spellings):
    readings = {text: read(text, unit) for text in spellings.split(" | ")}
    assert readings == dict.fromkeys(readings, Fraction(value))


@pytest.mark.parametrize(
    ("unit", "text"), [(unit, text) for unit, texts in REFUSED for text in texts.split(" | ")], ids=ascii
)
def test_text_without_one_clear_reading_is_refused_with_a_form_that_works(unit, text):
    with pytest.raises(Unreadable) as refusal:
        read(text, unit)
    assert str(refusal.value).endswith(UNITS[unit].example)


@pytest.mark.parametrize("text", ["2:3:5", "4 : 6 : 10", "1 : 1.5 : 2.5", "1/5 : 3/10 : 1/2", "2 to 3 to 5"])
def test_a_long_ratio_is_read_in_its_lowest_terms(text):
    assert read(text, "ratio") == (2, 3, 5)


@pytest.mark.parametrize("unit", UNITS)
def test_each_example_and_each_listed_name_reads(unit):
    row = UNITS[unit]
    assert read(row.example, unit) > 0
    for name in row.names.split():
        assert read(f"7 {name}", unit) == 7, name


def test_each_scale_word_multiplies():
    assert {word: read(f"1 {word}", "money") for word in SCALES} == SCALES


def test_text_past_the_limit_is_refused():
    assert read("1" * MAX_LENGTH, "number") == int("1" * MAX_LENGTH)
    with pytest.raises(Unreadable, match=f"at most {MAX_LENGTH}"):
        read("1" * (MAX_LENGTH + 1), "number")


PIECES = [
    *"0123456789 ,./:-+()=%₹½⅔²⁄&",
    "000",
    "rs",
    "lakh",
    "paise",
    "y",
    "m",
    "h",
    "days",
    "loss",
    "and",
    "to",
]


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.sampled_from(list(UNITS)))
def test_any_text_is_either_refused_or_read_as_something_that_can_be_written(text, unit):
    try:
        value = read(text, unit)
    except Unreadable:
        return
    assert read(write(value, unit), unit) == value
