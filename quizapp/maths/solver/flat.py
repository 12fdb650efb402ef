"""A flat rate, charged on the whole loan throughout, against the reducing-balance rate with the same EMI."""

from bisect import bisect_left
from fractions import Fraction
from typing import NamedTuple

from quizapp.maths.formulas import MONTHLY, Power, loan_factor, period_rate, simple_amount
from quizapp.maths.solver import roots
from quizapp.maths.solver.agreement import agrees
from quizapp.maths.solver.errors import SolveError, Undetermined
from quizapp.maths.solver.loans import rate_of_loan
from quizapp.maths.solver.notation import in_words
from quizapp.maths.solver.payments import count_payments
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.solver.working import Working

_LOAN = Fraction(100)
_MAX_MONTHS = 12 * QUANTITIES["years"].largest


class _Term(NamedTuple):
    """Sorts the likeliest first: loans run for whole years or months."""

    only_near: bool
    broken_year: bool
    broken_month: bool
    months: Fraction
    exact: bool


def flat_rate(w: Working) -> None:
    w.values["per_year"] = MONTHLY
    if "years" not in w:
        _years(w)
    elif "flat" in w:
        count = count_payments(w)
        payment = simple_amount(_LOAN, w["flat"], w["years"]) / count
        say = "Take a loan of ₹100. A flat rate charges on all of it for the whole time, which gives the EMI."
        w.step(say, "x = [100 + $flat * $years]/$n = $x", x=payment)
        w.find_rate(rate_of_loan(w, _LOAN, payment, count))
    else:
        count, earned = count_payments(w), w.period_rate()
        payment = _LOAN / loan_factor(earned, count, power=w.power)
        working = "x = [100 * i]/[1 - (1 + i)^[-n]] = $x" if earned else "x = 100/n = $x"
        w.step("Take a loan of ₹100, and find its EMI on the reducing balance.", working, x=payment)
        say = "The flat rate is the interest on that ₹100, shared equally among the years."
        w.find("flat", (payment * count - _LOAN) / w["years"], say, "[$x * $n - 100]/$years = @flat")
    del w.values["per_year"]


def _flat_at(rate: Fraction, months: Fraction | int, power: Power = roots.rough_power) -> Fraction:
    return 1200 * (1 / loan_factor(period_rate(rate, MONTHLY), months, power=power) - 1 / Fraction(months))


def _years(w: Working) -> None:
    flat, rate = w["flat"], w["rate"]
    if flat == rate == 0:
        raise Undetermined("With both rates at zero, any time fits. Give the time.", "years", "flat", "rate")
    if flat > rate:
        raise SolveError("The flat rate cannot be above the reducing rate with the same EMI.", "flat", "rate")
    # The matching flat rate falls as the term lengthens and then climbs again, so two terms may fit.
    turn = 1 + bisect_left(
        range(1, _MAX_MONTHS), True, key=lambda n: _flat_at(rate, n + 1) > _flat_at(rate, n)
    )
    lowest = _flat_at(rate, turn)
    if flat < lowest and not roots.close(flat, lowest):
        message = f"No time fits: at that reducing rate the flat rate is at least {in_words('flat', lowest)}."
        raise SolveError(message, "flat", "rate")
    terms = []
    for sign, low, limit in ((-1, 1, turn), (1, turn, _MAX_MONTHS)):
        trial = Working({})

        def curve(months: Fraction, power: Power, sign: int = sign) -> Fraction:
            return sign * _flat_at(rate, months, power)

        months = trial.root(curve, sign * flat, Fraction(low), Fraction(limit))
        if months is not None:
            quoted = months if trial.exact else _as_quoted(flat, rate, months)
            perfect = quoted.denominator == 1 and roots.close(flat, _flat_at(rate, quoted))
            terms.append(_Term(not perfect, quoted % 12 != 0, quoted % 1 != 0, quoted, trial.exact))
    best, *others = sorted(terms)
    months, w.exact = best.months, best.exact
    w.period_rate()
    say = "Both rates must give the same EMI on ₹100. Try numbers of months until the sides match."
    w.step(say, "100/n + $flat/12 = [100 * i]/[1 - (1 + i)^[-n]] ⇒ n = $n", n=months)
    w.find_years(months)
    for other in others:
        if not roots.close(other.months, months):
            w.note(f"A term of {in_words('years', other.months / 12)} fits these two rates as well.")


def _as_quoted(flat: Fraction, rate: Fraction, months: Fraction) -> Fraction:
    """A nearby term in whole years or months, if one of the two rates is only a rounding of its own."""
    if roots.close(months, Fraction(round(months))):
        return Fraction(round(months))
    for whole in (12 * round(months / 12), round(months)):
        if whole < 1:
            continue
        other = Working({"flat": flat, "years": Fraction(whole, 12), "per_year": MONTHLY})
        matching = 1200 * rate_of_loan(other, _LOAN, _LOAN / whole + flat / 12, Fraction(whole))
        if agrees(rate, matching) or agrees(flat, _flat_at(rate, whole)):
            return Fraction(whole)
    return months
