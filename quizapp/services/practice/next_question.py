"""Choosing and making a learner's next question."""

import logging
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from random import Random

from quizapp.errors import QuizError
from quizapp.learning import Choice, LearnerState, Pool, Preferences, Terms, build_pool, choose
from quizapp.questions.catalogue import Catalogue, Template
from quizapp.questions.generator import generate
from quizapp.questions.question import Question
from quizapp.services.attempt_log.write import traps_held
from quizapp.services.practice.focus import Focus, templates_for
from quizapp.services.practice.settings import PracticeSettings

OPTIONS = 4
_SEEDS_FOR_A_TRAP = 100
_SEEDS_FOR_AN_OPTION = 8  # of those that hold the trap
_FAILURES_ALLOWED = 3
_PLAIN_REASON = "Picked to match your level."
_STAND_IN_REASON = "The questions you chose are not available just now, so here is another kind."
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Drawn:
    question: Question
    template: Template
    reason: str


def draw(
    catalogue: Catalogue,
    focus: Focus,
    settings: PracticeSettings,
    state: LearnerState,
    shared: Terms,
    now: datetime,
    rng: Random,
) -> Drawn:
    """A template that is broken or gone is passed over, and so is the focus if that leaves nothing in it."""
    broken: frozenset[str] = frozenset()
    for wanted in (focus, Focus()):
        while pool := _pool(catalogue, wanted, settings.audience, settings.typed, broken):
            traps = [trap for trap in wanted.traps if trap in pool.traps]
            preferences = Preferences(settings.challenge, rng.choice(traps) if traps else None)
            choice = choose(pool, state, shared, now, rng, preferences)
            template = catalogue.templates[choice.template]
            question = _generated(template, choice, settings.typed, rng)
            if question is None:
                broken |= {template.id}
            elif wanted != focus:
                return Drawn(question, template, _STAND_IN_REASON)
            else:
                return Drawn(question, template, choice.reason if _suits(question, choice) else _PLAIN_REASON)
    raise QuizError("No question could be made. Whoever runs this site should run `quizapp templates check`.")


@lru_cache(maxsize=128)
def _pool(
    catalogue: Catalogue, focus: Focus, aim: str | None, typed: bool, broken: frozenset[str]
) -> Pool | None:
    """The exam aimed at narrows the pool, but never empties it."""
    for audience in (focus.audience or aim, focus.audience):
        found = templates_for(catalogue, replace(focus, audience=audience))
        if templates := [template for template in found if template.id not in broken]:
            return build_pool(templates, catalogue.skills, 0 if typed else OPTIONS)
    return None


def _generated(template: Template, choice: Choice, typed: bool, rng: Random) -> Question | None:
    options = 0 if typed and template.can_be_typed(choice.level) else OPTIONS
    question, failures, unoffered = None, 0, 0
    for _ in range(_SEEDS_FOR_A_TRAP):
        question = None
        try:
            question = generate(template, choice.level, rng.getrandbits(48), options)
        except QuizError as error:
            failures += 1
            if failures == _FAILURES_ALLOWED:
                _log.warning("Practice passed over the template %s: %s", template.id, error)
                break
        else:
            if _suits(question, choice):
                break
            unoffered += question.trap(choice.trap) is not None
            if unoffered == _SEEDS_FOR_AN_OPTION:
                # Some mistakes come out too wild to be an option, so only a typed answer can meet them.
                return generate(template, choice.level, question.seed, 0)
    return question


def _suits(question: Question, choice: Choice) -> bool:
    return choice.trap is None or choice.trap in traps_held(question)
