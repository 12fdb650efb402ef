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

BASE_VARIANCE = 1.0
SKILL_VARIANCE = 0.6
ITEM_VARIANCE = 1.0
TEMPLATE_VARIANCE = 0.5
LEVEL_VARIANCE = 0.25
GAIN_VARIANCE = 0.25
ABILITY_VARIANCE = 0.5
FORM_VARIANCE = 0.4
STRENGTH_VARIANCE = 0.4

# Refinements. They scale with what is known of the learner, so they wait until something is.
WARM_UP = 4
FIRST_MEETING_VARIANCE = 0.2
SKILL_SLOPE_VARIANCE = 0.02
ITEM_SLOPE_VARIANCE = 0.05
SKILL_RUN_VARIANCE = 0.05
ITEM_RUN_VARIANCE = 0.1
SETTLED_FORM_VARIANCE = 0.2  # the runs take over part of what form explains
WIDEST_ABILITY_VARIANCE = 0.9  # without it, the very weak and very strong are taken for nearer average

RUN_KEPT = 0.6
FORM_KEPT = 0.97
STRENGTH_DRIFT = 0.01
LEVEL_STEP = 1.0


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

    @property
    def keys(self) -> list[str]:
        return [key for key, _, _ in self.inputs]

    def to_stored(self) -> list[Any]:
        return [[list(each) for each in self.inputs], self.logit, self.variance, self.guess, self.correct]

    @classmethod
    def from_stored(cls, stored: list[Any]) -> "SharedUpdate":
        return cls([(key, x, start) for key, x, start in stored[0]], *stored[1:])


def own_inputs(skill: str) -> list[Input]:
    return [
        ("ability", 1.0, ABILITY_VARIANCE),
        ("form", 1.0, FORM_VARIANCE),
        (f"skill:{skill}", 1.0, STRENGTH_VARIANCE),
    ]


def skill_inputs(skill: str, history: History, own_logit: float) -> list[Input]:
    inputs = [
        ("base", 1.0, BASE_VARIANCE),
        (f"skill:{skill}", 1.0, SKILL_VARIANCE),
        ("gain", log1p(history.in_skill), GAIN_VARIANCE),
    ]
    if history.overall >= WARM_UP:
        inputs.append((f"slope:skill:{skill}", own_logit, SKILL_SLOPE_VARIANCE))
        if history.in_skill:
            inputs.append((f"run:skill:{skill}", history.run, SKILL_RUN_VARIANCE))
        else:
            inputs.append((f"first:skill:{skill}", 1.0, FIRST_MEETING_VARIANCE))
    return inputs


def item_refinements(key: str, history: History, own_logit: float) -> list[Input]:
    """Some questions tell strong from weak more sharply than others, and some lean on the last few."""
    if history.overall < WARM_UP:
        return []
    return [(f"slope:{key}", own_logit, ITEM_SLOPE_VARIANCE), (f"run:{key}", history.run, ITEM_RUN_VARIANCE)]


def item_inputs(item: str) -> list[Input]:
    return [(f"item:{item}", 1.0, ITEM_VARIANCE)]


def template_inputs(template: str, level: int) -> list[Input]:
    return [
        (f"template:{template}", 1.0, TEMPLATE_VARIANCE),
        (f"level:{template}:{level}", 1.0, LEVEL_VARIANCE),
    ]


def difficulty_at(difficulty: float, level: int) -> float:
    """An author gives a template's difficulty at level 2."""
    return difficulty + LEVEL_STEP * (level - 2)


def add_up(terms: Terms, inputs: Sequence[Input]) -> Term:
    logit = variance = 0.0
    for key, x, start in inputs:
        mean, spread = terms.get(key) or (0.0, start)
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


