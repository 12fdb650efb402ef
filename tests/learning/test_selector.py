from collections import Counter
from dataclasses import replace
from math import exp
from statistics import fmean

import pytest

from quizapp.errors import QuizError
from quizapp.learning import EASIER, HARDER, USUAL, Preferences, build_pool, due_traps, open_skills
from quizapp.learning.prerequisites import may_skip

SEEDS = range(10)


def answer_as(pupil, ability, preferences=None):
    choice = pupil.next(preferences)
    hardness = pupil.templates[choice.template].difficulty + choice.level - 2
    pupil.answer(pupil.rng.random() < 0.25 + 0.75 / (1 + exp(hardness - ability)), choice)
    return choice, hardness


def slip(pupil, choice=None, **facts):
    choice = choice or pupil.next()
    mistake = pupil.rng.choice(sorted(pupil.templates[choice.template].mistakes))
    pupil.answer(False, choice, mistake=mistake, **facts)
    return choice, mistake


def until_trap(pupil, mistake, within):
    for _ in range(within):
        choice = pupil.next()
        if choice.trap == mistake:
            return choice
        pupil.answer(True, choice, traps=())
    return None


@pytest.mark.parametrize("seed", SEEDS)
def test_a_beginner_meets_each_skill_after_its_prerequisites(student, seed):
    pupil, met, lucky = student(seed), Counter(), False
    for _ in range(80):
        lucky = lucky or may_skip(pupil.state)
        choice, _ = answer_as(pupil, -2)
        assert lucky or all(met[earlier] >= 2 for earlier in pupil.skills[choice.skill].prerequisites)
        met[choice.skill] += 1
    assert met["simple"]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_strong_student_is_past_the_basics_within_ten_questions(student, seed):
    pupil = student(seed)
    choices = [pupil.answer(True) for _ in range(10)]
    assert {choice.skill for choice in choices} & {"gap", "loans"}
    assert not any(choice.level == 1 and choice.skill in {"percent", "ratio"} for choice in choices[4:])


def test_skills_outside_the_pool_block_nothing_but_order_holds_across_them(student):
    alone, apart = student(only=["loans"]), student(only=["simple", "loans"])
    assert alone.next().skill == "loans"
    assert open_skills(apart.pool, apart.state, {}) == ["simple"]


def test_prerequisites_in_a_loop_or_unknown_do_not_lock_everything(student):
    skills = dict(student.skills, percent=replace(student.skills["percent"], prerequisites=("loans", "gone")))
    pupil = student()
    pupil.pool = build_pool([t for t in student.templates.values() if t.skill != "ratio"], skills)
    assert len({pupil.answer(True).skill for _ in range(60)}) == 6


def test_an_empty_selection_is_refused(student):
    with pytest.raises(QuizError, match="No questions match"):
        build_pool([], student.skills)


def test_an_exam_s_pool_is_never_left_even_for_a_trap_or_a_review(student):
    pupil = student()
    for _ in range(100):
        pupil.answer(True)
    for _ in range(3):
        slip(pupil)
    pupil.wait(days=30)
    exam = {"simple-0", "simple-1", "gap-2"}
    pupil.pool = student(only=exam).pool
    assert {pupil.answer(True).template for _ in range(30)} == exam


def test_a_single_template_can_be_practised_for_ever(student):
    pupil = student(only=["gap-1"])
    assert {slip(pupil)[0].template for _ in range(30)} == {"gap-1"}


def test_a_template_does_not_come_round_again_within_twenty_questions(student):
    pupil = student()
    for _ in range(40):
        pupil.answer(True)
    served = [pupil.answer(True).template for _ in range(100)]
    assert all(template not in served[max(0, n - 20) : n] for n, template in enumerate(served))


def test_easier_and_harder_move_the_questions_served(student):
    def hardness(challenge):
        pupils = [student(seed) for seed in range(4)]
        return fmean(answer_as(p, 1, Preferences(challenge))[1] for p in pupils for _ in range(60))

    assert hardness(EASIER) + 0.4 < hardness(USUAL) < hardness(HARDER) - 0.4


@pytest.mark.parametrize("ability", [0, 4])
def test_no_skill_is_starved_for_a_learner_who_can_cope(student, ability):
    pupil = student()
    served = [answer_as(pupil, ability)[0].skill for _ in range(900)]
    assert set(served[-170:]) == set(pupil.skills)


def test_a_newcomer_opens_with_one_of_the_easiest_questions(student):
    openers = [student(seed, only={"simple"}).next() for seed in SEEDS]
    assert {(choice.template, choice.level) for choice in openers} <= {(f"simple-{n}", 1) for n in range(3)}


