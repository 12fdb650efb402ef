"""Choosing and making a learner's next question."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from random import Random
from typing import NamedTuple

from quizapp.errors import QuizError
from quizapp.learning import LearnerState, Pool, Preferences, Terms, build_pool, choose, due_traps
from quizapp.learning.floor import is_under
from quizapp.learning.model import difficulty_at
from quizapp.learning.reasons import Reason
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.generator import generate
from quizapp.questions.question import LEVELS, Question
from quizapp.questions.source import QuestionSource
from quizapp.services.attempt_log.write import traps_held
from quizapp.services.practice.focus import Focus, templates_for
from quizapp.services.practice.retries import Retries
from quizapp.services.practice.settings import PracticeSettings

OPTIONS = 4
_SEEDS_FOR_A_TRAP = 100
_SEEDS_FOR_AN_OPTION = 8  # of those that hold the trap
_FAILURES_ALLOWED = 3
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Situation:
    """All that a learner's next question depends on."""

    focus: Focus
    settings: PracticeSettings
    state: LearnerState
    shared: Terms
    now: datetime
    opens_round: bool
    retries: Retries


@dataclass(frozen=True, slots=True)
class Drawn:
    question: Question
    template: QuestionSource
    reason: Reason


class _Order(NamedTuple):
    template: str
    level: int
    trap: str | None
    reason: Reason


def draw(catalogue: Catalogue, situation: Situation, rng: Random) -> Drawn:
    """A template that is broken or gone is passed over, and so is the focus if that leaves nothing in it."""
    broken = _fixed_ids(catalogue)
    for wanted in (situation, replace(situation, focus=Focus())):
        while order := _order(catalogue, wanted, broken, rng):
            template = catalogue.templates[order.template]
            question = _generated(template, order, situation.settings.typed, rng)
            if question is None:
                broken |= {template.id}
            elif wanted is not situation:
                return Drawn(question, template, Reason("stand-in"))
            else:
                reason = order.reason if _suits(question, order) else Reason("matched")
                return Drawn(question, template, reason)
    raise QuizError("No question could be made. Whoever runs this site should run `quizapp templates check`.")


@lru_cache(maxsize=32)
def _fixed_ids(catalogue: Catalogue) -> frozenset[str]:
    """The selector passes over these too, since `fixed_questions` deals them."""
    return frozenset(name for name, each in catalogue.templates.items() if isinstance(each, FixedSource))


def options_for(template: QuestionSource, level: int, typed: bool) -> int:
    return 0 if typed and template.can_be_typed(level) else OPTIONS


def _order(catalogue: Catalogue, situation: Situation, broken: frozenset[str], rng: Random) -> _Order | None:
    focus, settings, retries = situation.focus, situation.settings, situation.retries
    if waiting := [
        (name, level) for name, level in retries.waiting if name in catalogue.templates and name not in broken
    ]:
        easiest = min(
            waiting, key=lambda each: difficulty_at(catalogue.templates[each[0]].difficulty, each[1])
        )
        return _Order(*easiest, None, Reason("from-test"))
    if focus.traps:
        return _for_a_trap(catalogue, situation, broken, rng)
    # Whoever names kinds of question gets those kinds, unless they are the ones that a test showed up.
    steps_back = not focus.templates or retries.follows_test
    pool = _pool(catalogue, focus, settings.audience, settings.typed, broken, steps_back)
    return _chosen(pool, situation, rng) if pool else None


def _chosen(pool: Pool, situation: Situation, rng: Random, trap: str | None = None) -> _Order:
    preferences = Preferences(situation.settings.challenge, trap)
    choice = choose(pool, situation.state, situation.shared, situation.now, rng, preferences)
    return _Order(choice.template, choice.level, choice.trap, choice.why)


