"""The expected score, the diagnostic's choices and the day's plan, on the real catalogue and patterns."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from benchmarks.expected_score import kinds_in_papers, simulate, summed_up
from quizapp.exams.patterns import offered_patterns
from quizapp.learning import Evidence, LearnerState, build_pool, learn
from quizapp.learning.diagnostic import Probe, diagnostic_length, next_probe
from quizapp.learning.expected_score import has_evidence, outlooks, score_range
from quizapp.learning.plan import MOST_TASKS, Planning, mock_gap, plan_day
from quizapp.learning.stakes import guess_value, marks_by_topic
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.goals.exam import exam_for
from quizapp.services.goals.setting import DAILY_MINUTES, exams_on_offer

NOW = datetime(2026, 1, 5, 12, tzinfo=UTC)
CATALOGUE = load_catalogue()
EXAMS = exams_on_offer(CATALOGUE)


def exam(name="ssc-cgl"):
    return exam_for(CATALOGUE, *EXAMS[name])


def answered(state, template, right, level=2):
    """None is "I have not learnt this yet"."""
    facts = (template.id, template.skill, level, template.difficulty, bool(right), NOW, 4)
    return learn(state, {}, Evidence(*facts, shown=right is None, not_learnt=right is None))[0]


def practised(state, skill, results, level=2):
    for right in results:
        state = answered(state, CATALOGUE.select(skills=[skill])[0], right, level)
    return state


def diagnosed(knows, of=None):
    of, state, asked, picks = of or exam(), LearnerState(), [], []
    pool, rng = build_pool(of.templates, CATALOGUE.skills), Random(1)
    while len(asked) < diagnostic_length(pool) and (
        pick := next_probe(of.stakes, pool, asked, state, {}, rng)
    ):
        template = CATALOGUE.templates[pick.template]
        right = knows(template, pick.level.difficulty)
        state = answered(state, template, right, pick.level.level)
        asked.append(Probe(template.id, template.skill, template.topic, right is None))
        picks.append(pick)
    return state, asked, picks


def middling(template, difficulty):
    return difficulty < -0.5


def score(state, of=None):
    return score_range(outlooks((of or exam()).stakes, state, {}), state)


def plan(state, minutes=30, of=None, **changes):
    of = of or exam()
    planning = Planning(of.skills, outlooks(of.stakes, state, {}), state, {}, NOW, 60, minutes, (15, 10), 0)
    return plan_day(replace(planning, **changes), minutes)


@pytest.mark.parametrize("name", EXAMS)
def test_a_diagnostic_gives_a_score_within_the_papers_marks_and_a_plan_that_fits(name):
    of = exam(name)
    state, asked, _ = diagnosed(middling, of)
    assert len({each.template for each in asked}) == len(asked) >= 10
    assert has_evidence(of.stakes, state)
    assert sum(each.marks for each in of.stakes) == pytest.approx(float(of.marks))
    assert 0 < score(state, of).low < score(state, of).middle < score(state, of).high < of.marks
    for minutes in DAILY_MINUTES:
        tasks = plan(state, minutes, of)
        taken = sum(task.minutes for task in tasks)
        assert 0 < len(tasks) <= MOST_TASKS and len({task.skills for task in tasks}) == len(tasks)
        assert taken <= minutes or (len(tasks), tasks[0].questions) == (1, 3)
        assert taken >= minutes * 0.6


@pytest.mark.parametrize("name", [each.id for each in offered_patterns(CATALOGUE) if each.audience][::3])
def test_topics_carry_the_marks_that_they_do_in_mock_papers(name):
    of, drawn = exam(name), {}
    for part, kinds in zip(of.parts, kinds_in_papers(CATALOGUE, of, Random(1), papers=30), strict=True):
        for kind, times in kinds.items():
            topic = CATALOGUE.templates[kind].topic
            drawn[topic] = drawn.get(topic, 0) + times * float(part.section.right)
    for topic, marks in marks_by_topic(of.stakes).items():
        assert marks == pytest.approx(drawn.get(topic, 0), abs=0.06 * float(of.marks))


@pytest.mark.parametrize(
    ("options", "right", "wrong", "value"),
    [(4, 2, -0.5, 0.125), (5, 1, -0.25, 0), (4, 1, 0, 0.25), (4, 1, -1, 0), (0, 3, -1, 0)],
)
def test_a_blind_guess_is_worth_its_average_and_is_not_made_at_a_loss(options, right, wrong, value):
    assert guess_value(options, right, wrong) == pytest.approx(value)


def test_the_diagnostic_follows_the_learner_and_so_does_the_score():
    strong, _, hard = diagnosed(lambda *_: True)
    weak, _, easy = diagnosed(lambda *_: False)
    assert min(p.level.difficulty for p in hard[10:]) > max(p.level.difficulty for p in easy[10:]) - 1
    assert sum(p.level.difficulty for p in hard[10:]) > sum(p.level.difficulty for p in easy[10:]) + 20
    assert score(weak).high < 15 and score(strong).low > 35


def test_many_answers_in_one_topic_are_not_evidence_for_a_paper():
    assert not has_evidence(exam().stakes, practised(LearnerState(), "simple-interest", [True] * 40))


def test_what_is_not_learnt_earns_only_guesses_until_each_skill_is_shown():
    def geometry(state):
        return {o.of.skill: o for o in outlooks(exam().stakes, state, {}) if o.of.topic == "geometry"}

    state, asked, _ = diagnosed(lambda template, _: None if template.topic == "geometry" else True)
    assert "lines-and-polygons" in [each.skill for each in asked if each.topic == "geometry"]
    assert sum(each.marks() for each in geometry(state).values()) == pytest.approx(
        marks_by_topic(exam().stakes)["geometry"] / 16, rel=0.05
    )
    assert (plan(state)[0].kind, plan(state)[0].skills) == ("learn", ("lines-and-polygons",))
    later = geometry(practised(state, "lines-and-polygons", [True]))
    assert not later["lines-and-polygons"].unlearnt and later["chords"].unlearnt


def test_the_range_is_near_its_promise_and_would_not_be_if_errors_were_independent():
    after = summed_up(simulate("ssc-cgl", learners=30, days=1, seed=1)["diagnostic"])
    assert 0.65 <= after["held"] <= 0.97 and after["skills_alone"] < 0.4


def test_a_skill_waits_for_its_prerequisite_unless_that_topic_is_skipped():
    state = practised(diagnosed(middling)[0], "percent-basics", [False, False, False], level=1)
    skills = [task.skills[0] for task in plan(state, 120)]
    assert not {"percent-problems", "profit-basics"} & set(skills)
    assert {"percent-basics", "percent-foundations"} & set(skills)
    skipping = [task.skills[0] for task in plan(state, 120, skipped=["percentages"])]
    assert not [skill for skill in skipping if CATALOGUE.skills[skill].topic == "percentages"]


def test_the_weakest_begin_with_lessons_on_skills_that_need_nothing():
    tasks = plan(diagnosed(lambda *_: False)[0], 60)
    assert all(task.has_lesson and not CATALOGUE.skills[task.skills[0]].prerequisites for task in tasks)


def test_reviews_come_first_and_take_at_most_half_the_day():
    state = LearnerState()
    for skill in (
        "simple-interest",
        "ratio-basics",
        "percent-basics",
        "profit-basics",
        "work-rates",
        "discounts",
    ):
        state = practised(state, skill, [True] * 12)
    assert len(state.reviews) == 6 and "review" not in [task.kind for task in plan(state)]
    review, *rest = plan(state, 20, now=NOW + timedelta(days=5))
    assert review.kind == "review" and review.minutes <= 10 and 1 < len(review.skills) < 6
    assert rest and not set(review.skills) & {task.skills[0] for task in rest}


def test_mocks_come_oftener_as_the_day_nears_and_shrink_to_fit():
    assert [mock_gap(days) for days in (None, 365, 60, 20, 10, 3)] == [14, 14, 7, 5, 3, 2]
    state = diagnosed(middling)[0]
    assert not plan(state, days_since_mock=6)[-1].is_mock
    assert plan(state, days_since_mock=7)[-1].kind == "mock"
    assert [task.kind for task in plan(state, 10, days_since_mock=7)] == ["short-mock"]


def test_nothing_new_comes_on_the_eve_or_the_day_and_nothing_at_all_after_it():
    state = diagnosed(middling)[0]
    for skill in ("ratio-basics", "percent-basics", "profit-basics", "quadrilaterals"):
        state = practised(state, skill, [True] * 3)
    assert any(task.has_lesson for task in plan(state, 45))
    assert not any(task.has_lesson for task in plan(state, 45, days_left=1))
    [warm_up] = plan(state, days_left=0, days_since_mock=9)
    assert warm_up.kind == "warm-up" and all(state.skills[skill].earned for skill in warm_up.skills)
    assert plan(state, days_left=-1) == []


def test_a_paper_with_reasoning_is_checked_planned_and_scored_in_both_sections():
    of = exam("ssc-cgl-aptitude")
    state, asked, _ = diagnosed(middling, of)
    subjects = [CATALOGUE.topics[each.topic].subject for each in asked]
    assert min(subjects.count("reasoning"), subjects.count("quant")) >= 5
    planned = {CATALOGUE.topics[of.skills[task.skills[0]].topic].subject for task in plan(state, 60, of)}
    assert planned == {"reasoning", "quant"}
    assert not has_evidence(of.stakes, diagnosed(middling)[0])
