"""What is compiled once and used in many places behaves as if each place had its own."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import pytest

from quizapp.questions.catalogue import read_catalogue, template_folders
from quizapp.questions.content_files import validate
from quizapp.questions.generator import generate
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import BY_HAND, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, Values
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import LEVELS
from quizapp.questions.schema import CaseShape
from quizapp.questions.values import ValueSet


def test_one_source_is_compiled_once_and_each_use_names_its_own_place():
    first, second = (Expression("1 / (2 - 2)", BY_HAND, place) for place in ("here", "there"))
    assert first.tree is second.tree
    phrases = [Phrase("{{ 1 / 0 }}", place) for place in ("here", "there")]
    for expression, phrase, place in zip((first, second), phrases, ("here", "there"), strict=True):
        with pytest.raises(TemplateError, match=f"^{place}: it divides by zero"):
            expression(Values())
        with pytest.raises(TemplateError, match=f"^{place}: it divides by zero"):
            phrase.write(Values(), Looks())


def test_a_function_allowed_in_one_field_is_still_refused_in_another():
    allowed = Expression("simple_interest(100, 5, 2)", FOR_VALUES, "values.a")
    with pytest.raises(TemplateError, match=r"^steps: simple_interest\(\) is the solver's"):
        Expression(allowed.source, BY_HAND, "steps")


def test_constants_that_python_takes_as_equal_stay_apart():
    expression = Expression("0.1 + 0.10000000000000000001", BY_HAND, "here")
    left, right = (expression.parts[side](Values()) for side in (expression.tree.left, expression.tree.right))
    assert right - left == Fraction(1, 10**20)
    assert list(map(type, Expression("[1, True, 1.0]", BY_HAND, "here")(Values()))) == [
        Fraction,
        bool,
        Fraction,
    ]


def test_what_was_compiled_goes_with_its_last_user():
    phrase = Phrase("Only here: {{ sum(k * 98765 for k in span(1, 3)) }}", "here")
    tree = weakref.ref(phrase.gaps[0].expression.tree)
    del phrase
    gc.collect()
    assert tree() is None


def test_threads_that_compile_and_draw_at_once_get_the_same_questions():
    templates = list(read_catalogue(template_folders()).templates.values())[:6]

    def questions(_):
        return [generate(template, level, 3) for template in templates for level in LEVELS]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(questions, range(4))) == [questions(0)] * 4


def test_a_seed_gives_the_same_values_whatever_was_drawn_before():
    shapes = {"total": {"between": [1, 9000], "so_that_whole": "part"}, "part": {"from": ["total / 7"]}}
    value_set = ValueSet(validate(CaseShape, {"values": shapes}).values, level=2)
    recipe, first, again = value_set.plan({"total"}, [], set()), Values(), Values()
    recipe.draw(first, Random(1))
    recipe.draw(again, Random(1))
    assert first == again
