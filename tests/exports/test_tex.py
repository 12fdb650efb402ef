import pytest

from quizapp.exports.tex import inline
from quizapp.maths import tree
from quizapp.maths.tree import fraction, letter, number, power, root, row, sign, words

X, TWO, HALF = letter("x"), number("2"), fraction(number("1"), number("2"))
SET_HALF = r"\dfrac{1}{2}"


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (power(X, HALF), r"{x}^{\frac{1}{2}}"),
        (root(row(X, sign("−"), TWO), number("3")), r"\sqrt[3]{x-2}"),
        (tree.fenced(tree.brackets(HALF), "{}"), rf"\left\{{\left({SET_HALF}\right)\right\}}"),
        (
            row(tree.mixed("3", "1", "2"), sign("of"), number("1,200")),
            rf"3{SET_HALF}\text{{ of }}\text{{1,200}}",
        ),
        (tree.recurring("0.1", "6"), r"0.1\overline{6}"),
        (tree.applied(tree.subscript(words("log"), X), TWO), r"\mathop{{\text{log}}_{x}}\nolimits 2"),
        (
            row(HALF, sign("×"), words("5% {a\\)")),
            SET_HALF + r"\times \text{5}\%\text{ }\{\text{a}\backslash \text{)}",
        ),
    ],
)
def test_each_node_is_set(node, expected):
    assert inline(node) == rf"\({expected}\)"


def test_what_one_line_shows_well_stays_plain():
    assert inline(row(power(X, TWO), sign("+"), number("5"), root(number("3")))) == "x² + 5√3"
    assert inline(words("5 km/h")) == "5 km/h"


def test_a_long_expression_can_wrap_between_its_terms():
    stretches = inline(row(HALF, *[sign("+"), HALF] * 9)).split(" ")
    assert len(stretches) > 1 and all(each.startswith(r"\({}+") for each in stretches[1:])
    assert "".join(stretches).count(SET_HALF) == 10
