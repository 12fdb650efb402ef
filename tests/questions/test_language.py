from contextlib import suppress
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.maths.tree import to_text
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND, FOR_CHECKS, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values
from quizapp.questions.language.phrase import Looks, Phrase

UNITS = {"p": "money", "r": "percent", "odd": "percent", "t": "years", "fall": "percent", "n": "number"}


def values(**more):
    known = Values()
    known.update(p=F(100000), r=F(5), odd=F(50, 3), t=F(3, 2), fall=F(-10), n=F(3), factor=F(21, 20), **more)
    return known


def evaluate(source, functions=FOR_VALUES):
    return Expression(source, functions, "here")(values())


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("0.1 + 0.2", F(3, 10)),
        ("1 / 3 * 3", 1),
        ("(9261 / 8000) ** (1 / 3)", F(21, 20)),
        ("round(2.5) + round(-2.5) + round(0.125, 2)", F(13, 100)),
        ("log(1331 / 1000, 1.1)", 3),
        ("log(4, 8)", F(2, 3)),
        ("sum(a * b for a in span(1, n) for b in [1, 10] if a != 2)", 44),
        ("ratio(4, 6)", F(2, 3)),
        ("ratio(1 / 2, 1 / 3, 1 / 4)", (6, 4, 3)),
        ("days_by_month(date(2024, 1, 20), date(2024, 3, 2))", [11, 29, 2]),
        ("1 < r <= 5 and not r in [1, 2]", True),
        ("determines([0, 1, 0], [0, 1, 1], [0, 0, 1])", True),
        ("determines([0, 1, 0], [1, 1, 1], [0, 0, 1])", False),
        ("compound_amount(8000, 10, t, per_year=2)", 9261),
        ("solve('simple', 'rate', principal=700, interest=126, years=3)", 6),
    ],
)
def test_arithmetic_is_exact(source, value):
    assert evaluate(source) == value


@pytest.mark.parametrize(
    "source",
    [
        "__import__('os')",
        "open('notes.txt')",
        "p.__class__",
        "[1][0]",
        "(lambda: 1)()",
        "f'{p}'",
        "(x := 1)",
        "sum(*[1])",
        "'a' * 999999999",
        "'%999999999d' % 1",
        "[1] * 999999999",
        "9 ** 9 ** 9 ** 9",
        "root(9, 1 / 99999999)",
        "1e999999999",
        "round(1 / 3, 99999999)",
        "span(1, 10 ** 9)",
        "product(span(9000, 10100))",
        "[span(1, 1000) for k in span(1, 1000)]",
        "-" * 500 + "1",
        "1+" * 5000 + "1",
        "p\0",
    ],
    ids=lambda source: source[:30],
)
def test_code_and_giant_work_are_refused(source):
    with pytest.raises(TemplateError, match=r"^here: "):
        evaluate(source)


def test_a_long_loop_runs_out_of_time():
    slow = Expression("sum(1 for a in span(1, 999) for b in span(1, 999) if false)", BY_HAND, "here")
    with pytest.raises(TemplateError, match="seconds"):
        slow(Values(deadline=1e-9))


@pytest.mark.parametrize(
    ("source", "functions", "cause"),
    [
        ("r ^ 2", BY_HAND, r"\*\*"),
        ("1,500", BY_HAND, "without commas"),
        ("sqr(4)", BY_HAND, "did you mean “sqrt”"),
        ("difference(p, r, 2)", FOR_CHECKS, "solver's"),
        ("compound_ledger(p, r, 2)", FOR_VALUES, "check or a table"),
        ("difference(p, r)", FOR_VALUES, "years"),
    ],
)
def test_errors_say_what_to_write(source, functions, cause):
    with pytest.raises(TemplateError, match=cause):
        evaluate(source, functions)


def test_dividing_by_zero_only_spoils_the_draw():
    with pytest.raises(UnusableError):
        evaluate("p / (r - 5)")


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("p * r * t / 100", "(1,00,000 × 5 × 1.5)/100"),
        ("p * factor ** 4", "1,00,000 × (21/20)⁴"),
        ("n + (n + 4) + n * 2", "3 + (3 + 4) + 3 × 2"),
        ("p * (1 + odd / 100) ** n", "1,00,000 × (1 + 50/300)³"),
        ("p / factor", "1,00,000 ÷ (21/20)"),
        ("100 + fall", "100 + (−10)"),
        ("p - (r - n)", "1,00,000 − (5 − 3)"),
        ("abs(n - r)", "5 − 3"),
        ("sum(factor ** k for k in span(1, n))", "21/20 + (21/20)² + (21/20)³"),
        ("r if n > 5 else root(8, n)", "∛8"),
        ("2 ** n ** 2", "2^(3²)"),
        ("root(n ** 10, r)", "(3¹⁰)^(1/5)"),
    ],
)
def test_working_is_shown_as_a_pupil_would_write_it(source, shown):
    assert to_text(Display(Expression(source, BY_HAND, "here"), UNITS).show(values())) == shown


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("ratio(n, 4, 10)", "3 : 4 : 10"),
        ("ratio(n, 4)", "3 : 4"),
        ("ratio(n, 6, 9)", "3 : 6 : 9 = 1 : 2 : 3"),
    ],
)
def test_a_ratio_in_its_lowest_terms_is_not_set_equal_to_itself(source, shown):
    expression = Expression(source, BY_HAND, "here")
    assert to_text(Display(expression, UNITS).worked(values(), expression(values()), "ratio")) == shown


