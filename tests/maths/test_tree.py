import json

import pytest
from lxml import etree

from quizapp.exports.omml import equation
from quizapp.maths import tree
from quizapp.maths.tree import applied, fenced, fraction, letter, mixed, number, power, row, sign, words
from quizapp.web.display.mathml import inline, working

X, TWO, THREE = letter("x"), number("2"), number("3")
LESS = row(X, sign("−"), THREE)
NODES = {
    "log₂ 8": applied(tree.subscript(words("log"), TWO), number("8")),
    "log_x(x − 3)": applied(tree.subscript(words("log"), X), tree.brackets(LESS)),
    "2 sin² x cos x": row(TWO, applied(power(words("sin"), TWO), X), applied(words("cos"), X)),
    "(sin x)/2": fraction(applied(words("sin"), X), TWO),
    "sin (x/2)": applied(words("sin"), fraction(X, TWO)),
    "|x − 3|": fenced(LESS, "||"),
    "[2, 3)": fenced(row(TWO, sign(","), THREE), "[)"),
    "{x − 3}²": power(fenced(LESS, "{}"), TWO),
    "(2 3/4) ÷ (1 1/5)": row(mixed("2", "3", "4"), sign("÷"), mixed("1", "1", "5")),
    "2 3/4 + ?": row(mixed("2", "3", "4"), sign("+"), tree.BLANK),
    "0.1272727…": tree.recurring("0.1", "27"),
    "(2/3)x": row(fraction(TWO, THREE), X),
    "(√3)x": row(tree.root(THREE), X),
    "2/3 of 3": row(fraction(TWO, THREE), sign("of"), THREE),
}


@pytest.mark.parametrize(("text", "node"), NODES.items())
def test_plain_text_has_one_reading_and_every_format_keeps_the_symbols(text, node):
    assert tree.to_text(node) == text
    assert tree.from_json(json.loads(json.dumps(node))) == node
    office = etree.fromstring(f'<a xmlns:m="m" xmlns:w="w">{equation(node)}</a>')
    for written in (etree.fromstring(inline(node)), office):
        assert set(filter(str.isascii, filter(str.isalnum, text))) <= set("".join(written.itertext()))


def test_a_long_expression_may_wrap_inside_nested_brackets():
    inner = row(number("1,00,000"), sign("+"), number("2,00,000"), sign("−"), number("3,00,000"))
    line = row(TWO, sign("×"), fenced(row(THREE, sign("−"), fenced(inner, "{}")), "[]"))
    pieces = ["".join(math.itertext()) for math in etree.fromstring(working(line)).iter("math")]
    assert pieces == ["2", "×[3", "−{1,00,000", "+2,00,000", "−3,00,000}]"]


def test_every_level_of_a_stacked_fraction_keeps_its_size():
    stack = fraction(X, row(TWO, sign("+"), fraction(X, row(THREE, sign("+"), fraction(X, TWO)))))
    assert etree.fromstring(inline(stack)).xpath("//mfrac//mfrac/@displaystyle") == ["true", "true"]
