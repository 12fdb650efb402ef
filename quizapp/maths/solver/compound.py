"""Compound interest, its lead over simple interest, and depreciation."""

from fractions import Fraction

from quizapp.maths import formulas
from quizapp.maths.formulas import Power
from quizapp.maths.solver import growth, roots
from quizapp.maths.solver.errors import SolveError, Undetermined
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.solver.working import Working

_ONE = Fraction(1)
# What compounding gains on one rupee, by the number of periods.
_SHORT_GAINS = {Fraction(2): "i^2", Fraction(3): "i^2 * (3 + i)"}


def compound(w: Working) -> None:
    w.complete_sums()
    if "rate" not in w:
        growth.find_rate(w)
    elif "years" not in w:
        growth.find_years(w)
    elif "interest" in w:
        earned = growth.find_growth(w) - 1
        if earned == 0:
            why = "With a rate or a time of zero there is no interest"
            raise w.nothing_changes(
                "principal", w["interest"], why, "years" if w["rate"] else "rate", "interest"
            )
        say = "Each rupee earns G − 1, so divide the interest by that."
        w.find("principal", w["interest"] / earned, say, "P = $interest/[$G - 1] = @principal")
    else:
        _scale(w, growth.find_growth(w))
    w.complete_sums()


def depreciation(w: Working) -> None:
    if "rate" in w and w["rate"] > 100:
        raise SolveError("The rate cannot be above 100%: a thing cannot lose more than it is worth.", "rate")
    if "rate" in w and "years" in w:
        left = growth.find_growth(w, -1)
        if left == 0 and "amount" in w:
            raise w.nothing_changes(
                "principal", w["amount"], "At a rate of 100% nothing is left", "rate", "amount"
            )
        _scale(w, left)
        return
    if w["amount"] > w["principal"]:
        raise SolveError(
            "The amount left cannot be more than the principal, the value at first.", "amount", "principal"
        )
    if "rate" not in w:
        growth.find_rate(w, -1)
        if w["rate"] > 100:
            raise SolveError("Losing so much in that time needs a rate above 100%.", "amount", "years")
    elif w["amount"] == 0 and w["rate"] < 100:
        raise SolveError("At a rate below 100% the amount left never reaches zero.", "amount", "rate")
    elif w["rate"] == 100 and w.fractional_power:
        raise SolveError("At a rate of 100% the value is gone at once, so no time can be found.", "rate")
    else:
        growth.find_years(w, -1)


def _scale(w: Working, grown: Fraction) -> None:
    if "principal" in w:
        say = "Every rupee of the principal does the same."
        w.find("amount", w["principal"] * grown, say, "A = $principal * $G = @amount")
    else:
        say = "The amount is the principal times G, so divide."
        w.find("principal", w["amount"] / grown, say, "P = $amount ÷ $G = @principal")


def difference(w: Working) -> None:
    if "rate" not in w:
        _difference_rate(w)
        return
    if "years" not in w:
        _difference_years(w)
        return
    grown, plain = growth.find_growth(w), formulas.simple_amount(_ONE, w["rate"], w["years"])
    w.step("At simple interest each rupee becomes S.", "S = 1 + [$rate * $years]/100 = $S", S=plain)
    gap = grown - plain
    w.step("So on each rupee, compounding gains the difference.", "G - S = $gap", gap=gap)
    if "principal" in w:
        say = "Every rupee of the principal gains the same."
        w.find("difference", w["principal"] * gap, say, "D = $principal * $gap = @difference")
    elif gap <= 0:
        why = "Until interest is earned on interest, compounding gains nothing"
        raise w.nothing_changes(
            "principal", w["difference"], why, "years" if w["rate"] else "rate", "difference"
        )
    else:
        say = "Divide the whole difference by that."
        w.find("principal", w["difference"] / gap, say, "P = $difference ÷ $gap = @principal")
    if shortcut := _SHORT_GAINS.get(w["years"] * w["per_year"]):
        w.step("Shortcut: with so few periods, the difference has a short form.", f"D = P * {shortcut}")


