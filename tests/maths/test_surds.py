"""The surd type and the trigonometric values, held to sympy."""

import copy
import math
import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.maths import angles
from quizapp.maths.reading import Unreadable, read
from quizapp.maths.surd_writing import write_exactly
from quizapp.maths.surds import (
    PI,
    Surd,
    approximate,
    as_fraction,
    exact_of,
    rounded,
    square_root,
    taking,
    terms_of,
)
from quizapp.maths.units import UNITS

RATIONALS = st.builds(Fraction, st.integers(-30, 30), st.sampled_from([1, 1, 2, 3, 7]))


def root(number):
    return square_root(Fraction(number))


def sums(pi_powers):
    term = st.builds(lambda q, n, k: q * root(n) * PI**k, RATIONALS, st.integers(1, 50), pi_powers)
    return st.lists(term, min_size=1, max_size=3).map(lambda terms: sum(terms, Fraction(0)))


ALGEBRAIC, REALS = sums(st.just(0)), sums(st.sampled_from([0, 0, 1, 1, 2, -1]))


def in_sympy(value):
    return sympy.Add(*(sympy.Rational(q) * sympy.sqrt(n) * sympy.pi**k for k, n, q in terms_of(value)))


def agree(value, expected):
    return sympy.expand(in_sympy(value) - expected) == 0


@settings(max_examples=40)
@given(REALS, REALS)
def test_arithmetic_and_order_agree_with_sympy(a, b):
    x, y = in_sympy(a), in_sympy(b)
    for work in (operator.add, operator.sub, operator.mul):
        result = work(a, b)
        assert agree(result, work(x, y))
        assert isinstance(result, Fraction) is bool(sympy.expand(work(x, y)).is_Rational)
    assert agree(a**3, x**3)
    assert (a < b, a == b, a >= b) == (bool(x < y), x == y, bool(x >= y))
    assert math.floor(a) == sympy.floor(x)
    assert abs(sympy.Rational(approximate(a)) - x.evalf(70)) <= abs(x) * sympy.Rational(1, 10**49)
    assert sympy.sympify(str(a)) == x


@settings(max_examples=40)
@given(REALS, ALGEBRAIC.filter(bool), REALS.filter(bool))
def test_division_clears_every_root_from_below(a, b, c):
    assert sympy.expand(in_sympy(a / b) * in_sympy(b)) == in_sympy(a)
    assert a * c / c == a
    assert hash(a * c / c) == hash(a)


@given(st.integers(0, 10**9), st.integers(1, 999))
@settings(max_examples=40)
def test_a_root_is_simplified_as_sympy_does(top, bottom):
    assert in_sympy(root(Fraction(top, bottom))) == sympy.sqrt(sympy.Rational(top, bottom))


@given(RATIONALS, RATIONALS, st.integers(1, 30), st.integers(1, 30))
def test_the_root_of_a_square_is_denested(p, q, m, n):
    side = p * root(m) + q * root(n)
    assert square_root(side * side) == abs(side)


def test_order_and_rounding_are_exact_where_floats_cannot_tell():
    tiny = (root(2) - 1) ** 200
    assert 0 < tiny < Fraction(1, 10**76)
    assert (math.floor(-tiny), math.ceil(tiny), rounded(Fraction(1, 2) - tiny)) == (-1, 1, 0)


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: root(-2), "negative"),
        (lambda: square_root(1 + root(2)), "not a sum of simple surds"),
        (lambda: 1 / (PI + 2), "below the line"),
        (lambda: root(10**40 + 1), "too large"),
        (lambda: (1 + root(2)) ** 3999, "too large"),
        (lambda: PI**13, "too large"),
        (lambda: angles.tan(Fraction(90)), "not defined"),
    ],
)
def test_what_has_no_such_form_names_the_cause(work, cause):
    with pytest.raises(QuizError, match=cause):
        work()


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "cot", "sec", "cosec"])
def test_the_ratios_agree_with_sympy(name):
    oracle = getattr(sympy, name.replace("cosec", "csc"))
    for degrees in (*range(-90, 361, 15), 1, 23, 134, Fraction(45, 2)):
        expected = oracle(sympy.pi * sympy.Rational(degrees) / 180)
        if expected is not sympy.zoo:
            gap = in_sympy(getattr(angles, name)(Fraction(degrees))).evalf(120) - expected.evalf(120)
            assert abs(gap) < (1e-100 if degrees % 15 == 0 else 1e-45)


def test_inverse_ratios_give_whole_angles_back():
    for degrees in map(Fraction, range(1, 90)):
        found = angles.asin(angles.sin(degrees)), angles.acos(angles.cos(degrees))
        assert (*found, angles.atan(angles.tan(degrees))) == (degrees,) * 3


