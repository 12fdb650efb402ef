"""Measuring the model on a log of real answers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import log
from operator import itemgetter

from quizapp.learning import model
from quizapp.learning.logs import Row
from quizapp.learning.model import History, Term

CALIBRATION_BINS = 10

Outcome = tuple[float, bool]  # the chance predicted, and whether the answer was right


@dataclass(frozen=True, slots=True)
class Replay:
    predictions: list[float]  # one for every row
    scored: list[Outcome]


def replay(rows: Iterable[Row]) -> Replay:
    """Predict each row from those before it, then learn from it."""
    shared: dict[str, Term] = {}
    own: defaultdict[str, dict[str, Term]] = defaultdict(dict)
    overall: Counter[str] = Counter()
    in_skill: dict[tuple[str, str], tuple[int, float]] = {}
    result = Replay([], [])
    for learner, item, skill, correct, scored in rows:
        count, run = in_skill.get((learner, skill), (0, 0.0))
        history = History(overall[learner], count, run)
        predicted, changed, update = model.observe(
            own[learner], shared, skill, history, model.item_inputs(item), correct
        )
        own[learner].update(changed)
        shared.update(model.fold(shared, update))
        overall[learner] += 1
        in_skill[learner, skill] = (count + 1, model.run_after(run, correct, predicted))
        result.predictions.append(predicted)
        if scored:
            result.scored.append((predicted, correct))
    return result


def auc(outcomes: Sequence[Outcome]) -> float | None:
    """How often a right answer was given a higher chance than a wrong one. None unless there are both."""
    wins, wrong_below = 0.0, 0
    for _, tied in groupby(sorted(outcomes), key=itemgetter(0)):
        results = [correct for _, correct in tied]
        right = sum(results)
        wrong = len(results) - right
        wins += right * (wrong_below + wrong / 2)
        wrong_below += wrong
    pairs = wrong_below * (len(outcomes) - wrong_below)
    return wins / pairs if pairs else None


def log_loss(outcomes: Sequence[Outcome]) -> float:
    return -sum(log(chance if correct else 1 - chance) for chance, correct in outcomes) / len(outcomes)


def calibration_error(outcomes: Sequence[Outcome]) -> float:
    """The gap between predicted and actual success in bins of equal width, weighted by their rows."""
    gaps = [0.0] * CALIBRATION_BINS
    for chance, correct in outcomes:
        gaps[min(int(chance * CALIBRATION_BINS), CALIBRATION_BINS - 1)] += correct - chance
    return sum(map(abs, gaps)) / len(outcomes)