def _gap_at(w: Working, rate: Fraction, years: Fraction, power: Power) -> Fraction:
    return growth.growth_at(w, rate, years, power) - formulas.simple_amount(_ONE, rate, years)


def _gap_wanted(w: Working) -> Fraction:
    gap = w["difference"] / w["principal"]
    w.step("Find what compounding gains on each rupee.", "$difference/$principal = $gap", gap=gap)
    return gap


def _difference_rate(w: Working) -> None:
    gap = _gap_wanted(w)
    if w["years"] == 0 or (not w.continuous and w["years"] * w["per_year"] <= 1):
        why = "Within one period compounding gains nothing"
        raise w.nothing_changes("rate", gap, why, "years", "difference")

    def curve(rate: Fraction, power: Power) -> Fraction:
        return _gap_at(w, rate, w["years"], power)

    if w.continuous:
        rate = w.rate_where(curve, gap)
        say = "With x for RT/100, try rates, closing in until the sides match."
        w.find("rate", rate, say, "e^x - 1 - x = $gap ⇒ R = @rate")
        return
    periods = w.periods()
    if periods == 2:
        earned = w.power(gap, Fraction(1, 2))
        say = "Over two periods the gain is the interest on the first interest, which is i²."
        w.step(say, "i = √$gap = $i", i=earned)
    else:
        earned = formulas.period_rate(w.rate_where(curve, gap), w["per_year"])
        gain = _SHORT_GAINS.get(periods) or f"{growth.growth_formula(w, periods)} - 1 - $n * i"
        say = "Write the gain in terms of i, the rate for one period. Try values until the sides match."
        w.step(say, f"{gain} = $gap ⇒ i = $i", i=earned)
    w.find_rate(earned)


def _difference_years(w: Working) -> None:
    gap, rate, limit = _gap_wanted(w), w["rate"], QUANTITIES["years"]
    if rate == 0:
        raise w.nothing_changes("years", gap, "At a rate of zero there is no interest", "rate", "difference")
    if w.continuous:
        years = w.root(
            lambda years, power: _gap_at(w, rate, years, power), gap, Fraction(0), Fraction(limit.largest)
        )
        if years is None:
            raise w.too_large("years", limit.limit)
        say = "With x for RT/100, try times, closing in until the sides match."
        w.find("years", years, say, "e^x - 1 - x = $gap ⇒ T = @years")
        return
    if gap == 0:
        raise Undetermined(
            "A difference of zero fits more than one time within the first period.", "difference"
        )
    earned = w.period_rate()

    def curve(periods: Fraction, power: Power) -> Fraction:
        return _gap_at(w, rate, periods / w["per_year"], power)

    if w.fractional_power:
        periods = w.periods_where(curve, gap)
        w.step("Try values of n until the sides match.", "(1 + $i)^n - 1 - n * $i = $gap ⇒ n = $n", n=periods)
        w.find_years(periods)
        return
    near = roots.search(curve, gap, _ONE, limit.largest * w["per_year"])
    if near is None:
        raise w.too_large("years", limit.limit)
    whole = roots.whole_part(near)
    earned_so_far = w.power(1 + earned, whole) - 1
    say = "Add whole periods for as long as that gain is not passed."
    reached = earned_so_far - whole * earned
    w.step(say, "(1 + $i)^$whole - 1 - $whole * $i = $reached", whole=whole, reached=reached)
    # Through a broken period the gain rises steadily, by the interest on the interest so far.
    broken = ((gap + whole * earned) / earned_so_far - 1) / earned
    if broken:
        say = "The rest is a share of the next period's interest on interest."
        working = "n = $whole + [$gap - $reached]/[$earned * $i] = $n"
        w.step(say, working, earned=earned_so_far, n=whole + broken)
    w.find_years(whole + broken)
