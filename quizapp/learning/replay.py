"""Measuring the model on a log of real answers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import groupby
from math import log
from operator import itemgetter

from quizapp.learning import model
from quizapp.learning.evidence import Evidence
from quizapp.learning.learner import learn
from quizapp.learning.logs import Row
from quizapp.learning.model import History, Term
from quizapp.learning.state import LearnerState

CALIBRATION_BINS = 10
_ANY_TIME = datetime(2020, 1, 1, tzinfo=UTC)  # it bears on reviews and traps, and on no prediction

Outcome = tuple[float, bool]  # the chance predicted, and whether the answer was right


@dataclass(frozen=True, slots=True)
class Replay:
    predictions: list[float]  # one for every row
    scored: list[Outcome]

    def note(self, predicted: float, row: Row) -> None:
        self.predictions.append(predicted)
        if row.scored:
            self.scored.append((predicted, row.correct))


def replay(rows: Iterable[Row]) -> Replay:
    """Predict each row from those before it, then learn from it."""
    shared: dict[str, Term] = {}
    own: defaultdict[str, dict[str, Term]] = defaultdict(dict)
    overall: Counter[str] = Counter()
    in_skill: dict[tuple[str, str], tuple[int, float]] = {}
    result = Replay([], [])
    for row in rows:
        learner, item, skill, correct, _ = row
        count, run = in_skill.get((learner, skill), (0, 0.0))
        history = History(overall[learner], count, run)
        predicted, changed, update = model.observe(
            own[learner], shared, skill, history, model.item_inputs(item), correct, priors=model.WIDE
        )
        own[learner].update(changed)
        shared.update(model.fold(shared, update))
        overall[learner] += 1
        in_skill[learner, skill] = (count + 1, model.run_after(run, correct, predicted))
        result.note(predicted, row)
    return result


def replay_as_site(rows: Iterable[Row]) -> Replay:
    """As the site would learn, were each item a typed question to which its author gave no difficulty."""
    shared: dict[str, Term] = {}
    states: defaultdict[str, LearnerState] = defaultdict(LearnerState)
    result = Replay([], [])
    for row in rows:
        evidence = Evidence(row.item, row.skill, 2, 0.0, row.correct, _ANY_TIME)
        states[row.learner], update = learn(states[row.learner], shared, evidence)
        assert update, "every answer in a log is unaided"
        result.note(model.predicted(shared, update), row)
        shared.update(model.fold(shared, update))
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
