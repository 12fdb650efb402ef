"""Equal payments that build up to an amount: a SIP, and instalments at simple interest."""

import math
from collections.abc import Callable
from fractions import Fraction

from quizapp.maths import powers
from quizapp.maths.formulas import Power, period_rate, savings_factor, simple_savings_factor
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.notation import in_words, write_number
from quizapp.maths.solver.roots import close, rough_power
from quizapp.maths.solver.working import Working

# An instalment rounded to the paisa or the rupee moves the count by less than this.
ALL_BUT_WHOLE = Fraction(1, 100)
_MOST_ADDED = Fraction(1, 10)
_HALF_A_PAISA = Fraction(1, 200)

# What so many payments of one rupee come to.
Factor = Callable[[Fraction, Power], Fraction]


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


def refuse_under_one(count: Fraction) -> None:
    if count < 1 - ALL_BUT_WHOLE:
        raise SolveError("The instalment is too large: a single one is more than is needed.", "instalment")


def whole_payments(w: Working, count: Fraction, may_round_down: bool = True) -> Fraction:
    """The payments that are really made, where the formula gives a count such as 1.43."""
    refuse_under_one(count)
    whole = Fraction(math.ceil(count - ALL_BUT_WHOLE if may_round_down else count))
    if whole != count:
        # The count only says which payment is the last, so its logarithm costs no exactness.
        w.exact = True
        w.step("A payment cannot be split, so count whole periods.", "n = $n", n=whole)
    return whole


def note_last_payment(w: Working, count: Fraction, last: Fraction) -> None:
    w.last_payment = last
    if abs(last - w["instalment"]) < _HALF_A_PAISA:
        return
    each, final = in_words("instalment", w["instalment"]), in_words("instalment", last)
    if count == 1:
        w.note(f"There is only one payment, of {final}.")
    else:
        w.note(f"Each payment is {each}, except the last. The last, instalment {int(count):,}, is {final}.")


def end_savings(w: Working, count: Fraction, factor: Factor, target: Fraction) -> None:
    """Finds the time at which savings meet their target exactly."""
    payment, one = w["instalment"], factor(Fraction(1), w.power)
    # Late in a long term, even a hundredth of a period's growth is too much to add to the last payment.
    beyond = target / payment - factor(Fraction(math.floor(count)), rough_power)
    whole = whole_payments(w, count, _MOST_ADDED * one >= beyond)
    if whole == count and close(payment * factor(whole, w.power), target):
        w.find_years(count)
        return
    w.symbols["k"] = whole - 1
    carried = payment * (factor(whole, w.power) - one)
    if carried < target:
        last = (target - carried) / one
        w.step("By the end of the last period, the earlier payments alone give C.", "C = $C", C=carried)
        working = "$target - $C" if one == 1 else "[$target - $C]/$one"
        w.step("The last payment makes up the rest.", f"{working} = $last", target=target, one=one, last=last)
        w.find_years(whole)
        note_last_payment(w, whole, last)
        return
    before = payment * factor(whole - 1, w.power)
    part = (target - before) / (carried - before)
    w.step("Find B, what the payments give by the start of the last period.", "B = $B", B=before)
    w.step("With no more paid in, that would become C by its end.", "C = $C", C=carried)
    say = "That is enough, so only a part of the last period is needed, at simple interest."
    w.step(say, "$k + [$target - B]/[C - B] = $periods", target=target, periods=whole - 1 + part)
    w.find_years(whole - 1 + part)
    w.last_payment = Fraction(0)
    made = "1 payment" if whole == 2 else f"{int(whole) - 1:,} payments"
    w.note(f"After {made}, interest alone makes up the rest within the next period.")


def add_up(w: Working, say: str) -> Fraction:
    """Writes down all that was paid in."""
    if w.last_payment is None:
        paid, working = w["instalment"] * (w["years"] * w["per_year"]), "$instalment * $n"
    else:
        paid = w["instalment"] * w.symbols["k"] + w.last_payment
        working = "$instalment * $k + $last" if w.last_payment else "$instalment * $k"
    w.step(say, f"{working} = $paid", paid=paid)
    return paid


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
    add_up(w, "Of the amount, this much was paid in. The rest is growth.")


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
    end_savings(w, count, lambda count, power: savings_factor(earned, count, power=power), w["amount"])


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
        end_savings(w, count, lambda count, _: simple_savings_factor(earned, count), w["amount"])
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
