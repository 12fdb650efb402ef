"""Who has opened a class test's paper in a way that its marks do not show."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select

from quizapp.services.classes.records import SchoolClass
from quizapp.store.tables.assignments import deleted_papers
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sittings, timed_tests


@dataclass(frozen=True, slots=True)
class Opening:
    name: str
    roll: str
    started_at: datetime


@dataclass(frozen=True, slots=True)
class Openings:
    """Each in the order in which the papers were opened."""

    deleted: list[Opening]  # by someone who then deleted themselves
    second: list[Opening]  # as a guest, by a pupil who has another paper
    newcomers: list[Opening]  # by someone who joined the class after the test opened


def unusual_openings(connection: Connection, group: SchoolClass, test_id: int) -> Openings:
    notes = select(*deleted_papers.c["name", "roll", "started_at"]).filter_by(test_id=test_id)
    begun = (
        select(memberships.c.name, memberships.c.roll, sittings.c.started_at)
        .select_from(sittings.join(timed_tests))
        .join(memberships, memberships.c.learner_id == sittings.c.learner_id)
        .where(memberships.c.class_id == group.id, sittings.c.test_id == test_id)
        .where(sittings.c.started_at.is_not(None), ~sittings.c.on_paper, ~sittings.c.replaced)
        .order_by(sittings.c.started_at)
    )
    joined_late = memberships.c.joined_at > func.coalesce(timed_tests.c.opens_at, timed_tests.c.created_at)
    queries = (
        notes.order_by(deleted_papers.c.started_at),
        begun.where(sittings.c.set_aside),
        begun.where(joined_late, ~sittings.c.set_aside),
    )
    return Openings(*([Opening(*row) for row in connection.execute(query)] for query in queries))
