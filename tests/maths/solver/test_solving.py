from decimal import Decimal
from fractions import Fraction as F

import pytest

from quizapp.maths.solver import SolveError, solve


def steps(solution):
    return "\n".join(map(str, solution.steps))


@pytest.mark.parametrize(
    "givens",
    [
        {"principal": "8,000", "rate": 10, "years": "1 1/2", "per_year": 2},
        {"principal": "0.08 lakh", "rate": "10%", "years": "18 months", "per_year": "Half yearly"},
        {
            "principal": Decimal("8E3"),
            "rate": 10.0,
            "years": 1.5,
            "per_year": "every 6 months",
            "amount": None,
        },
    ],
)
def test_givens_are_read_as_people_write_them(givens):
    assert solve("compound", **givens).values["interest"] == 1261


def test_a_float_means_what_was_typed():
    assert solve("simple", principal=1000, rate=7.1, years=1).values["interest"] == 71


def test_the_steps_show_the_method_with_its_numbers():
    shown = steps(solve("compound", principal=8000, rate=10, years="3/2", per_year=2))
    for working in (
        "i = 10/(100 × 2) = 0.05",
        "n = 1.5 × 2 = 3",
        "1.05³ = 1.157625",
        "9,261 − 8,000 = ₹1,261",
    ):
        assert working in shown


def test_shortcuts_are_shown_beside_the_exact_answer():
    assert "r ≈ 7 − 6 = 1" in steps(solve("real-return", rate=7, inflation=6))
    doubling = steps(solve("doubling", rate=8))
    assert "≈ 9.01 years" in doubling
    assert "Rule of 72" in doubling
    assert "72/8 = 9" in doubling


@pytest.mark.parametrize(
    ("model", "givens", "name", "value"),
    [
        (
            "compound",
            {"principal": 100, "rate": 21, "years": 1.5, "broken_period": "power"},
            "amount",
            "133.1",
        ),
        ("compound", {"principal": 100, "amount": 100, "years": 2.5}, "rate", 0),
        ("compound", {"principal": 100, "amount": 100, "rate": 5}, "years", 0),
        ("compound", {"principal": 100, "amount": 105, "rate": 10}, "years", "1/2"),
        ("compound", {"principal": 100, "rate": 0, "years": 3, "per_year": "continuous"}, "amount", 100),
        ("compound", {"rate": 0, "years": 3, "interest": 0, "amount": 70}, "principal", 70),
        ("depreciation", {"principal": 100, "amount": 0, "years": 2.5}, "rate", 100),
        ("depreciation", {"principal": 100, "amount": 0, "rate": 100}, "years", 1),
        ("difference", {"principal": 100, "difference": 0, "years": 3}, "rate", 0),
        ("instalment", {"principal": 1200, "rate": 0, "years": 1, "per_year": 12}, "instalment", 100),
        ("instalment", {"principal": 1200, "instalment": 100, "years": 12}, "rate", 0),
        ("instalment", {"principal": 1200, "instalment": 100, "rate": 0}, "years", 12),
        ("instalment", {"principal": 100, "interest": 10, "rate": 10}, "years", 1),
        ("sip", {"instalment": 100, "amount": 1200, "years": 1}, "rate", 0),
        ("sip", {"instalment": 100, "amount": 1200, "rate": 0}, "years", 1),
        ("flat-rate", {"flat": 0, "years": 2}, "rate", 0),
        ("flat-rate", {"flat": 12, "rate": 12}, "years", "1/12"),
        ("effective-rate", {"rate": 10, "effective": 10}, "per_year", 1),
        ("real-return", {"rate": 5, "inflation": 25}, "real", -16),
        ("real-return", {"rate": "−10%", "real": -20}, "inflation", "12.5"),
        ("doubling", {"rate": 300}, "years", "1/2"),
        ("doubling", {"years": 1}, "rate", 100),
    ],
)
def test_edge_cases_are_exact(model, givens, name, value):
    solution = solve(model, **givens)
    assert (solution.values[name], solution.exact) == (F(value), True)


