"""The models, and which sets of their quantities are enough."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from quizapp.maths.formulas import MONTHLY, YEARLY
from quizapp.maths.solver import compound, flat, loans, payments, rates, recurring, simple
from quizapp.maths.solver.working import Working

_SUMS = frozenset({"principal", "interest", "amount"})


@dataclass(frozen=True, slots=True)
class Model:
    name: str
    work: Callable[[Working], None]
    # Causes before results: when more than enough is given, the later ones are checked against the earlier.
    quantities: tuple[str, ...]
    needs: int  # not counting a `per_year` that has a default
    per_year: Fraction | None = None
    tied: tuple[frozenset[str], ...] = ()  # sets in which one member follows from the rest
    may_be_zero: tuple[str, ...] = ("rate", "years", "interest")
    signed: bool = False
    continuous: bool = False
    broken_period: bool = False
    may_compound: bool = False  # simple interest, unless it is given a `per_year`
    monthly_rates: bool = True  # whether 2% a month may be taken as 24% a year

    @property
    def takes(self) -> tuple[str, ...]:
        return (*self.quantities, "per_year") if self.may_compound else self.quantities

    @property
    def counted(self) -> tuple[str, ...]:
        return tuple(name for name in self.quantities if name != "per_year" or self.per_year is None)

    def sufficient_sets(self, given: Collection[str]) -> Iterator[tuple[str, ...]]:
        for names in combinations([name for name in self.counted if name in given], self.needs):
            if frozenset(names) not in self.tied:
                yield names


_MODELS = (
    Model("simple", simple.simple, ("principal", "rate", "years", "interest", "amount"), 3, tied=(_SUMS,)),
    Model(
        "compound",
        compound.compound,
        ("principal", "rate", "years", "per_year", "interest", "amount"),
        3,
        YEARLY,
        tied=(_SUMS,),
        continuous=True,
        broken_period=True,
    ),
    Model(
        "difference",
        compound.difference,
        ("principal", "rate", "years", "per_year", "difference"),
        3,
        YEARLY,
        may_be_zero=("rate", "years", "difference"),
        continuous=True,
        broken_period=True,
    ),
    Model(
        "depreciation",
        compound.depreciation,
        ("principal", "rate", "years", "amount"),
        3,
        may_be_zero=("rate", "years", "amount"),
        broken_period=True,
        monthly_rates=False,
    ),
    Model(
        "instalment",
        loans.instalment,
        ("principal", "rate", "years", "per_year", "instalment", "interest", "amount"),
        3,
        YEARLY,
        tied=(_SUMS, frozenset({"years", "instalment", "amount"})),
    ),
    Model(
        "simple-instalment",
        payments.simple_instalment,
        ("amount", "rate", "years", "per_year", "instalment"),
        3,
        YEARLY,
    ),
    Model("sip", payments.sip, ("instalment", "rate", "years", "per_year", "amount"), 3, MONTHLY),
    Model(
        "recurring-deposit",
        recurring.recurring_deposit,
        ("instalment", "rate", "years", "interest", "amount"),
        3,
        may_compound=True,
    ),
    Model(
        "effective-rate",
        rates.effective_rate,
        ("rate", "per_year", "effective"),
        2,
        may_be_zero=("rate", "effective"),
        continuous=True,
    ),
    Model("flat-rate", flat.flat_rate, ("flat", "years", "rate"), 2, may_be_zero=("flat", "rate")),
    Model(
        "real-return", rates.real_return, ("rate", "inflation", "real"), 2, signed=True, monthly_rates=False
    ),
    Model("doubling", rates.doubling, ("rate", "years"), 1, monthly_rates=False),
)
MODELS = {model.name: model for model in _MODELS}
