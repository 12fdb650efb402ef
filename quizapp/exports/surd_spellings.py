"""The ways to type a surd or a multiple of π, for an LMS that can only compare text."""

import re
from collections.abc import Iterator
from itertools import permutations, product

from quizapp.maths.numerals import MINUS
from quizapp.maths.surd_writing import common_factor, in_usual_order, surd_node, with_unit
from quizapp.maths.surds import Surd, SurdTerm
from quizapp.maths.tree import row, to_text

# None has a star, which Moodle takes to mean any text at all.
_ROOTS = (r"root\1", r"√\1", r"sqrt\1", r"sqrt(\1)", r"root(\1)")
_PIS = ("pi", "π")
_MOST_TERMS = 3  # whose every order is listed


def surd_spellings(value: Surd, unit: str) -> list[str]:
    """Each usual form of the number, in each notation, with and without spaces. The likeliest come first."""
    forms = [form.replace(" ", "").replace(",", "").replace(MINUS, "-") for form in _forms(value, unit)]
    tight = [
        re.sub(r"√(\d+)", root, form).replace("π", pi).replace("²", "^2")
        for form, root, pi in product(forms, _ROOTS, _PIS)
    ]
    worded = [re.sub(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)|(?<=pi)(?=[rs])", " ", text) for text in tight]
    spaced = [re.sub(r"(?<=[^(])([-+:])", r" \1 ", text) for text in tight + worded]
    return list(dict.fromkeys(tight + worded + spaced))


def _forms(value: Surd, unit: str) -> Iterator[str]:
    if unit == "ratio":
        yield to_text(row(*with_unit(value, unit)))
        return
    # With the root above or below the line, and with a common factor taken out or not.
    for usual_for in (unit, "number", "fraction", "metres"):
        text = to_text(surd_node(value, usual_for))
        yield re.sub(r"\(([\dπ√,]+)\)/", r"\1/", text)
        yield text
    terms = in_usual_order(value)
    if not 1 < len(terms) <= _MOST_TERMS or any(term.pi_power < 0 for term in terms):
        return
    common = common_factor(value)
    below = f"/{common.denominator}" * (common.denominator > 1)
    for order in permutations(terms):
        yield _added(order)
        for factor in sorted({1, common.numerator}):
            inside = _added(tuple(SurdTerm(k, n, q * common.denominator / factor) for k, n, q in order))
            if factor > 1 or below:
                yield f"{factor if factor > 1 else ''}({inside}){below}"


def _added(terms: tuple[SurdTerm, ...]) -> str:
    def written(term: SurdTerm) -> str:
        k, n, q = term
        above = f"{abs(q.numerator)}{'π' * (k > 0)}{f'^{k}' * (k > 1)}{f'√{n}' * (n > 1)}"
        return (
            ("-" if q < 0 else "+")
            + re.sub(r"^1(?=[π√])", "", above)
            + f"/{q.denominator}" * (q.denominator > 1)
        )

    return "".join(map(written, terms)).removeprefix("+")
