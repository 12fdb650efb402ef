"""How a factorial and the remainder of a power look inside working."""

from quizapp.maths import tree
from quizapp.maths.tree import Node


def factorial_of(node: Node) -> Node:
    """5!, n! or (7 − 2)!."""
    if node[0] == "number":
        return tree.number(f"{node[1]}!")
    return tree.row(node if node[0] == "letter" else tree.brackets(node), tree.words("!"))


def remainder_of_power(base: Node, index: Node, divisor: Node) -> Node:
    below = tree.brackets(divisor) if divisor[0] == "row" else divisor
    return tree.row(tree.words("remainder of "), tree.power(base, index), tree.sign("÷"), below)
