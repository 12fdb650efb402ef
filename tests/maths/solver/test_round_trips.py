"""Works a problem forwards, then asks for it back from every sufficient set of its quantities."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quizapp.maths import ledgers
from quizapp.maths.solver import MODELS, SolveError, solve

sums = st.builds(F, st.integers(1, 10**9), st.sampled_from([1, 3, 100]))
rates = st.builds(F, st.integers(1, 90), st.sampled_from([1, 2, 3, 7, 100]))
frequencies = st.sampled_from([F(1, 2), F(1), F(3, 2), F(2), F(4), F(12)])
periods = st.builds(F, st.integers(13, 300), st.just(12)) | st.integers(2, 40).map(F)
counts = st.integers(2, 60)
few = settings(max_examples=15)


def every_way(model, conventions=None, **givens):
    whole = solve(model, **givens, **(conventions or {}))
    fixed = {"per_year": givens["per_year"]} if MODELS[model].per_year else {}
    sets = [*MODELS[model].sufficient_sets(whole.values), MODELS[model].counted]
    for names in sets:
        yield (
            whole,
            solve(model, **{name: whole.values[name] for name in names}, **fixed, **(conventions or {})),
        )


def assert_exact_every_way(model, **givens):
    for whole, again in every_way(model, **givens):
        assert again.values == whole.values
        assert again.exact


def assert_close_every_way(model, conventions=None, **givens):
    for whole, again in every_way(model, conventions, **givens):
        for name, value in whole.values.items():
            assert abs(again.values[name] - value) <= abs(value) / 10**35


@given(sums, rates, periods)
def test_simple_interest_returns_what_was_put_in(principal, rate, years):
    assert_exact_every_way("simple", principal=principal, rate=rate, years=years)


@pytest.mark.parametrize("model", ["compound", "difference"])
@few
@given(sums, rates, periods, frequencies)
def test_compounding_returns_what_was_put_in(model, principal, rate, count, per_year):
    assert_exact_every_way(model, principal=principal, rate=rate, years=count / per_year, per_year=per_year)


@few
@given(sums, rates, periods)
def test_depreciation_returns_what_was_put_in(principal, rate, years):
    assert_exact_every_way("depreciation", principal=principal, rate=rate, years=years)


@pytest.mark.parametrize(
    ("model", "first"), [("instalment", "principal"), ("sip", "instalment"), ("simple-instalment", "amount")]
)
@few
@given(sums, rates, counts, frequencies)
def test_payments_return_what_was_put_in(model, first, total, rate, count, per_year):
    assert_exact_every_way(model, **{first: total}, rate=rate, years=count / per_year, per_year=per_year)


@settings(max_examples=6)
@given(sums, rates, counts)
def test_a_recurring_deposit_returns_what_was_put_in(deposit, rate, months):
    givens = {"instalment": deposit, "rate": rate, "years": F(months, 12)}
    assert_exact_every_way("recurring-deposit", **givens)
    # A quarter's growth of 1.01³ has a rational cube root.
    for whole, again in every_way("recurring-deposit", {"per_year": 4}, **givens | {"rate": "12.1204"}):
        assert (again.values, again.exact) == (whole.values, True)
    assert_close_every_way("recurring-deposit", {"per_year": 4}, **givens)


@few
@given(rates, st.integers(1, 365), rates, st.integers(2, 360))
def test_rates_return_what_was_put_in(rate, per_year, inflation, months):
    assert_exact_every_way("effective-rate", rate=rate, per_year=per_year)
    assert_exact_every_way("real-return", rate=rate, inflation=inflation)
    assert_close_every_way("doubling", rate=rate + 1)
    assert_close_every_way("flat-rate", flat=rate, years=F(months, 12))


@pytest.mark.parametrize("model", ["compound", "difference"])
@settings(max_examples=6)
@given(sums, rates, periods)
def test_irrational_conventions_return_what_was_put_in(model, principal, rate, years):
    givens = {"principal": principal, "rate": rate, "years": years}
    assert_close_every_way(model, **givens, per_year="continuous")
    assert_close_every_way(model, {"broken_period": "power"}, **givens, per_year=1)


@few
@given(sums, rates, st.integers(1, 5), st.sampled_from([2, 3, 4, 7, 12, 365]))
def test_a_frequency_is_told_from_a_spare_given(principal, rate, years, per_year):
    givens = {"principal": principal + 10**6, "rate": rate + 1, "years": years}
    amount = solve("compound", **givens, per_year=per_year).values["amount"]
    solution = solve("compound", **givens, amount=amount)
    assert solution.values["per_year"] == per_year
    assert "per_year" in solution.found


@few
@given(sums, st.integers(1, 99), counts)
def test_an_approximate_loan_rate_clears_the_ledger(principal, extra, count):
    payment = principal * (100 + extra) / 100 / count
    rate = solve("instalment", principal=principal, instalment=payment, years=count).values["rate"]
    assert abs(ledgers.loan_ledger(principal, rate, [payment] * count)[-1].closing) < principal / 10**35


awkward = st.sampled_from([0, 1, 2, 100, 1000, 10**4, 10**18, F(1, 10**12), F(1, 2), F(5, 2), 99, 121, -5])


@settings(max_examples=300)
@given(st.sampled_from(list(MODELS.values())), st.data())
def test_any_values_are_solved_or_refused_by_field(model, data):
    names = data.draw(st.sampled_from(list(model.sufficient_sets(model.quantities))))
    givens = {name: data.draw(awkward) for name in names}
    if model.per_year:
        givens["per_year"] = data.draw(st.sampled_from([1, 12, F(1, 2), "continuous"]))
    if model.may_compound:
        givens["per_year"] = data.draw(st.sampled_from([None, 4, F(1, 2)]))
    if model.broken_period:
        givens["broken_period"] = data.draw(st.sampled_from(["simple", "power"]))
    try:
        solution = solve(model.name, **givens)
    except SolveError as error:
        assert error.fields and set(error.fields) <= set(model.takes)
    else:
        assert all(solution.values[name] == givens[name] for name in names)
        assert {
            name: F(text) for name, text in solution.to_dict()["values"].items()
        }.keys() == solution.values.keys()
