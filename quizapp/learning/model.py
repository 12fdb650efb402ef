"""Elo with uncertainty: the logit of success is a sum of terms, each with a mean and a variance.

A learner's own terms are updated with the answer. The terms that everyone shares are updated by
`fold`, from a `SharedUpdate` that can wait in the log, so that no answer queues behind another.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp, log1p, pi, sqrt
from typing import Any, NamedTuple

Term = tuple[float, float]  # mean, variance
Terms = Mapping[str, Term]
Input = tuple[str, float, float]  # a term's key, its input x, and its starting variance

ABILITY_VARIANCE = 0.5
FORM_VARIANCE = 0.4
STRENGTH_VARIANCE = 0.4

# Refinements scale with what is known of the learner, so they wait until something is.
WARM_UP = 4
SETTLED_FORM_VARIANCE = 0.2  # the runs take over part of what form explains
WIDEST_ABILITY_VARIANCE = 0.9  # without it, the very weak and very strong are taken for nearer average

RUN_KEPT = 0.6
FORM_KEPT = 0.97
STRENGTH_DRIFT = 0.01
LEVEL_STEP = 1.0


class Priors(NamedTuple):
    """The starting variances of the shared terms: how far answers may move each from 0."""

    base: float
    gain: float
    skill: float
    item: float  # a template, or an item of a log
    level: float
    first_meeting: float
    skill_slope: float
    item_slope: float
    skill_run: float
    item_run: float
    caution: float = 1.0  # how much tighter still they are taken when a learner is judged; see `add_up`


# A log says nothing of how hard its items are, so everything must be learnt from the answers.
WIDE = Priors(
    base=1.0,
    gain=0.25,
    skill=0.6,
    item=1.0,
    level=0.25,
    first_meeting=0.2,
    skill_slope=0.02,
    item_slope=0.05,
    skill_run=0.05,
    item_run=0.1,
)
# On the site an author has said how hard each question is, and it takes a crowd to overrule them.
SITE = Priors(
    base=0.01,
    gain=0.005,
    skill=0.03,
    item=0.2,
    level=0.08,
    first_meeting=0.02,
    skill_slope=0.002,
    item_slope=0.01,
    skill_run=0.01,
    item_run=0.02,
    caution=15.0,
)


class History(NamedTuple):
    """A learner's earlier answers, as they bear on one skill."""

    overall: int = 0
    in_skill: int = 0
    run: float = 0.0  # how far their last few answers in the skill beat the predictions


@dataclass(frozen=True, slots=True)
class SharedUpdate:
    """What one answer has to teach the shared terms."""

    inputs: Sequence[Input]
    logit: float  # the learner's own terms before the answer, less the author's difficulty
    variance: float
    guess: float
    correct: bool
    weight: float = 1.0  # 0 when the answer is to teach them nothing

    @property
    def keys(self) -> list[str]:
        return [key for key, _, _ in self.inputs]

    def to_stored(self) -> list[Any]:
        inputs = [list(each) for each in self.inputs]
        return [inputs, self.logit, self.variance, self.guess, self.correct, self.weight]

    @classmethod
    def from_stored(cls, stored: list[Any]) -> "SharedUpdate":
        return cls([(key, x, start) for key, x, start in stored[0]], *stored[1:])


def own_inputs(skill: str) -> list[Input]:
    return [
        ("ability", 1.0, ABILITY_VARIANCE),
        ("form", 1.0, FORM_VARIANCE),
        (f"skill:{skill}", 1.0, STRENGTH_VARIANCE),
    ]


def skill_inputs(skill: str, history: History, own_logit: float, priors: Priors = SITE) -> list[Input]:
    inputs = [
        ("base", 1.0, priors.base),
        (f"skill:{skill}", 1.0, priors.skill),
        ("gain", log1p(history.in_skill), priors.gain),
    ]
    if history.overall >= WARM_UP:
        inputs.append((f"slope:skill:{skill}", own_logit, priors.skill_slope))
        if history.in_skill:
            inputs.append((f"run:skill:{skill}", history.run, priors.skill_run))
        else:
            inputs.append((f"first:skill:{skill}", 1.0, priors.first_meeting))
    return inputs


def item_refinements(key: str, history: History, own_logit: float, priors: Priors = SITE) -> list[Input]:
    """Some questions tell strong from weak more sharply than others, and some lean on the last few."""
    if history.overall < WARM_UP:
        return []
    return [(f"slope:{key}", own_logit, priors.item_slope), (f"run:{key}", history.run, priors.item_run)]


def item_inputs(item: str) -> list[Input]:
    return [(f"item:{item}", 1.0, WIDE.item)]


def template_inputs(template: str, level: int) -> list[Input]:
    return [(f"template:{template}", 1.0, SITE.item), (f"level:{template}:{level}", 1.0, SITE.level)]


