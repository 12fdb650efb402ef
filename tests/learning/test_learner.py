import json
from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from quizapp.errors import QuizError
from quizapp.learning import LearnerState, due_skills, fold, learn, mastery, model, too_fast
from quizapp.learning.state import SkillRecord


def mixed_day(pupil, count):
    for _ in range(count):
        choice, roll = pupil.next(), pupil.rng.random
        correct = roll() < 0.85
        mistake = None if correct else min(pupil.templates[choice.template].mistakes)
        pupil.answer(
            correct,
            choice,
            mistake=mistake,
            hints=int(roll() < 0.05),
            too_fast=roll() < 0.05,
            mock=roll() < 0.1,
        )
        pupil.reload()
    pupil.wait(days=1)


def master(pupil, skill):
    while not mastery(pupil.state, pupil.shared, skill).mastered:
        pupil.answer(True)
        assert len(pupil.log) < 200
    return mastery(pupil.state, pupil.shared, skill)


def test_the_log_rebuilds_exactly_the_state_that_was_saved_after_each_answer(student):
    pupil = student()
    for _ in range(8):
        mixed_day(pupil, 40)
    state, shared = LearnerState(), {}
    for evidence in pupil.log:
        state, update = learn(state, shared, evidence)
        shared.update(fold(shared, update) if update else {})
    assert state.reviews
    assert (state, shared) == (pupil.state, pupil.shared)


def test_the_saved_state_does_not_grow_with_the_answers(student):
    pupil = student()
    mixed_day(pupil, 1000)
    for number in range(200):
        pupil.answer(False, mistake=f"mistake-{number}")
    assert len(json.dumps(pupil.state.to_stored())) < 5000


def test_state_from_another_version_is_refused_with_the_remedy():
    with pytest.raises(QuizError, match="model rebuild"):
        LearnerState.from_stored({"version": 99})


def test_updates_made_from_the_same_stale_terms_are_both_kept(student):
    pupil = student()
    pupil.answer(True)
    _, update = learn(LearnerState(), {}, pupil.log[0])
    once = fold({}, update)
    twice = fold(once, update)
    assert all(twice[key][0] > once[key][0] > 0 for key in update.keys if key != "gain")


@pytest.mark.parametrize("aid", [{"hints": 1}, {"shown": True}, {"too_fast": True}])
def test_an_aided_or_rushed_answer_is_no_success_and_leaves_the_shared_terms_alone(student, aid):
    pupil = student()
    pupil.answer(True, **aid)
    assert pupil.shared == {}
    assert pupil.state.terms.get("ability", (0, 0))[0] <= 0
    assert [(record.answered, record.earned) for record in pupil.state.skills.values()] == [(1, 0)]


def test_a_typed_answer_shows_more_than_a_picked_one(student):
    typed, picked = student(options=0), student()
    picked.answer(True, typed.answer(True))
    assert typed.state.terms["ability"][0] > picked.state.terms["ability"][0] > 0


def test_a_longer_question_takes_longer_to_read_up_to_a_point():
    assert too_fast(1, "word " * 30)
    assert not too_fast(1, "10% of 50?")
    assert not too_fast(4, "word " * 500)


@pytest.mark.parametrize("difficulty", [-1e6, 1e6])
@pytest.mark.parametrize("correct", [True, False])
def test_an_absurd_difficulty_leaves_the_model_finite(student, difficulty, correct):
    pupil = student(options=0)
    for _ in range(10):
        pupil.answer(correct, difficulty=difficulty)
    json.dumps([pupil.state.to_stored(), pupil.shared], allow_nan=False)
    assert all(variance > 0 for _, variance in pupil.shared.values())


def test_the_selector_predicts_what_the_model_then_learns_from(student):
    pupil = student()
    mixed_day(pupil, 60)
    for _ in range(20):
        choice = pupil.next()
        predicted, _, _ = model.observe(
            pupil.state.terms,
            pupil.shared,
            choice.skill,
            pupil.state.skills.get(choice.skill, SkillRecord()).history(pupil.state.practised),
            model.template_inputs(choice.template, choice.level),
            True,
            0.25,
            model.difficulty_at(pupil.templates[choice.template].difficulty, choice.level),
        )
        assert choice.chance == pytest.approx(predicted)
        pupil.answer(True, choice)