@pytest.mark.parametrize(
    ("source", "unit", "shown"),
    [
        ("p / 1", "money", "1,00,000/1 = ₹1,00,000"),
        ("round(n / 1, 2)", None, "3/1 = 3"),
        ("factor / 1", None, "21/20 ÷ 1 = 21/20"),
        ("r / 1 + n", None, "5 + 3 = 8"),
        ("p", "money", "₹1,00,000"),
    ],
)
def test_dividing_by_one_is_shown_where_it_is_the_whole_step(source, unit, shown):
    expression = Expression(source, BY_HAND, "here")
    assert to_text(Display(expression, UNITS).worked(values(), expression(values()), unit)) == shown


def read_back(node):
    """The displayed tree as Python, knowing nothing of how it was made."""
    kind = node[0]
    if kind == "number":
        return f"F('{node[1].replace(',', '')}')"
    if kind == "sign":
        return {"×": "*", "÷": "/", "−": "-", "+": "+"}[node[1]]
    if kind == "row":
        return " ".join(map(read_back, node[1]))
    if kind == "fraction":
        return f"(({read_back(node[1])}) / ({read_back(node[2])}))"
    if kind == "power":
        return f"{read_back(node[1])} ** ({read_back(node[2])})"
    return f"({read_back(node[1])})"


ARITHMETIC = st.recursive(
    st.sampled_from(["p", "r", "odd", "t", "fall", "factor", "100", "1", "2.5"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("(-{})".format, inner),
        st.builds("abs({})".format, inner),
        st.builds("sum({}, {})".format, inner, inner),
        st.builds("({} ** 2)".format, inner),
    ),
    max_leaves=7,
)


@given(st.lists(ARITHMETIC, min_size=5, max_size=5))
def test_what_is_shown_has_the_value_that_is_computed(sources):
    for source in sources:
        expression = Expression(source, BY_HAND, "here")
        with suppress(UnusableError):
            value = expression(values())
            assert eval(read_back(Display(expression, UNITS).show(values()))) == value, source


TOKENS = [
    *FOR_VALUES,
    *FOR_CHECKS,
    *"()[],+-*/%<= ",
    "**",
    "==",
    " if ",
    " else ",
    " for k in ",
    " and ",
    "'a'",
]
ARGUMENTS = [
    "p",
    "fall",
    "odd",
    "0",
    "true",
    "'a'",
    "[]",
    "[1, 2]",
    "[[1], 'a']",
    "ratio(1, 2, 3)",
    "10 ** 400",
]
CALLS = st.builds(
    lambda name, arguments: f"{name}({', '.join(arguments)})",
    st.sampled_from(sorted(FOR_VALUES | FOR_CHECKS)),
    st.lists(st.sampled_from(ARGUMENTS), min_size=1, max_size=3),
)


@given(st.lists(CALLS | st.text() | st.lists(st.sampled_from(TOKENS + ARGUMENTS)).map("".join), min_size=8))
def test_any_expression_gives_a_value_or_an_error_that_names_its_field(sources):
    for source in sources:
        try:
            expression = Expression(source, FOR_VALUES | FOR_CHECKS, "here")
            assert isinstance(expression(values()), F | bool | str | list | tuple)
            Display(expression, UNITS).show(values())
        except TemplateError as error:
            assert str(error).startswith(("here: ", "working can show"))


@pytest.mark.parametrize(
    ("source", "text", "shown"),
    [
        ("{{ p }} at {{odd}} for {{ t }}", "₹1,00,000 at 16⅔% for 1½ years", {"p", "odd", "t"}),
        ("{{ t * 12 | months }}", "18 months", set()),
        ("{{ n | capital }} it", "Treble it", {"n"}),
        ("A {{ r + 3 | percent }} rise, a {{ 110 }} fall", "An 8% rise, a 110 fall", set()),
        ("on {{ date(2023, 3, 5) | date }}", "on 5 March 2023", set()),
        ("{{ 9.5 | time-of-day }} to {{ 12 | time-of-day }}", "9:30 am to 12 noon", set()),
        ("{{ 12 + 1 / 12 | time-of-day }} to {{ 24 | time-of-day }}", "12:05 pm to 12 midnight", set()),
        ("{{ 23 | time-of-day }} to {{ 24.75 | time-of-day }}", "11:00 pm to 12:45 am", set()),
        ("{{ story }}.", "at 5%.", {"story", "r"}),
    ],
)
def test_gaps_are_filled_and_what_they_show_is_noted(source, text, shown):
    seen = set()
    known = values(story=Phrase("at {{ r }}", "story"))
    assert Phrase(source, "ask").write(known, Looks(UNITS, {"n": {3: "treble"}}), seen) == text
    assert seen - {""} == shown


def test_text_that_contains_itself_is_refused():
    with pytest.raises(TemplateError, match="contain each other"):
        Phrase("{{ a }}", "ask").write(values(a=Phrase("{{ a }}{{ a }}", "a")), Looks())