@pytest.mark.parametrize(
    ("model", "givens"),
    [
        ("compound", {"principal": 8000, "amount": 8816, "years": 2}),
        ("compound", {"principal": 100, "rate": 10, "years": 1.5, "broken_period": "power"}),
        ("difference", {"principal": 100, "difference": 3, "years": 3}),
        ("recurring-deposit", {"instalment": 100, "rate": 8, "years": 1, "per_year": 4}),
        ("flat-rate", {"flat": 8, "years": 5}),
        ("doubling", {"years": 6}),
    ],
)
def test_an_irrational_answer_is_marked(model, givens):
    assert not solve(model, **givens).exact


def test_continuous_compounding_has_no_periods():
    solution = solve("compound", principal=100, rate=10, years=1, per_year="continuous")
    assert (solution.values["per_year"], solution.continuous, solution.exact) == (0, True, False)


def test_a_spare_given_may_be_rounded_to_the_paisa():
    loan = {"principal": "40 lakh", "rate": 8.5, "years": 20, "per_year": 12}
    assert solve("instalment", **loan, instalment="34,712.93").values == solve("instalment", **loan).values
    with pytest.raises(SolveError, match=r"₹34,712\.93, not ₹34,712\.95"):
        solve("instalment", **loan, instalment="34,712.95")


def test_rounded_rates_lead_back_to_the_everyday_answer():
    assert solve("effective-rate", rate=12, effective="12.68").values["per_year"] == 12
    solution = solve("flat-rate", flat=8, rate="14.13")
    assert solution.values["years"] == 5
    assert "fits these two rates as well" in solution.notes[0]


def test_a_loan_that_ends_between_payments_says_so():
    assert "instalment 5" in solve("instalment", principal=1000, instalment=300, rate=10).notes[0]


@pytest.mark.parametrize(
    ("per_year", "spellings"),
    [
        (
            "3/2",
            "8-monthly | 8 monthly | eight-monthly | compounded 8 - monthly | once in 8 months | 8 months",
        ),
        (
            "2",
            "1/2 yearly | ½-yearly | half yearly. | Twice a year | 2 times | six monthly | छमाही",
        ),
        (
            "4",
            "4 times a year | 4 quarterly | 3-monthly | every quarter | on a quarterly basis | 4x per year",
        ),
        ("1", "p.a. | per annum | once a year | 12-monthly | every 12 months | 1 yearly"),
        ("1/2", "2-yearly | once every two years | 1/2"),
        ("24", "twice a month | 2 per month"),
    ],
)
def test_a_frequency_is_read_as_papers_word_it(per_year, spellings):
    found = {
        text: solve("effective-rate", rate=6, per_year=text).values["per_year"]
        for text in spellings.split(" | ")
    }
    assert found == dict.fromkeys(found, F(per_year))


@pytest.mark.parametrize(
    "rate",
    [
        "2% per month",
        "2% p.m.",
        "2 per cent a month",
        "2%/month",
        "2 paise per rupee per month",
        "Rs 2 per hundred a month",
    ],
)
def test_a_monthly_rate_is_compounded_monthly_and_says_so(rate):
    solution = solve("CI", principal=10000, rate=rate, time="2 months")
    assert (solution.values["rate"], solution.values["interest"]) == (24, 404)
    assert "24% a year" in solution.notes[0]


def test_a_rate_typed_as_a_share_of_one_gets_a_note():
    assert solve("SI", principal=100, rate="10/100", years=1).notes == (
        "The rate is taken as 0.1%. If you meant 10%, type 10%.",
    )
    assert solve("SI", principal=100, rate="0.1%", years=1).notes == ()


def test_an_emi_is_monthly_and_an_installment_is_not():
    loan = {"principal": 1200, "rate": 0, "years": 1}
    assert [solve(name, **loan).values["instalment"] for name in ("emi", "installment")] == [100, 1200]