@pytest.mark.parametrize(("options", "luck"), [(2, 0.5), (4, 0.25), (4, 0.35), (5, 0.2)])
def test_a_guesser_never_reaches_mastery(student, options, luck):
    first = student(only=["percent"], options=options)
    first.answer(True)
    for seed in range(12):
        state, shared, rng = LearnerState(), {}, Random(seed)
        for _ in range(600):
            state, update = learn(state, shared, replace(first.log[0], correct=rng.random() < luck))
            shared.update(fold(shared, update))
            assert not state.reviews


@pytest.mark.parametrize("aid", [{"hints": 1}, {"shown": True}, {"too_fast": True}])
def test_someone_always_right_but_never_unaided_does_not_reach_mastery(student, aid):
    pupil = student(only=["percent"])
    for _ in range(300):
        pupil.answer(True, **aid)
        assert mastery(pupil.state, pupil.shared, "percent").label == "Learning"


def test_mastery_climbs_through_its_labels_and_grows_surer(student):
    pupil = student(only=["compound"])
    seen = [mastery(pupil.state, pupil.shared, "compound")]
    for _ in range(12):
        pupil.answer(True)
        seen.append(mastery(pupil.state, pupil.shared, "compound"))
    assert list(dict.fromkeys(m.label for m in seen)) == [
        "Not started",
        "Learning",
        "Nearly there",
        "Mastered",
    ]
    assert [m.sure for m in seen] == sorted({m.sure for m in seen})
    assert all(m.low < m.level < m.high for m in seen)


def test_a_bad_start_can_be_lived_down(student):
    pupil = student(only=["compound"])
    for _ in range(60):
        pupil.answer(False)
    master(pupil, "compound")
    assert len(pupil.log) <= 60 + 30


def test_mastery_survives_a_slip_but_not_a_run_of_them(student):
    pupil = student(only=["simple"])
    master(pupil, "simple")
    pupil.answer(False)
    assert mastery(pupil.state, pupil.shared, "simple").mastered
    for _ in range(6):
        pupil.answer(False)
    assert mastery(pupil.state, pupil.shared, "simple").due is None


def test_reviews_that_go_well_come_further_and_further_apart(student):
    pupil, gaps = student(only=["simple"]), []
    due = master(pupil, "simple").due
    pupil.answer(True)
    assert mastery(pupil.state, pupil.shared, "simple").due == due
    for _ in range(3):
        assert due_skills(pupil.state, pupil.now) == []
        gaps.append(due - pupil.now)
        pupil.now = due
        assert due_skills(pupil.state, pupil.now) == ["simple"]
        pupil.answer(True)
        due = mastery(pupil.state, pupil.shared, "simple").due
    assert timedelta(days=1) < gaps[0] < gaps[1] < gaps[2]


def test_a_review_gives_a_second_chance_and_two_misses_bring_it_back_soon(student):
    gaps = []
    for answers in ([True], [False, True], [False, False]):
        pupil = student(only=["simple"])
        for _ in range(15):
            pupil.answer(True)
        pupil.wait(days=3)
        for correct in answers:
            assert pupil.answer(correct).kind == "review"
        gaps.append(mastery(pupil.state, pupil.shared, "simple").due - pupil.now)
    assert gaps[0] > gaps[1] > gaps[2] == timedelta(days=1)


@pytest.mark.parametrize("seed", range(5))
def test_a_due_review_comes_up_at_once_in_mixed_practice(student, seed):
    pupil = student(seed, only=["percent"])
    master(pupil, "percent")
    pupil.pool = student().pool
    for _ in range(15):
        pupil.answer(True)
    pupil.wait(days=3)
    first = pupil.next()
    assert (first.kind, first.skill) == ("review", "percent")
    assert "review" in first.reason
