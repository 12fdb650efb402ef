"""Counting in templates: its functions, how they are shown, and the options of counts and probabilities."""

from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest

from quizapp.errors import QuizError
from quizapp.figures.spacing import label_faults
from quizapp.figures.venn import three_groups
from quizapp.maths.counting import count_orderings, count_sharings
from quizapp.maths.tree import to_text
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.counted_options import chance_options, product_options
from quizapp.questions.generator import generate
from quizapp.questions.grading import grade_typed
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND, FOR_CHECKS
from quizapp.questions.language.limits import Values
from quizapp.questions.question import Answer


def value_of(source):
    return Expression(source, FOR_CHECKS, "check")(Values())


@pytest.mark.parametrize("word", ["", "A", "TIGER", "BANANA", "SUCCESS"])
def test_orderings_are_counted_as_listing_them_would(word):
    assert count_orderings(word) == len(set(permutations(word)))


def test_sharings_are_counted_as_listing_them_would():
    allowed = [range(1, 6), range(8), (0, 2, 4)]
    listed = Counter(map(sum, product(*allowed)))
    assert [count_sharings(total, allowed) for total in range(20)] == [listed[total] for total in range(20)]


def test_the_formulas_agree_with_the_lists():
    for n, r in product(range(6), repeat=2):
        assert value_of(f"ncr({n}, {r})") == value_of(f"count(selections(span(1, {n}), {r}))")
        assert value_of(f"npr({n}, {r})") == value_of(f"count(orderings(span(1, {n}), {r}))")
    assert value_of("[repeated('BANANA'), repeats('BANANA')]") == [["A", "N"], [3, 2]]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("throws(span(1, 6), 20)", "at most 6,000 outcomes"),
        ("ncr(1000, 2)", "from 0 to 200"),
        ("npr(5, -1)", "from 0 to 200"),
        ("count_orderings(span(1, 21))", "at most 20 items"),
        ("selections(5, 2)", "a word or a plain list"),
        ("count_sharings(5, 3)", "a list of amounts"),
    ],
)
def test_counting_beyond_the_limits_is_refused_with_its_cause(source, cause):
    with pytest.raises(QuizError, match=cause):
        value_of(source)


def test_a_step_may_not_list_outcomes():
    with pytest.raises(QuizError, match="belongs in a check"):
        Expression("count(throws([0, 1], 2))", BY_HAND, "steps")


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("ncr(6 + 4, 3)", "¹⁰C₃ = (10 × 9 × 8)/(3 × 2 × 1) = 120"),
        ("ncr(10, 8)", "¹⁰C₈ = ¹⁰C₂ = (10 × 9)/(2 × 1) = 45"),
        ("ncr(5, 4)", "⁵C₄ = 5"),
        ("ncr(2, 3)", "²C₃ = 0"),
        ("npr(6, 2)", "⁶P₂ = 6 × 5 = 30"),
        ("factorial(4)", "4! = 4 × 3 × 2 × 1 = 24"),
        ("ncr(4, 2) * npr(3, 2)", "⁴C₂ × ³P₂ = 36"),
    ],
)
def test_working_is_shown_as_books_show_it(source, shown):
    expression = Expression(source, BY_HAND, "steps")
    assert to_text(Display(expression, {}).worked(Values(), expression(Values()), "number")) == shown


@pytest.mark.parametrize(("key", "outcomes"), [("5/36", 36), ("1/221", 1326), ("1/2", 4), ("73/75", 75)])
def test_the_options_of_a_probability_are_probabilities_and_hide_its_rank(key, outcomes):
    key, ranks = Fraction(key), Counter()
    for seed in range(200):
        options = chance_options(Answer(key, "fraction", str(key)), [], Fraction(outcomes), 4, Random(seed))
        values = sorted({option.value for option in options})
        assert len(values) == 4
        assert 0 < values[0] < values[-1] < 1
        ranks[values.index(key)] += 1
    assert max(ranks.values()) < 80


def test_near_misses_are_whole_numbers_of_the_outcomes_or_products_of_small_factors():
    for seed in range(30):
        half = chance_options(Answer(Fraction(1, 2), "fraction", "1/2"), [], Fraction(216), 2, Random(seed))
        assert all(216 % option.value.denominator == 0 for option in half)
        ways = product_options(Answer(Fraction(720), "number", "720"), [], 4, Random(seed))
        assert all(30**12 % option.value == 0 for option in ways)


def test_a_mistake_within_a_hundredth_of_a_small_probability_is_kept_and_marked_wrong():
    template = load_catalogue().templates["prob-draw"]
    questions = (generate(template, 2, seed, options=0) for seed in range(300))
    question = next(each for each in questions if each.answer.value == Fraction(1, 221))
    assert grade_typed(question, "6/1326").verdict == "correct"
    marked = grade_typed(question, "1/169")
    assert (marked.verdict, marked.mistake) == ("wrong", "prob-replacement-assumed")


def test_a_venn_diagram_has_room_for_three_digits_and_says_each_region():
    figure = three_groups(
        ["Mangoes", "Apples", "Bananas"], ["888", "", "100"], ["444", "555", "666"], "999", "77"
    )
    assert not list(label_faults(figure))
    assert "Apples and Bananas only: 555. Mangoes and Bananas only: 666." in figure.description
    assert "Apples only" not in figure.description.replace("and Apples only", "")
