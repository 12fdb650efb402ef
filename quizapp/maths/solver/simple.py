"""Simple interest."""

from fractions import Fraction

from quizapp.maths import formulas
from quizapp.maths.solver.working import Working

_ONE = Fraction(1)


def simple(w: Working) -> None:
    w.complete_sums()
    w.step("Simple interest is the same share of the principal every year.", "I = [P * R * T]/100")
    if "rate" not in w:
        _rate(w)
    elif "years" not in w:
        _years(w)
    elif "principal" in w:
        interest = formulas.simple_interest(w["principal"], w["rate"], w["years"])
        w.find(
            "interest", interest, "Put the numbers in.", "I = [$principal * $rate * $years]/100 = @interest"
        )
    elif "amount" in w:
        grown = formulas.simple_amount(_ONE, w["rate"], w["years"])
        w.step("See what ₹100 would amount to.", "100 + $rate * $years = $hundred", hundred=100 * grown)
        say = "The principal is in the same proportion to its amount."
        w.find("principal", w["amount"] / grown, say, "P = [$amount * 100]/$hundred = @principal")
    else:
        earned = formulas.simple_interest(_ONE, w["rate"], w["years"])
        if earned == 0:
            why = "With a rate or a time of zero there is no interest"
            raise w.nothing_changes(
                "principal", w["interest"], why, "years" if w["rate"] else "rate", "interest"
            )
        working = "P = [100 * $interest]/[$rate * $years] = @principal"
        w.find("principal", w["interest"] / earned, "Turn the formula round for the principal.", working)
    w.complete_sums()


def _rate(w: Working) -> None:
    if w["years"] == 0:
        raise w.nothing_changes("rate", w["interest"], "In no time there is no interest", "years", "interest")
    rate = w["interest"] / formulas.simple_interest(w["principal"], _ONE, w["years"])
    working = "R = [100 * $interest]/[$principal * $years] = @rate"
    w.find("rate", rate, "Turn the formula round for the rate.", working)


def _years(w: Working) -> None:
    if w["rate"] == 0:
        raise w.nothing_changes(
            "years", w["interest"], "At a rate of zero there is no interest", "rate", "interest"
        )
    years = w["interest"] / formulas.simple_interest(w["principal"], w["rate"], _ONE)
    working = "T = [100 * $interest]/[$principal * $rate] = @years"
    w.find("years", years, "Turn the formula round for the time.", working)
