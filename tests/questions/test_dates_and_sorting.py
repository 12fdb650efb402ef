"""What the calendar and statistics templates rest on: dates as counts of days, and sorted lists."""

from fractions import Fraction

from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import Values


def value(source):
    return Expression(source, BY_HAND, "test")(Values())


def test_sorted_puts_the_smallest_first_and_keeps_repeats():
    assert value("sorted([3, -1, 5 / 2, 3, 0])") == [-1, 0, Fraction(5, 2), 3, 3]
    assert value("sorted(2, surd(3), 1) == [1, surd(3), 2]")


def test_the_remainder_of_a_date_by_seven_is_its_weekday_counted_day_by_day():
    weekday, seen = 5, {}  # 1 January 1700 was a Friday.
    for year in range(1700, 2200):
        leap = year % 400 == 0 if year % 100 == 0 else year % 4 == 0
        for month, length in enumerate([31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 1):
            for day in range(1, length + 1):
                if day in (1, 15, length):
                    seen[year, month, day] = weekday
                weekday = (weekday + 1) % 7
    assert seen[1947, 8, 15] == 5
    for parts, expected in seen.items():
        assert BY_HAND["date"](*map(Fraction, parts)) % 7 == expected
