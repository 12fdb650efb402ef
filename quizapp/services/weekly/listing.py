"""This week's papers and those of past weeks, with one learner's part in each."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import func, select

from quizapp.exams.sitting import Sitting
from quizapp.exams.weeks import week_of
from quizapp.services.timed.queries import find_sittings
from quizapp.services.timed.submit import settle_due
from quizapp.services.weekly.ranking import RANKED
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sittings
from quizapp.store.tables.weekly import weekly_papers

WEEKS_ON_A_PAGE = 4


@dataclass(frozen=True, slots=True)
class WeeklyEntry:
    pattern: str
    ranked: int  # so far, in a week that is not over
    own: Sitting | None


@dataclass(frozen=True, slots=True)
class WeeklyList:
    current: dict[str, WeeklyEntry]  # by pattern; none for a paper that nobody has started
    past: dict[date, dict[str, WeeklyEntry]]  # one page, newest first
    more: bool


def weekly_list(database: Database, learner_id: int | None, now: datetime, page: int = 1) -> WeeklyList:
    settle_due(database, now)
    papers, this_week = weekly_papers.c, week_of(now)
    earlier = select(papers.week).where(papers.week < this_week).distinct().order_by(papers.week.desc())
    ranked = select(func.count()).where(sittings.c.test_id == papers.test_id, RANKED).scalar_subquery()
    with database.read() as connection:
        weeks = connection.scalars(
            earlier.limit(WEEKS_ON_A_PAGE + 1).offset((page - 1) * WEEKS_ON_A_PAGE)
        ).all()
        found: dict[date, dict[str, WeeklyEntry]] = {
            week: {} for week in (this_week, *weeks[:WEEKS_ON_A_PAGE])
        }
        rows = connection.execute(select(weekly_papers, ranked).where(papers.week.in_(found))).all()
        among = sittings.c.test_id.in_([row.test_id for row in rows])
        mine = find_sittings(connection, among, sittings.c.learner_id == learner_id) if learner_id else []
    # The one that counts comes last, and so is kept.
    own = {each.test.id: each for each in sorted(mine, key=lambda each: not each.set_aside)}
    for week, pattern, test_id, count in rows:
        found[week][pattern] = WeeklyEntry(pattern, count, own.get(test_id))
    return WeeklyList(found.pop(this_week), found, len(weeks) > WEEKS_ON_A_PAGE)


def last_finished_week(database: Database, pattern_id: str, now: datetime) -> date | None:
    papers = weekly_papers.c
    row = database.first(
        select(func.max(papers.week)).where(papers.pattern == pattern_id, papers.week < week_of(now))
    )
    return row[0] if row else None