def test_a_long_wait_is_no_reason_to_ask_what_is_far_too_hard(student):
    for seed in SEEDS:
        pupil = student(seed, only={"percent", "ratio"})
        for _ in range(60):
            answer_as(pupil, -0.5)
        pupil.pool = student(only={"percent", "ratio", "gap"}).pool
        pupil.state = replace(pupil.state, recent=())
        choice = pupil.next()
        assert choice.skill != "gap" or choice.chance > 0.68


@pytest.mark.parametrize("seed", SEEDS)
def test_a_trap_returns_in_another_template_then_on_a_later_day_until_avoided_twice(student, seed):
    pupil = student(seed)
    for _ in range(12):
        answer_as(pupil, 0)
    first, mistake = slip(pupil)
    again = until_trap(pupil, mistake, within=5)
    assert again.template != first.template
    assert mistake in pupil.templates[again.template].mistakes_at(again.level)
    pupil.answer(True, again)
    pupil.answer(True, again)
    assert until_trap(pupil, mistake, within=20) is None
    pupil.wait(days=1)
    assert due_traps(pupil.state, pupil.now) == [mistake]
    pupil.answer(True, until_trap(pupil, mistake, within=3))
    assert not pupil.state.traps


def test_nearly_every_mistake_is_met_again_within_five_though_the_floor_holds_some_back(student):
    met = []
    for seed in SEEDS:
        pupil = student(seed)
        for number in range(100):
            choice = pupil.next()
            if pupil.rng.random() < choice.chance:
                pupil.answer(True, choice)
            else:
                slip(pupil, choice)
            pupil.wait(days=number % 25 == 0)
        for number, evidence in enumerate(pupil.log[:-5]):
            if evidence.mistake:
                met.append(any(evidence.mistake in each.traps for each in pupil.log[number + 1 : number + 6]))
    assert fmean(met) > 0.95


def test_a_trap_from_a_sum_is_not_cleared_by_picking_a_formula(student):
    pupil = student()
    choice, mistake = slip(pupil)
    pupil.answer(True, choice, worked=False)
    assert pupil.state.traps[mistake].avoided == 0
    pupil.answer(True, choice)
    pupil.wait(days=1)
    pupil.answer(True, choice, worked=False)
    assert mistake in pupil.state.traps
    pupil.answer(True, choice)
    assert mistake not in pupil.state.traps


def test_falling_for_a_trap_again_starts_the_count_again(student):
    pupil = student()
    _, mistake = slip(pupil)
    pupil.answer(True, until_trap(pupil, mistake, within=5))
    pupil.wait(days=1)
    pupil.answer(False, until_trap(pupil, mistake, within=3), mistake=mistake)
    assert pupil.state.traps[mistake].avoided == 0
    assert until_trap(pupil, mistake, within=5)


def test_a_hint_does_not_count_as_avoiding_a_trap_and_it_is_not_drilled_all_day(student):
    pupil = student()
    _, mistake = slip(pupil)
    for _ in range(2):
        pupil.answer(True, until_trap(pupil, mistake, within=5), hints=1)
    assert pupil.state.traps[mistake].avoided == 0
    assert until_trap(pupil, mistake, within=20) is None
    pupil.wait(days=1)
    assert until_trap(pupil, mistake, within=3)


@pytest.mark.parametrize(("utc_offset", "hours"), [(330, 15), (0, 20), (-300, 4)])
def test_a_later_day_begins_at_the_learner_s_midnight_but_not_within_minutes(student, utc_offset, hours):
    pupil = student()
    choice, mistake = slip(pupil)
    pupil.answer(True, choice, utc_offset=utc_offset)
    pupil.wait(hours=hours - 1)
    assert due_traps(pupil.state, pupil.now) == []
    pupil.wait(hours=1)
    assert due_traps(pupil.state, pupil.now) == [mistake]


def test_a_mock_s_mistakes_take_turns_with_ordinary_practice(student):
    pupil = student()
    made = {slip(pupil, mock=True)[1] for _ in range(20)}
    assert pupil.state.asked == 0
    traps = []
    for _ in range(30):
        choice = pupil.next()
        pupil.answer(True, choice, traps=(choice.trap,))
        traps.append(choice.trap)
    assert set(traps) == {*made, None}
    assert None in traps[:2]


def test_a_chosen_trap_is_in_every_question_at_a_level_that_holds_it(student):
    pupil = student()
    choices = [answer_as(pupil, 2, Preferences(trap="hard-only"))[0] for _ in range(10)]
    assert {(choice.trap, choice.level) for choice in choices} == {("hard-only", 3)}
    assert len({choice.template for choice in choices}) >= 4
    assert pupil.next(Preferences(trap="no-such-trap")).trap is None
