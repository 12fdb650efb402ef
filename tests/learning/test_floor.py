"""Misses never make things harder. They lead to easier kinds, then to a prerequisite, and back."""

from itertools import pairwise
from random import Random

import pytest

from quizapp.learning import EASIER, HARDER, USUAL, Preferences, mastery, open_skills
from quizapp.learning.reasons import Reason, stored_reason_in_words

SELECTIONS = [None, {"loans"}, {"simple"}, {"gap", "ratio"}, {"compound", "reverse", "loans"}, {"gap-4"}]
HELP = [{}, {}, {}, {"hints": 1}, {"too_fast": True}, {"shown": True}]


def hardness(evidence):
    return evidence.difficulty + evidence.level - 2


def miss(pupil, preferences=None, **facts):
    choice = pupil.next(preferences)
    mistake = pupil.rng.choice(sorted(pupil.templates[choice.template].mistakes_at(choice.level)))
    return pupil.answer(False, choice, mistake=mistake, **facts)


def earlier_than(pupil, skill):
    needs = pupil.skills[skill].prerequisites
    return {*needs, *(further for need in needs for further in earlier_than(pupil, need))}


@pytest.mark.parametrize("seed", range(36))
def test_whatever_came_before_a_miss_is_followed_by_nothing_harder_and_nothing_new(student, seed):
    """Good and bad spells, tests, and days off bring traps, reviews and long waits to bear."""
    pupil, rng = student(seed, only=SELECTIONS[seed % 6], steps_back=True), Random(seed)
    preferences = Preferences(rng.choice([EASIER, USUAL, HARDER]))
    for success in rng.sample([1.0, 0.9, 0.6, 0.25, 0.25, 0.0], 6):
        for _ in range(25):
            before = next((each for each in reversed(pupil.log) if not each.mock), None)
            met = set(pupil.state.skills)
            if rng.random() < success:
                choice = pupil.answer(True, pupil.next(preferences), **rng.choice(HELP[:5]))
            else:
                choice = miss(pupil, preferences, **rng.choice(HELP))
            if before and (not before.correct or before.hints):
                assert hardness(pupil.log[-1]) <= hardness(before) and choice.level <= before.level
                assert choice.skill in met or choice.kind == "prerequisite"
            pupil.reload()
        for _ in range(rng.choice([0, 4])):
            miss(pupil, Preferences(trap="hard-only"), mock=True)
        pupil.wait(days=rng.choice([0, 1, 30]))


@pytest.mark.parametrize("seed", range(5))
def test_misses_alone_open_no_skill(student, seed):
    pupil = student(seed)
    for _ in range(60):
        miss(pupil)
    assert set(open_skills(pupil.pool, pupil.state, pupil.shared)) == {"percent", "ratio"}


@pytest.mark.parametrize("seed", range(5))
def test_a_guesser_s_luck_does_not_carry_them_up(student, seed):
    pupil = student(seed)
    for _ in range(150):
        pupil.answer(True) if pupil.rng.random() < 0.25 else miss(pupil)
    assert max(map(hardness, pupil.log[30:])) <= -1.5


def test_even_a_strong_student_who_asked_for_harder_ones_is_brought_down(student):
    pupil = student(only=["compound"], steps_back=True)
    for _ in range(15):
        pupil.answer(True, pupil.next(Preferences(HARDER)))
    kinds = [miss(pupil, Preferences(HARDER)).kind for _ in range(20)]
    assert all(hardness(a) >= hardness(b) for a, b in pairwise(pupil.log[15:]))
    assert pupil.log[15].level == 3 and pupil.log[14 + kinds.index("prerequisite")].level == 1


@pytest.mark.parametrize("skill", ["simple", "compound", "loans"])
def test_a_stuck_student_steps_back_is_told_why_and_is_led_up_again_to_mastery(student, skill):
    pupil = student(only=[skill], steps_back=True)
    down = [miss(pupil) for _ in range(20)]
    assert {choice.skill for choice in down[:3]} == {skill}
    assert down[3].skill in pupil.skills[skill].prerequisites
    assert {choice.skill for choice in down[3:]} <= earlier_than(pupil, skill)
    assert {choice.why for choice in down[3:]} == {Reason("step-back", (skill,))}
    assert (down[-1].skill, down[-1].level) == ("percent", 1)

    up = [pupil.answer(True) for _ in range(70)]
    back = [choice.skill for choice in up].index(skill)
    assert back <= 4 * len(earlier_than(pupil, skill))
    assert up[back].why == Reason("step-up", (up[back - 1].skill, skill))
    assert {choice.skill for choice in up[back:]} == {skill}
    assert mastery(pupil.state, pupil.shared, skill).mastered


def test_help_does_not_mend_a_prerequisite(student):
    pupil = student(only=["simple"], steps_back=True)
    for _ in range(3):
        miss(pupil)
    assert {pupil.answer(True, hints=1).skill for _ in range(8)} == {"percent"}


def test_a_prerequisite_that_is_sound_is_not_gone_over_again(student):
    pupil = student(only=["percent"])
    for _ in range(5):
        pupil.answer(True)
    pupil.pool = student(only=["simple"], steps_back=True).pool
    assert {miss(pupil).skill for _ in range(12)} == {"simple"}


def test_a_weak_student_who_mostly_copes_is_not_kept_on_one_kind(student):
    pupil = student(only=["percent"])
    for _ in range(10):
        miss(pupil)
    served = [pupil.answer(number % 4 > 0).template for number in range(40)]
    assert all(len(set(served[at : at + 8])) > 1 for at in range(32))


def test_a_stored_reason_is_put_into_words_with_today_s_titles(student):
    stored = Reason("step-up", ("percent", "simple")).to_stored()
    assert stored_reason_in_words(stored, student.skills) == "Good work on “Percent”. Now try “Simple” again."
    assert stored_reason_in_words(stored, {}) == ""
    assert stored_reason_in_words("An easier one, as you asked.", {}) == "An easier one, as you asked."
