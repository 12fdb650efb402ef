"""A set of questions that has begun is asked to its end, even over the end of a round."""

from datetime import timedelta

from sqlalchemy import Connection, bindparam, select

from quizapp.errors import QuizError
from quizapp.learning.reasons import Reason
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import Question
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.practice.next_question import Drawn, Situation, options_for
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.practice import rounds

# After this long the data would have to be read afresh, so new data serves as well.
REMEMBERED_FOR = timedelta(hours=12)

_LATEST = (
    select(attempts.c.question, attempts.c.answered_at)
    .join_from(attempts, rounds, rounds.c.id == attempts.c.occasion)
    .where(attempts.c.learner_id == bindparam("learner"), attempts.c.source == PRACTICE)
    .where(rounds.c.focus == bindparam("focus"))
    .where(rounds.c.homework_id.is_not_distinct_from(bindparam("homework")))
    .order_by(attempts.c.id.desc())
    .limit(1)
)


def next_in_set(
    connection: Connection,
    catalogue: Catalogue,
    learner_id: int,
    homework_id: int | None,
    situation: Situation,
) -> Drawn | None:
    """Practice on one mistake, or on what went wrong in a test, takes only one question from a set."""
    recent = (catalogue.templates.get(name) for name in situation.state.recent)
    if situation.focus.traps or situation.retries.waiting:
        return None
    if not any(template and template.set_size > 1 for template in recent):
        return None
    which = {"learner": learner_id, "focus": situation.focus.to_stored(), "homework": homework_id}
    row = connection.execute(_LATEST, which).first()
    if row is None or situation.now - row.answered_at > REMEMBERED_FOR:
        return None
    last = Question.from_stored(row.question)
    template = catalogue.templates.get(last.template)
    if template is None or last.part is None or last.part >= template.set_size:
        return None
    options = options_for(template, last.level, situation.settings.typed)
    try:
        question = generate(template, last.level, last.seed, options, part=last.part + 1)
    except QuizError:
        return None
    # An edit to the template, or an upgrade, may have changed what the seed gives.
    return Drawn(question, template, Reason("same-data")) if question.stimulus == last.stimulus else None
