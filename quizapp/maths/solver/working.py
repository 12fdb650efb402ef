"""The sheet that a model works on: what is known, the steps written, and whether it is all exact."""

from dataclasses import dataclass, field
from fractions import Fraction

from quizapp.maths import formulas, powers
from quizapp.maths.solver import roots
from quizapp.maths.solver.errors import SolveError, Undetermined
from quizapp.maths.solver.notation import line, write_frequency
from quizapp.maths.solver.periods import CONTINUOUS
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.tree import Step

# Daily compounding for a century stays exact at a rate with six decimals. Longer powers are approximated.
MAX_EXACT_BITS = 1_500_000
# Enough for any value that can be typed. Arithmetic on longer fractions holds up every thread of a server.
QUICK_EXACT_BITS = 20_000


@dataclass(slots=True)
class Working:
    values: dict[str, Fraction]
    fractional_power: bool = False
    exact: bool = True
    exact_bits: int = field(default=MAX_EXACT_BITS, kw_only=True)
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    last_payment: Fraction | None = None  # where it differs from the rest
    symbols: dict[str, Fraction] = field(default_factory=dict)  # what the steps define, such as i and n

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def __getitem__(self, name: str) -> Fraction:
        return self.values[name]

    @property
    def continuous(self) -> bool:
        return self.values.get("per_year") == CONTINUOUS

    @property
    def per_year(self) -> Fraction:
        """Once a year, in a model that has no such quantity."""
        return self.values.get("per_year", formulas.YEARLY)

    @property
    def frequency(self) -> str:
        return write_frequency(self["per_year"])

    def step(self, say: str, working: str | None = None, **symbols: Fraction | int) -> None:
        self.symbols.update({name: Fraction(value) for name, value in symbols.items()})
        shown = None if working is None else line(working, self.values | self.symbols)
        self.steps.append(Step(say, shown))

    def find(
        self, name: str, value: Fraction, say: str, working: str | None, **symbols: Fraction | int
    ) -> None:
        quantity = QUANTITIES[name]
        largest = QUANTITIES["amount"] if quantity.unit == "money" else quantity
        if abs(value) > largest.largest and not roots.close(value, Fraction(largest.largest)):
            raise self.too_large(name, largest.limit)
        self.values[name] = value
        self.step(say, working, **symbols)

    def note(self, text: str) -> None:
        """Something a reader must know even if they skip the steps."""
        self.notes.append(text)
        self.step(text)

    def too_large(self, name: str, limit: str) -> SolveError:
        suspects = [other for other in ("years", "rate") if other in self and other != name]
        message = f"With these values the {QUANTITIES[name].label} is too large: the limit is {limit}."
        return SolveError(message, *(suspects or self.values))

    def power(self, base: Fraction, exponent: Fraction | int) -> Fraction:
        root = base if exponent.denominator == 1 else powers.exact_root(base, exponent.denominator)
        if root is not None and (root == 1 or powers.bits(root) * abs(exponent.numerator) <= self.exact_bits):
            return powers.power(root, exponent.numerator)
        self.exact = False
        return roots.rough_power(base, exponent)

    def exp(self, x: Fraction) -> Fraction:
        self.exact &= x == 0
        return roots.rough_exp(x)

    def ln(self, x: Fraction) -> Fraction:
        self.exact &= x == 1
        return powers.ln(x)

    def log(self, value: Fraction, base: Fraction) -> Fraction:
        exact = powers.exact_log(value, base)
        return powers.approximate(self.ln(value) / self.ln(base)) if exact is None else exact

    def root(self, curve: roots.Curve, target: Fraction, low: Fraction, limit: Fraction) -> Fraction | None:
        """Where a rising curve meets the target. It stays exact only if putting it back gives the target."""
        near = roots.search(curve, target, low, limit)
        if near is None:
            return None
        guess = roots.simplest_near(near)
        trial = Working({}, exact_bits=self.exact_bits)
        if guess is None or curve(guess, trial.power) != target or not trial.exact:
            self.exact = False
        return powers.approximate(near) if guess is None else guess

    def rate_where(self, curve: roots.Curve, target: Fraction) -> Fraction:
        limit = QUANTITIES["rate"]
        rate = self.root(curve, target, Fraction(0), Fraction(limit.largest))
        if rate is None:
            raise self.too_large("rate", limit.limit)
        return rate

    def periods_where(self, curve: roots.Curve, target: Fraction) -> Fraction:
        limit = QUANTITIES["years"]
        periods = self.root(curve, target, Fraction(1), limit.largest * self["per_year"])
        if periods is None:
            raise self.too_large("years", limit.limit)
        return periods

    def period_rate(self) -> Fraction:
        """Writes down i, the rate for one period."""
        earned = formulas.period_rate(self["rate"], self.per_year)
        if self.per_year == 1:
            self.step("Write the rate as a fraction of one.", "i = $rate/100 = $i", i=earned)
        else:
            say = f"Interest is worked out {self.frequency}, so find the rate for one period."
            self.step(say, "i = $rate/[100 * $per_year] = $i", i=earned)
        return earned

    def periods(self, called: str = "periods") -> Fraction:
        """Writes down n, the number of periods."""
        count = self["years"] * self.per_year
        if self.per_year == 1:
            self.step(f"Count the {called}: there is one a year.", "n = $n", n=count)
        else:
            self.step(f"Count the {called}.", "n = $years * $per_year = $n", n=count)
        return count

    def periods_to_grow(self, grown: Fraction, earned: Fraction) -> Fraction:
        """Writes down n, where (1 + i)ⁿ is G."""
        count, working = self.log(grown, 1 + earned), "n = [ln($G)]/[ln($factor)] = $n"
        self.step("Logarithms bring n down.", working, G=grown, factor=1 + earned, n=count)
        return count

    def find_rate(self, earned: Fraction) -> None:
        per_year = self.per_year
        scale = "100" if per_year == 1 else "100 * $per_year"
        say = "Write it as a percent a year."
        self.find("rate", earned * 100 * per_year, say, f"R = $i * {scale} = @rate", i=earned)

    def find_years(self, periods: Fraction) -> None:
        per_year = self.per_year
        if per_year == 1:
            self.find("years", periods, "Each period is a year.", "T = @years")
        else:
            say = "Turn the periods into years."
            self.find("years", periods / per_year, say, "T = $n ÷ $per_year = @years", n=periods)

    def complete_sums(self) -> None:
        """Any two of the principal, the interest and the amount give the third."""
        missing = [name for name in ("principal", "interest", "amount") if name not in self]
        if missing == ["amount"]:
            amount = self["principal"] + self["interest"]
            say = "The amount is the principal with its interest."
            self.find("amount", amount, say, "A = $principal + $interest = @amount")
        elif missing == ["interest"]:
            if self["amount"] < self["principal"]:
                message = "The amount cannot be less than the principal, since interest is added to it."
                raise SolveError(message, "amount", "principal")
            say = "The interest is the amount less the principal."
            self.find(
                "interest", self["amount"] - self["principal"], say, "I = $amount - $principal = @interest"
            )
        elif missing == ["principal"]:
            if self["amount"] <= self["interest"]:
                message = "The interest must be less than the amount, which includes the principal too."
                raise SolveError(message, "interest", "amount")
            say = "The principal is the amount less the interest."
            self.find(
                "principal", self["amount"] - self["interest"], say, "P = $amount - $interest = @principal"
            )

    def nothing_changes(self, unknown: str, change: Fraction, why: str, *fields: str) -> SolveError:
        """The refusal for an equation that has become 0 × unknown = change."""
        label = QUANTITIES[unknown].label
        fields = tuple(name for name in fields if name in self)
        if change == 0:
            return Undetermined(f"{why}, so any {label} fits. Give the {label}.", unknown, *fields)
        return SolveError(f"{why}, so no {label} fits these values.", *fields)
