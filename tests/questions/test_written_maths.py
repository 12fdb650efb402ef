"""Mathematics that is kept as it is written: how it is set, and how two pieces of it are compared."""

import re
from fractions import Fraction
from random import Random

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from quizapp.maths.prose import Prose
from quizapp.questions.checks import check_template
from quizapp.questions.generator import draw, generate
from quizapp.questions.guided_steps import guided_steps
from quizapp.questions.hints import hints
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.lessons import read_lesson
from quizapp.questions.question import Question
from quizapp.questions.schema import CaseShape
from quizapp.questions.values import ValueSet
from tests.questions.test_authoring import catalogue_of

DECLARED = {
    "x, y": {"unit": "symbol"},
    "theta": {"unit": "symbol", "between": [0, 90]},
    "k": {"is": 7, "letter": "k"},
    "a": 3,
    "b": -1,
    "c": 0,
    "p": "maths(a * x ** 2 + b * x + 5)",
}
VALUE_SET = ValueSet(CaseShape.model_validate({"values": DECLARED}).values, 1)
FACTORS = """
title = "Factors"
ask = ["Factorise {{ given }}.", "Find the factors of {{ given }}.", "Which is equal to {{ given }}?"]
check = "same(answer, given)"
[[steps]]
say = "Split {{ value(m + n) * x | maths }}."
equation = "maths(given == x ** 2 + m * x + n * x + value(m * n))"
[[steps]]
say = "Group."
[values]
x = { unit = "symbol" }
m = { between = [1, 9] }
n = { between = [-9, 9] }
given = "expand((x + m) * (x + n))"
[choices]
key = { formula = "maths((x + m) * (x + n))", right = "true" }
both = { formula = "maths((x - m) * (x - n))", mistake = { one-year-only = { say = "Not {{ yours }}." } } }
first = { formula = "maths((x - m) * (x + n))" }
second = { formula = "maths((x - n) * (x + m))" }
"""


def values_of(**more):
    values = Values()
    VALUE_SET.plan(set(VALUE_SET.sources), [], set()).draw(values, Random(0))
    values.update({name: Fraction(number) for name, number in more.items()})
    return values


def written(source, shown=None, **more):
    return Phrase(f"{{{{ {source} | maths }}}}", "ask").write(values_of(**more), VALUE_SET.looks, shown)


def worked(source):
    return Expression(source, BY_HAND, "check")(values_of())


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("p == 0", "3x² − x + 5 = 0"),
        ("b * x ** 1 + c * y - b * x ** c", "−x + 1"),
        ("c * x - a * y", "−3y"),
        ("(x - 2) * (x + a) * (x + c)", "(x − 2)(x + 3)x"),
        ("x - b * (y + b)", "x + (y − 1)"),
        ("b * (y + b) - (x - y)", "−(y − 1) − (x − y)"),
        ("k * x + value(k) + value(a * 2) * y", "kx + 7 + 6y"),
        ("a * b + c - b", "3 × (−1) + 0 − (−1)"),
        ("2 * a ** x", "2 × 3^x"),
        ("(b * x) ** 2 - x ** 2", "(−x)² − x²"),
        ("b * x / 2 + (x + 1) / (2 * y)", "−x/2 + (x + 1)/(2y)"),
        ("divide(x, 2 * y)", "x ÷ (2y)"),
        ("divide(60, of(a, 4)) + of(percent(12.5), 80)", "60 ÷ 3 of 4 + 12½% of 80"),
        ("of(divide(60, a), 4)", "(60 ÷ 3) of 4"),
        ("2 + b * sqrt(a) + a * root(x, 3)", "2 − √3 + 3∛x"),
        ("2 * log(x + 1, a) - log(x)", "2 log₃(x + 1) − log x"),
        ("log(log(x, 2), 3) ** 2", "(log₃(log₂ x))²"),
        ("sin(theta) ** 2 * cos(90 - 2 * theta) + tan(45)", "sin² θ cos(90° − 2θ) + tan 45°"),
        ("sin(theta) * (1 + x)", "sin θ × (1 + x)"),
        ("abs(x - a) <= f(g(x))", "|x − 3| ≤ f(g(x))"),
        ("value(surd(12)) - value(1 + surd(2)) * x - sin(π / 6)", "2√3 − (√2 + 1)x − sin (π/6)"),
        ("2, -a", "(2, −3)"),
        ("union(interval('−∞', b, '(]'), interval(2, a))", "(−∞, −1] ∪ (2, 3)"),
        ("x < b or x > a", "x < −1 or x > 3"),
        ("mixed(11 / 4) + recurring(7 / 55) - '?'", "2 3/4 + 0.1272727… − ?"),
        ("sum(1 / (n * x) for n in span(1, a))", "1/x + 1/(2x) + 1/(3x)"),
        ("maths(p, x=-2)", "3(−2)² − (−2) + 5"),
        ("maths(p, x=1)", "3 × 1² − 1 + 5"),
        ("maths(p, x=y + 1)", "3(y + 1)² − (y + 1) + 5"),
        ("expand((x - 2 * y) ** 3 + 1)", "x³ − 6x²y + 12xy² − 8y³ + 1"),
    ],
)
def test_it_is_written_as_books_write_it(source, text):
    assert written(source) == text
    assert type(written(source)) is Prose


