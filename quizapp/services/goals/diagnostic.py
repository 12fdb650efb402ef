"""The diagnostic: a round with no help, whose questions are spread over the exam's topics."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from random import Random

from sqlalchemy import Connection, bindparam, func, insert, select, update

from quizapp.errors import QuizError
from quizapp.learning import Pool, build_pool
from quizapp.learning.diagnostic import Probe, diagnostic_length, next_probe
from quizapp.learning.reasons import Reason
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.history import Attempt, attempts_of_round
from quizapp.services.attempt_log.learner_model import PRACTICE, load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.common.allowances import ROUNDS, spend_allowance
from quizapp.services.common.errors import NotFound
from quizapp.services.goals.exam import Exam, exam_for
from quizapp.services.goals.setting import Goal, load_goal, require_goal
from quizapp.services.practice.focus import Focus
from quizapp.services.practice.next_question import OPTIONS, Drawn, options_for
from quizapp.services.practice.rounds import DIAGNOSTIC, Round, load_round, question_columns
from quizapp.services.practice.settings import load_settings
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.goals import goals
from quizapp.store.tables.practice import rounds

_log = logging.getLogger(__name__)

_LATEST = select(func.max(rounds.c.id)).where(
    rounds.c.learner_id == bindparam("learner"),
    rounds.c.purpose == DIAGNOSTIC,
    rounds.c.focus == bindparam("focus"),
)
_ASKED = (
    select(*attempts.c["template", "skill", "not_learnt"])
    .where(attempts.c.source == PRACTICE, attempts.c.occasion == bindparam("round"))
    .order_by(attempts.c.position)
)


@dataclass(frozen=True, slots=True)
class Diagnosis:
    round: Round
    exam: Exam
    attempts: list[Attempt]


def latest_diagnostic(connection: Connection, learner_id: int, goal: Goal) -> Round | None:
    """Exams of one audience share their questions, and so their diagnostics."""
    round_id = connection.scalar(_LATEST, {"learner": learner_id, "focus": _focus(goal)})
    return load_round(connection, learner_id, round_id) if round_id else None


def planned_length(catalogue: Catalogue, exam: Exam) -> int:
    return diagnostic_length(_pool(catalogue, exam, False, frozenset()))


def start_diagnostic(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> int:
    """The id of the unfinished one, or of a new one."""
    with database.read() as connection:
        goal = require_goal(connection, learner_id)
        drawn = _draw(connection, catalogue, goal.exam(catalogue), learner_id, [], rng)
    if drawn is None:
        raise QuizError(
            "No question could be made. Whoever runs this site should run `quizapp templates check`."
        )
    with database.write() as connection:
        lock_learner(connection, learner_id)
        connection.execute(update(goals).filter_by(learner_id=learner_id).values(diagnostic_declined=False))
        latest = latest_diagnostic(connection, learner_id, goal)
        if latest and not latest.finished:
            return latest.id
        spend_allowance(connection, ROUNDS, learner_id, network, now)
        new = insert(rounds).values(
            learner_id=learner_id,
            focus=_focus(goal),
            purpose=DIAGNOSTIC,
            length=planned_length(catalogue, goal.exam(catalogue)),
            answered=0,
            position=1,
            **question_columns(drawn, now),
        )
        round_id: int = connection.execute(new.returning(rounds.c.id)).scalar_one()
        return round_id


def decline_diagnostic(database: Database, learner_id: int) -> None:
    with database.write() as connection:
        connection.execute(update(goals).filter_by(learner_id=learner_id).values(diagnostic_declined=True))


def go_on(
    database: Database, catalogue: Catalogue, learner_id: int, round_id: int, now: datetime, rng: Random
) -> Round:
    """Opens the next question unless one is open, or ends the diagnostic early if none is left to ask."""
    with database.read() as connection:
        round_ = load_diagnostic(connection, learner_id, round_id)
        if round_.finished or round_.position > round_.answered:
            return round_
        asked = [
            Probe(row.template, row.skill, catalogue.skills[row.skill].topic, bool(row.not_learnt))
            for row in connection.execute(_ASKED, {"round": round_id})
            if row.skill in catalogue.skills
        ]
        exam = _exam_of(connection, catalogue, learner_id, round_)
        drawn = _draw(connection, catalogue, exam, learner_id, asked, rng)
    after = round_.position
    change = {**question_columns(drawn, now), "position": after + 1} if drawn else {"length": after}
    with database.write() as connection:
        # Of two tabs, only the first finds the round still where it was.
        unmoved = update(rounds).filter_by(id=round_id, position=after, length=round_.length)
        connection.execute(unmoved.values(change))
        return load_round(connection, learner_id, round_id)


def load_diagnostic(connection: Connection, learner_id: int, round_id: int) -> Round:
    round_ = load_round(connection, learner_id, round_id)
    if round_.purpose != DIAGNOSTIC:
        raise NotFound("That is not one of your level checks. Start one from the home page.")
    return round_


def diagnosis_of(database: Database, catalogue: Catalogue, learner_id: int, round_id: int) -> Diagnosis:
    with database.read() as connection:
        round_ = load_diagnostic(connection, learner_id, round_id)
        exam = _exam_of(connection, catalogue, learner_id, round_)
        return Diagnosis(round_, exam, attempts_of_round(connection, round_id))


def _focus(goal: Goal) -> str:
    return Focus(audience=goal.audience).to_stored()


def _exam_of(connection: Connection, catalogue: Catalogue, learner_id: int, round_: Round) -> Exam:
    """It can be finished and read after its goal has been changed or dropped."""
    goal, audience = load_goal(connection, learner_id), round_.focus.audience or ""
    return exam_for(catalogue, audience, goal.pattern if goal and goal.audience == audience else None)


def _draw(
    connection: Connection,
    catalogue: Catalogue,
    exam: Exam,
    learner_id: int,
    asked: Sequence[Probe],
    rng: Random,
) -> Drawn | None:
    """A kind that cannot make a question is passed over."""
    state, shared = load_model(connection, learner_id).state, read_shared(connection).terms
    typed, broken = load_settings(connection, learner_id).typed, frozenset[str]()
    while len(broken) < len(exam.templates) and (
        pick := next_probe(exam.stakes, _pool(catalogue, exam, typed, broken), asked, state, shared, rng)
    ):
        template, level = catalogue.templates[pick.template], pick.level.level
        try:
            question = generate(template, level, rng.getrandbits(48), options_for(template, level, typed))
        except QuizError as error:
            _log.warning("The diagnostic passed over the template %s: %s", template.id, error)
            broken |= {template.id}
        else:
            return Drawn(question, template, Reason("diagnostic"))
    return None


@lru_cache(maxsize=32)
def _pool(catalogue: Catalogue, exam: Exam, typed: bool, broken: frozenset[str]) -> Pool:
    usable = [template for template in exam.templates if template.id not in broken]
    return build_pool(usable, catalogue.skills, 0 if typed else OPTIONS)
