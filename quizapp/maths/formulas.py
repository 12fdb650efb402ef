"""The closed forms of interest. Rates are percent a year.

A long term makes fractions of many thousand digits. Each formula is arranged so that two such fractions never
meet in one operation, because cancelling their common factor is what would take the time.
"""

from collections.abc import Callable
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.powers import exp, power

YEARLY = Fraction(1)
MONTHLY = Fraction(12)
_HUNDRED = Fraction(100)

# How a formula raises to a power. The solver passes a quick approximate one while it searches for a root.
Power = Callable[[Fraction, Fraction | int], Fraction]


def period_rate(rate: Fraction, per_year: Fraction = YEARLY) -> Fraction:
    """What one rupee earns in one period."""
    if per_year <= 0:
        raise QuizError("The number of periods in a year must be above zero.")
    earned = rate / (_HUNDRED * per_year)
    if earned < -1:
        raise QuizError("A value cannot fall by more than 100% in one period.")
    return earned


def payment_count(years: Fraction, per_year: Fraction) -> int:
    count = _term(years) * per_year
    if count.denominator != 1 or count < 1:
        raise QuizError("The time must hold a whole number of payments, one or more.")
    return count.numerator


def simple_interest(principal: Fraction, rate: Fraction, years: Fraction) -> Fraction:
    return principal * (rate * _term(years) / _HUNDRED)


def simple_amount(principal: Fraction, rate: Fraction, years: Fraction) -> Fraction:
    return principal * (1 + rate * _term(years) / _HUNDRED)


def growth(rate: Fraction, years: Fraction, per_year: Fraction = YEARLY, *, power: Power = power) -> Fraction:
    """What one rupee becomes: whole periods compound, and a broken period earns simple interest."""
    earned = period_rate(rate, per_year)
    whole, broken = divmod(_term(years) * per_year, 1)
    grown = power(1 + earned, whole)
    return grown * (1 + earned * broken) if broken else grown


def loan_factor(earned: Fraction, count: Fraction | int, *, power: Power = power) -> Fraction:
    """The loan that `count` payments of one rupee clear, each at the end of a period."""
    return (1 - power(1 + earned, -count)) / earned if earned else Fraction(count)


def savings_factor(earned: Fraction, count: Fraction | int, *, power: Power = power) -> Fraction:
    """What `count` deposits of one rupee grow to, each at the start of a period."""
    return (1 + earned) / earned * (power(1 + earned, count) - 1) if earned else Fraction(count)


def simple_savings_factor(earned: Fraction, count: Fraction | int) -> Fraction:
    """What `count` payments of one rupee come to with simple interest, each at the end of a period."""
    return count + earned * count * (count - 1) / 2


def compound_amount(
    principal: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = YEARLY
) -> Fraction:
    return principal * growth(rate, years, per_year)


def compound_interest(
    principal: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = YEARLY
) -> Fraction:
    return principal * (growth(rate, years, per_year) - 1)


def continuous_amount(principal: Fraction, rate: Fraction, years: Fraction) -> Fraction:
    return principal * exp(rate * _term(years) / _HUNDRED)


def difference(principal: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = YEARLY) -> Fraction:
    """Compound interest less simple interest."""
    return principal * (growth(rate, years, per_year) - (1 + rate * years / _HUNDRED))


def depreciated(principal: Fraction, rate: Fraction, years: Fraction) -> Fraction:
    return principal * growth(-rate, years)


def instalment(principal: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = YEARLY) -> Fraction:
    """The equal payment, at the end of each period, that clears a loan on the reducing balance."""
    return principal / loan_factor(period_rate(rate, per_year), payment_count(years, per_year))


def simple_instalment(
    amount: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = YEARLY
) -> Fraction:
    """The equal payment, at the end of each period, that with simple interest meets a debt due at the end."""
    worth = simple_savings_factor(period_rate(rate, per_year), payment_count(years, per_year))
    if worth <= 0:
        raise QuizError("At that rate the payments never add up to the amount due.")
    return amount / worth


def sip_amount(
    instalment: Fraction, rate: Fraction, years: Fraction, per_year: Fraction = MONTHLY
) -> Fraction:
    """What equal deposits, at the start of each period, grow to."""
    return instalment * savings_factor(period_rate(rate, per_year), payment_count(years, per_year))


def recurring_factor(
    rate: Fraction, per_year: Fraction | None, months: Fraction, power: Power = power
) -> Fraction:
    """What one rupee at the start of each month comes to. With no `per_year` the interest is simple."""
    if per_year is None or rate == 0:
        return months + period_rate(rate, MONTHLY) * months * (months + 1) / 2
    grown = 1 + period_rate(rate, per_year)
    monthly = power(grown, per_year / MONTHLY)
    return monthly / (monthly - 1) * (power(grown, per_year * months / MONTHLY) - 1)


def effective_rate(rate: Fraction, per_year: Fraction, *, power: Power = power) -> Fraction:
    """The yearly-compounded rate that grows money as fast, in the long run."""
    return 100 * (power(1 + period_rate(rate, per_year), per_year) - 1)


def real_return(rate: Fraction, inflation: Fraction) -> Fraction:
    if inflation <= -100:
        raise QuizError("Inflation must be above −100%.")
    return _HUNDRED * (rate - inflation) / (100 + inflation)


def _term(years: Fraction) -> Fraction:
    if years < 0:
        raise QuizError("The time cannot be negative.")
    return years
