"""A few learners cannot rewrite a student's figures. A crowd can correct an author."""

from random import Random
from statistics import fmean

import pytest

from benchmarks.steadiness import Site, most_moved, share_corrected
from quizapp.learning import LearnerState, build_pool, mastery


def test_a_dozen_strangers_of_any_kind_move_a_level_by_three_points_at_most(student):
    moved = most_moved(list(student.templates.values()), student.skills, "simple", seed=1, longest=40)
    assert 0 < max(moved.values()) <= 3, moved


@pytest.mark.parametrize(
    ("habit", "strangers", "answers"),
    [(lambda *_: False, 12, 20), (lambda *_: False, 1, 500), (lambda number, *_: number < 15, 1, 500)],
)
def test_after_them_an_all_right_student_still_reaches_level_3(student, habit, strangers, answers):
    site = Site(student.templates, Random(1))
    pool = build_pool([each for each in student.templates.values() if each.skill == "simple"], student.skills)
    for _ in range(strangers):
        site.practise(pool, habit, answers)
    assert 3 in [answer.level for answer in site.practise(pool, lambda *_: True, 8)]


def test_hundreds_of_honest_learners_correct_an_author_and_a_dozen_only_in_part(student):
    templates = list(student.templates.values())
    assert fmean(share_corrected(templates, student.skills, "simple", 12, seed) for seed in range(5)) < 0.6
    assert 0.75 < share_corrected(templates, student.skills, "simple", 300, seed=1) < 1.25


def test_hundreds_are_heeded_in_a_student_s_figures_too(student):
    site = Site(student.templates, Random(1))
    pool = build_pool([each for each in student.templates.values() if each.skill == "simple"], student.skills)
    before = mastery(LearnerState(), site.shared, "simple").level
    for _ in range(300):
        site.practise(pool, lambda number, *_: number % 2 == 0, 10)
    assert mastery(LearnerState(), site.shared, "simple").level < before - 0.03