def difficulty_at(difficulty: float, level: int) -> float:
    """An author gives a template's difficulty at level 2."""
    return difficulty + LEVEL_STEP * (level - 2)


def add_up(terms: Terms, inputs: Sequence[Input], caution: float = 1.0) -> Term:
    """With `caution`, each mean is what the same answers would have made it from a prior that much tighter.

    So it is next to nothing after a dozen learners, and nearly whole after a thousand.
    """
    logit = variance = 0.0
    for key, x, start in inputs:
        mean, spread = terms.get(key) or (0.0, start)
        if caution > 1:
            mean /= 1 + (caution - 1) * spread / start
        logit += x * mean
        variance += x * x * spread
    return logit, variance


def chance(logit: float, variance: float, guess: float = 0.0) -> float:
    """The chance of a right answer, drawn towards evens by what we do not know."""
    drawn = logit / sqrt(1 + pi * variance / 8)
    # The bound keeps the chance strictly between 0 and 1, whatever an author gives as a difficulty.
    if not -30.0 < drawn < 30.0:
        drawn = max(-30.0, min(30.0, drawn))
    return guess + (1 - guess) / (1 + exp(-drawn))


def standing(
    own: Terms, shared: Terms, skill: str, history: History, caution: float = 1.0
) -> tuple[float, float, float]:
    """The logit and variance common to every question of a skill, and the learner's part of that logit."""
    own_logit, own_variance = add_up(own, own_inputs(skill))
    logit, variance = add_up(shared, skill_inputs(skill, history, own_logit), caution)
    return own_logit + logit, own_variance + variance, own_logit


def run_after(run: float, correct: bool, expected: float) -> float:
    return RUN_KEPT * run + correct - expected


def observe(
    own: Terms,
    shared: Terms,
    skill: str,
    history: History,
    item: Sequence[Input],
    correct: bool,
    guess: float = 0.0,
    difficulty: float = 0.0,
    weight: float = 1.0,
    priors: Priors = SITE,
) -> tuple[float, dict[str, Term], SharedUpdate]:
    """The chance that was predicted, the learner's changed terms, and the update for the shared ones."""
    mine = own_inputs(skill)
    own_logit, own_variance = add_up(own, mine)
    ours = [
        *skill_inputs(skill, history, own_logit, priors),
        *item,
        *item_refinements(item[0][0], history, own_logit, priors),
    ]
    own_logit -= difficulty
    logit, variance = add_up(shared, ours, priors.caution)
    pull, shrink = _surprise(own_logit + logit, own_variance + variance, guess, correct, weight)
    changed = _moved(own, mine, pull, shrink)

    if history.overall == WARM_UP:
        changed["ability"] = (changed["ability"][0], WIDEST_ABILITY_VARIANCE)
    mean, spread = changed["form"]
    resting = FORM_VARIANCE if history.overall < WARM_UP else SETTLED_FORM_VARIANCE
    changed["form"] = (FORM_KEPT * mean, FORM_KEPT**2 * spread + resting * (1 - FORM_KEPT**2))
    mean, spread = changed[f"skill:{skill}"]
    changed[f"skill:{skill}"] = (mean, spread + STRENGTH_DRIFT)
    update = SharedUpdate(ours, own_logit, own_variance, guess, correct)
    return predicted(shared, update), changed, update


def predicted(shared: Terms, update: SharedUpdate) -> float:
    """The chance that the answer had, by the shared terms before it."""
    return chance(*_with_shared(shared, update), update.guess)


def fold(shared: Terms, update: SharedUpdate) -> dict[str, Term]:
    """The new values of the shared terms that an answer touches. Fold each update once, in log order."""
    if not update.weight:
        return {}
    pull, shrink = _surprise(*_with_shared(shared, update), update.guess, update.correct, update.weight)
    return _moved(shared, update.inputs, pull, shrink)


def _with_shared(shared: Terms, update: SharedUpdate) -> Term:
    logit, variance = add_up(shared, update.inputs)
    return update.logit + logit, update.variance + variance


def _surprise(
    logit: float, variance: float, guess: float, correct: bool, weight: float
) -> tuple[float, float]:
    """How far a unit of variance moves a mean, and how far it shrinks."""
    expected = chance(logit, variance, guess)
    known = (expected - guess) / (1 - guess) / expected
    information = weight * known * known * expected * (1 - expected)
    damping = 1 + variance * information
    return weight * known * (correct - expected) / damping, information / damping


def _moved(terms: Terms, inputs: Sequence[Input], pull: float, shrink: float) -> dict[str, Term]:
    changed = {}
    for key, x, start in inputs:
        mean, spread = terms.get(key) or (0.0, start)
        reach = spread * x
        changed[key] = (mean + reach * pull, spread - reach * reach * shrink)
    return changed
