"""Models that turn one rate into another: the effective rate, the real return and the time to double."""

from fractions import Fraction

from quizapp.maths import formulas, powers
from quizapp.maths.formulas import Power
from quizapp.maths.solver import roots
from quizapp.maths.solver.agreement import agrees
from quizapp.maths.solver.errors import SolveError, Undetermined, listed
from quizapp.maths.solver.notation import in_words, write_frequency
from quizapp.maths.solver.periods import CONTINUOUS, FREQUENCIES
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.solver.working import Working

_TWO = Fraction(2)
_RULE_OF_72 = "Shortcut: the Rule of 72, which is closest near 8%."


def effective_rate(w: Working) -> None:
    if "per_year" not in w:
        _frequency(w)
    elif "rate" in w and w.continuous:
        say = "Compounded continuously, a rupee grows in a year by a power of e. Take its gain."
        effective = 100 * (w.exp(w["rate"] / 100) - 1)
        w.find("effective", effective, say, "E = 100 * (e^$x - 1) = @effective", x=w["rate"] / 100)
    elif "rate" in w:
        earned, effective = w.period_rate(), formulas.effective_rate(w["rate"], w["per_year"], power=w.power)
        say = "Compound it for a year to find what one rupee becomes."
        w.step(say, "G = $factor^$per_year = $G", factor=1 + earned, G=1 + effective / 100)
        w.find(
            "effective",
            effective,
            "The effective rate is the gain, as a percent.",
            "E = 100 * ($G - 1) = @effective",
        )
    else:
        grown = 1 + w["effective"] / 100
        w.step("Find what one rupee becomes in a year.", "G = 1 + $effective/100 = $G", G=grown)
        if w.continuous:
            say = "Compounded continuously, G is e to the power R/100, so take the natural logarithm."
            w.find("rate", 100 * w.ln(grown), say, "R = 100 * ln($G) = @rate")
            return
        earned = w.power(grown, 1 / w["per_year"]) - 1
        w.step("Take a root to find the rate for one period.", "i = $G^[1/$per_year] - 1 = $i", i=earned)
        w.find_rate(earned if w.exact else powers.approximate(earned))


def _frequency(w: Working) -> None:
    rate, effective, limit = w["rate"], w["effective"], QUANTITIES["per_year"]
    if rate == 0:
        raise w.nothing_changes(
            "per_year", effective, "At a rate of zero there is no interest", "rate", "effective"
        )

    def curve(per_year: Fraction, power: Power) -> Fraction:
        if per_year == CONTINUOUS:
            return 100 * (roots.rough_exp(rate / 100) - 1)
        return formulas.effective_rate(rate, per_year, power=power)

    rarest, per_year = Fraction(10) ** limit.smallest_power, None
    if effective >= curve(rarest, roots.rough_power):
        per_year = w.root(curve, effective, rarest, Fraction(limit.largest))
    if per_year is None or per_year.denominator > 1_000:
        # An advertised effective rate is rounded, so look for the everyday frequency that it came from.
        fits = {usual: curve(usual, roots.rough_power) for usual in FREQUENCIES.values()}
        usual = [each for each, gain in fits.items() if roots.close(effective, gain)]
        usual = usual or [each for each, gain in fits.items() if agrees(effective, gain)]
        if len(usual) > 1:
            names = listed(map(write_frequency, usual), "or")
            raise Undetermined(
                f"That effective rate fits compounding {names}. Give more decimals.", "effective"
            )
        if usual:
            per_year, w.exact = usual[0], False
    if per_year is None:
        most = in_words("effective", curve(CONTINUOUS, roots.rough_power))
        message = (
            f"No frequency gives that effective rate. Even compounded continuously, this rate gives {most}."
        )
        raise SolveError(message, "effective", "rate")
    say = "More periods in a year give a higher effective rate. Try values of m until the sides match."
    working = (
        "e^[$rate/100] ~ $G" if per_year == CONTINUOUS else "(1 + $rate/[100 * m])^m = $G ⇒ m = $per_year"
    )
    w.find("per_year", per_year, say, working, G=1 + effective / 100)
    w.step(f"So interest is compounded {w.frequency}.")


def real_return(w: Working) -> None:
    say = "Money grows by the rate and prices by inflation. What the money buys grows by their ratio."
    w.step(say, "1 + r/100 = [100 + R]/[100 + f]")
    if "real" not in w:
        name, value = "real", formulas.real_return(w["rate"], w["inflation"])
        working, shortcut = (
            "r = [100 * ($rate - $inflation)]/[100 + $inflation] = @real",
            "r ~ $rate - $inflation",
        )
        rough = w["rate"] - w["inflation"]
    elif "inflation" not in w:
        name, value = "inflation", formulas.real_return(w["rate"], w["real"])
        working, shortcut = "f = [100 * ($rate - $real)]/[100 + $real] = @inflation", "f ~ $rate - $real"
        rough = w["rate"] - w["real"]
    else:
        rough = w["real"] + w["inflation"]
        name, value = "rate", rough + w["real"] * w["inflation"] / 100
        working, shortcut = (
            "R = $real + $inflation + [$real * $inflation]/100 = @rate",
            "R ~ $real + $inflation",
        )
    w.find(name, value, f"Put the numbers in to find the {QUANTITIES[name].label}.", working)
    say = f"Shortcut: {'add' if name == 'rate' else 'subtract'} the rates. It is close only for small ones."
    w.step(say, f"{shortcut} = $rough", rough=rough)


def doubling(w: Working) -> None:
    w.step("The sum has doubled when the yearly factor, used T times, makes 2.", "(1 + R/100)^T = 2")
    if "rate" in w:
        if w["rate"] == 0:
            raise SolveError("At a rate of zero a sum never doubles.", "rate")
        factor = 1 + w["rate"] / 100
        working = "T = [ln(2)]/[ln($factor)] = @years"
        w.find("years", w.log(_TWO, factor), "Logarithms bring T down.", working, factor=factor)
        w.step(_RULE_OF_72, "T ~ 72/$rate = $rule", rule=72 / w["rate"])
        return
    if w["years"] < Fraction(1, 10):
        raise SolveError("Doubling in so short a time needs a rate above the limit of 10,000%.", "years")
    rate = 100 * (w.power(_TWO, 1 / w["years"]) - 1)
    working = "R = 100 * (2^[1/$years] - 1) = @rate"
    w.find("rate", rate if w.exact else powers.approximate(rate), "Take the T-th root of 2.", working)
    w.step(_RULE_OF_72, "R ~ 72/$years = $rule", rule=72 / w["years"])
