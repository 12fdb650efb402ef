"""A solved problem."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from quizapp.maths.powers import bits, to_decimal
from quizapp.maths.solver.notation import in_words
from quizapp.maths.solver.periods import CONTINUOUS
from quizapp.maths.tree import Step

# Python refuses to write or read a whole number of more than 4,300 digits. This is just under 4,000.
_WRITABLE_BITS = 13_000
_TRUSTED_DIGITS = 40


@dataclass(frozen=True, slots=True, repr=False)
class Solution:
    model: str
    values: dict[str, Fraction]  # every quantity of the model; `per_year` is 0 when continuous
    exact: bool
    steps: tuple[Step, ...]
    found: tuple[str, ...]  # the quantities that were not given, in the order they were worked out
    notes: tuple[str, ...] = ()  # caveats on the answer, which are among the steps too
    broken_period: str = "simple"
    last_payment: Fraction | None = (
        None  # where the time was found, and the last payment differs from the rest
    )
    compounded: Fraction | None = None  # a recurring deposit's `per_year`; None at simple interest

    @property
    def continuous(self) -> bool:
        return self.values.get("per_year") == CONTINUOUS

    def text(self, name: str) -> str:
        """One quantity as a reader would want it: "₹1,261", "about 4.98%"."""
        return in_words(name, self.values[name])

    def to_dict(self) -> dict[str, Any]:
        """Each value is a string that `Fraction()` reads. Those in "shortened" were too long to write."""
        shortened = [name for name, value in self.values.items() if bits(value) > _WRITABLE_BITS]
        rounded = {
            *shortened,
            *(name for name in self.found if not self.exact and bits(self.values[name]) > 64),
        }
        return {
            "model": self.model,
            "values": {
                name: f"{to_decimal(value, _TRUSTED_DIGITS):f}" if name in rounded else str(value)
                for name, value in self.values.items()
            },
            "text": {name: self.text(name) for name in self.values},
            "found": list(self.found),
            "exact": self.exact and not shortened,
            "shortened": shortened,
            "continuous": self.continuous,
            "notes": list(self.notes),
            "steps": [str(step) for step in self.steps],
        }

    def __repr__(self) -> str:
        values = ", ".join(f"{name}: {self.text(name)}" for name in self.values)
        return f"<Solution {self.model}: {values}>"