@pytest.mark.parametrize(
    ("model", "givens", "cause", "field"),
    [
        ("compound", {"per_year": "12 monthly"}, "two ways", "per_year"),
        ("compound", {"per_year": "bi-monthly"}, "two ways", "per_year"),
        ("compound", {"per_year": "365 days"}, "two ways", "per_year"),
        ("compound", {"per_year": "2 yearly"}, "two ways", "per_year"),
        ("compound", {"rate": "12% monthly"}, "2% per month", "rate"),
        ("compound", {"years": 1, "time": 2}, "given twice", "years"),
        ("doubling", {"rate": "2% per month"}, "whole year", "rate"),
        ("rd", {"instalment": 100, "interest": 50, "amount": 1300}, "whole number", "instalment"),
        ("rd", {"instalment": 100, "years": 1, "amount": 1100}, "paid in", "amount"),
        ("interest", {}, "no model", "model"),
        ("simple", {"principal": 1, "per_year": 2}, "has no 'per_year'", "per_year"),
        ("simple", {"principal": 1}, "at least 3", "rate"),
        ("simple", {"principal": 1, "interest": 1, "amount": 2}, "Give the rate or the time", "rate"),
        ("simple", {"principal": 100, "rate": 5, "years": 2, "amount": 111}, "contradict", "amount"),
        ("compound", {"principal": 100, "rate": 10, "years": 2, "amount": 120}, "contradict", "amount"),
        ("simple", {"principal": "plenty", "rate": 5, "years": 2}, "could not be read", "principal"),
        ("simple", {"principal": "1/0", "rate": 5, "years": 2}, "could not be read", "principal"),
        ("simple", {"principal": 0, "rate": 5, "years": 2}, "above zero", "principal"),
        ("simple", {"interest": 0, "rate": 5, "years": 2}, "No principal", "interest"),
        ("simple", {"principal": 5, "rate": -5, "years": 2}, "negative", "rate"),
        ("simple", {"principal": 5, "rate": 0, "interest": 0}, "any time", "years"),
        ("simple", {"principal": 5, "rate": 0, "amount": 6}, "no time", "rate"),
        ("compound", {"principal": 5, "years": 2, "amount": 4}, "less than the principal", "amount"),
        ("compound", {"principal": 5, "years": 2, "rate": 4, "per_year": 0}, "above zero", "per_year"),
        ("compound", {"principal": 5, "years": 10**9, "rate": 4}, "1,000 years", "years"),
        ("compound", {"principal": 10**5000, "years": 1, "rate": 4}, "too large", "principal"),
        ("compound", {"principal": "9" * 10**6, "years": 1, "rate": 4}, "too many digits", "principal"),
        ("compound", {"principal": Decimal("1e999999999"), "years": 1}, "too many digits", "principal"),
        ("compound", {"principal": float("nan")}, "finite", "principal"),
        ("compound", {"principal": True}, "finite", "principal"),
        ("compound", {"principal": 5, "years": 1000, "rate": 9000, "per_year": 365}, "too large", "years"),
        ("compound", {"principal": 5, "broken_period": "whole"}, "simple", "broken_period"),
        ("depreciation", {"principal": 5, "years": 2, "rate": 101}, "100%", "rate"),
        ("depreciation", {"principal": 5, "amount": 0, "rate": 10}, "never", "amount"),
        ("difference", {"principal": 5, "difference": 1, "years": 1}, "no rate", "years"),
        ("instalment", {"principal": 1000, "rate": 10, "instalment": 100}, "never repaid", "instalment"),
        ("instalment", {"principal": 1000, "years": 3, "instalment": 100}, "less than", "instalment"),
        ("instalment", {"principal": 1000, "years": 2.5, "rate": 10}, "whole number", "years"),
        ("sip", {"per_year": "continuous"}, "cannot be continuous", "per_year"),
        ("effective-rate", {"rate": 10, "effective": 11}, "No frequency", "effective"),
        ("flat-rate", {"flat": 8, "rate": 30}, "No time fits", "flat"),
        ("real-return", {"rate": 5, "inflation": -100}, "above −100%", "inflation"),
        ("doubling", {"rate": 0}, "never doubles", "rate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause_and_its_field(model, givens, cause, field):
    with pytest.raises(SolveError, match=cause) as refusal:
        solve(model, **givens)
    assert refusal.value.fields[0] == field


@pytest.mark.parametrize("unknown", ["principal", "rate", "years"])
def test_daily_compounding_for_a_century_is_exact_in_every_direction(unknown):
    givens = {"principal": F(250000), "rate": F(29, 4), "years": F(100), "per_year": 365}
    forwards = solve("compound", **givens)
    back = solve("compound", **{**givens, unknown: None}, amount=forwards.values["amount"])
    assert back.exact
    assert back.values[unknown] == givens[unknown]
    assert "100 years" in repr(back)


def test_a_fall_in_next_to_no_time_is_a_rate_of_all_but_100_percent():
    solution = solve("depreciation", principal=9999, amount="3/2", years="0.00000001", broken_period="power")
    assert (solution.values["rate"], solution.exact) == (100, False)
