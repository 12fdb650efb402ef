"""The rules for options, over every template that we ship."""

from fractions import Fraction
from itertools import pairwise
from random import Random
from types import SimpleNamespace

import pytest

from benchmarks.generation import broken_rules, named_share
from quizapp.maths.units import write
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.guessing import HIGHEST_SCORE, blind_scores, giveaways
from quizapp.questions.options import Bounds, build_options
from quizapp.questions.question import LEVELS, Answer, Trap


@pytest.fixture(scope="module")
def questions():
    templates = load_catalogue().templates.values()
    counts = (4, 4, 5)
    return [generate(t, level, *pair) for t in templates for level in LEVELS for pair in enumerate(counts)]


def test_no_question_breaks_a_rule(questions):
    assert [(q.template, q.level, q.seed, rules) for q in questions if (rules := broken_rules(q))] == []


def test_about_half_of_the_wrong_options_are_named_and_guessing_gains_little(questions):
    assert named_share([question for question in questions if len(question.options) == 4]) > 0.42
    assert giveaways(blind_scores(questions)) == []


def offered(key, unit, mistakes, count=4):
    """The texts of the options, for each of many seeds."""
    answer = Answer(Fraction(key), unit, write(Fraction(key), unit))
    traps = [Trap(str(value), "", "", "", Fraction(value)) for value in mistakes]
    bounds = Bounds(Fraction(0), None)
    return [{o.text for o in build_options(answer, traps, bounds, count, Random(seed))} for seed in range(60)]


def test_one_far_mistake_is_offered_at_a_time_and_nothing_is_modelled_on_it():
    sizes = [{int(text) for text in texts} for texts in offered(270, "number", [9, 12])]
    assert {tuple(size for size in each if size < 54) for each in sizes} == {(), (9,), (12,)}


@pytest.mark.parametrize(
    ("key", "unit", "kept", "dropped"),
    [(24, "years", "30", "80/3"), ("28/3", "percent", "50/3", "190/9"), ("25/2", "percent", "25/4", "12.36")],
)
def test_a_mistake_that_could_not_stand_beside_the_key_is_no_option(key, unit, kept, dropped):
    texts = set().union(*offered(key, unit, [kept, dropped]))
    assert write(Fraction(kept), unit) in texts
    assert write(Fraction(dropped), unit) not in texts


@pytest.mark.parametrize("count", [4, 6])
def test_options_keep_the_gap_asked_for_and_the_key_takes_every_place(count):
    answer = Answer(Fraction(143), "number", "143")
    traps = [Trap(str(value), "", "", "", Fraction(value)) for value in (141, 180, 185)]
    bounds = Bounds(Fraction(0), None, apart=Fraction(14))
    sets = [
        sorted(o.value for o in build_options(answer, traps, bounds, count, Random(n))) for n in range(60)
    ]
    assert min(high - low for each in sets for low, high in pairwise(each)) >= 14
    assert {each.index(143) for each in sets} == set(range(count))


def test_a_key_between_its_mistakes_is_not_marked_out_as_the_nearest_to_the_mean():
    answer = Answer(Fraction(64), "degrees", "64°")
    traps = [Trap(str(value), "", "", "", Fraction(value)) for value in (32, 116)]
    bounds = Bounds(Fraction(0), Fraction(180))
    dealt = (build_options(answer, traps, bounds, 4, Random(seed)) for seed in range(1500))
    scores = blind_scores(SimpleNamespace(answer=answer, options=options) for options in dealt)
    assert scores["the nearest to the mean"][0] < HIGHEST_SCORE


def test_the_rules_give_way_before_a_question_does():
    assert all(len(texts) == 6 for texts in offered(1, "number", [], count=6))


@pytest.mark.parametrize(
    ("key", "unit"), [(3, "number"), (0, "number"), ("-2/3", "fraction"), (0, "fraction")]
)
def test_with_any_sign_the_options_fall_on_both_sides_of_zero_and_of_the_key(key, unit):
    answer = Answer(Fraction(key), unit, write(Fraction(key), unit))
    sets = [build_options(answer, [], Bounds(None, None, True), 4, Random(seed)) for seed in range(60)]
    values = [sorted(option.value for option in options) for options in sets]
    assert all(len(set(each)) == 4 for each in values)
    assert {each.index(answer.value) for each in values} == {0, 1, 2, 3}
    assert sum(each[0] < 0 < each[-1] for each in values) > 15
