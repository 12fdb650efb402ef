"""Setting, changing and dropping a goal."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime, timedelta

from sqlalchemy import Connection, bindparam, delete, select, update

from quizapp.errors import QuizError
from quizapp.exams.patterns import load_patterns, offered_patterns
from quizapp.questions.catalogue import AUDIENCES, Catalogue
from quizapp.services.accounts.identity import Learner, lock_learner
from quizapp.services.common.errors import FieldError
from quizapp.services.goals.exam import Exam, exam_for
from quizapp.services.practice.settings import load_settings
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.goals import goals
from quizapp.store.tables.practice import practice_settings

DAILY_MINUTES = (10, 20, 30, 45, 60, 90, 120)
FURTHEST_DATE = timedelta(days=3 * 366)

_OF_LEARNER = select(goals).where(goals.c.learner_id == bindparam("id"))


@dataclass(frozen=True, slots=True)
class Goal:
    audience: str
    pattern: str | None
    exam_date: date | None
    minutes: int
    chosen_at: datetime
    skipped_topics: tuple[str, ...] = ()
    diagnostic_declined: bool = False

    @property
    def exam_id(self) -> str:
        return self.pattern or self.audience

    @property
    def title(self) -> str:
        pattern = load_patterns().get(self.pattern or "")
        return pattern.title if pattern else AUDIENCES[self.audience]

    def exam(self, catalogue: Catalogue) -> Exam:
        return exam_for(catalogue, self.audience, self.pattern)

    def days_left(self, today: date) -> int | None:
        """0 on the day itself, and below 0 after it."""
        return (self.exam_date - today).days if self.exam_date else None


def exams_on_offer(catalogue: Catalogue) -> dict[str, tuple[str, str | None]]:
    """By id, the audience and pattern of every exam pattern, and of every audience with no pattern."""
    patterns = {each.id: (each.audience, each.id) for each in offered_patterns(catalogue) if each.audience}
    return {**{audience: (audience, None) for audience in AUDIENCES}, **patterns}


def load_goal(connection: Connection, learner_id: int) -> Goal | None:
    row = connection.execute(_OF_LEARNER, {"id": learner_id}).first()
    if row is None:
        return None
    skipped = tuple(row.skipped_topics)
    return Goal(
        row.audience, row.pattern, row.exam_date, row.minutes, row.chosen_at, skipped, row.diagnostic_declined
    )


def set_goal(
    database: Database,
    catalogue: Catalogue,
    learner: Learner,
    exam_id: str,
    exam_date: date | None,
    minutes: int,
    now: datetime,
) -> None:
    """A new date or new minutes for the same exam keep the rest of the goal."""
    today = now.astimezone(learner.zone).date()
    offered = exams_on_offer(catalogue)
    if exam_id not in offered:
        raise FieldError("exam", "Choose your exam or class.")
    if exam_date and exam_date < today:
        raise FieldError("date", "That day has passed. Give today’s date or a later one.")
    if exam_date and exam_date > today + FURTHEST_DATE:
        raise FieldError("date", "That is more than three years away. Check the year.")
    if minutes not in DAILY_MINUTES:
        raise FieldError("minutes", "Choose one of these.")
    goal = Goal(*offered[exam_id], exam_date, minutes, now)
    with database.write() as connection:
        lock_learner(connection, learner.id)
        before = load_goal(connection, learner.id)
        if before and before.exam_id == exam_id:
            goal = replace(before, exam_date=exam_date, minutes=minutes)
        upsert(connection, goals, {"learner_id": learner.id, **asdict(goal)})


def drop_goal(database: Database, learner_id: int) -> None:
    """Practice stays on the goal's exam until the learner chooses another, and the trend is kept."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        settings = load_settings(connection, learner_id)
        upsert(connection, practice_settings, {"learner_id": learner_id, **asdict(settings)})
        connection.execute(delete(goals).filter_by(learner_id=learner_id))


def skip_topics(database: Database, catalogue: Catalogue, learner_id: int, topics: Collection[str]) -> None:
    """The plan leaves these out, in place of any that it left out before."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        asked = {each.topic for each in require_goal(connection, learner_id).exam(catalogue).stakes}
        if asked <= set(topics):
            raise QuizError("You ticked every topic. Leave at least one for your plan.")
        kept = sorted(asked.intersection(topics))
        connection.execute(update(goals).filter_by(learner_id=learner_id).values(skipped_topics=kept))


def require_goal(connection: Connection, learner_id: int) -> Goal:
    goal = load_goal(connection, learner_id)
    if goal is None:
        raise QuizError("You have no goal just now. Set one from the home page.")
    return goal
