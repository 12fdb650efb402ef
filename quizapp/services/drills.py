"""Timed drills: dealing one, marking it, and a learner's best. The learner model never hears of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from random import Random
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, func, insert, select, update

from quizapp.questions.facts import FACTS, RANGES, Fact, FactRange, deal
from quizapp.questions.grading import Verdict, grade
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.common.allowances import DRILLS, spend_allowance
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.drills import drills

_OPEN = drills.c.correct.is_(None)
_FULL_AND_MARKED = ~drills.c.is_retry & ~_OPEN


class DrillScore(NamedTuple):
    correct: int
    seconds: float

    def beats(self, other: "DrillScore") -> bool:
        return (self.correct, -self.seconds) > (other.correct, -other.seconds)


class DrillAnswer(NamedTuple):
    fact: Fact
    typed: str
    verdict: Verdict


@dataclass(frozen=True, slots=True)
class Drill:
    id: int
    range: FactRange
    is_retry: bool
    started_at: datetime
    facts: list[Fact]
    answers: list[DrillAnswer]
    score: DrillScore | None  # None until it is marked

    @property
    def missed(self) -> list[DrillAnswer]:
        """Each fact once."""
        return list({each.fact: each for each in self.answers if each.verdict != "correct"}.values())


def start_drill(
    database: Database,
    learner_id: int,
    fact_range: FactRange,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> int:
    latest = select(drills).filter_by(learner_id=learner_id, fact_range=fact_range.id).where(_FULL_AND_MARKED)
    with database.write() as connection:
        lock_learner(connection, learner_id)
        last = connection.execute(latest.order_by(drills.c.id.desc()).limit(1)).first()
        missed = [each.fact for each in _drill_from(last).missed] if last else []
        return _open(
            connection, learner_id, fact_range, deal(fact_range.facts, missed, rng), False, now, network
        )


def retry_missed(
    database: Database, learner_id: int, drill_id: int, now: datetime, rng: Random, network: str | None = None
) -> int:
    """A drill of the facts that this one missed; or this one itself, if there are none."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        drill = _load(connection, learner_id, drill_id)
        facts = [each.fact for each in drill.missed]
        rng.shuffle(facts)
        return _open(connection, learner_id, drill.range, facts, True, now, network) if facts else drill_id


def mark_drill(
    database: Database,
    learner_id: int,
    drill_id: int,
    typed: Sequence[str],
    now: datetime,
    seconds_on_screen: float | None = None,
) -> None:
    """Only the first marking counts. The page's own clock, where it has one, leaves out the network."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        drill = _load(connection, learner_id, drill_id)
        if drill.score:
            return
        texts = [*typed, *[""] * len(drill.facts)]
        answers = [
            {"typed": text, "verdict": grade(text, fact.value, fact.unit).verdict}
            for fact, text in zip(drill.facts, texts, strict=False)
        ]
        elapsed = max((now - drill.started_at).total_seconds(), 0)
        marked = {
            "answers": answers,
            "correct": sum(each["verdict"] == "correct" for each in answers),
            "seconds": round(min(seconds_on_screen or elapsed, elapsed)),
        }
        connection.execute(update(drills).filter_by(id=drill_id).values(marked))


def drill_and_earlier_best(
    database: Database, learner_id: int, drill_id: int
) -> tuple[Drill, DrillScore | None]:
    with database.read() as connection:
        drill = _load(connection, learner_id, drill_id)
        return drill, _bests(connection, learner_id, drills.c.id < drill_id).get(drill.range.id)


def best_scores(database: Database, learner_id: int) -> dict[str, DrillScore]:
    """By range: the most right, and of those the fastest."""
    with database.read() as connection:
        return _bests(connection, learner_id)


def _bests(
    connection: Connection, learner_id: int, *conditions: ColumnElement[bool]
) -> dict[str, DrillScore]:
    fastest = (
        select(drills.c.fact_range, drills.c.correct, func.min(drills.c.seconds))
        .where(drills.c.learner_id == learner_id, _FULL_AND_MARKED, drills.c.correct > 0, *conditions)
        .group_by(drills.c.fact_range, drills.c.correct)
        .order_by(drills.c.correct)
    )
    return {name: DrillScore(correct, seconds) for name, correct, seconds in connection.execute(fastest)}


def _open(
    connection: Connection,
    learner_id: int,
    fact_range: FactRange,
    facts: list[Fact],
    is_retry: bool,
    now: datetime,
    network: str | None,
) -> int:
    """Always a new row: another tab may still hold the facts of a drill that was left."""
    spend_allowance(connection, DRILLS, learner_id, network, now)
    values = {
        "learner_id": learner_id,
        "fact_range": fact_range.id,
        "is_retry": is_retry,
        "started_at": now,
        "facts": [fact.text for fact in facts],
    }
    drill_id: int = connection.execute(insert(drills).returning(drills.c.id), values).scalar_one()
    return drill_id


def _load(connection: Connection, learner_id: int, drill_id: int) -> Drill:
    row = connection.execute(select(drills).filter_by(id=drill_id, learner_id=learner_id)).first()
    if row is None:
        raise NotFound("That drill is not one of yours. Start a new one from the home page.")
    return _drill_from(row)


def _drill_from(row: "Row[*tuple[Any, ...]]") -> Drill:
    facts = [FACTS[text] for text in row.facts]
    answers = [DrillAnswer(fact, **each) for fact, each in zip(facts, row.answers or [], strict=False)]
    score = None if row.correct is None else DrillScore(row.correct, row.seconds)
    return Drill(row.id, RANGES[row.fact_range], row.is_retry, row.started_at, facts, answers, score)
