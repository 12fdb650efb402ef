from collections import Counter
from dataclasses import dataclass, replace
from random import Random
from types import SimpleNamespace

import pytest

from quizapp.errors import QuizError
from quizapp.exams import paper
from quizapp.exams.paper import NONE_OF_THESE, fill_paper, plan_paper, suitable_templates
from quizapp.exams.patterns import load_patterns
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.grading import grade_option
from quizapp.questions.question import CHOICE


@dataclass(frozen=True)
class Kind:
    """As much of a template as planning looks at."""

    id: str
    topic: str
    weight: float = 1
    audiences: tuple = ("ssc",)
    statement: bool = False

    def can_be_typed(self, level):
        return not self.statement


TOPICS = SimpleNamespace(
    topics={name: SimpleNamespace(weight=w) for name, w in {"a": 6, "b": 3, "c": 1}.items()}
)


def kinds(**counts):
    return [Kind(f"{topic}{n}", topic) for topic, count in counts.items() for n in range(count)]


@pytest.fixture
def plan(monkeypatch):
    def generate(template, *_):
        if template.id == "broken":
            raise paper.TemplateError("broken")

    monkeypatch.setattr(paper, "generate", generate)
    return lambda pool, count, seed=0, **more: plan_paper(
        TOPICS, pool, Rules(count, 10, **more), Random(seed)
    )


def test_topics_and_levels_get_their_shares_whatever_the_number_of_templates(plan):
    for seed in range(20):
        slots = plan(kinds(a=15, b=100, c=15), 20, seed)
        assert Counter(slot.template.topic for slot in slots) == {"a": 12, "b": 6, "c": 2}
        assert Counter(slot.level for slot in slots) == {1: 6, 2: 10, 3: 4}


def test_a_common_template_comes_more_often(plan):
    pool = [Kind("common", "a", weight=9), Kind("rare", "a")]
    assert 250 < sum(plan(pool, 1, seed)[0].template.id == "common" for seed in range(300)) < 290


@pytest.mark.parametrize(("count", "uses"), [(12, {1}), (14, {1}), (20, {1, 2}), (42, {3})])
def test_no_template_repeats_unless_it_must(plan, count, uses):
    slots = plan(kinds(a=2, b=2, c=10), count)
    assert len(slots) == count
    assert set(Counter(slot.template.id for slot in slots).values()) == uses


def test_a_statement_question_is_never_typed(plan):
    pool = [*kinds(a=8), *(Kind(f"s{n}", "a", statement=True) for n in range(30))]
    for seed in range(20):
        slots = plan(pool, 22, seed, typed=8)
        assert [slot.template.statement for slot in slots if slot.typed] == [False] * 8
        assert len({slot.template.id for slot in slots}) == 22
    with pytest.raises(QuizError, match="typed"):
        plan(pool[8:], 5, typed=1)


def test_a_broken_template_is_left_out(plan):
    assert {slot.template.id for slot in plan([Kind("broken", "a"), *kinds(a=1)], 4)} == {"a0"}
    with pytest.raises(QuizError, match="no questions"):
        plan([Kind("broken", "a")], 4)


def test_the_audience_filters_templates_but_never_drops_a_topic():
    pool = [
        Kind("fits", "a"),
        Kind("school", "a", audiences=("class-7",)),
        Kind("only", "b", audiences=("cat",)),
    ]
    catalogue = SimpleNamespace(select=lambda topics: pool)
    assert [template.id for template in suitable_templates(catalogue, (), "ssc")] == ["fits", "only"]
    assert suitable_templates(catalogue) == pool


def real_paper(rules, seed, audience=None):
    catalogue, rng = load_catalogue(), Random(seed)
    slots = plan_paper(catalogue, suitable_templates(catalogue, (), audience), rules, rng)
    return slots, fill_paper(slots, rules, rng)


@pytest.mark.parametrize("pattern", load_patterns().values(), ids=load_patterns())
def test_every_pattern_makes_a_whole_paper(pattern):
    _, questions = real_paper(pattern.rules, 1, pattern.audience)
    assert len(questions) == pattern.rules.questions
    assert sum(not question.options for question in questions) == pattern.rules.typed
    for question in filter(lambda question: question.options, questions):
        assert sum(option.correct for option in question.options) == 1
        assert question.answer.unit == CHOICE or len(question.options) == pattern.rules.options


def test_none_of_these_is_right_one_time_in_five_and_only_when_it_is_true():
    rules = replace(load_patterns()["ibps-clerk"].rules, questions=100)
    asked = [each for seed in range(5) for each in real_paper(rules, seed)[1] if each.answer.unit != CHOICE]
    for question in asked:
        assert question.options[-1].text == NONE_OF_THESE
        listed = any(option.value == question.answer.value for option in question.options)
        assert (grade_option(question, 4).verdict == "correct") == (not listed)
    assert 0.14 < sum(question.options[-1].correct for question in asked) / len(asked) < 0.26


def test_parallel_papers_ask_the_same_kinds_with_other_numbers():
    rules = Rules(10, 10)
    slots, first = real_paper(rules, 1)
    second = fill_paper(slots, rules, Random(2))
    assert [(q.template, q.level) for q in first] == [(q.template, q.level) for q in second]
    assert sum(one.text != other.text for one, other in zip(first, second, strict=True)) >= 7
