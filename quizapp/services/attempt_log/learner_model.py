"""Each learner's part of the model: loading it, and working it out again from the attempt log."""

import math
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, bindparam, delete, func, select, text

from quizapp.learning import Evidence, LearnerState, SharedUpdate, fold, learn
from quizapp.learning.correction import UpdateAsMet, correction_between
from quizapp.learning.model import Term, Terms
from quizapp.questions.question import CHOICE
from quizapp.questions.source import ID_PREFIX
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.shared_model import correct_shared, replace_shared
from quizapp.services.attempt_log.tally import Tally, counted
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import attempts, learner_models
from quizapp.store.tables.installation import installation

PRACTICE = "practice"
# Change it whenever the same attempts would give another model, and every site rebuilds as it next starts.
MODEL_VERSION = "4"
_VERSION_NAME = "model_version"
_THIS_VERSION = {"name": _VERSION_NAME, "value": MODEL_VERSION}
_WAIT_FOR_ANOTHER_REBUILD = 3600.0
_LEFT_FOR_THE_END = 200  # attempts
_LEARNERS_IN_A_WRITE = 100
_BETWEEN_WRITES = 0.05  # seconds, for the site's own writes to get SQLite's lock

_STORED = select(learner_models).where(learner_models.c.learner_id.in_(bindparam("ids", expanding=True)))
_UNREAD = ("question", "guidance")
_LOG = select(
    *(column for column in attempts.c if column.name not in _UNREAD),
    attempts.c.question["answer", "unit"].as_string().label("answer_unit"),
).order_by(attempts.c.id)
_LOG_AFTER = _LOG.where(attempts.c.id > bindparam("last")).limit(2000)
_LOG_BETWEEN = _LOG_AFTER.where(attempts.c.id <= bindparam("end"))
_LOG_OF = _LOG.where(attempts.c.learner_id.in_(bindparam("ids", expanding=True)))
_SUMS_OF_IDS = (
    select(attempts.c.learner_id, func.sum(attempts.c.id))
    .where(attempts.c.learner_id.in_(bindparam("ids", expanding=True)))
    .group_by(attempts.c.learner_id)
)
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
        repeated=bool(attempt["repeated"]),
        private=attempt["template"].startswith(ID_PREFIX),
        not_learnt=bool(attempt["not_learnt"]),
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


@contextmanager
def correcting(connection: Connection, learner_ids: Collection[int]) -> Iterator[None]:
    """Around a change to these learners' attempts. Their models and the shared terms then follow it."""
    for learner_id in sorted(learner_ids):
        lock_learner(connection, learner_id)
    _, before = _replayed_with_updates(connection, learner_ids)
    yield
    models, after = _replayed_with_updates(connection, learner_ids)
    save_models(connection, models)
    correct_shared(connection, correction_between(before, after))


def rebuild(database: Database) -> tuple[int, int]:
    """Works the whole model out again while the site runs. Returns how many attempts and learners it read.

    The log is replayed outside any write. Answers wait only for the last few of them to be taken in, and for
    small batches of results. If it is cut short nothing is lost, and running it again completes it.
    """
    replay, before = _Replay(), math.inf
    # Until it has nearly caught up, or answers come as fast as it reads them.
    while _LEFT_FOR_THE_END < (taken := _catch_up(database, replay)) < before:
        before = taken
    with database.write() as connection:
        _stop_answers(connection)
        _finish(connection, replay)
        everyone = sorted({*replay.models, *connection.scalars(select(learner_models.c.learner_id))})
    for start in range(0, len(everyone), _LEARNERS_IN_A_WRITE):
        if start:
            time.sleep(_BETWEEN_WRITES)
        with database.write() as connection:
            _store_replayed(connection, replay, everyone[start : start + _LEARNERS_IN_A_WRITE])
    with database.write() as connection:
        upsert(connection, installation, _THIS_VERSION)
    return sum(model.tally.answered for model in replay.models.values()), len(replay.models)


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
        _finish(connection, replay := _Replay())
        connection.execute(delete(learner_models))
        save_models(connection, replay.models)
        upsert(connection, installation, _THIS_VERSION)