def _for_a_trap(
    catalogue: Catalogue, situation: Situation, broken: frozenset[str], rng: Random
) -> _Order | None:
    state, typed = situation.state, situation.settings.typed
    holding = {
        trap: usable
        for trap in situation.focus.traps
        if (usable := _holders(catalogue, situation, trap, broken))
    }
    if not holding:
        return None

    def out_of_reach(trap: str) -> bool:
        return not any(
            is_under(state.ceiling, difficulty_at(each.difficulty, level), level)
            for each in holding[trap]
            for level in _levels_with(each, trap)
        )

    # Of several, one whose next try will count comes before one that rests until another day.
    due = due_traps(state, situation.now)
    trap = min(holding, key=lambda trap: (out_of_reach(trap), trap not in due, rng.random()))
    order = _chosen(_pool_of(catalogue, holding[trap], typed), situation, rng, trap)
    template = catalogue.templates[order.template]
    if template.can_be_typed(order.level):
        return order
    # This trap comes only in statements or formulas to pick, so sums are set between them.
    last = catalogue.templates.get(state.recent[-1]) if state.recent else None
    sum_is_due = state.ceiling or (last and not all(map(last.can_be_typed, LEVELS)))
    if sum_is_due and not situation.opens_round and (sums := _sums_near(catalogue, template, broken)):
        between = replace(situation, state=replace(state, traps={}))
        return _chosen(_pool_of(catalogue, sums, typed), between, rng)._replace(reason=Reason("trap-between"))
    return order._replace(reason=Reason("trap-not-typed")) if typed else order


def _holders(
    catalogue: Catalogue, situation: Situation, trap: str, broken: frozenset[str]
) -> tuple[QuestionSource, ...]:
    """The templates in which to practise a trap. Each preference narrows them, but never to none."""
    found = templates_for(catalogue, replace(situation.focus, traps=(trap,)))
    found = [each for each in found if each.id not in broken]
    preferences: list[Callable[[QuestionSource], bool]] = [
        lambda each: any(map(each.can_be_typed, _levels_with(each, trap))),
        lambda each: not catalogue.skills[each.skill].foundation or each.skill in situation.state.skills,
        lambda each: (
            situation.settings.audience in (*each.audiences, *each.also_if_named)
            or catalogue.skills[each.skill].foundation
        ),
    ]
    for preferred in preferences if situation.settings.audience else preferences[:-1]:
        found = list(filter(preferred, found)) or found
    return tuple(found)


def _levels_with(template: QuestionSource, trap: str) -> list[int]:
    return [level for level in LEVELS if trap in template.mistakes_at(level)]


def _sums_near(
    catalogue: Catalogue, template: QuestionSource, broken: frozenset[str]
) -> tuple[QuestionSource, ...]:
    skills = (template.skill, *catalogue.skills[template.skill].prerequisites)
    near = catalogue.select(skills=skills)
    return tuple(each for each in near if each.id not in broken and all(map(each.can_be_typed, LEVELS)))


@lru_cache(maxsize=128)
def _pool(
    catalogue: Catalogue, focus: Focus, aim: str | None, typed: bool, broken: frozenset[str], steps_back: bool
) -> Pool | None:
    """The exam aimed at narrows the pool, but never empties it."""
    below = [each for each in catalogue.templates.values() if each.id not in broken] if steps_back else []
    for audience in (focus.audience or aim, focus.audience):
        found = templates_for(catalogue, replace(focus, audience=audience))
        if templates := [template for template in found if template.id not in broken]:
            return build_pool(templates, catalogue.skills, 0 if typed else OPTIONS, below)
    return None


@lru_cache(maxsize=128)
def _pool_of(catalogue: Catalogue, templates: tuple[QuestionSource, ...], typed: bool) -> Pool:
    return build_pool(templates, catalogue.skills, 0 if typed else OPTIONS)


def _generated(template: QuestionSource, order: _Order, typed: bool, rng: Random) -> Question | None:
    options = options_for(template, order.level, typed)
    question, failures, unoffered = None, 0, 0
    for _ in range(_SEEDS_FOR_A_TRAP):
        question = None
        try:
            question = generate(template, order.level, rng.getrandbits(48), options)
        except QuizError as error:
            failures += 1
            if failures == _FAILURES_ALLOWED:
                _log.warning("Practice passed over the template %s: %s", template.id, error)
                break
        else:
            if _suits(question, order):
                break
            unoffered += question.trap(order.trap) is not None
            if unoffered == _SEEDS_FOR_AN_OPTION:
                # Some mistakes come out too wild to be an option, so only a typed answer can meet them.
                return generate(template, order.level, question.seed, 0)
    return question


def _suits(question: Question, order: _Order) -> bool:
    return order.trap is None or order.trap in traps_held(question)