def standing(own: Terms, shared: Terms, skill: str, history: History) -> tuple[float, float, float]:
    """The logit and variance common to every question of a skill, and the learner's part of that logit."""
    # `own_inputs` and `skill_inputs`, added up. Spelt out, as each choice weighs every open skill.
    key = "skill:" + skill
    ability, ability_doubt = own.get("ability") or (0.0, ABILITY_VARIANCE)
    form, form_doubt = own.get("form") or (0.0, FORM_VARIANCE)
    strength, strength_doubt = own.get(key) or (0.0, STRENGTH_VARIANCE)
    base, base_doubt = shared.get("base") or (0.0, BASE_VARIANCE)
    ease, doubt = shared.get(key) or (0.0, SKILL_VARIANCE)
    gain, gain_doubt = shared.get("gain") or (0.0, GAIN_VARIANCE)
    own_logit, practice = ability + form + strength, log1p(history.in_skill)
    logit, variance = base + ease + practice * gain, base_doubt + doubt + practice * practice * gain_doubt
    if history.overall >= WARM_UP:
        slope, slope_doubt = shared.get("slope:" + key) or (0.0, SKILL_SLOPE_VARIANCE)
        if history.in_skill:
            x, (last, last_doubt) = history.run, shared.get("run:" + key) or (0.0, SKILL_RUN_VARIANCE)
        else:
            x, (last, last_doubt) = 1.0, shared.get("first:" + key) or (0.0, FIRST_MEETING_VARIANCE)
        logit = logit + own_logit * slope + x * last
        variance = variance + own_logit * own_logit * slope_doubt + x * x * last_doubt
    return own_logit + logit, ability_doubt + form_doubt + strength_doubt + variance, own_logit


def template_standing(shared: Terms, key: str, history: History, own_logit: float) -> Term:
    """A template's term and its refinements, added up. Spelt out, as each choice weighs dozens of them."""
    ease, doubt = shared.get(key) or (0.0, TEMPLATE_VARIANCE)
    if history.overall < WARM_UP:
        return ease, doubt
    slope, slope_doubt = shared.get("slope:" + key) or (0.0, ITEM_SLOPE_VARIANCE)
    lean, lean_doubt = shared.get("run:" + key) or (0.0, ITEM_RUN_VARIANCE)
    run = history.run
    return (
        ease + own_logit * slope + run * lean,
        doubt + own_logit * own_logit * slope_doubt + run * run * lean_doubt,
    )


def most_doubt(own_logit: float, run: float) -> float:
    """What a template and level that nobody has met add to the variance. Answers only lessen it."""
    refinements = own_logit * own_logit * ITEM_SLOPE_VARIANCE + run * run * ITEM_RUN_VARIANCE
    return TEMPLATE_VARIANCE + LEVEL_VARIANCE + refinements


def run_after(run: float, correct: bool, predicted: float) -> float:
    return RUN_KEPT * run + correct - predicted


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
) -> tuple[float, dict[str, Term], SharedUpdate]:
    """The chance that was predicted, the learner's changed terms, and the update for the shared ones."""
    mine = own_inputs(skill)
    own_logit, own_variance = add_up(own, mine)
    ours = [
        *skill_inputs(skill, history, own_logit),
        *item,
        *item_refinements(item[0][0], history, own_logit),
    ]
    own_logit -= difficulty
    logit, variance = add_up(shared, ours)
    predicted, pull, shrink = _surprise(own_logit + logit, own_variance + variance, guess, correct, weight)
    changed = _moved(own, mine, pull, shrink)

    if history.overall == WARM_UP:
        changed["ability"] = (changed["ability"][0], WIDEST_ABILITY_VARIANCE)
    mean, spread = changed["form"]
    resting = FORM_VARIANCE if history.overall < WARM_UP else SETTLED_FORM_VARIANCE
    changed["form"] = (FORM_KEPT * mean, FORM_KEPT**2 * spread + resting * (1 - FORM_KEPT**2))
    mean, spread = changed[f"skill:{skill}"]
    changed[f"skill:{skill}"] = (mean, spread + STRENGTH_DRIFT)
    return predicted, changed, SharedUpdate(ours, own_logit, own_variance, guess, correct)


def fold(shared: Terms, update: SharedUpdate) -> dict[str, Term]:
    """The new values of the shared terms that an answer touches. Fold each update once, in log order."""
    logit, variance = add_up(shared, update.inputs)
    _, pull, shrink = _surprise(
        update.logit + logit, update.variance + variance, update.guess, update.correct
    )
    return _moved(shared, update.inputs, pull, shrink)


def _surprise(
    logit: float, variance: float, guess: float, correct: bool, weight: float = 1.0
) -> tuple[float, float, float]:
    """The prediction, then how far a unit of variance moves a mean, and how far it shrinks."""
    predicted = chance(logit, variance, guess)
    known = (predicted - guess) / (1 - guess) / predicted
    information = weight * known * known * predicted * (1 - predicted)
    damping = 1 + variance * information
    return predicted, weight * known * (correct - predicted) / damping, information / damping


def _moved(terms: Terms, inputs: Sequence[Input], pull: float, shrink: float) -> dict[str, Term]:
    changed = {}
    for key, x, start in inputs:
        mean, spread = terms.get(key) or (0.0, start)
        reach = spread * x
        changed[key] = (mean + reach * pull, spread - reach * reach * shrink)
    return changed
