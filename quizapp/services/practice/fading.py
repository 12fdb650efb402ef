"""Help that comes unasked after repeated misses, and fades: a worked example, a guided twin, one alone.

Whose turn it is comes from the attempt log, so it carries over a break and the end of a round.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile
from random import Random

from sqlalchemy import Connection, bindparam, select

from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.generator import generate
from quizapp.questions.guidance import Guidance, HelpStage
from quizapp.questions.question import Question
from quizapp.questions.source import QuestionSource
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.practice.next_question import Situation, options_for
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.practice import rounds

MISSES_IN_A_ROW = 3
LOOK_BACK = 10
REST_AFTER_A_SKIP = 5
# After this long a miss is no longer fresh, and nor is the guided question that one alone would follow.
FRESH_FOR = timedelta(hours=12)
_DRAWS = 16

_LATEST = (
    select(*attempts.c["id", "template", "correct", "answered_at", "guidance"])
    .where(attempts.c.learner_id == bindparam("learner"), attempts.c.source == PRACTICE)
    .order_by(attempts.c.id.desc())
    .limit(LOOK_BACK)
)
_WHERE_ASKED = (
    select(attempts.c.question, rounds.c.focus, rounds.c.homework_id)
    .join_from(attempts, rounds, rounds.c.id == attempts.c.occasion)
    .where(attempts.c.id == bindparam("attempt"))
)


@dataclass(frozen=True, slots=True)
class Helping:
    question: Question
    template: QuestionSource
    guidance: Guidance


@dataclass(frozen=True, slots=True)
class _Past:
    id: int
    template: str
    correct: bool
    guidance: Guidance

    @property
    def missed(self) -> bool:
        return not (self.correct or self.guidance.stepping)


def help_due(
    connection: Connection,
    catalogue: Catalogue,
    learner_id: int,
    homework_id: int | None,
    situation: Situation,
    rng: Random,
) -> Helping | None:
    """None leaves the choice to the selector, which is also what follows one that was to be done alone."""
    if situation.state.ceiling is None:  # The last answer was right, without help.
        return None
    latest = [
        _Past(row.id, row.template, row.correct, Guidance.from_stored(row.guidance))
        for row in connection.execute(_LATEST, {"learner": learner_id})
        if situation.now - row.answered_at < FRESH_FOR
    ]
    stage, focus = _stage_after(latest), situation.focus
    if stage == "example" and situation.retries.waiting:
        return None
    template = catalogue.templates.get(latest[0].template) if stage else None
    asked = template and connection.execute(_WHERE_ASKED, {"attempt": latest[0].id}).first()
    if not template or not asked or isinstance(template, FixedSource):
        return None
    if asked.homework_id != homework_id or (homework_id is None and asked.focus != focus.to_stored()):
        return None
    last = Question.from_stored(asked.question)
    level = last.level if stage == "alone" else max(last.level - 1, 1)
    candidates = _candidates(template, level, situation.settings.typed, rng)
    seen = [last, *filter(None, [latest[0].guidance.example])]
    question = _most_like(last, candidates, seen)
    if question is None:
        return None
    if stage == "alone":
        return Helping(question, template, Guidance("alone"))
    example = _most_like(question, candidates, [question, last])
    return Helping(question, template, Guidance("example", example=example)) if example else None


def _stage_after(latest: Sequence[_Past]) -> HelpStage | None:
    """The newest answer is first."""
    if not latest:
        return None
    last = latest[0]
    if last.guidance.leads_to_one_alone:
        return "alone"
    resting = any(each.guidance.stage == "skipped" for each in latest[:REST_AFTER_A_SKIP])
    if not last.missed or last.guidance.stage == "alone" or resting:
        return None
    in_a_row = len([*takewhile(lambda each: each.missed, latest)])
    same_kind = next((each for each in latest[1:] if each.template == last.template), None)
    twice = in_a_row > 1 or (same_kind is not None and same_kind.missed)
    # Two misses are ordinary for a student who gets three in four right, and help would only be in their way.
    struggling = 2 * sum(each.missed or each.guidance.stepping for each in latest) >= len(latest)
    return "example" if in_a_row >= MISSES_IN_A_ROW or (twice and struggling) else None


def _candidates(template: QuestionSource, level: int, typed: bool, rng: Random) -> list[Question]:
    options = options_for(template, level, typed)
    found = []
    # A template that fails once may take seconds to fail again.
    with suppress(QuizError):
        for _ in range(_DRAWS):
            found.append(generate(template, level, rng.getrandbits(48), options))
    return found


def _most_like(model: Question, candidates: list[Question], seen: list[Question]) -> Question | None:
    """A new question that is solved in the same steps, and whose results cannot be copied from those seen."""
    results = {step.value for each in seen for step in each.steps} - {None}

    def unlikeness(question: Question) -> tuple[int, ...]:
        return (
            question.answer.value in results,
            _method(question) != _method(model),
            any(step.value in results for step in question.steps),
            # Small numbers leave more attention for the method.
            sum(map(str.isdecimal, question.text)),
        )

    new = [each for each in candidates if all(each.identity.isdisjoint(old.identity) for old in seen)]
    return min(new, key=unlikeness, default=None)


def _method(question: Question) -> list[str]:
    """A kind may ask for several unknowns, each with sentences of its own."""
    return [re.sub(r"\S*[\d¼-¾⅐-⅞]\S*", "", step.say) for step in question.steps]
