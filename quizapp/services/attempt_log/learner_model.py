"""Each learner's part of the model: loading it, and working it out again from the attempt log."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, bindparam, delete, select, text

from quizapp.learning import Evidence, LearnerState, SharedUpdate, fold, learn
from quizapp.learning.model import Term, Terms
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.shared_model import replace_shared
from quizapp.services.attempt_log.tally import Tally, counted
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import attempts, learner_models

PRACTICE = "practice"

_STORED = select(learner_models).where(learner_models.c.learner_id.in_(bindparam("ids", expanding=True)))
_UNREAD = ("question", "guidance")
_LOG = select(*(column for column in attempts.c if column.name not in _UNREAD)).order_by(attempts.c.id)
_LOG_OF = _LOG.where(attempts.c.learner_id.in_(bindparam("ids", expanding=True)))


@dataclass(frozen=True, slots=True)
class LearnerModel:
    state: LearnerState = field(default_factory=LearnerState)
    tally: Tally = field(default_factory=Tally)

    @classmethod
    def from_stored(cls, state: dict[str, Any], tally: list[Any]) -> "LearnerModel":
        return cls(LearnerState.from_stored(state), Tally.from_stored(tally))


def taught(
    model: LearnerModel, shared: Terms, attempt: Mapping[Any, Any]
) -> tuple[LearnerModel, SharedUpdate | None]:
    """Learns from a row of the log. Live answers come this way too, which is why a rebuild equals them."""
    evidence = Evidence(
        template=attempt["template"],
        skill=attempt["skill"],
        level=attempt["level"],
        difficulty=attempt["difficulty"],
        correct=attempt["correct"],
        at=attempt["answered_at"],
        options=attempt["options"],
        hints=attempt["hints"],
        shown=attempt["shown"],
        too_fast=attempt["too_fast"],
        mistake=attempt["mistake"],
        traps=tuple(attempt["traps"]),
        mock=attempt["source"] != PRACTICE,
        utc_offset=attempt["utc_offset"],
    )
    state, update = learn(model.state, shared, evidence)
    tally = counted(model.tally, evidence, attempt["seconds"], attempt["exam_seconds"])
    return LearnerModel(state, tally), update


def load_model(connection: Connection, learner_id: int) -> LearnerModel:
    return load_models(connection, [learner_id])[learner_id]


def load_models(connection: Connection, learner_ids: Collection[int]) -> dict[int, LearnerModel]:
    """Two queries at most, however many learners."""
    rows = connection.execute(_STORED, {"ids": list(learner_ids)})
    models = {row.learner_id: LearnerModel.from_stored(row.state, row.tally) for row in rows}
    missing = [learner_id for learner_id in learner_ids if learner_id not in models]
    return models | _replayed(connection, missing) if missing else models


def save_models(connection: Connection, models: Mapping[int, LearnerModel]) -> None:
    rows = [
        {"learner_id": learner_id, "state": model.state.to_stored(), "tally": model.tally.to_stored()}
        for learner_id, model in models.items()
    ]
    upsert(connection, learner_models, rows)


def rebuild_learners(connection: Connection, learner_ids: Collection[int]) -> None:
    """Work these learners out again, inside the caller's write. The shared terms are left as they are."""
    for learner_id in sorted(learner_ids):
        lock_learner(connection, learner_id)
    save_models(connection, _replayed(connection, learner_ids))


def rebuild(database: Database) -> tuple[int, int]:
    """Works the whole model out again, and returns how many attempts and learners it read.

    New answers wait until it is done.
    """
    models: dict[int, LearnerModel] = {}
    shared: dict[str, Term] = {}
    with database.write() as connection:
        if not database.is_sqlite:
            connection.execute(text("LOCK TABLE attempts IN SHARE ROW EXCLUSIVE MODE"))
        for attempt in connection.execute(_LOG.execution_options(yield_per=2000)).mappings():
            learner_id = attempt["learner_id"]
            models[learner_id], update = taught(models.get(learner_id) or LearnerModel(), shared, attempt)
            if update:
                shared.update(fold(shared, update))
        connection.execute(delete(learner_models))
        save_models(connection, models)
        replace_shared(connection, shared)
    return sum(model.tally.answered for model in models.values()), len(models)


def _replayed(connection: Connection, learner_ids: Collection[int]) -> dict[int, LearnerModel]:
    """Each attempt keeps the shared terms that it met, so nobody else's answers need be read."""
    models = dict.fromkeys(learner_ids, LearnerModel())
    for attempt in connection.execute(_LOG_OF, {"ids": list(learner_ids)}).mappings():
        learner_id = attempt["learner_id"]
        models[learner_id], _ = taught(models[learner_id], attempt["shared_terms"], attempt)
    return models
