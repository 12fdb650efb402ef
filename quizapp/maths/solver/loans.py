"""Loans repaid in equal instalments on the reducing balance."""

from fractions import Fraction

from quizapp.maths.formulas import Power, loan_factor, period_rate
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.notation import in_words
from quizapp.maths.solver.payments import count_payments, note_last_payment, whole_payments
from quizapp.maths.solver.working import Working

_FACTOR = "[1 - (1 + i)^[-n]]/i"


def instalment(w: Working) -> None:
    w.complete_sums()
    if "years" in w:
        count = count_payments(w)
    elif "amount" in w and "instalment" in w:
        count = w["amount"] / w["instalment"]
        w.step("Count the instalments in the amount paid.", "n = $amount/$instalment = $n", n=count)
    else:
        count = _count_from_rate(w)
    if "years" not in w:
        whole = whole_payments(w, count)
        w.find_years(whole)
        if whole != count or not w.exact:
            _uneven(w, whole)
            return
    if "rate" in w and not ("principal" in w and "instalment" in w):
        _from_rate(w, count)
    _complete(w, count)
    if "rate" not in w:
        w.find_rate(rate_of_loan(w, w["principal"], w["instalment"], count))


def rate_of_loan(w: Working, principal: Fraction, payment: Fraction, count: Fraction) -> Fraction:
    """The rate for one period at which the payments just clear the loan."""
    per_year = w.values.get("per_year", Fraction(12))

    def curve(rate: Fraction, power: Power) -> Fraction:
        return 1 / loan_factor(period_rate(rate, per_year), count, power=power)

    earned = period_rate(w.rate_where(curve, payment / principal), per_year)
    if earned == 0:
        w.step("The instalments add up to the loan and no more, so there is no interest.", "i = 0")
    else:
        say = "The loan is what the instalments are worth today. Try period rates until the sides match."
        working = "$payment * [1 - (1 + i)^[-$n]]/i = $loan ⇒ i = $i"
        w.step(say, working, payment=payment, loan=principal, n=count, i=earned)
    return earned


def _from_rate(w: Working, count: Fraction) -> None:
    if "principal" in w and "amount" in w:
        return
    earned = w.symbols["i"] if "i" in w.symbols else w.period_rate()
    if "instalment" in w and "interest" in w:
        return
    factor = loan_factor(earned, count, power=w.power)
    say = "Find F, the loan that instalments of ₹1 would clear: add up what each is worth today."
    working = f"F = {_FACTOR} = [1 - $factor^[-$n]]/$i = $F"
    w.step(say, working if earned else "F = n = $F", F=factor, factor=1 + earned)
    if "principal" in w:
        say = "Divide the loan by F."
        w.find("instalment", w["principal"] / factor, say, "x = $principal ÷ $F = @instalment")
        return
    if "interest" in w:
        if earned == 0:
            why = "At a rate of zero there is no interest"
            raise w.nothing_changes("principal", w["interest"], why, "rate", "interest")
        say = "Instalments of ₹1 pay n in all to clear F, so their interest is n − F."
        w.find("instalment", w["interest"] / (count - factor), say, "x = $interest/[$n - $F] = @instalment")
        return
    _share_amount(w, count)
    say = "Multiply the instalment by F."
    w.find("principal", w["instalment"] * factor, say, "P = $instalment * $F = @principal")


def _share_amount(w: Working, count: Fraction) -> None:
    if "instalment" not in w:
        say = "Share the amount paid among the instalments."
        w.find("instalment", w["amount"] / count, say, "x = $amount ÷ $n = @instalment")


def _complete(w: Working, count: Fraction) -> None:
    _share_amount(w, count)
    if "amount" not in w:
        paid = w["instalment"] * count
        if "rate" not in w and "principal" in w and paid < w["principal"]:
            message = f"The instalments come to {in_words('amount', paid)}, which is less than the principal."
            raise SolveError(message, "instalment", "principal", "years")
        if "interest" in w and paid <= w["interest"]:
            message = f"The interest must be less than the {in_words('amount', paid)} paid in instalments."
            raise SolveError(message, "interest", "instalment")
        w.find("amount", paid, "Add up the instalments.", "A = $instalment * $n = @amount")
    w.complete_sums()


def _count_from_rate(w: Working) -> Fraction:
    earned = w.period_rate()
    if "principal" in w and "instalment" in w:
        return _count_to_clear(w, earned)
    if earned == 0:
        raise w.nothing_changes(
            "years", w["interest"], "At a rate of zero there is no interest", "rate", "interest"
        )
    given = "principal" if "principal" in w else "instalment"

    def interest_on_one(count: Fraction, power: Power) -> Fraction:
        factor = loan_factor(earned, count, power=power)
        return count / factor - 1 if given == "principal" else count - factor

    share = w["interest"] / w[given]
    if share < interest_on_one(Fraction(1), w.power):
        raise SolveError(
            "At that rate even one instalment carries more interest than this.", "interest", "rate"
        )
    count = w.periods_where(interest_on_one, share)
    w.step("Let F be the loan that n instalments of ₹1 would clear.", f"F = {_FACTOR}")
    left = "n/F - 1" if given == "principal" else "n - F"
    say = f"Compare the interest with the {given}. Try values of n until the sides match."
    w.step(say, f"{left} = $interest/${given} ⇒ n = $n", n=count)
    return count