def test_a_value_is_put_in_for_pi_or_a_root():
    assert taking(49 * PI, PI, Fraction(22, 7)) == 154
    assert taking(10 * root(3) + root(6), root(3), Fraction("1.7")) == 17 + Fraction("1.7") * root(2)


def test_a_stand_in_keeps_its_surd_when_it_is_copied():
    near = as_fraction(5 * root(3))
    assert near == Fraction("8.660254037844")
    assert {exact_of(each) for each in (copy.deepcopy(near), pickle.loads(pickle.dumps(near)))} == {
        5 * root(3)
    }


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (root(75), "number", "5√3"),
        (49 * PI, "sq-cm", "49π cm²"),
        (10 + 10 * root(3), "metres", "10(√3 + 1) m"),
        (14 + 8 * root(3), "number", "14 + 8√3"),
        (root(3) - 2, "number", "√3 − 2"),
        (2 + root(3), "cm", "(2 + √3) cm"),
        (7 * root(3) / 2, "cm", "7√3/2 cm"),
        (5 * (root(3) + 1) / 2, "metres", "5(√3 + 1)/2 m"),
        (1 / root(3), "fraction", "1/√3"),
        (1 / root(3), "number", "√3/3"),
        (-(1 + root(5)) / 2, "number", "−(√5 + 1)/2"),
        (196 - 49 * PI, "sq-cm", "49(4 − π) cm²"),
        (25 * PI * (root(2) + 1), "sq-cm", "25π(√2 + 1) cm²"),
        (32 * root(3) * PI, "cu-cm", "32π√3 cm³"),
        (5 * PI / 6, "radians", "5π/6 radians"),
        (3 / (2 * PI), "number", "3/(2π)"),
        (root(3) / 6, "ratio", "1 : 2√3"),
        (6 / PI, "ratio", "6 : π"),
    ],
)
def test_surds_are_written_as_books_print_them(value, unit, text):
    assert write_exactly(value, unit) == text


@given(REALS.filter(lambda value: isinstance(value, Surd)), st.sampled_from(list(UNITS)))
@settings(max_examples=400)
def test_whatever_is_written_reads_back(value, unit):
    assert exact_of(read(write_exactly(value, unit), unit)) == value
    assert exact_of(read(str(value), "number")) == value


@pytest.mark.parametrize(
    ("forms", "unit", "value"),
    [
        (
            "5√3 | 5 root 3 | 5root3 | 5 sqrt(3) | 5*sqrt3 | √75 | 5 x √3 | 15/√3 | 5✓3 | Ans:- 5 √ 3.",
            "number",
            root(75),
        ),
        ("5√3 cm | x = 5 under root 3 cms | 50√3mm | (5√3) cm | 0.05√3 m", "cm", root(75)),
        ("49π | 49 pi | 49pi cm2 | 49 Pie sq cm | π×49 | 49πcm^2 | 49picm2", "sq-cm", 49 * PI),
        ("10(√3+1) | 10 (1 + root 3) m | 10√3 + 10 metres | 10[√3+1]", "metres", 10 + root(300)),
        ("7√3/2 | 7 root 3 by 2 | (7/2)√3 | 3.5√3 | 7/2*√3 | √(147/4)", "fraction", 7 * root(3) / 2),
        ("-1+√3 | √3 - 1 | −(1 − √3) | Ans: -1 + √3", "number", root(3) - 1),
        ("1:√3 | √3 : 3 | 1/√3 | 1 is to root 3", "ratio", 1 / root(3)),
        ("pi/3 | π/3 rad | π / 3 radians", "radians", PI / 3),
        ("√16 | 4 pipes | 4 pieces", "number", 4),
    ],
)
def test_the_usual_ways_of_typing_are_read(forms, unit, value):
    assert {text: exact_of(read(text, unit)) for text in forms.split(" | ")} == dict.fromkeys(
        forms.split(" | "), value
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/2√3", "two ways"),
        ("4/3 pi", "two ways"),
        ("√12 + √27", "like terms"),
        ("1/(2+√3)", "below the line"),
        ("(2+√3)(2-√3)", "Multiply out"),
        ("(2+√3)^2", "power"),
        ("√(7+4√3)", "under the root"),
        ("10(√3+1", "not closed"),
        ("√3/0", "zero"),
        ("√(-3)", "negative"),
        ("√" + "9" * 150, "too large"),
        ("(" * 90 + "√2", "could not be read"),
        ("5√", "could not be read"),
        ("√3 2", "could not be read"),
        ("5√3 kg", "not the unit"),
        ("✓3", "root sign"),
    ],
)
def test_what_is_unfinished_or_has_two_readings_is_asked_about(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text, "number")
