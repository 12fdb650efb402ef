"""Other names for models and quantities, and notes on how the words of a given were taken."""

import re
from collections.abc import Mapping
from fractions import Fraction

from quizapp.maths.formulas import MONTHLY, YEARLY
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.notation import in_words, write_frequency
from quizapp.maths.solver.periods import split_rate
from quizapp.maths.solver.quantities import QUANTITIES, Given

OTHER_NAMES = {"time": "years", "installment": "instalment"}
_MODEL_NAMES = {
    "si": "simple",
    "ci": "compound",
    "emi": "instalment",
    "loan": "instalment",
    "rd": "recurring-deposit",
}


def model_name(typed: str) -> str:
    name = (
        re.sub(r"[ _]+", "-", typed.strip().casefold()).replace(".", "").replace("installment", "instalment")
    )
    name = name.removesuffix("-interest").replace("instalments", "instalment")
    return _MODEL_NAMES.get(name, name)


def named_givens(model: str, givens: Mapping[str, Given | None]) -> dict[str, Given]:
    """Under the solver's own names. An EMI is monthly unless it is said not to be."""
    named: dict[str, Given] = {}
    for typed, given in givens.items():
        name = OTHER_NAMES.get(typed, typed)
        if given is not None and name in named:
            raise SolveError(f"The {QUANTITIES[name].label} was given twice.", name)
        if given is not None:
            named[name] = given
    if is_emi(model):
        named.setdefault("per_year", MONTHLY)
    return named


def is_emi(model: str) -> bool:
    return model.replace(".", "").strip().casefold() == "emi"


def rate_frequency(given: Given | None) -> Fraction:
    """12 for "2% per month", and 1 for a rate that names no period."""
    return split_rate(given)[1] if isinstance(given, str) else YEARLY


def rate_notes(givens: Mapping[str, Given], known: Mapping[str, Fraction]) -> list[str]:
    notes = []
    for name, given in givens.items():
        if QUANTITIES[name].unit != "percent" or not isinstance(given, str):
            continue
        label, yearly = QUANTITIES[name].label, in_words(name, known[name])
        if (quoted := rate_frequency(given)) != YEARLY:
            each = in_words(name, known[name] / quoted)
            notes.append(
                f"The {label} is {each} {write_frequency(quoted)}, which is taken as {yearly} a year."
            )
            if known.get("per_year", quoted) != quoted:
                notes[-1] += f" Interest is worked out {write_frequency(known['per_year'])}."
        elif 0 < known[name] < 1 and not re.search(r"[^\d\s./]", given):
            meant = in_words(name, 100 * known[name]).removeprefix("about ")
            notes.append(f"The {label} is taken as {yearly}. If you meant {meant}, type {meant}.")
    return notes
