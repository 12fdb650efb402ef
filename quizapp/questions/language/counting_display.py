"""How ⁿCᵣ, ⁿPᵣ and their products look inside working."""

from quizapp.maths import tree
from quizapp.maths.tree import Node

_LETTERS = {"ncr": "C", "npr": "P"}
_MOST_FACTORS = 7


def chosen_from(name: str, n: Node, r: Node) -> Node:
    """⁸C₃, or C(n − 1, r − 1) where the top cannot be raised."""
    top = tree.to_text(n)
    if top.isdecimal() or top == "n":
        raised = tree.to_text(tree.power(tree.words(""), n))
        return tree.subscript(tree.words(raised + _LETTERS[name]), r)
    return tree.row(tree.words(_LETTERS[name]), tree.brackets(tree.row(n, tree.sign(","), r)))


def multiplied_out(name: str, n: int, r: int) -> tuple[Node, ...]:
    """What a pupil writes after ⁸C₃, ⁸P₃ or 5!. Nothing, if that is one factor or too many."""
    if name == "ncr" and 2 <= n - r < r:
        shorter = chosen_from(name, tree.number(str(n)), tree.number(str(n - r)))
        rest = multiplied_out(name, n, n - r)
        return (shorter, tree.sign("="), *rest) if rest else ()
    if name == "ncr" and n - r < 2:
        return ()
    if not 2 <= r <= min(n, _MOST_FACTORS):
        return ()
    top = _falling(n, r)
    return (tree.fraction(tree.row(*top), tree.row(*_falling(r, r))),) if name == "ncr" else top


def _falling(first: int, count: int) -> tuple[Node, ...]:
    factors = (tree.number(str(first - step)) for step in range(count))
    return tuple(item for factor in factors for item in (tree.sign("×"), factor))[1:]
