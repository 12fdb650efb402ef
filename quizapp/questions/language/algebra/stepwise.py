"""A sum's worked steps, one for each operation."""

from collections.abc import Mapping
from fractions import Fraction

from quizapp.maths import tree
from quizapp.maths.prose import prose
from quizapp.maths.tree import Step
from quizapp.questions.language.algebra.bodmas import Operation, improper, operations
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.algebra.setting import set_out
from quizapp.questions.language.figures import as_result

_INSIDE = {
    "()": "Work inside the round brackets.",
    "{}": "Work inside the curly brackets.",
    "[]": "Work inside the square brackets.",
}
_SAYS = {
    "+": "Add.",
    "-": "Subtract.",
    "*": "Multiply.",
    "times": "Multiply.",
    "/": "Divide.",
    "divide": "Divide.",
    "of": "Work out “of”, which means multiply.",
    "**": "Find the power.",
    "power": "Find the power.",
    "sqrt": "Find the root.",
    "root": "Find the root.",
}
_FOR_FRACTIONS = {
    "+": "Add, using a common denominator.",
    "-": "Subtract, using a common denominator.",
    "divide": "To divide, multiply by the reciprocal.",
    "/": "To divide, multiply by the reciprocal.",
}
_IMPROPER = "Change each mixed number to an improper fraction."


def stepwise(
    notation: Notation, opening: str, units: Mapping[str, str | None], unit: str | None
) -> list[Step]:
    """`opening` comes before the first step's own words, and `unit` is the last result's."""
    steps: list[Step] = []
    fractional = [leaf for leaf in notation.leaves() if leaf.op == "mixed" and leaf.value % 1]
    if any(leaf.value > 1 for leaf in fractional):
        notation = improper(notation)
        steps.append(Step(prose(opening, " " * bool(opening), _IMPROPER), set_out(notation, units, {})))
    in_fractions = unit == "fraction" or bool(fractional)
    done = list(operations(notation, "fraction" if in_fractions else "decimal"))
    for operation in done:
        result, last = operation.result, operation is done[-1]
        own_unit = unit if last and unit else "fraction" if in_fractions and result % 1 else "number"
        sentences = [_INSIDE.get(operation.inside, ""), _say(operation, in_fractions)]
        say = " ".join(filter(None, sentences))
        if not steps:
            say = prose(opening, " " * bool(opening), say)
        elif not last and operation is not done[0]:
            say = prose("The expression is now ", set_out(operation.whole, units, {}), ". ", say)
        part = set_out(operation.part, units, {})
        items = part[1] if part[0] == "row" else (part,)
        steps.append(
            Step(say, tree.row(*items, tree.sign("="), as_result(result, own_unit)), result, own_unit)
        )
    return steps


def _say(operation: Operation, in_fractions: bool) -> str:
    part = operation.part
    if part.op == "of" and part.parts[0].op == "percent":
        return "Find the percentage."
    stacked = [type(each.value) is Fraction and each.value.denominator > 1 for each in part.parts]
    if in_fractions and part.op in _FOR_FRACTIONS and stacked[-1]:
        return _FOR_FRACTIONS[part.op]
    return _SAYS.get(part.op, "Work this out.")
