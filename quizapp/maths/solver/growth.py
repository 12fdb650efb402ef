"""G, what one rupee becomes, and the rate or time that gives it. Depreciation has `sign` −1."""

from fractions import Fraction

from quizapp.maths import formulas, powers
from quizapp.maths.formulas import Power
from quizapp.maths.solver import roots
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.solver.working import Working


def growth_at(w: Working, rate: Fraction, years: Fraction, power: Power) -> Fraction:
    """G under this problem's conventions, with no steps written."""
    if w.continuous:
        return w.exp(rate * years / 100)
    per_year = w.per_year
    if w.fractional_power:
        return power(1 + formulas.period_rate(rate, per_year), years * per_year)
    return formulas.growth(rate, years, per_year, power=power)


def growth_formula(w: Working, periods: Fraction, sign: int = 1) -> str:
    """G in terms of an unknown i."""
    plus = "+" if sign > 0 else "-"
    whole, broken = divmod(periods, 1)
    w.symbols.update(whole=Fraction(whole), broken=Fraction(broken))
    if w.fractional_power or not broken:
        return f"(1 {plus} i)^$n"
    return f"(1 {plus} i)^$whole * (1 {plus} $broken * i)" if whole else f"1 {plus} $broken * i"


def find_growth(w: Working, sign: int = 1) -> Fraction:
    grown = growth_at(w, sign * w["rate"], w["years"], w.power)
    if w.continuous:
        say = "Compounded continuously, each rupee grows by a power of e, which is about 2.71828."
        w.step(say, "G = e^[[R * T]/100] = e^$x = $G", x=w["rate"] * w["years"] / 100, G=grown)
        return grown
    earned, periods = w.period_rate(), w.periods()
    plus, factor = "+" if sign > 0 else "-", 1 + sign * earned
    whole, broken = divmod(periods, 1)
    if w.fractional_power or not broken:
        say = "Every period multiplies the value by the same factor. Find G, what each rupee becomes."
        w.step(say, f"G = (1 {plus} i)^n = $factor^$n = $G", factor=factor, G=grown)
    else:
        say = (
            "Whole periods compound, and the broken period takes its share of the rate. Each rupee becomes G."
        )
        working = f"G = $factor^$whole * (1 {plus} $broken * $i) = $G"
        w.step(say, working, factor=factor, whole=whole, broken=broken, G=grown)
    return grown


def find_rate(w: Working, sign: int = 1) -> None:
    grown = _ratio(w)
    if w["years"] == 0:
        raise w.nothing_changes("rate", grown - 1, "In no time nothing changes", "years", "amount")
    if w.continuous:
        say = "Compounded continuously, G is e to the power RT/100, so take the natural logarithm."
        w.find("rate", 100 * w.ln(grown) / w["years"], say, "R = [100 * ln($G)]/$years = @rate")
        return
    periods, per_year = w.periods(), w.per_year
    if periods == 1 or (periods < 1 and not w.fractional_power):
        earned = sign * (grown - 1) / periods
        change = "$G - 1" if sign > 0 else "1 - $G"
        w.step("Within one period nothing compounds.", f"i = [{change}]/$n = $i", i=earned)
    elif periods.denominator == 1 or w.fractional_power:
        if grown > 1 and powers.ln(grown) / periods > 100:
            raise w.too_large("rate", QUANTITIES["rate"].limit)
        factor = w.power(grown, 1 / periods)
        earned, plus = sign * (factor - 1), "+" if sign > 0 else "-"
        say = "G is the factor for one period, used n times, so take the n-th root."
        w.step(say, f"1 {plus} i = $G^[1/$n] = $factor ⇒ i = $i", factor=factor, i=earned)
    else:

        def curve(rate: Fraction, power: Power) -> Fraction:
            return sign * growth_at(w, rate if sign > 0 else -min(rate, Fraction(100)), w["years"], power)

        earned = formulas.period_rate(w.rate_where(curve, sign * grown), per_year)
        say = "The broken period takes its share of the rate. Try values of i until the sides match."
        w.step(say, f"{growth_formula(w, periods, sign)} = $G ⇒ i = $i", i=earned)
    w.find_rate(earned if w.exact else powers.approximate(earned))


def find_years(w: Working, sign: int = 1) -> None:
    grown = _ratio(w)
    if w["rate"] == 0:
        raise w.nothing_changes("years", grown - 1, "At a rate of zero nothing changes", "rate", "amount")
    if w.continuous:
        say = "Compounded continuously, G is e to the power RT/100, so take the natural logarithm."
        w.find("years", 100 * w.ln(grown) / w["rate"], say, "T = [100 * ln($G)]/$rate = @years")
        return
    earned = sign * w.period_rate()
    factor = w.symbols["factor"] = 1 + earned
    estimate = powers.ln(grown) / powers.ln(factor) if factor else Fraction(0)
    if estimate > QUANTITIES["years"].largest * w.per_year + 1:
        raise w.too_large("years", QUANTITIES["years"].limit)
    if w.fractional_power and factor:
        periods = w.log(grown, factor)
        say = "G is the factor for one period, used n times. Logarithms bring n down."
        w.step(say, "n = [ln($G)]/[ln($factor)] = $n", n=periods)
    else:
        periods = _count_periods(w, grown, earned, roots.whole_part(estimate))
    w.find_years(periods)


def _count_periods(w: Working, grown: Fraction, earned: Fraction, whole: int) -> Fraction:
    reached = w.power(1 + earned, whole)
    if (grown / reached - 1) / earned < 0:
        whole, reached = whole - 1, reached / (1 + earned)
    broken = (grown / reached - 1) / earned
    if broken == 0:
        say = "Multiply by the factor for one period until G is reached."
        w.step(say, "$factor^$n = $G ⇒ n = $n", n=whole)
        return Fraction(whole)
    say = "Multiply by the factor for one period for as long as G is not passed."
    w.step(say, "$factor^$whole = $reached", whole=whole, reached=reached)
    gap = "$G - $reached" if earned > 0 else "$reached - $G"
    say = "The rest is a share of the next period's change."
    w.step(say, f"n = $whole + [{gap}]/[$reached * $i] = $n", n=whole + broken)
    return whole + broken


def _ratio(w: Working) -> Fraction:
    grown = w["amount"] / w["principal"]
    w.step("Find G, what each rupee became.", "G = $amount/$principal = $G", G=grown)
    return grown
