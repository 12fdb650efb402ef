"""An account as a table: a row a period, or a row a year where that would be too long."""

import math
from dataclasses import dataclass
from fractions import Fraction

from quizapp.maths.numerals import write_decimal
from quizapp.maths.solver.notation import write_number
from quizapp.services.calculator.balances import Account, to_paise

MOST_ROWS_UNASKED = 36
MOST_ROWS = 1_200
_MOST_YEARS = 100
_PERIODS = {1: "year", 2: "half-year", 4: "quarter", 12: "month", 26: "fortnight", 52: "week", 365: "day"}


@dataclass(frozen=True, slots=True)
class Schedule:
    title: str
    headers: tuple[str, ...]
    rows: list[tuple[str, ...]]
    period: str
    summarised: bool
    has_both_forms: bool  # by year, and by period
    summary: str | None  # stands in for the second column where there is no room for it


def schedule_of(account: Account, every_period: bool) -> Schedule:
    period = _PERIODS.get(account.per_year.numerator, "period") if account.per_year % 1 == 0 else "period"
    years = account.periods / account.per_year
    stride = account.per_year * (1 if years <= _MOST_YEARS else 10)
    long = account.periods > MOST_ROWS_UNASKED and stride > 1
    summarised = long and not (every_period and account.periods <= MOST_ROWS)
    if not summarised:
        stride = Fraction(1)
    ends = [stride * place for place in range(1, math.ceil(account.periods / stride))] + [account.periods]

    rows, opening, paid_before = [], account.balance(Fraction(0)), Fraction(0)
    for end in ends:
        # Payments are counted whole, even where a year holds one and a half of them.
        reached = Fraction(math.floor(end)) if account.paid and end < account.periods else end
        closing, paid = account.balance(reached), account.paid(reached) if account.paid else Fraction(0)
        payment = paid - paid_before
        change = closing - opening + (payment if account.loan else -payment)
        if account.loan:
            figures = [payment, change, opening - closing, closing]
        elif account.paid:
            figures = [payment, change, closing]
        else:
            figures = [opening, -change if account.falls else change, closing]
        rows.append((_count(end / account.per_year if summarised else end), *map(_rupees, figures)))
        opening, paid_before = closing, paid

    if account.loan:
        columns = ["Paid", "Interest", "Loan repaid", "Still owed"]
    else:
        columns = ["Paid in" if account.paid else "Opening", account.change, "Closing"]
    first = "Year" if summarised else period.capitalize()
    both = long and account.periods <= MOST_ROWS
    summary = None
    if account.loan:
        summary = "What is paid in each row is the interest plus the loan repaid."
    elif rows and not account.paid:
        summary = f"Opening: {rows[0][1]}"
    return Schedule(account.title, (first, *columns), rows, period, summarised, both, summary)


def _count(value: Fraction) -> str:
    return write_decimal(value, 2).rstrip("0").rstrip(".")


def _rupees(value: Fraction) -> str:
    return write_decimal(to_paise(value), 2) if abs(value) < 10**21 else write_number(value)[0]
