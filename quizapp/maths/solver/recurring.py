"""Recurring deposits: the same sum at the start of every month, at simple interest or compounded."""

from fractions import Fraction
from functools import partial

from quizapp.maths.formulas import MONTHLY, Power, recurring_factor
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.notation import in_words, write_frequency, write_number
from quizapp.maths.solver.payments import Factor, add_up, count_payments, end_savings, refuse_under_one
from quizapp.maths.solver.working import Working

_ONE = Fraction(1)


def recurring_deposit(w: Working) -> None:
    # From here on a period is a month, however often interest is compounded.
    compounded = w.values.get("per_year")
    w.values["per_year"] = MONTHLY
    _state_method(w, compounded)
    if "rate" not in w:
        _rate(w, compounded)
    else:
        factor = partial(recurring_factor, w["rate"], compounded)
        if "years" in w:
            _sums(w, factor, compounded)
        elif "instalment" in w:
            _years(w, factor, compounded)
        else:
            _years_and_deposit(w, factor, compounded)
    del w.values["per_year"]


def _state_method(w: Working, compounded: Fraction | None) -> None:
    if compounded is None:
        say = (
            "The first deposit earns simple interest for n months, and the last for one. "
            "That is the same as one deposit for n(n + 1)/2 months."
        )
        w.step(say, "I = x * [n * (n + 1)]/2 * R/1200")
    else:
        say = f"Interest is compounded {write_frequency(compounded)}, so in a month each rupee becomes g."
        w.step(say, "g = (1 + R/$scale)^[$share]", scale=100 * compounded, share=compounded / 12)
        w.step("The first deposit grows for n months, and the last for one.", "A = x * g * [g^n - 1]/[g - 1]")


def _sums(w: Working, factor: Factor, compounded: Fraction | None) -> None:
    count = count_payments(w)
    grown = factor(count, w.power)
    working = "F = $n + [$n * $more]/2 * $rate/1200 = $F"
    if compounded and w["rate"]:
        w.step("Put the rate in.", "g = (1 + $rate/$scale)^[$share] = $g", g=factor(_ONE, w.power))
        working = "F = $g * [$g^$n - 1]/[$g - 1] = $F"
    w.step("Find F, what deposits of ₹1 come to.", working, F=grown, more=count + 1)
    if "instalment" in w:
        w.find(
            "amount", w["instalment"] * grown, "Multiply the deposit by F.", "A = $instalment * $F = @amount"
        )
    elif "amount" in w:
        w.find("instalment", w["amount"] / grown, "Divide the amount by F.", "x = $amount ÷ $F = @instalment")
    elif w["rate"] == 0:
        raise _no_interest(w, "instalment")
    else:
        say = "Deposits of ₹1 earn F − n as interest."
        w.find("instalment", w["interest"] / (grown - count), say, "x = $interest/[$F - $n] = @instalment")
    _complete(w)


def _complete(w: Working) -> None:
    if "amount" in w and "interest" in w:
        return
    paid = add_up(w, "Add up the deposits.")
    if "interest" in w:
        w.find("amount", paid + w["interest"], "Add the interest.", "A = $paid + $interest = @amount")
    elif w["amount"] < paid:
        message = f"The amount cannot be less than the {in_words('amount', paid)} that is paid in."
        raise SolveError(message, "amount", "instalment", "years")
    else:
        say = "The rest of the amount is interest."
        w.find("interest", w["amount"] - paid, say, "I = $amount - $paid = @interest")


def _paid_in(w: Working) -> Fraction:
    paid = w["amount"] - w["interest"]
    if paid <= 0:
        raise SolveError(
            "The interest must be less than the amount, which includes the deposits too.",
            "interest",
            "amount",
        )
    w.step("The deposits are the amount less the interest.", "$amount - $interest = $paid", paid=paid)
    return paid


def _share(w: Working, paid: Fraction, count: Fraction) -> None:
    w.find("instalment", paid / count, "Share the deposits among the months.", "x = $paid ÷ $n = @instalment")


def _rate(w: Working, compounded: Fraction | None) -> None:
    if "years" in w:
        count = count_payments(w)
    else:
        count = _paid_in(w) / w["instalment"]
        if count.denominator != 1:
            raise _not_whole(count, "instalment", "amount", "interest")
        w.step("Count the deposits.", "n = $paid/$instalment = $n", n=count)
        w.find_years(count)
    if "instalment" not in w:
        _share(w, _paid_in(w), count)
    _complete(w)
    if compounded is None:
        rate = 2400 * w["interest"] / (w["instalment"] * count * (count + 1))
        working = "R = [2400 * $interest]/[$instalment * $n * $more] = @rate"
        w.find("rate", rate, "Turn the formula round for the rate.", working, more=count + 1)
    else:
        rate = w.rate_where(
            lambda rate, power: recurring_factor(rate, compounded, count, power),
            w["amount"] / w["instalment"],
        )
        w.find("rate", rate, "Try rates until the deposits grow to the amount.", "R = @rate")


def _years(w: Working, factor: Factor, compounded: Fraction | None) -> None:
    target = "amount" if "amount" in w else "interest"
    if target == "interest" and w["rate"] == 0:
        raise _no_interest(w, "years")

    def curve(count: Fraction, power: Power) -> Fraction:
        return factor(count, power) - (count if target == "interest" else 0)

    wanted = w[target] / w["instalment"]
    refuse_under_one(wanted / curve(_ONE, w.power))
    count = w.periods_where(curve, wanted)
    if compounded is None and w["rate"]:
        left = "$instalment * n + " * (target == "amount") + "$instalment * [n * (n + 1)]/2 * $rate/1200"
        w.step("That is a quadratic in n. Take its positive root.", f"{left} = ${target} ⇒ n = $n", n=count)
    else:
        w.step(f"Try values of n until the deposits give the {target}.", "n = $n", n=count)
    end_savings(w, count, curve, w[target])
    _complete(w)


def _years_and_deposit(w: Working, factor: Factor, compounded: Fraction | None) -> None:
    if w["rate"] == 0:
        raise _no_interest(w, "years")
    paid = _paid_in(w)
    near = w.periods_where(lambda count, power: factor(count, power) / count, w["amount"] / paid)
    count = Fraction(round(near))
    w.exact = True
    # Banks round the amount to the rupee.
    if abs(missed := paid / count * factor(count, w.power) - w["amount"]) > 1:
        raise _not_whole(near, "interest", "amount", "rate")
    w.exact &= missed == 0
    if compounded is None:
        say = "Divide the interest by the deposits, x × n, and only n is left to find."
        w.step(say, "[(n + 1) * $rate]/2400 = $interest/$paid ⇒ n = $n", n=count)
    else:
        w.step("Try values of n until the deposits grow to the amount.", "n = $n", n=count)
    w.find_years(count)
    _share(w, paid, count)


def _not_whole(count: Fraction, *fields: str) -> SolveError:
    about = f" The nearest fit is {write_number(count)[0]} months." if count > 1 else ""
    return SolveError(f"No whole number of monthly deposits fits these values.{about}", *fields)


def _no_interest(w: Working, unknown: str) -> SolveError:
    return w.nothing_changes(
        unknown, w["interest"], "At a rate of zero there is no interest", "rate", "interest"
    )
