"""Making a paper of the week, and starting it.

It is a timed test with held solutions and no owner, as a class test is. Whoever starts it first has it drawn.
"""

from datetime import date, datetime
from random import Random

from sqlalchemy import Connection, insert, select

from quizapp.errors import QuizError
from quizapp.exams.patterns import Pattern
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.exams.weeks import week_ends, week_of, write_week
from quizapp.questions.catalogue import Catalogue
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.common.allowances import MOCK_QUESTIONS, spend_allowance
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.chances import note_chances
from quizapp.services.timed.heartbeat import confirmed_time
from quizapp.services.timed.mocks import mock_under_way
from quizapp.services.timed.queries import find_sittings, load_test
from quizapp.services.timed.setup import add_test, delete_test, draft_papers
from quizapp.services.timed.start import begin
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.sittings import sittings
from quizapp.store.tables.weekly import weekly_papers


class WeekOver(QuizError):
    """The week turned while its rules were being read."""


def weekly_test(database: Database, pattern_id: str, week: date, now: datetime) -> TimedTest | None:
    """None if nobody has started it. Its results are released first, if they are due."""
    row = database.first(select(weekly_papers.c.test_id).filter_by(pattern=pattern_id, week=week))
    if row is None:
        return None
    settle_due(database, now, row.test_id)
    with database.read() as connection:
        return load_test(connection, row.test_id)


def own_sitting(connection: Connection, test_id: int, learner_id: int) -> Sitting | None:
    """The first, if a guest's paper was brought into an account that had one."""
    found = find_sittings(connection, sittings.c.test_id == test_id, sittings.c.learner_id == learner_id)
    return min(found, key=lambda sitting: (sitting.set_aside, sitting.id), default=None)


def start_this_weeks(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    pattern: Pattern,
    week: date,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> int:
    """The sitting's id. Whoever has begun it already gets that sitting, and so no second attempt."""
    test = weekly_test(database, pattern.id, week, now)
    if test is None and week == week_of(now):
        _make(database, catalogue, pattern, week, now, rng)
        test = weekly_test(database, pattern.id, week, now)
    if test is None:
        raise WeekOver("That week is over. Here is the new paper.")
    return _sit(database, test.id, learner_id, now, network, late=False)


def start_a_past_one(
    database: Database,
    learner_id: int,
    pattern_id: str,
    week: date,
    now: datetime,
    network: str | None = None,
) -> int:
    """Its solutions are out, so it is marked at once and is no part of the ranking."""
    test = weekly_test(database, pattern_id, week, now)
    if test is None or not test.released:
        raise NotFound("There is no finished paper of the week for that pattern and week.")
    return _sit(database, test.id, learner_id, now, network, late=True)


def keep_first_attempts(connection: Connection, guest_id: int, account_id: int) -> None:
    """Before a merge. Where both took one paper, the attempt that began later leaves the ranking."""
    theirs = sittings.c.learner_id.in_([guest_id, account_id]) & ~sittings.c.set_aside
    weekly = select(sittings.c.id, sittings.c.test_id).where(
        theirs, sittings.c.test_id.in_(select(weekly_papers.c.test_id))
    )
    taken = set()
    for sitting_id, test_id in connection.execute(weekly.order_by(sittings.c.id).with_for_update()).all():
        if test_id in taken:
            connection.execute(sittings.update().filter_by(id=sitting_id).values(set_aside=True))
        taken.add(test_id)


def _make(
    database: Database, catalogue: Catalogue, pattern: Pattern, week: date, now: datetime, rng: Random
) -> None:
    """From the site's own generator, and not from the date, which anyone could give to `quizapp paper`."""
    draft = draft_papers(catalogue, pattern.pools(catalogue), pattern.rules, rng)
    title = f"{pattern.full_title} (paper of the week, {write_week(week)})"
    with database.write() as connection:
        test_id = add_test(
            connection, title, draft, now, pattern=pattern.id, closes_at=week_ends(week), hold_solutions=True
        )
        row = {"week": week, "pattern": pattern.id, "test_id": test_id}
        if not insert_or_ignore(connection, weekly_papers, row):
            delete_test(connection, test_id)  # Another worker drew one at the same moment.


def _sit(
    database: Database, test_id: int, learner_id: int, now: datetime, network: str | None, late: bool
) -> int:
    with database.write() as connection:
        lock_learner(connection, learner_id)
        now = confirmed_time(connection, now, hold=True)
        # Locked, so that the solutions cannot come out while a last candidate is starting.
        test = load_test(connection, test_id, lock=True)
        if sitting := own_sitting(connection, test_id, learner_id):
            return sitting.id
        if not late and test.has_closed(now):
            raise WeekOver("That week is over. Here is the new paper.")
        if mock_under_way(connection, learner_id, now):
            raise QuizError("You have another mock test under way. Submit it before you start this one.")
        spend_allowance(connection, MOCK_QUESTIONS, learner_id, network, now, test.rules.questions)
        seat = {"test_id": test_id, "learner_id": learner_id, "paper": 1, "position": 1, "extra_minutes": 0}
        added = connection.execute(insert(sittings).returning(sittings.c.id), seat | {"set_aside": late})
        sitting_id: int = added.scalar_one()
        begin(connection, sitting_id, learner_id, now)
    note_chances(database, sitting_id, learner_id)
    return sitting_id
