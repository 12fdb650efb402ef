"""Two offers, each turned into the effective rate a year, which is the only fair way to compare them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from quizapp.maths.powers import approximate, to_decimal
from quizapp.maths.solver import MODELS, SolveError
from quizapp.maths.solver.notation import in_words
from quizapp.maths.solver.roots import close
from quizapp.maths.solver.solving import solve_for_display
from quizapp.maths.solver.wording import rate_notes
from quizapp.maths.tree import Step
from quizapp.maths.units import write_rounded
from quizapp.services.calculator.balances import SAMPLE_SUM
from quizapp.services.calculator.calculation import read_fields

LETTERS = ("a", "b")
FIELDS = tuple(f"{name}_{letter}" for letter in LETTERS for name in ("rate", "kind", "years"))
# Kinds of offer besides the frequencies of compounding. These two depend on the time.
FLAT, SIMPLE = "flat", "simple"


@dataclass(frozen=True, slots=True)
class Offer:
    letter: str
    effective: Fraction
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Comparison:
    errors: dict[str, str] = field(default_factory=dict)
    offers: tuple[Offer, ...] = ()

    @property
    def level(self) -> bool:
        return close(self.offers[0].effective, self.offers[1].effective)

    @property
    def ranked(self) -> list[Offer]:
        """The lower effective rate first."""
        return sorted(self.offers, key=lambda offer: offer.effective)

    @property
    def gap_on_a_lakh(self) -> str:
        return in_words("interest", SAMPLE_SUM * self._gap / 100)

    def rate_text(self, offer: Offer) -> str:
        """To as many places as it takes to tell the two apart."""
        places = 2 if self.level else max(2, -to_decimal(self._gap).adjusted())
        return write_rounded(offer.effective, "percent", places)

    @property
    def _gap(self) -> Fraction:
        return abs(self.offers[0].effective - self.offers[1].effective)


def compare(typed: Mapping[str, str]) -> Comparison:
    offers = []
    errors: dict[str, str] = {}
    for letter in LETTERS:
        rate, kind, years = (typed.get(f"{name}_{letter}", "").strip() for name in ("rate", "kind", "years"))
        timed = kind in (FLAT, SIMPLE)
        wanted = {"rate": rate, "years": years} if timed else {"rate": rate, "per_year": kind or "yearly"}
        known, problems = read_fields(MODELS["compound"], wanted)
        if not rate:
            problems["rate"] = "Give this offer's rate."
        if timed and (not years or known.get("years") == 0):
            problems["years"] = f"A {kind} rate needs a time above zero, such as 3 years."
        if not problems:
            try:
                offer = _offer(letter, kind, known)
                notes = map(Step, rate_notes({"rate": rate}, known))
                offers.append(replace(offer, steps=(*notes, *offer.steps)))
            except SolveError as error:
                problems["years" if timed and error.fields[0] == "years" else "rate"] = str(error)
        errors |= {f"{name.replace('per_year', 'kind')}_{letter}": text for name, text in problems.items()}
    return Comparison(errors) if errors else Comparison(offers=tuple(offers))


def _offer(letter: str, kind: str, known: Mapping[str, Fraction]) -> Offer:
    rate = known["rate"]
    if kind == FLAT:
        first = solve_for_display("flat-rate", flat=rate, years=known["years"])
        last = solve_for_display("effective-rate", rate=first.values["rate"], per_year=12)
        return Offer(letter, approximate(last.values["effective"]), first.steps + last.steps)
    if kind == SIMPLE:
        first = solve_for_display("simple", principal=100, rate=rate, years=known["years"])
        amount = first.values["amount"]
        last = solve_for_display(
            "compound", principal=100, amount=amount, years=known["years"], broken_period="power"
        )
        opening = Step("Take ₹100, and find the yearly compound rate that gives the same amount.")
        return Offer(letter, last.values["rate"], (opening, *first.steps[1:], *last.steps[1:]))
    last = solve_for_display("effective-rate", rate=rate, per_year=known["per_year"] or "continuous")
    return Offer(letter, approximate(last.values["effective"]), last.steps)
