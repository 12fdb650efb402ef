"""The selector's short ways of working out chances agree with the model."""

from random import Random

import pytest

from quizapp.learning import model
from quizapp.learning.ceilings import best_chance
from quizapp.learning.state import SkillRecord


@pytest.mark.parametrize("success", [0.3, 0.9])
def test_no_question_beats_its_skill_s_ceiling_as_answers_move_the_terms(student, success):
    learner, rng = student(), Random(1)
    for _ in range(60):
        learner.answer(rng.random() < success)
        own, shared = learner.state.terms, learner.shared
        for skill, pooled in learner.pool.skills.items():
            history = learner.state.skills.get(skill, SkillRecord()).history(learner.state.practised)
            standing = logit, variance, own_logit = model.standing(own, shared, skill, history)
            mine = model.add_up(own, model.own_inputs(skill))
            ours = model.add_up(shared, model.skill_inputs(skill, history, mine[0]))
            assert standing == pytest.approx((mine[0] + ours[0], mine[1] + ours[1], mine[0]))

            ceiling = best_chance(skill, pooled, shared, *standing, history.run)
            for template in pooled.templates:
                refinements = model.item_refinements(template.key, history, own_logit)
                for level in template.levels:
                    inputs = model.template_inputs(template.id, level.level)
                    ease, doubt = model.add_up(shared, inputs + refinements)
                    assert (
                        model.chance(logit + ease - level.difficulty, variance + doubt, level.guess)
                        <= ceiling + 1e-12
                    )
                whole = model.add_up(shared, inputs[:1] + refinements)
                assert model.template_standing(shared, template.key, history, own_logit) == pytest.approx(
                    whole
                )
