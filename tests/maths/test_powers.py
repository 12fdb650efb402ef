import math
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.maths.powers import approximate, exact_log, exact_root, exp, ln, power

bases = st.builds(F, st.integers(1, 10**20), st.integers(1, 10**6))


@given(bases, st.integers(1, 400))
def test_a_root_undoes_a_power(base, index):
    assert exact_root(base**index, index) == base


@given(st.integers(2, 10**30), st.integers(2, 40))
def test_the_neighbour_of_a_power_has_no_exact_root(base, index):
    assert exact_root(F(base**index + 1), index) is None


@given(bases.filter(lambda base: base != 1), st.integers(-40, 40), st.integers(1, 9))
def test_a_rational_logarithm_is_found(root, top, bottom):
    assert exact_log(root**top, root**bottom) == F(top, bottom)


def test_irrational_results_are_told_apart():
    assert exact_log(F(2), F(11, 10)) is None
    assert exact_log(F(2), 1 + F(1, 10**30)) is None
    assert exact_root(F(-4), 2) is None
    assert exact_root(F(2), 10**30) is None


def test_powers_are_exact_where_they_can_be():
    assert power(F(121, 100), F(3, 2)) == F(1331, 1000)
    assert power(F(-8), F(-1, 3)) == F(-1, 2)
    assert power(F(1), 10**30) == 1


def test_irrational_results_hold_nearly_fifty_digits():
    assert abs(power(F(2), F(1, 2)) ** 2 - 2) < F(1, 10**48)
    assert abs(exp(F(1)) - sum(F(1, math.factorial(k)) for k in range(60))) < F(1, 10**48)
    assert abs(ln(1 + F(1, 3 * 10**30)) * 3 * 10**30 - 1 + F(1, 6 * 10**30)) < F(1, 10**48)


def test_a_giant_fraction_is_approximated():
    giant = F(146029, 146000) ** 36500
    assert float(approximate(giant)) == float(giant)


@pytest.mark.parametrize(
    "call",
    [
        lambda: power(F(3), 10**9),
        lambda: power(F(3), F(10**9, 7)),
        lambda: power(F(0), -1),
        lambda: power(F(-2), F(1, 2)),
        lambda: exp(F(10**9)),
        lambda: ln(F(0)),
        lambda: exact_log(F(2), F(1)),
        lambda: exact_root(F(2), 0),
    ],
)
def test_impossible_and_oversized_powers_are_refused(call):
    with pytest.raises(QuizError):
        call()
