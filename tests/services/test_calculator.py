import math
from fractions import Fraction as F

import pytest

from quizapp.maths import formulas, ledgers
from quizapp.maths.numerals import write_decimal
from quizapp.maths.powers import bits
from quizapp.maths.solver import MODELS, solve
from quizapp.services.calculator.calculation import calculate
from quizapp.services.calculator.offers import compare
from quizapp.web.display.money_chart import money_chart


def schedule(model, every_period=False, **typed):
    return calculate(MODELS[model], typed, every_period).schedule


def rupees(*values):
    return tuple(write_decimal(F(value), 2) for value in values)


def test_a_repayment_schedule_matches_the_ledger_by_month_and_by_year():
    loan = {"principal": "6 lakh", "rate": "8", "years": "5", "per_year": "monthly"}
    entries = ledgers.loan_ledger(600000, 8, [formulas.instalment(600000, 8, 5, 12)] * 60, 12)
    monthly, yearly = schedule("instalment", True, **loan), schedule("instalment", **loan)
    assert monthly.rows == [
        (str(e.period), *rupees(e.payment, e.interest, e.opening - e.closing, e.closing)) for e in entries
    ]
    assert [row[2] for row in yearly.rows] == [
        rupees(sum(e.interest for e in entries[start : start + 12]))[0] for start in range(0, 60, 12)
    ]
    assert (monthly.headers[0], yearly.headers[0]) == ("Month", "Year")


def test_a_loan_that_ends_between_payments_has_a_smaller_last_one():
    rows = schedule("instalment", principal="1000", rate="10", instalment="300").rows
    owed = ledgers.loan_ledger(1000, 10, [300] * 4)[-1].closing
    assert [row[1] for row in rows] == [*rupees(300, 300, 300, 300, owed * F(11, 10))]
    assert rows[-1][-1] == "0.00"


@pytest.mark.parametrize(
    ("model", "typed", "entries"),
    [
        ("simple", {"principal": "900", "years": "2.5"}, ledgers.simple_ledger(900, 7, F(5, 2))),
        (
            "compound",
            {"principal": "900", "years": "16 months", "per_year": "4"},
            ledgers.compound_ledger(900, 7, F(4, 3), 4),
        ),
        ("depreciation", {"principal": "900", "years": "3"}, ledgers.compound_ledger(900, -7, 3)),
        ("sip", {"instalment": "900", "years": "14 months"}, ledgers.deposit_ledger([900] * 14, 7, 12)),
    ],
)
def test_a_table_matches_its_ledger(model, typed, entries):
    rows = schedule(model, rate="7", **typed).rows
    assert [row[2:] for row in rows] == [rupees(abs(e.interest), e.closing) for e in entries]


def test_an_exact_half_paisa_rounds_up_in_the_table_as_in_the_answer():
    assert (
        schedule("compound", principal="1215", rate="10/3", years="4").rows[2][-1]
        == rupees(F(1215) * F(31, 30) ** 3)[0]
    )
    assert schedule("simple", principal="0.15", rate="10/3", years="1").rows[0][2:] == ("0.01", "0.16")


def test_a_century_of_days_is_added_up_by_year():
    table = schedule("compound", True, principal="1000", rate="5", years="100", per_year="daily")
    assert (len(table.rows), table.has_both_forms) == (100, False)
    assert table.rows[-1][-1] == rupees(formulas.compound_amount(1000, 5, 100, 365))[0]


def test_offers_are_ranked_by_effective_rate():
    result = compare({"rate_a": "8", "kind_a": "flat", "years_a": "5", "rate_b": "12", "kind_b": "monthly"})
    assert [(offer.letter, result.rate_text(offer)) for offer in result.ranked] == [
        ("b", "12.68%"),
        ("a", "15.08%"),
    ]


def test_offers_that_differ_only_in_wording_are_level():
    assert compare({"rate_a": "10", "kind_a": "half-yearly", "rate_b": "10.25"}).level
    assert compare({"rate_a": "10.5", "kind_a": "simple", "years_a": "2", "rate_b": "10"}).level


def test_close_offers_are_shown_to_enough_places_to_differ():
    result = compare({"rate_a": "12", "kind_a": "daily", "rate_b": "12", "kind_b": "continuous"})
    assert [result.rate_text(offer) for offer in result.offers] == ["12.747%", "12.75%"]


def test_each_offer_gets_its_own_messages():
    assert compare({"rate_a": "8", "kind_a": "flat", "kind_b": "sometimes"}).errors.keys() == {
        "years_a",
        "rate_b",
        "kind_b",
    }


