"""How each solver model is put to a reader: its title, the words on its fields, and an example."""

from collections.abc import Mapping
from dataclasses import dataclass

from quizapp.maths.solver import MODELS
from quizapp.maths.solver.errors import listed
from quizapp.maths.solver.models import Model

_LABELS = {
    "principal": "Principal",
    "rate": "Rate, % a year",
    "years": "Time",
    "per_year": "Compounded",
    "instalment": "Instalment",
    "interest": "Interest",
    "amount": "Amount",
    "difference": "CI − SI",
    "effective": "Effective rate, %",
    "flat": "Flat rate, %",
    "inflation": "Inflation, %",
    "real": "Real return, %",
}


@dataclass(frozen=True, slots=True)
class Calculator:
    name: str
    title: str
    about: str
    example: Mapping[str, str]
    own_labels: Mapping[str, str]

    @property
    def model(self) -> Model:
        return MODELS[self.name]

    def label(self, quantity: str) -> str:
        return self.own_labels.get(quantity, _LABELS[quantity])

    @property
    def ties(self) -> list[str]:
        """A warning for each set of fields that is not enough, though it has as many as are needed."""
        sets = (
            [self.label(name).lower() for name in self.model.quantities if name in tied]
            for tied in self.model.tied
        )
        return [f"{listed(labels).capitalize()} together count as only two." for labels in sets]


_FORMS = (
    Calculator(
        "compound",
        "Compound interest",
        "Interest that earns interest.",
        {"principal": "2.5 lakh", "rate": "8", "years": "10 years", "per_year": "yearly"},
        {},
    ),
    Calculator(
        "simple",
        "Simple interest",
        "The same interest every year.",
        {"principal": "50,000", "rate": "9", "years": "30 months"},
        {},
    ),
    Calculator(
        "instalment",
        "Loan and EMI",
        "Equal instalments on the reducing balance, paid at the end of each period.",
        {"principal": "40 lakh", "rate": "8.5", "years": "20 years", "per_year": "monthly"},
        {"principal": "Loan", "per_year": "Paid", "interest": "Total interest", "amount": "Total paid"},
    ),
    Calculator(
        "sip",
        "SIP",
        "Equal deposits, made at the start of each period.",
        {"instalment": "5,000", "rate": "12", "years": "15 years", "per_year": "monthly"},
        {"instalment": "Each deposit", "per_year": "Paid", "amount": "Final amount"},
    ),
    Calculator(
        "recurring-deposit",
        "Recurring deposit",
        "The same deposit every month. School books use simple interest, and banks compound quarterly.",
        {"instalment": "2,000", "rate": "8", "years": "2 years"},
        {"instalment": "Monthly deposit", "amount": "Maturity value", "per_year": "Kind of interest"},
    ),
    Calculator(
        "difference",
        "CI − SI difference",
        "How much more compound interest earns than simple interest.",
        {"rate": "10", "years": "3 years", "per_year": "yearly", "difference": "620"},
        {},
    ),
    Calculator(
        "depreciation",
        "Depreciation",
        "A value that loses the same percent of what is left every year.",
        {"principal": "8 lakh", "rate": "15", "years": "5 years"},
        {"principal": "Value at first", "amount": "Value left"},
    ),
    Calculator(
        "simple-instalment",
        "Instalments at simple interest",
        "A debt due at the end, met by equal payments that earn simple interest until then.",
        {"amount": "1,936", "rate": "14", "years": "4 years", "per_year": "yearly"},
        {"amount": "Amount due", "per_year": "Paid"},
    ),
    Calculator(
        "effective-rate",
        "Effective rate",
        "What a rate really earns in a year, once compounding is counted.",
        {"rate": "12", "per_year": "monthly"},
        {"rate": "Stated rate, %"},
    ),
    Calculator(
        "flat-rate",
        "Flat and reducing rates",
        "The reducing-balance rate that has the same monthly EMI as a flat rate.",
        {"flat": "8", "years": "5 years"},
        {"rate": "Reducing rate, %"},
    ),
    Calculator(
        "real-return",
        "Real return",
        "What a return is worth after inflation.",
        {"rate": "9", "inflation": "6"},
        {"rate": "Return, % a year"},
    ),
    Calculator(
        "doubling", "Doubling time", "How long a sum takes to double, compounded yearly.", {"rate": "8"}, {}
    ),
)
FORMS = {form.name: form for form in _FORMS}
