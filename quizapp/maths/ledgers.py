"""Accounts kept period by period. They share no formula with `formulas`, so each checks the other.

Rates are percent a year. A payment is positive in the direction that the ledger's name gives it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from quizapp.errors import QuizError

MAX_PERIODS = 2_400
# An exact balance grows longer every period, and every row is kept.
MAX_BALANCE_BITS = 50_000

_NOTHING = Fraction(0)
_ONE = Fraction(1)


@dataclass(frozen=True, slots=True)
class Entry:
    period: int  # from 1
    opening: Fraction
    interest: Fraction
    payment: Fraction
    closing: Fraction


def simple_ledger(principal: Fraction, rate: Fraction, years: Fraction) -> list[Entry]:
    """Only the principal earns. A broken year is the last entry."""
    entries, balance = [], Fraction(principal)
    for period, length in enumerate(_lengths(years), 1):
        interest = principal * length * rate / 100
        entries.append(_entry(period, balance, interest, _NOTHING, balance + interest))
        balance = entries[-1].closing
    return entries


def compound_ledger(
    principal: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = _ONE
) -> list[Entry]:
    """A negative rate depreciates. A broken period is the last entry, and earns its share of the rate."""
    full = 100 * _share(rate, per_year)
    return changes_ledger(
        principal, [full if length == 1 else full * length for length in _lengths(years * per_year)]
    )


def changes_ledger(start: Fraction, rates: Sequence[Fraction]) -> list[Entry]:
    """One percent change a period, each on the result of the one before."""
    _check_length(len(rates))
    entries, balance = [], Fraction(start)
    for period, rate in enumerate(rates, 1):
        change = balance * _share(rate, _ONE)
        entries.append(_entry(period, balance, change, _NOTHING, balance + change))
        balance = entries[-1].closing
    return entries


def loan_ledger(
    principal: Fraction, rate: Fraction, payments: Sequence[Fraction], per_year: Fraction = _ONE
) -> list[Entry]:
    """Payments come at each period's end. The last closing balance is what is still owed."""
    _check_length(len(payments))
    entries, owed, share = [], Fraction(principal), _share(rate, per_year)
    for period, payment in enumerate(payments, 1):
        interest = owed * share
        entries.append(_entry(period, owed, interest, Fraction(payment), owed + interest - payment))
        owed = entries[-1].closing
    return entries


def deposit_ledger(deposits: Sequence[Fraction], rate: Fraction, per_year: Fraction = _ONE) -> list[Entry]:
    """Deposits come at each period's start, and the whole balance earns."""
    _check_length(len(deposits))
    entries, balance, share = [], _NOTHING, _share(rate, per_year)
    for period, deposit in enumerate(deposits, 1):
        interest = (balance + deposit) * share
        entries.append(_entry(period, balance, interest, Fraction(deposit), balance + deposit + interest))
        balance = entries[-1].closing
    return entries


def simple_deposit_ledger(
    deposits: Sequence[Fraction], rate: Fraction, per_year: Fraction = _ONE
) -> list[Entry]:
    """Deposits come at each period's start, and only the deposits earn."""
    _check_length(len(deposits))
    entries, balance, paid_in, share = [], _NOTHING, _NOTHING, _share(rate, per_year)
    for period, deposit in enumerate(deposits, 1):
        paid_in += deposit
        interest = paid_in * share
        entries.append(_entry(period, balance, interest, Fraction(deposit), balance + deposit + interest))
        balance = entries[-1].closing
    return entries


def _entry(period: int, opening: Fraction, interest: Fraction, payment: Fraction, closing: Fraction) -> Entry:
    if max(closing.numerator.bit_length(), closing.denominator.bit_length()) > MAX_BALANCE_BITS:
        raise QuizError("The balance in that ledger has too many digits to keep exactly.")
    return Entry(period, opening, interest, payment, closing)


def _share(rate: Fraction, per_year: Fraction) -> Fraction:
    if per_year <= 0:
        raise QuizError("The number of periods in a year must be above zero.")
    top, bottom = rate.numerator * per_year.denominator, 100 * rate.denominator * per_year.numerator
    if top < -bottom:
        raise QuizError("A value cannot fall by more than 100% in one period.")
    return Fraction(top, bottom)


def _lengths(periods: Fraction) -> list[Fraction]:
    if periods < 0:
        raise QuizError("The time cannot be negative.")
    _check_length(periods)
    whole, broken = divmod(periods, 1)
    return [_ONE] * whole + ([Fraction(broken)] if broken else [])


def _check_length(periods: Fraction | int) -> None:
    if periods > MAX_PERIODS:
        raise QuizError(f"A ledger holds at most {MAX_PERIODS:,} periods.")
