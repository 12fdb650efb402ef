from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random
from types import SimpleNamespace

import pytest

from quizapp.errors import QuizError
from quizapp.exams import paper
from quizapp.exams.mix import PaperMix
from quizapp.exams.paper import NONE_OF_THESE, fill_paper, plan_paper, suitable_templates
from quizapp.exams.patterns import find_pattern, load_patterns, offered_patterns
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
    statement: bool = False
    set_size: int = 1
    skill: str = "s"

    def can_be_typed(self, level):
        return not self.statement


TOPICS = SimpleNamespace(
    topics={name: SimpleNamespace(weight=w) for name, w in {"a": 6, "b": 3, "c": 1}.items()}
)


def kinds(**counts):
    return [Kind(f"{topic}{n}", topic) for topic, count in counts.items() for n in range(count)]


@pytest.fixture
def plan(monkeypatch):
    def generate(template, *_, part):
        if template.id == "broken":
            raise paper.TemplateError("broken")

    monkeypatch.setattr(paper, "generate", generate)
    return lambda pool, count, seed=0, mix=None, **more: plan_paper(
        TOPICS, pool, Rules(count, 10, **more), Random(seed), mix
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


def charts(count, **more):
    return [Kind(f"chart{n}", "c", set_size=5, **more) for n in range(count)]


def sizes_of_sets(slots):
    """Fails unless each set's parts follow one another, at one level."""
    for before, slot in pairwise([None, *slots]):
        if slot.part > 1:
            assert (before.template, before.level, before.part + 1) == (slot.template, slot.level, slot.part)
    ends = [slot for slot, after in pairwise([*slots, None]) if after is None or after.part == 1]
    return sorted(slot.part for slot in ends if slot.template.set_size > 1)


def test_a_blueprint_gives_whole_sets_and_may_repeat_a_kind_that_it_names(plan):
    mix = PaperMix({"a": 40, "b0": 29, "c": 31, "gone": 0.1})
    for seed in range(20):
        slots = plan([*kinds(a=30, b=5), *charts(4)], 35, seed, mix)
        assert sizes_of_sets(slots) == [5, 5]
        assert Counter(slot.template.id for slot in slots if slot.template.topic == "b")["b0"] in (10, 11)
        assert len({slot.template.id for slot in slots if slot.template.topic == "a"}) in (14, 15)
        assert len(slots) == 35


@pytest.mark.parametrize(("sets", "sizes"), [("whole", [5] * 3), ("uneven", [4] * 4), ("single", [1] * 16)])
def test_an_exam_asks_whole_sets_or_shorter_ones_or_one_small_question_each(plan, sets, sizes):
    slots = plan([*kinds(a=30), *charts(7)], 30, 0, PaperMix({"a": 14, "c": 16}, sets=sets, small=["c"]))
    assert sizes_of_sets(slots) == sizes
    assert {slot.level for slot in slots if slot.template.topic == "c"} == {1}


def test_a_small_share_of_data_is_one_question_now_and_then(plan):
    papers = [plan([*kinds(a=30), *charts(4)], 25, seed, PaperMix({"a": 98, "c": 2})) for seed in range(20)]
    assert {tuple(sizes_of_sets(slots)) for slots in papers} == {(), (1,)}


@pytest.mark.parametrize(("count", "sizes"), [(3, [3]), (8, [4, 4]), (10, [5, 5]), (11, [3, 4, 4])])
def test_a_paper_on_data_alone_has_as_few_sets_as_hold_it(plan, count, sizes):
    assert sizes_of_sets(plan(charts(4), count)) == sizes


def test_a_set_that_cannot_be_typed_gives_way_from_its_end(plan):
    pool = [*kinds(a=1), *charts(1, statement=True)]
    for seed in range(10):
        slots = plan(pool, 6, seed, PaperMix({"a": 1, "c": 5}), typed=3)
        assert sizes_of_sets(slots) == [3]
        assert [slot.template.id for slot in slots if slot.typed] == ["a0"] * 3


@pytest.mark.parametrize("blueprint", [None, {"a": 6, "b": 3, "c": 1}])
def test_kinds_that_were_seen_come_only_when_their_topic_has_no_other(plan, blueprint):
    pool = kinds(a=12, b=4, c=2)
    first = {slot.template.id for slot in plan(pool, 10, 1, PaperMix(blueprint))}
    again = [
        slot.template.topic
        for slot in plan(pool, 10, 2, PaperMix(blueprint, first))
        if slot.template.id in first
    ]
    assert again == ["b", "b"]


def test_a_broken_template_is_left_out(plan):
    assert {slot.template.id for slot in plan([Kind("broken", "a"), *kinds(a=1)], 4)} == {"a0"}
    with pytest.raises(QuizError, match="no questions"):
        plan([Kind("broken", "a")], 4)


def test_the_audience_filters_templates_but_never_drops_a_topic_that_is_named():
    catalogue = load_catalogue()
    suited = suitable_templates(catalogue, ("geometry", "interest", "mixtures"), "class-7")
    own = catalogue.select(["geometry", "interest"], audience="class-7")
    assert set(suited) == {*own, *catalogue.select(["mixtures"])}
    assert suitable_templates(catalogue, (), "class-7") == catalogue.select(audience="class-7")
    assert suitable_templates(catalogue) == catalogue.select()


def real_paper(rules, seed, audience=None):
    catalogue, rng = load_catalogue(), Random(seed)
    slots = plan_paper(catalogue, suitable_templates(catalogue, (), audience), rules, rng)
    return slots, fill_paper(slots, rules, rng)


@pytest.mark.parametrize("pattern", load_patterns().values(), ids=load_patterns())
def test_every_pattern_makes_a_whole_paper(pattern):
    catalogue, rng = load_catalogue(), Random(1)
    slots = pattern.plan(catalogue, rng)
    questions = fill_paper(slots, pattern.rules, rng)
    assert len(questions) == pattern.rules.questions
    asked = [{questions[at - 1].template for at in section.positions} for section in pattern.sections]
    assert sum(map(len, asked)) == len({question.template for question in questions})
    assert sum(not question.options for question in questions) == pattern.rules.typed
    for question in filter(lambda question: question.options, questions):
        assert sum(option.correct for option in question.options) == 1
        assert question.answer.unit == CHOICE or len(question.options) == pattern.rules.options


def test_none_of_these_is_right_one_time_in_five_and_only_when_it_is_true():
    rules = replace(load_patterns()["ibps-clerk"].rules, questions=100, none_of_these=1)
    asked = [each for seed in range(5) for each in real_paper(rules, seed)[1] if each.answer.unit != CHOICE]
    for question in asked:
        assert question.options[-1].text == NONE_OF_THESE
        listed = any(option.value == question.answer.value for option in question.options)
        assert (grade_option(question, 4).verdict == "correct") == (not listed)
    assert 0.14 < sum(question.options[-1].correct for question in asked) / len(asked) < 0.26


def test_a_bank_paper_ends_only_some_of_its_questions_with_none_of_these():
    questions = real_paper(replace(load_patterns()["ibps-clerk"].rules, questions=100), 1)[1]
    assert 20 < sum(question.options[-1].text == NONE_OF_THESE for question in questions) < 55


def test_a_pattern_is_not_offered_without_questions_for_each_section():
    whole = load_catalogue()
    maths = replace(
        whole, topics={name: each for name, each in whole.topics.items() if each.subject == "quant"}
    )
    assert {len(pattern.sections) for pattern in offered_patterns(maths)} == {1}
    with pytest.raises(QuizError, match="no questions here for one of that pattern's sections"):
        find_pattern("ssc-cgl-aptitude", maths)


def test_parallel_papers_ask_the_same_kinds_with_other_numbers():
    rules = Rules(10, 10)
    slots, first = real_paper(rules, 1)
    second = fill_paper(slots, rules, Random(2))
    assert [(q.template, q.level) for q in first] == [(q.template, q.level) for q in second]
    assert sum(one.text != other.text for one, other in zip(first, second, strict=True)) >= 7
