"""Each learner's part of the model: loading it, and working it out again from the attempt log."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, bindparam, delete, func, select, text

from quizapp.learning import Evidence, LearnerState, SharedUpdate, fold, learn
from quizapp.learning.model import Term, Terms
from quizapp.questions.question import CHOICE
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.shared_model import replace_shared
from quizapp.services.attempt_log.tally import Tally, counted
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import attempts, learner_models
from quizapp.store.tables.installation import installation

PRACTICE = "practice"
# Change it whenever the same attempts would give another model, and every site rebuilds as it next starts.
MODEL_VERSION = "3"
_VERSION_NAME = "model_version"
_WAIT_FOR_ANOTHER_REBUILD = 3600.0

_STORED = select(learner_models).where(learner_models.c.learner_id.in_(bindparam("ids", expanding=True)))
_UNREAD = ("question", "guidance")
_LOG = select(
    *(column for column in attempts.c if column.name not in _UNREAD),
    attempts.c.question["answer", "unit"].as_string().label("answer_unit"),
).order_by(attempts.c.id)
_LOG_AFTER = _LOG.where(attempts.c.id > bindparam("last")).limit(2000)
_LOG_OF = _LOG.where(attempts.c.learner_id.in_(bindparam("ids", expanding=True)))
_NOTE_TERMS = attempts.update().where(attempts.c.id == bindparam("attempt"))
_VERSION = select(installation.c.value).where(installation.c.name == _VERSION_NAME)


@dataclass(frozen=True, slots=True)
class LearnerModel:
    state: LearnerState = field(default_factory=LearnerState)
    tally: Tally = field(default_factory=Tally)

    @classmethod
    def from_stored(cls, state: dict[str, Any], tally: list[Any]) -> "LearnerModel":
        return cls(LearnerState.from_stored(state), Tally.from_stored(tally))


def taught(
    model: LearnerModel, shared: Terms, attempt: Mapping[Any, Any]
) -> tuple[LearnerModel, SharedUpdate | None, Terms]:
    """Learns from a row of the log. Live answers come this way too, which is why a rebuild equals them.

    Gives the new model, any update for the shared terms, and those of them that the answer met.
    """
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
        worked=attempt["answer_unit"] != CHOICE,
    )
    met = _Noting(shared)
    state, update = learn(model.state, met, evidence)
    tally = counted(model.tally, evidence, attempt["seconds"], attempt["exam_seconds"])
    return LearnerModel(state, tally), update if update and update.weight else None, met.noted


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
    with database.write() as connection:
        _stop_answers(connection)
        return _rebuild(connection)


def upgrade_model(database: Database, say: Callable[[str], None]) -> None:
    """Rebuilds a model that another release worked out. Of processes that start together, one does it."""
    with database.read() as connection:
        if connection.scalar(_VERSION) == MODEL_VERSION:
            return
    patient = Database(database.location, _WAIT_FOR_ANOTHER_REBUILD)
    with closing(patient), patient.write() as connection:
        _stop_answers(connection)
        if connection.scalar(_VERSION) == MODEL_VERSION:
            return
        if count := connection.scalar(select(func.count()).select_from(attempts)):
            say(f"Rebuilding the learner model for this release, once. Attempts: {count}.")
        _rebuild(connection)


def _stop_answers(connection: Connection) -> None:
    """SQLite has one writer already."""
    if connection.dialect.name != "sqlite":
        connection.execute(text("LOCK TABLE attempts IN SHARE ROW EXCLUSIVE MODE"))


def _rebuild(connection: Connection) -> tuple[int, int]:
    models: dict[int, LearnerModel] = {}
    shared: dict[str, Term] = {}
    last = 0
    while batch := connection.execute(_LOG_AFTER, {"last": last}).mappings().all():
        outdated = []
        for attempt in batch:
            who, last = attempt["learner_id"], attempt["id"]
            models[who], update, met = taught(models.get(who) or LearnerModel(), shared, attempt)
            if update:
                shared.update(fold(shared, update))
            if {key: list(term) for key, term in met.items()} != attempt["shared_terms"]:
                outdated.append({"attempt": last, "shared_terms": met})
        if outdated:
            # Or a learner replayed after a merge would meet the terms of the old model.
            connection.execute(_NOTE_TERMS, outdated)
    connection.execute(delete(learner_models))
    save_models(connection, models)
    replace_shared(connection, shared)
    upsert(connection, installation, {"name": _VERSION_NAME, "value": MODEL_VERSION})
    return sum(model.tally.answered for model in models.values()), len(models)


def _replayed(connection: Connection, learner_ids: Collection[int]) -> dict[int, LearnerModel]:
    """Each attempt keeps the shared terms that it met, so nobody else's answers need be read."""
    models = dict.fromkeys(learner_ids, LearnerModel())
    for attempt in connection.execute(_LOG_OF, {"ids": list(learner_ids)}).mappings():
        learner_id = attempt["learner_id"]
        models[learner_id], _, _ = taught(models[learner_id], attempt["shared_terms"], attempt)
    return models


class _Noting(Mapping[str, Term]):
    """Terms that note which of them are read."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.noted: dict[str, Term] = {}

    def __getitem__(self, key: str) -> Term:
        self.noted[key] = term = self.terms[key]
        return term

    def __iter__(self) -> Iterator[str]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)