def _count_to_clear(w: Working, earned: Fraction) -> Fraction:
    if earned == 0:
        count = w["principal"] / w["instalment"]
        w.step(
            "With no interest, share the loan into instalments.", "n = $principal/$instalment = $n", n=count
        )
        return count
    first = w["principal"] * earned
    if w["instalment"] <= first:
        raise SolveError(
            f"The loan is never repaid: the instalment must be more than the first period's interest, "
            f"{in_words('interest', first)}.",
            "instalment",
            "principal",
            "rate",
        )
    grown = w["instalment"] / (w["instalment"] - first)
    w.step("Find the first period's interest.", "$principal * $i = $first", first=first)
    say = "The rest of the instalment repays the loan. That part grows each period until it is the whole."
    w.step(say, "(1 + i)^n = $instalment/[$instalment - $first] = $G", G=grown)
    return w.periods_to_grow(grown, earned)


def _uneven(w: Working, count: Fraction) -> None:
    """Equal instalments, and then a last one that is whatever clears the loan."""
    w.symbols["k"] = count - 1
    if "instalment" not in w:
        _uneven_instalment(w, count)
    payment, paid_before = w["instalment"], w["instalment"] * (count - 1)
    if "amount" in w:
        last = w["amount"] - paid_before
        w.step(
            "The last instalment is the rest of the amount.", "$amount - $instalment * $k = $last", last=last
        )
    else:
        last = _last_instalment(w, count)
        say = "Add up the instalments."
        w.find("amount", paid_before + last, say, "A = $instalment * $k + $last = @amount")

    def worth(earned: Fraction, power: Power) -> Fraction:
        return payment * loan_factor(earned, count, power=power) + (last - payment) * power(
            1 + earned, -count
        )

    today = "$instalment * [1 - (1 + i)^[-$k]]/i + $last * (1 + i)^[-$n]"
    if "rate" not in w:
        rate = w.rate_where(
            lambda rate, power: 1 / worth(period_rate(rate, w["per_year"]), power), 1 / w["principal"]
        )
        say = "The loan is what the instalments are worth today. Try period rates until the sides match."
        earned = period_rate(rate, w["per_year"])
        w.step(say, f"{today} = $principal ⇒ i = $i" if earned else "i = 0", i=earned)
        w.find_rate(earned)
    elif "principal" not in w and "interest" not in w:
        earned = w.period_rate()
        say = "The loan is what the instalments are worth today."
        w.find(
            "principal",
            worth(earned, w.power),
            say,
            f"P = {today} = @principal" if earned else "P = @principal",
        )
    w.complete_sums()
    note_last_payment(w, count, last)


def _last_instalment(w: Working, count: Fraction) -> Fraction:
    earned, payment = w.symbols["i"], w["instalment"]
    cleared = payment * loan_factor(earned, count - 1, power=w.power)
    grown = w.power(1 + earned, count)
    working = "C = $instalment * [1 - $factor^[-$k]]/$i = $C" if earned else "C = $instalment * $k = $C"
    w.step(
        "Find C, the part of the loan that the full instalments clear.", working, C=cleared, factor=1 + earned
    )
    if "principal" in w:
        last = (w["principal"] - cleared) * grown
        say = "The last instalment is the rest of the loan, with its interest."
        w.step(say, "($principal - $C) * $factor^$n = $last", last=last)
    else:
        last = (w["interest"] - payment * (count - 1) + cleared) / (1 - 1 / grown)
        say = "The last instalment carries the rest of the interest."
        w.step(say, "[$interest - ($instalment * $k - $C)]/[1 - $factor^[-$n]] = $last", last=last)
    return last


def _uneven_instalment(w: Working, count: Fraction) -> None:
    if count == 1:
        raise SolveError("At that rate no number of instalments carries this interest.", "interest", "rate")
    earned = w.symbols["i"]
    factor, shrunk = loan_factor(earned, count - 1, power=w.power), w.power(1 + earned, -count)
    say = "Find F, the loan that instalments of ₹1 clear, leaving out the last."
    w.step(say, "F = [1 - $factor^[-$k]]/$i = $F", F=factor, factor=1 + earned)
    w.step("Find v, what each rupee of the last instalment clears.", "v = $factor^[-$n] = $v", v=shrunk)
    payment = (w["principal"] - w["amount"] * shrunk) / (factor - (count - 1) * shrunk)
    say = "The instalments must add up to the amount, and clear the loan."
    w.find("instalment", payment, say, "x = [$principal - $amount * $v]/[$F - $k * $v] = @instalment")
