from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.errors import QuizError
from quizapp.maths import formulas, ledgers

sums = st.builds(F, st.integers(1, 10**9), st.sampled_from([1, 100]))
rates = st.builds(F, st.integers(0, 60), st.sampled_from([1, 2, 3, 4]))
terms = st.builds(F, st.integers(1, 120), st.just(12))
counts = st.integers(1, 40)
frequencies = st.sampled_from([F(1, 2), F(1), F(3, 2), F(2), F(4), F(12)])


@given(sums, rates, terms, frequencies)
def test_growth_formulas_agree_with_the_ledgers(principal, rate, years, per_year):
    simple = ledgers.simple_ledger(principal, rate, years)
    compound = ledgers.compound_ledger(principal, rate, years, per_year)
    assert formulas.simple_amount(principal, rate, years) == simple[-1].closing
    assert formulas.simple_interest(principal, rate, years) == sum(entry.interest for entry in simple)
    assert formulas.compound_amount(principal, rate, years, per_year) == compound[-1].closing
    assert formulas.compound_interest(principal, rate, years, per_year) == sum(e.interest for e in compound)
    assert formulas.difference(principal, rate, years, per_year) == compound[-1].closing - simple[-1].closing
    worn = ledgers.compound_ledger(principal, -rate, years)
    assert formulas.depreciated(principal, rate, years) == worn[-1].closing


@given(sums, rates, counts, frequencies)
def test_payment_formulas_agree_with_the_ledgers(total, rate, count, per_year):
    years = count / per_year
    payment = formulas.instalment(total, rate, years, per_year)
    assert ledgers.loan_ledger(total, rate, [payment] * count, per_year)[-1].closing == 0
    saved = ledgers.deposit_ledger([total] * count, rate, per_year)
    assert formulas.sip_amount(total, rate, years, per_year) == saved[-1].closing
    payment = formulas.simple_instalment(total, rate, years, per_year)
    early = ledgers.simple_deposit_ledger([0] + [payment] * (count - 1), rate, per_year)
    assert early[-1].closing + payment == total


@given(rates, st.integers(1, 12), rates)
def test_rate_formulas_agree_with_the_ledgers(rate, per_year, inflation):
    year = ledgers.compound_ledger(100, rate, 1, per_year)
    assert formulas.effective_rate(rate, per_year) == year[-1].closing - 100
    real = formulas.real_return(rate, inflation)
    assert ledgers.changes_ledger(100, [real, inflation])[-1].closing == 100 + rate


@given(sums, rates, st.integers(1, 10), st.integers(1, 24), st.integers(1, 24))
def test_over_whole_years_more_frequent_compounding_never_pays_less(principal, rate, years, per_year, more):
    seldom = formulas.compound_amount(principal, rate, years, per_year)
    often = formulas.compound_amount(principal, rate, years, per_year + more)
    assert seldom <= often <= formulas.continuous_amount(principal, rate, years)


@given(sums, rates, terms, frequencies, st.integers(2, 6))
def test_over_any_term_splitting_each_period_never_pays_less(principal, rate, years, per_year, parts):
    seldom = formulas.compound_amount(principal, rate, years, per_year)
    assert seldom <= formulas.compound_amount(principal, rate, years, per_year * parts)


def test_whole_numbers_never_turn_into_floats():
    results = [
        formulas.simple_interest(100, 7, 1),
        formulas.compound_amount(100, 7, 2, 1),
        formulas.instalment(100, 0, 3, 1),
        formulas.sip_amount(100, 0, 3, 1),
        formulas.real_return(7, 6),
        ledgers.simple_ledger(100, 7, 1)[0].interest,
    ]
    assert {type(result) for result in results} == {F}


@pytest.mark.parametrize(
    "call",
    [
        lambda: formulas.compound_amount(100, 10, -1),
        lambda: formulas.compound_amount(100, 10, 1, 0),
        lambda: formulas.compound_amount(100, 10, 10**9),
        lambda: formulas.depreciated(100, 101, 2),
        lambda: formulas.instalment(100, 10, F(5, 2)),
        lambda: formulas.instalment(100, -100, 2),
        lambda: formulas.sip_amount(100, 10, 0),
        lambda: formulas.real_return(10, -100),
        lambda: ledgers.compound_ledger(100, 10, 10**12),
        lambda: ledgers.compound_ledger(100, F(1, 10**900), 100),
        lambda: ledgers.simple_ledger(100, 10, -1),
    ],
)
def test_impossible_and_oversized_terms_are_refused(call):
    with pytest.raises(QuizError):
        call()
