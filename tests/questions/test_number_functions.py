"""The functions for whole numbers, against brute force, and how they are shown."""

from fractions import Fraction
from math import prod

import pytest

from quizapp.maths import whole_numbers
from quizapp.maths.tree import to_text
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values


def value(source):
    return Expression(source, BY_HAND, "test")(Values())


def test_factors_and_primes_agree_with_trying_every_divisor():
    primes = []
    for number in range(1, 700):
        dividing = [each for each in range(1, number + 1) if number % each == 0]
        primes += [number] * (len(dividing) == 2)
        found = whole_numbers.prime_factors(number)
        assert whole_numbers.factors(number) == dividing
        assert whole_numbers.is_prime(number) == (len(dividing) == 2)
        assert prod(found) == number and found == sorted(found) and set(found) <= set(primes)
        assert whole_numbers.times_dividing(6, number) == max(k for k in range(5) if 6**k in dividing)
    assert value("primes(0, 699)") == primes


@pytest.mark.parametrize("base", range(2, 17))
def test_a_numeral_reads_back_in_its_base(base):
    for number in (0, 1, base - 1, base, base**3, 255, 98765):
        assert int(value(f"numeral(digits({number}, {base}))"), base) == number
        assert value(f"from_digits(digits({number}, {base}), {base})") == number


def test_a_cycle_lists_the_remainders_of_powers_until_one_comes_again():
    for base in range(25):
        for divisor in range(2, 25):
            remainders = [base**index % divisor for index in range(1, divisor + 1)]
            assert whole_numbers.power_cycle(base, divisor) == list(dict.fromkeys(remainders))


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("numeral(1234567)", "1234567"),
        ("numeral(blanked(digits(47352), 2, 5), 'x', 'y')", "4x35y"),
        ("numeral(blanked(digits(47352), 3))", "47?52"),
    ],
)
def test_a_numeral_has_no_commas_and_may_hide_digits(source, text):
    assert value(source) == text


@pytest.mark.parametrize(
    ("source", "working"),
    [
        ("evaluate(factorised(360))", "2³ × 3² × 5 = 360"),
        ("evaluate(factorised(1))", "1"),
        ("factorial(5) / factorial(5 - 2)", "5!/((5 − 2)!) = 20"),
        ("evaluate(factorial(4))", "4! = 24"),
        ("power_remainder(2, 100, 7)", "remainder of 2¹⁰⁰ ÷ 7 = 2"),
        ("sum(digits(407))", "4 + 0 + 7 = 11"),
        ("times_dividing(2, 40) + from_digits([1, 0, 1], 2)", "3 + 5 = 8"),
    ],
)
def test_working_is_shown_as_a_student_writes_it(source, working):
    expression = Expression(source, BY_HAND, "test")
    result = expression(Values())
    assert type(result) is Fraction
    assert to_text(Display(expression, {}).worked(Values(), result, "number")) == working


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("factors(0)", "from 1 to"),
        ("is_prime(10 ** 11)", "from 0 to"),
        ("prime_factors(2.5)", "a whole number"),
        ("factors(6983776800)", "at most 1,200 items"),
        ("primes(1, 5000)", "at most 1,200 apart"),
        ("times_dividing(1, 8)", "at least 2"),
        ("times_dividing(2, 0)", "at least 1"),
        ("digits(-5)", "at least 0"),
        ("digits(5, 1)", "from 2 to 16"),
        ("from_digits([1, 2], 2)", "a digit in base 2"),
        ("numeral([1, 16])", "from 0 to 15"),
        ("numeral(12, 'x')", "more letters than blanks"),
        ("power_remainder(2, -1, 7)", "the index"),
        ("power_cycle(2, 0)", "the divisor"),
        ("factorial(201)", "from 0 to 200"),
    ],
)
def test_what_cannot_be_worked_out_is_refused_with_its_cause(source, cause):
    with pytest.raises(TemplateError, match=cause):
        value(source)
