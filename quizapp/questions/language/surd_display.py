"""How surds and trigonometric ratios look inside working."""

from fractions import Fraction

from quizapp.maths import tree
from quizapp.maths.surd_writing import PI_SIGN, surd_node
from quizapp.maths.surds import PI, Surd
from quizapp.maths.tree import Node
from quizapp.questions.language.figures import in_working


def trig_ratio(name: str, angle: Node, power: Node | None = None) -> Node:
    """sin 30°, sin²θ or sin(90° − 2 × 15°)."""
    head = tree.words(name) if power is None else tree.power(tree.words(name), power)
    marked = _in_degrees(angle)
    return tree.applied(head, tree.brackets(marked) if marked[0] in ("row", "fraction") else marked)


def _in_degrees(angle: Node) -> Node:
    """Marks the number that ends each term."""
    if angle[0] == "number":
        return tree.number(f"{angle[1]}°")
    if angle[0] == "fraction":
        return tree.fraction(_in_degrees(angle[1]), angle[2])
    if angle[0] != "row":
        return angle
    following = [*angle[1][1:], tree.sign("+")]
    pairs = zip(angle[1], following, strict=True)
    return tree.row(*[_in_degrees(item) if after[1] in ("+", "−") else item for item, after in pairs])


def with_value_put_in(value: Surd, constant: Surd, instead: Node) -> Node:
    """10(√3 + 1), taking √3 as 1.732, is 10(1.732 + 1)."""
    mark = PI_SIGN if constant == PI else surd_node(constant, None)

    def put(node: Node) -> Node:
        if node == mark:
            return instead
        if node[0] == "root" and mark[0] == "root":
            rest = Fraction(tree.to_text(node[1])) / constant.terms[0].radicand
            if rest.denominator == 1:
                return tree.row(instead, tree.sign("×"), tree.root(in_working(rest, None)))
        if node[0] == "fraction":
            return tree.fraction(put(node[1]), put(node[2]))
        if node[0] == "power":
            return tree.power(put(node[1]), node[2])
        if node[0] == "brackets":
            return tree.brackets(put(node[1]))
        if node[0] != "row":
            return node
        items: list[Node] = []
        for item in node[1]:
            touches = items and "sign" not in (items[-1][0], item[0])
            items += [tree.sign("×"), put(item)] if touches else [put(item)]
        return tree.row(*items)

    return put(surd_node(value, "units"))
