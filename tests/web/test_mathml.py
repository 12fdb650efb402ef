import pytest
from lxml import etree

from quizapp.maths.tree import brackets, fraction, letter, number, power, root, row, sign, words
from quizapp.web.display.charts import plot
from quizapp.web.display.mathml import inline, working


def pieces(node):
    return ["".join(math.itertext()) for math in etree.fromstring(working(node)).iter("math")]


@pytest.mark.parametrize(
    ("node", "markup"),
    [
        (number("1,00,000"), "<mn>1,00,000</mn>"),
        (fraction(letter("r"), number("100")), "<mfrac><mi>r</mi><mn>100</mn></mfrac>"),
        (power(letter("x"), number("2")), "<msup><mi>x</mi><mn>2</mn></msup>"),
        (root(number("4")), "<msqrt><mn>4</mn></msqrt>"),
        (root(number("8"), number("3")), "<mroot><mn>8</mn><mn>3</mn></mroot>"),
        (
            brackets(letter("a")),
            '<mrow><mo stretchy="false">(</mo><mi>a</mi><mo stretchy="false">)</mo></mrow>',
        ),
        (
            brackets(fraction(letter("a"), letter("b"))),
            '<mrow><mo class="tall">(</mo><mfrac><mi>a</mi><mi>b</mi></mfrac><mo class="tall">)</mo></mrow>',
        ),
        (row(sign("−"), number("4")), '<mrow><mo form="prefix">−</mo><mn>4</mn></mrow>'),
        (words("<b>&"), '<mi mathvariant="normal">&lt;b&gt;&amp;</mi>'),
    ],
)
def test_each_kind_of_node_has_its_element(node, markup):
    assert inline(node) == f'<math displaystyle="true">{markup}</math>'


def test_working_may_wrap_before_each_equals_sign():
    line = row(letter("x"), sign("="), row(number("2"), sign("+"), number("3")), sign("="), number("5"))
    assert pieces(line) == ["x", "=2+3", "=5"]


def test_a_long_side_may_wrap_at_its_signs_and_a_minus_there_still_subtracts():
    line = row(number("10,00,00,000"), sign("−"), number("1,00,00,000"), sign("="), sign("−"), number("1"))
    assert pieces(line) == ["10,00,00,000", "−1,00,00,000", "=−1"]
    assert etree.fromstring(working(line)).xpath("//mo/@form") == ["infix", "infix", "prefix"]


def test_a_product_that_fits_a_line_is_never_split():
    line = row(number("1,20,000"), sign("−"), number("1,20,000"), sign("×"), number("1.21"))
    assert pieces(line) == ["1,20,000", "−1,20,000×1.21"]


def test_only_working_that_may_scroll_takes_the_focus():
    assert "tabindex" not in working(fraction(number("1"), number("2")))
    assert 'tabindex="0"' in working(fraction(number("1" * 40), number("2")))


@pytest.mark.parametrize("values", [[], [0], [0, 0], [7], [-3.5, 12], [0.25, 0.5], [40, 9000]])
def test_a_chart_holds_every_value_and_zero(values):
    shape = plot([(str(place), value) for place, value in enumerate(values)])
    assert all(10 <= y <= 140 for y in [shape.zero, *(mark.y for mark in shape.marks)])
    assert all((mark.y < shape.zero) == (mark.value > 0) for mark in shape.marks)


def test_a_long_bracket_wraps_between_its_terms():
    term = fraction(number("2,50,000"), number("100"))
    node = row(number("420"), sign("÷"), brackets(row(term, sign("−"), term, sign("+"), number("1,000"))))
    assert pieces(node) == ["420", "÷(2,50,000100", "−2,50,000100", "+1,000)"]
    assert "tabindex" not in working(node)
