"""Drawing from lists, and naming a choice's mistake by what was drawn."""

from collections import Counter
from random import Random

import pytest

from quizapp.errors import QuizError
from quizapp.questions.choices import Alternative
from quizapp.questions.content_files import validate
from quizapp.questions.language.limits import Values
from quizapp.questions.language.phrase import Looks
from quizapp.questions.schema import CaseShape, ChoiceShape
from quizapp.questions.values import ValueSet


def drawn(shapes, seed=0):
    value_set, values = ValueSet(validate(CaseShape, {"values": shapes}).values, level=2), Values()
    value_set.plan(set(value_set.sources), [], set()).draw(values, Random(seed))
    return values, value_set.looks


def test_where_draws_evenly_among_the_rows_that_fit():
    shapes = {"a, b": {"from": [[1, 9], [2, 3], [3, 4], [4, 1]], "where": "b == a + gap"}, "gap": 1}
    counts = Counter(drawn(shapes, seed)[0]["a"] for seed in range(200))
    assert counts.keys() == {2, 3}
    assert min(counts.values()) > 80


def test_like_shares_the_list_and_the_unit_but_not_the_condition():
    shapes = {
        "rate": {"unit": "percent", "by_level": [[1], [4, 5, 6], [9]], "where": "rate < 6"},
        "other": {"like": "rate", "where": "other != rate"},
        "free": {"like": "rate"},
    }
    draws = [drawn(shapes, seed)[0] for seed in range(60)]
    assert {(values["rate"], values["other"]) for values in draws} == {(4, 5), (4, 6), (5, 4), (5, 6)}
    assert {values["free"] for values in draws} == {4, 5, 6}
    assert drawn(shapes)[1].units["other"] == "percent"


@pytest.mark.parametrize(
    ("shapes", "cause"),
    [
        ({"a": {"from": [1, 2], "where": "a > 2"}}, r"values\.a\.where: no row fits"),
        ({"a": {"between": [1, 2], "where": "a > 1"}}, "where goes with a list"),
        ({"rate": [1, 2], "b": {"like": "rat"}}, r"values\.b\.like: .*“rate”"),
        ({"a": {"like": "b"}, "b": {"like": "a"}}, r"values\.a\.like: "),
    ],
)
def test_a_list_that_cannot_be_drawn_from_names_the_cause(shapes, cause):
    with pytest.raises(QuizError, match=cause):
        drawn(shapes)


@pytest.mark.parametrize(("size", "named"), [(9, "large"), (3, "middling"), (1, None)])
def test_a_choice_names_the_first_mistake_whose_condition_holds(size, named):
    shape = {"say": "No", "right": "false", "mistake": {"large": "size > 5", "middling": "size > 2"}}
    choice, values = (
        Alternative("no", validate(ChoiceShape, shape), {}, ValueSet({}, 2)),
        drawn({"size": size})[0],
    )
    assert choice.option(values, Looks(), set(), correct=False).mistake == named
    assert choice.option(values, Looks(), set(), correct=True).mistake is None
