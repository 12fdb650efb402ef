"""Which of the kinds in a round were wrong in a test, and have yet to be tried again."""

from dataclasses import dataclass

from sqlalchemy import Connection, bindparam, func, select

from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.practice.focus import Focus
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.practice import rounds

_MINE = attempts.c.learner_id == bindparam("learner")
_WRONG_IN_TESTS = (
    select(attempts.c.id, attempts.c.template, attempts.c.level)
    .where(_MINE, attempts.c.source != PRACTICE, ~attempts.c.correct)
    .where(attempts.c.template.in_(bindparam("templates", expanding=True)))
    # So that a kind's last row is the lowest level that was wrong in the latest test to catch it.
    .order_by(attempts.c.occasion, attempts.c.level.desc())
)
_LAST_TRIED = (
    select(attempts.c.template, func.max(attempts.c.id).label("id"))
    .join(rounds, rounds.c.id == attempts.c.occasion)
    .where(_MINE, attempts.c.source == PRACTICE, rounds.c.focus == bindparam("focus"))
    .group_by(attempts.c.template)
)


@dataclass(frozen=True, slots=True)
class Retries:
    waiting: tuple[tuple[str, int], ...] = ()  # a template, and the level at which it was wrong
    follows_test: bool = False


def load_retries(connection: Connection, learner_id: int, focus: Focus) -> Retries:
    if not focus.templates or focus.traps:
        return Retries()
    which = {"learner": learner_id, "templates": focus.templates, "focus": focus.to_stored()}
    wrong = {row.template: row for row in connection.execute(_WRONG_IN_TESTS, which)}
    tried = {row.template: row.id for row in connection.execute(_LAST_TRIED, which)}
    waiting = tuple((name, row.level) for name, row in wrong.items() if row.id > tried.get(name, 0))
    return Retries(waiting, follows_test=bool(wrong))