SOURCES = st.recursive(
    st.sampled_from(["x", "y", "a", "b", "c"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("(-{})".format, inner)
        | st.builds("({} ** {})".format, inner, st.integers(1, 2))
    ),
    max_leaves=7,
)


@given(SOURCES, st.tuples(*[st.integers(-2, 2)] * 3))
def test_tidying_never_changes_what_an_expression_comes_to(source, numbers):
    given = dict(zip("abc", numbers, strict=True))
    text = written(source, **given).replace("−", "-").replace("×", "*").replace("²", "**2")
    python = re.sub(r"(?<=[\dxy)])(?=[xy(])", "*", text)
    point = {"x": 101, "y": -37}
    assert eval(python, dict(point)) == eval(source, point | given), text


@given(SOURCES, SOURCES)
def test_expanding_and_comparing_agree_with_sympy(first, second):
    one, two = (sympy.expand(sympy.sympify(each, {"a": 3, "b": -1, "c": 0})) for each in (first, second))
    assume(sympy.total_degree(one) <= 6)
    assert worked(f"same({first}, {second})") == (one == two)
    assert worked(f"same(expand({first}), {one})")
    assert worked(f"coefficient({first}, x)") == one.coeff("x", 1).subs("y", 0)


def test_numbers_in_it_count_as_shown_and_letters_do_not():
    shown = set()
    written("p + k + value(c + 1)", shown)
    assert shown & set("abck") == {"a", "b"}


@pytest.mark.parametrize(
    ("source", "result"),
    [
        ("same((x ** 2 - 9) / (x - 3), x + 3)", True),
        ("same(x ** 12, x ** 12 + 1)", False),
        ("same(sqrt(x ** 2), x)", False),
        ("same(abs(x - 20), 20 - x)", False),
        ("same(sqrt(1 - sin(theta) ** 2), cos(theta))", True),
        ("same(sec(theta) ** 2 - tan(theta) ** 2, 1)", True),
        ("same(log(x * y, 2), log(x, 2) + log(y, 2))", True),
        ("same(log(x + y, 2), log(x, 2) + log(y, 2))", False),
        ("same(2 * x + 4 * y == 6, y == (3 - x) / 2)", True),
        ("same(2 * x + 4 * y == 6, x + 2 * y == 6)", False),
        ("same(-2 * x < 6, x > -3)", True),
        ("same(-2 * x < 6, x < -3)", False),
        ("same((1, 4 / 2), (1, 2))", True),
        ("same(interval(1, 2), interval(1, 2, '[)'))", False),
        ("same(x == 1 or x == 2, x == 2 or x == 1)", True),
        ("holds(2 * k + 1 == 15)", True),
        ("holds(x + y == 5, x=2, y=4)", False),
        ("evaluate(p, x=-2)", 19),
        ("evaluate(sqrt(12) * tan(60) + sin(π / 6) + log(sqrt(8), 2))", 8),
        ("coefficient((x + 2) ** 5, x ** 2)", 80),
    ],
)
def test_comparing_and_working_out(source, result):
    assert worked(source) == result


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("evaluate(p)", "“x” needs a number"),
        ("expand(1 / x)", "must be a polynomial"),
        ("expand((x + y + 1) ** 12)", "30 terms"),
        ("maths(sum(x for n in span(1, 500)))", "at most 250"),
        ("maths(interval(1, 2, '<>'))", "one of"),
        ("same(x)", "missing a required argument"),
        ("same(sqrt(-1 - x ** 2), x)", "too few points"),
    ],
)
def test_a_slip_is_named(source, cause):
    with pytest.raises(TemplateError, match=cause):
        worked(source)


def test_a_wrong_choice_is_never_the_key_in_another_form(tmp_path):
    template = catalogue_of(tmp_path, FACTORS).template("gold-loan")
    assert check_template(template, 20).faults == []
    draws = [draw(template, 1, seed) for seed in range(60)]
    assert all(each.values["m"] != -each.values["n"] for each in draws)
    assert "choices.both: it is the key in another form" in {why for each in draws for why in each.refusals}


def test_a_false_identity_in_a_step_fails_the_check(tmp_path):
    catalogue = catalogue_of(tmp_path, FACTORS.replace("+ value(m * n)", "+ value(m * n) + 1"))
    assert "does not hold" in str(catalogue.problems)


def test_mathematics_stays_set_wherever_the_question_goes(tmp_path):
    lesson = """
    values = { "a, b" = { unit = "symbol" } }
    [[parts]]
    say = "Take {{ a + b | maths }}\\nfirst.\\n\\n{{ a }} is next."
    formula = "maths((a + b) * (a - b) == a ** 2 - b ** 2)"
    """
    catalogue = catalogue_of(tmp_path, FACTORS, **{"lesson.toml": lesson})
    question = Question.from_stored(generate(catalogue.template("gold-loan"), 1, 0).to_stored())
    paragraphs = read_lesson(catalogue, question.skill).parts[0].paragraphs
    assert paragraphs == ("Take a + b first.", "a is next.")
    sentence = next(option.sentence for option in question.options if option.sentence)
    said = (hints(question)[0].say, guided_steps(question)[0].lead[0].say, sentence)
    assert {type(text) for text in (question.text, question.answer.text, *said, *paragraphs)} == {Prose}