@pytest.mark.parametrize(
    ("model", "typed"),
    [
        ("compound", {"principal": "8000", "years": "100"}),
        ("compound", {"principal": "8000", "amount": "90000"}),
        ("difference", {"principal": "8000", "difference": "90000"}),
        ("instalment", {"principal": "800000", "years": "50"}),
        ("sip", {"instalment": "800", "years": "50"}),
    ],
)
def test_a_long_power_is_not_worked_out_in_full_and_the_page_says_the_same(model, typed):
    typed = typed | {"rate": "7.25", "per_year": "daily"}
    shown, exact = calculate(MODELS[model], typed).solution, solve(model, **typed)
    assert max(map(bits, shown.values.values())) < 2_000 < 100_000 < max(map(bits, exact.values.values()))
    assert shown.steps == exact.steps
    assert [shown.text(name) for name in shown.values] == [exact.text(name) for name in exact.values]


def figure(text):
    return F(text.replace(",", "").removeprefix("₹"))


def test_a_loan_whose_time_is_found_has_the_totals_of_its_real_payments():
    solution = solve("instalment", principal="1 lakh", rate=12, instalment=80000)
    assert [solution.values[name] for name in ("years", "interest", "amount")] == [2, 15840, 115840]
    assert (solution.last_payment, solution.exact) == (35840, True)


LOAN = {"principal": "100000", "rate": "12", "instalment": "30000", "interest": "35000", "amount": "135000"}


@pytest.mark.parametrize("names", list(MODELS["instalment"].sufficient_sets(LOAN)), ids="-".join)
def test_a_loan_with_no_time_agrees_with_its_ledger_table_and_chart(names):
    result = calculate(MODELS["instalment"], {name: LOAN[name] for name in names})
    values, last = result.solution.values, result.solution.last_payment
    payments = [values["instalment"]] * (int(values["years"]) - 1) + [last]
    entries = ledgers.loan_ledger(values["principal"], values["rate"], payments)
    assert 0 < last < values["instalment"] and abs(entries[-1].closing) < F(1, 10**30)
    assert (sum(payments), values["interest"]) == (values["amount"], values["amount"] - values["principal"])
    assert [row[1:3] for row in result.schedule.rows] == [rupees(e.payment, e.interest) for e in entries]
    chart = money_chart(result.account)
    assert (chart.term, chart.lines[1].end) == (
        result.solution.text("years"),
        "₹" + rupees(values["interest"])[0].removesuffix(".00"),
    )


@pytest.mark.parametrize("amount", ["1000", "1450", "1810", "2600", "3333", "5150", "9000"])
@pytest.mark.parametrize(
    ("model", "ledger", "per_year"),
    [
        ("sip", ledgers.deposit_ledger, 1),
        ("simple-instalment", ledgers.simple_deposit_ledger, 1),
        ("recurring-deposit", ledgers.simple_deposit_ledger, 12),
    ],
)
def test_savings_with_no_time_end_at_their_amount_in_ledger_table_and_chart(model, ledger, per_year, amount):
    typed = {"instalment": "400", "rate": "40", "amount": amount, "per_year": "1" if per_year == 1 else ""}
    result = calculate(MODELS[model], typed)
    solution, periods = result.solution, result.solution.values["years"] * per_year
    payments = [400] * (math.ceil(periods) - 1) + [solution.last_payment]
    # A payment at the end of one period is a deposit at the start of the next.
    deposits, at_end = ([0, *payments[:-1]], payments[-1]) if model == "simple-instalment" else (payments, 0)
    final = ledger(deposits, 40, per_year)[-1]
    assert final.closing + at_end - final.interest * (len(payments) - periods) == F(amount)
    assert [row[1] for row in result.schedule.rows] == list(rupees(*payments))
    assert solution.values.get("interest", F(amount) - sum(payments)) == F(amount) - sum(payments)
    chart = money_chart(result.account)
    assert figure(result.schedule.rows[-1][-1]) == figure(chart.lines[0].end) == F(amount)
    assert chart.term == solution.text("years")


@pytest.mark.parametrize("per_year", ["", "quarterly"])
def test_a_recurring_deposit_matches_a_ledger_kept_month_by_month(per_year):
    typed = {"instalment": "2000", "rate": "8", "years": "23 months", "per_year": per_year}
    result = calculate(MODELS["recurring-deposit"], typed)
    if per_year:
        entries = ledgers.deposit_ledger([2000] * 23, 1200 * (F(1.02 ** (1 / 3)) - 1), 12)
    else:
        entries = ledgers.simple_deposit_ledger([2000] * 23, 8, 12)
    assert [row[1:] for row in result.schedule.rows] == [
        rupees(e.payment, e.interest, e.closing) for e in entries
    ]
    assert rupees(result.solution.values["interest"]) == rupees(sum(e.interest for e in entries))


def test_a_flat_rate_term_that_ends_within_a_month_is_the_same_in_the_chart():
    result = calculate(MODELS["flat-rate"], {"flat": "8.000001", "rate": "13.000001"})
    years, chart = result.solution.values["years"], money_chart(result.account)
    assert (12 * years).denominator > 1 and chart.term == result.solution.text("years")
    assert figure(chart.lines[1].end) == figure(rupees(F("8000.001") * years)[0])
