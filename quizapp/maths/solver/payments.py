"""Equal payments that build up to an amount: a SIP, and instalments at simple interest."""

import math
from fractions import Fraction

from quizapp.maths import powers
from quizapp.maths.formulas import Power, period_rate, savings_factor, simple_savings_factor
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.notation import write_number
from quizapp.maths.solver.working import Working

# An instalment rounded to the paisa or the rupee moves the count by less than this.
ALL_BUT_WHOLE = Fraction(1, 100)


def count_payments(w: Working) -> Fraction:
    count = w["years"] * w["per_year"]
    if count.denominator != 1 or count < 1:
        raise SolveError(
            f"The time must hold a whole number of payments, one or more. "
            f"Paid {w.frequency}, this time holds {write_number(count)[0]}.",
            "years",
            "per_year",
        )
    return w.periods("payments")


def find_term(w: Working, count: Fraction, in_practice: str) -> None:
    if count < 1 - ALL_BUT_WHOLE:
        raise SolveError("The instalment is too large: a single one is more than is needed.", "instalment")
    w.find_years(count)
    if count.denominator == 1:
        return
    if abs(count - round(count)) < ALL_BUT_WHOLE:
        w.note(f"That is {round(count):,} payments, with a small adjustment to the last.")
    else:
        w.note(f"That is not a whole number of payments. In practice {in_practice}.")


def sip(w: Working) -> None:
    if "rate" not in w:
        _sip_rate(w)
    elif "years" not in w:
        _sip_years(w)
    else:
        count, earned = count_payments(w), w.period_rate()
        factor = savings_factor(earned, count, power=w.power)
        say = "Find F, what deposits of ₹1 grow to. The first grows for n periods and the last for one."
        working = "F = (1 + i) * [(1 + i)^n - 1]/i = $factor * [$factor^$n - 1]/$i = $F"
        w.step(say, working if earned else "F = n = $F", F=factor, factor=1 + earned)
        _scale(w, factor)
    paid = w["instalment"] * (w["years"] * w["per_year"])
    w.step("Of the amount, this much was paid in. The rest is growth.", "$instalment * $n = $paid", paid=paid)


def _sip_rate(w: Working) -> None:
    count, factor = count_payments(w), _factor_wanted(w)
    _refuse_less_than_paid(factor, count)

    def curve(rate: Fraction, power: Power) -> Fraction:
        return savings_factor(period_rate(rate, w["per_year"]), count, power=power)

    earned = period_rate(w.rate_where(curve, factor), w["per_year"])
    if earned == 0:
        w.step("The deposits alone make up the amount, so there is no growth.", "i = 0")
    else:
        say = "Each deposit grows from the start of its period. Try period rates until the sides match."
        w.step(say, "(1 + i) * [(1 + i)^$n - 1]/i = $F ⇒ i = $i", i=earned)
    w.find_rate(earned)


def _sip_years(w: Working) -> None:
    earned, factor = w.period_rate(), _factor_wanted(w)
    if earned == 0:
        count = factor
        w.step("With no growth, that is the number of deposits.", "n = $n", n=count)
    else:
        grown = 1 + factor * (earned / (1 + earned))
        w.step("Each deposit grows from the start of its period.", "F = (1 + i) * [(1 + i)^n - 1]/i")
        w.step("Turn that round.", "(1 + i)^n = 1 + [$F * $i]/$factor = $G", factor=1 + earned, G=grown)
        count = w.periods_to_grow(grown, earned)
    find_term(w, count, f"the amount is passed by the end of period {math.ceil(count):,}")


def simple_instalment(w: Working) -> None:
    say = (
        "Each payment earns simple interest until the debt is due: the first for n − 1 periods, "
        "the last for none. So payments of ₹1 come to F."
    )
    w.step(say, "F = n + i * [n * (n - 1)]/2")
    if "rate" not in w:
        count, factor = count_payments(w), _factor_wanted(w)
        if count == 1:
            why = "A single payment on the due date earns no interest"
            raise w.nothing_changes("rate", factor - 1, why, "years", "amount")
        _refuse_less_than_paid(factor, count)
        earned = 2 * (factor - count) / (count * (count - 1))
        w.step("Turn the formula round for i.", "i = [2 * ($F - $n)]/[$n * ($n - 1)] = $i", i=earned)
        w.find_rate(earned)
    elif "years" not in w:
        earned, factor = w.period_rate(), _factor_wanted(w)
        if factor < 1:
            raise SolveError(
                "The instalment is too large: a single one is more than the amount.", "instalment"
            )
        count = factor
        if earned:
            discriminant = (2 - earned) ** 2 + 8 * earned * factor
            count = (earned - 2 + w.power(discriminant, Fraction(1, 2))) / (2 * earned)
        count = count if w.exact else powers.approximate(count)
        say = "That is a quadratic in n. Take its positive root." if earned else "With no interest, n is F."
        w.step(say, "n + $i * [n * (n - 1)]/2 = $F ⇒ n = $n", n=count)
        find_term(w, count, f"the amount is met by payment {math.ceil(count):,}")
    else:
        count, earned = count_payments(w), w.period_rate()
        factor = simple_savings_factor(earned, count)
        w.step("Put the numbers in.", "F = $n + $i * [$n * $fewer]/2 = $F", fewer=count - 1, F=factor)
        _scale(w, factor)


def _factor_wanted(w: Working) -> Fraction:
    factor = w["amount"] / w["instalment"]
    w.step("Find F, what payments of ₹1 must come to.", "F = $amount/$instalment = $F", F=factor)
    return factor


def _refuse_less_than_paid(factor: Fraction, count: Fraction) -> None:
    if factor < count:
        message = "The amount is less than the instalments alone add up to, so no rate fits."
        raise SolveError(message, "amount", "instalment", "years")


def _scale(w: Working, factor: Fraction) -> None:
    if "instalment" in w:
        say = "Multiply the instalment by F."
        w.find("amount", w["instalment"] * factor, say, "A = $instalment * $F = @amount")
    else:
        w.find(
            "instalment", w["amount"] / factor, "Divide the amount by F.", "x = $amount ÷ $F = @instalment"
        )