def _stop_answers(connection: Connection) -> None:
    """SQLite has one writer already."""
    if connection.dialect.name != "sqlite":
        connection.execute(text("LOCK TABLE attempts IN SHARE ROW EXCLUSIVE MODE"))


@dataclass(slots=True)
class _Replay:
    """The model as of the attempt `last`."""

    models: dict[int, LearnerModel] = field(default_factory=dict)
    shared: dict[str, Term] = field(default_factory=dict)
    last: int = 0
    sums_of_ids: Counter[int] = field(default_factory=Counter)  # of each learner's attempts

    def take(self, batch: Sequence[Mapping[Any, Any]]) -> list[dict[str, Any]]:
        """Returns the attempts whose note of the terms that they met must be written again.

        Or a learner replayed after a merge would meet the terms of the old model.
        """
        outdated = []
        for attempt in batch:
            who, self.last = attempt["learner_id"], attempt["id"]
            self.models[who], update, met = taught(
                self.models.get(who) or LearnerModel(), self.shared, attempt
            )
            self.sums_of_ids[who] += self.last
            if update:
                self.shared.update(fold(self.shared, update))
            if {key: list(term) for key, term in met.items()} != attempt["shared_terms"]:
                outdated.append({"attempt": self.last, "shared_terms": met})
        return outdated


def _catch_up(database: Database, replay: _Replay) -> int:
    """Takes in what is in the log at this moment, and returns roughly how many attempts that was."""
    with database.write() as connection:
        # On PostgreSQL, an attempt with a lower id might otherwise be committed after it was passed.
        _stop_answers(connection)
        begin, end = replay.last, connection.scalar(select(func.max(attempts.c.id))) or 0
    while True:
        with database.read() as connection:
            batch = connection.execute(_LOG_BETWEEN, {"last": replay.last, "end": end}).mappings().all()
        if not batch:
            return replay.last - begin
        if outdated := replay.take(batch):
            with database.write() as connection:
                connection.execute(_NOTE_TERMS, outdated)


def _finish(connection: Connection, replay: _Replay) -> None:
    """Takes in the rest of the log and stores the shared terms. The caller has stopped new answers."""
    while batch := connection.execute(_LOG_AFTER, {"last": replay.last}).mappings().all():
        if outdated := replay.take(batch):
            connection.execute(_NOTE_TERMS, outdated)
    replace_shared(connection, replay.shared)


def _store_replayed(connection: Connection, replay: _Replay, learner_ids: Sequence[int]) -> None:
    """Whoever has gained or lost an attempt since the replay passed them is worked out afresh."""
    for learner_id in learner_ids:
        lock_learner(connection, learner_id)
    sums = dict(connection.execute(_SUMS_OF_IDS, {"ids": learner_ids}).all())
    same = {who: replay.models[who] for who in sums if sums[who] == replay.sums_of_ids[who]}
    connection.execute(delete(learner_models).where(learner_models.c.learner_id.in_(learner_ids)))
    save_models(connection, same | _replayed(connection, sums.keys() - same.keys()))


def _replayed(connection: Connection, learner_ids: Collection[int]) -> dict[int, LearnerModel]:
    return _replayed_with_updates(connection, learner_ids)[0]


def _replayed_with_updates(
    connection: Connection, learner_ids: Collection[int]
) -> tuple[dict[int, LearnerModel], list[UpdateAsMet]]:
    """Each attempt keeps the shared terms that it met, so nobody else's answers need be read."""
    models, updates = dict.fromkeys(learner_ids, LearnerModel()), []
    for attempt in connection.execute(_LOG_OF, {"ids": list(learner_ids)}).mappings():
        learner_id = attempt["learner_id"]
        models[learner_id], update, met = taught(models[learner_id], attempt["shared_terms"], attempt)
        if update:
            updates.append((update, met))
    return models, updates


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
