import json

import pytest

from quizapp.learning import SharedUpdate, fold, model

VECTOR = [
    (0, "0", "0", True, 0, 0, 0.500000),
    (0, "1", "0", False, 0, 0, 0.613869),
    (0, "0", "0", True, 0.25, 0, 0.632301),
    (1, "0", "0", False, 0.25, 1, 0.577087),
    (0, "2", "1", True, 0, 0, 0.501309),
]


def test_the_reference_answers_are_predicted_to_six_places():
    shared, own, practised = {}, {0: {}, 1: {}}, {}
    for learner, item, skill, correct, guess, difficulty, expected in VECTOR:
        count = practised.get((learner, skill), 0)
        history = model.History(sum(n for (who, _), n in practised.items() if who == learner), count)
        inputs = model.item_inputs(item)
        predicted, changed, update = model.observe(
            own[learner], shared, skill, history, inputs, correct, guess, difficulty, priors=model.WIDE
        )
        assert predicted == pytest.approx(expected, abs=5e-7)
        own[learner].update(changed)
        shared.update(fold(shared, SharedUpdate.from_stored(json.loads(json.dumps(update.to_stored())))))
        practised[learner, skill] = count + 1
