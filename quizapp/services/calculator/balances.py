"""A solved problem as a running account, which the table and the chart both read.

Balances come from closed forms in approximate arithmetic. A ledger would take every period in turn, and a
century of days is too many to keep exactly.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from quizapp.maths import formulas
from quizapp.maths.powers import approximate
from quizapp.maths.rounding import round_half_up
from quizapp.maths.solver import Solution
from quizapp.maths.solver.growth import growth_at
from quizapp.maths.solver.roots import rough_power
from quizapp.maths.solver.working import Working

# A sum of money after so many periods.
Course = Callable[[Fraction], Fraction]
Values = dict[str, Fraction]

SAMPLE_SUM = Fraction(100_000)
_SAMPLE_YEARS = Fraction(10)


@dataclass(frozen=True, slots=True)
class Account:
    title: str
    per_year: Fraction
    periods: Fraction
    balance: Course
    chart_title: str
    lines: tuple[tuple[str, Course], tuple[str, Course]]
    change: str = "Interest"  # what the table calls the change in the balance
    paid: Course | None = None  # in all so far: into the account, or off a loan
    loan: bool = False
    falls: bool = False


def account_of(solution: Solution) -> Account:
    values = {name: approximate(value) for name, value in solution.values.items()}
    if "per_year" in values:
        values["per_year"] = solution.values["per_year"]
    if "years" in values:
        # 1⅓ years is 16 months, which its decimals would miss.
        values["years"] = solution.values["years"].limit_denominator(10**20)
    if solution.last_payment is not None:
        values["last"] = approximate(solution.last_payment)
    if solution.compounded:
        values["compounded"] = solution.compounded
    return _ACCOUNTS[solution.model](values, solution.broken_period == "power")


def to_paise(value: Fraction) -> Fraction:
    # The first rounding restores an exact half paisa that approximation left a hair short.
    return round_half_up(round_half_up(value, 20), 2)


def _compound(values: Values, fractional_power: bool) -> Account:
    principal, rate = values["principal"], values["rate"]
    conventions = Working(values, fractional_power)
    per_year = values.get("per_year") or formulas.YEARLY

    def compound(periods: Fraction) -> Fraction:
        return principal * growth_at(conventions, rate, periods / per_year, rough_power)

    def simple(periods: Fraction) -> Fraction:
        return max(formulas.simple_amount(principal, rate, periods / per_year), Fraction(0))

    lines = (("Compound", compound), ("Simple", simple))
    periods = values["years"] * per_year
    return Account("How the sum grows", per_year, periods, compound, "Simple against compound growth", lines)


def _simple(values: Values, _: bool) -> Account:
    account = _compound(values, False)
    (_name, compound), (_name, simple) = account.lines
    return replace(account, balance=simple, lines=(("Simple", simple), ("Compounded yearly", compound)))


def _depreciation(values: Values, fractional_power: bool) -> Account:
    account = _compound(values | {"rate": -values["rate"]}, fractional_power)
    return replace(
        account,
        title="How the value falls",
        chart_title="Reducing against straight-line depreciation",
        lines=(("Reducing", account.balance), ("Straight-line", account.lines[1][1])),
        change="Lost",
        falls=True,
    )


def _effective_rate(values: Values, _: bool) -> Account:
    account = _compound(values | {"principal": SAMPLE_SUM, "years": _SAMPLE_YEARS}, True)
    return replace(account, title="How ₹1,00,000 would grow")


def _doubling(values: Values, _: bool) -> Account:
    return replace(_compound(values | {"principal": SAMPLE_SUM}, True), title="How ₹1,00,000 would double")


def _real_return(values: Values, _: bool) -> Account:
    sample = {"principal": SAMPLE_SUM, "years": _SAMPLE_YEARS}
    money, real = (_compound(sample | {"rate": values[name]}, True) for name in ("rate", "real"))
    return replace(
        real,
        title="What ₹1,00,000 would buy, at today's prices",
        chart_title="₹1,00,000 before and after inflation",
        lines=(("After inflation", real.balance), ("Before inflation", money.balance)),
        change="Change",
    )


def _paid(values: Values) -> Course:
    """All that has been paid so far. Only the last payment may differ from the rest."""
    payment, term = values["instalment"], values["years"] * values["per_year"]
    in_all = payment * (math.ceil(term) - 1) + values.get("last", payment)
    return lambda periods: payment * periods if periods < term else in_all


def _loan(values: Values, _: bool) -> Account:
    payment, per_year, paid = values["instalment"], values["per_year"], _paid(values)
    earned, count = formulas.period_rate(values["rate"], per_year), values["years"] * per_year
    short = 0 if count % 1 else payment - values.get("last", payment)

    def owed(periods: Fraction) -> Fraction:
        if periods >= count:
            return Fraction(0)
        full = payment * formulas.loan_factor(earned, count - periods, power=rough_power)
        return full - short * rough_power(1 + earned, periods - count) if short else full

    def interest(periods: Fraction) -> Fraction:
        return paid(periods) + owed(periods) - owed(Fraction(0))

    lines = (("Still owed", owed), ("Interest paid", interest))
    return Account(
        "Repayment schedule", per_year, count, owed, "The loan over time", lines, paid=paid, loan=True
    )


def _flat_rate(values: Values, _: bool) -> Account:
    payment = formulas.simple_amount(SAMPLE_SUM, values["flat"], values["years"]) / (12 * values["years"])
    # A term that was found from two rates may end within a month, which then pays its share of an EMI.
    last = payment * (12 * values["years"] % 1 or 1)
    account = _loan(values | {"instalment": payment, "last": last, "per_year": formulas.MONTHLY}, False)
    return replace(
        account, title="Repayment schedule for ₹1,00,000", chart_title="A loan of ₹1,00,000 over time"
    )


def _savings(values: Values, title: str, chart_title: str, name: str, factor: Course) -> Account:
    """Payments that build up to the amount, drawn against what was paid in."""
    term, paid = values["years"] * values["per_year"], _paid(values)

    def saved(periods: Fraction) -> Fraction:
        return values["instalment"] * factor(periods) if periods < term else values["amount"]

    return Account(
        title,
        values["per_year"],
        term,
        saved,
        chart_title,
        (("With interest", saved), (name, paid)),
        paid=paid,
    )


def _sip(values: Values, _: bool) -> Account:
    earned = formulas.period_rate(values["rate"], values["per_year"])
    factor = partial(formulas.savings_factor, earned, power=rough_power)
    return _savings(values, "How the savings grow", "The savings over time", "Deposits alone", factor)


def _recurring_deposit(values: Values, _: bool) -> Account:
    factor = partial(formulas.recurring_factor, values["rate"], values.get("compounded"), power=rough_power)
    monthly = values | {"per_year": formulas.MONTHLY}
    return _savings(monthly, "How the deposits grow", "The deposits over time", "Deposits alone", factor)


def _simple_instalment(values: Values, _: bool) -> Account:
    factor = partial(formulas.simple_savings_factor, formulas.period_rate(values["rate"], values["per_year"]))
    return _savings(values, "How the payments add up", "The payments over time", "Payments alone", factor)


_ACCOUNTS: dict[str, Callable[[Values, bool], Account]] = {
    "simple": _simple,
    "compound": _compound,
    "difference": _compound,
    "depreciation": _depreciation,
    "instalment": _loan,
    "simple-instalment": _simple_instalment,
    "sip": _sip,
    "recurring-deposit": _recurring_deposit,
    "effective-rate": _effective_rate,
    "flat-rate": _flat_rate,
    "real-return": _real_return,
    "doubling": _doubling,
}
