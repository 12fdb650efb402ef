"""A day's plan as it is stored, and how much of it is done, which is read from the attempt log."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from sqlalchemy import Connection, bindparam, func, select

from quizapp.learning.expected_score import ScoreRange
from quizapp.learning.plan import DayTask
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.goals.exam import SHORT_MOCK
from quizapp.services.goals.setting import Goal
from quizapp.services.practice.focus import Focus
from quizapp.services.practice.rounds import DIAGNOSTIC, FOR_THE_PLAN
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.goals import goal_days
from quizapp.store.tables.practice import rounds
from quizapp.store.tables.sittings import sittings, timed_tests

_MINE = attempts.c.learner_id == bindparam("learner")
_OF_DAY = select(goal_days).where(
    goal_days.c.learner_id == bindparam("learner"), goal_days.c.day == bindparam("on")
)
_LAST_ATTEMPT = select(func.max(attempts.c.id)).where(_MINE)
_PRACTISED_SINCE = (
    select(attempts.c.id, attempts.c.skill, rounds.c.focus, rounds.c.purpose)
    .join_from(attempts, rounds, rounds.c.id == attempts.c.occasion)
    .where(_MINE, attempts.c.id > bindparam("after"), attempts.c.source == PRACTICE)
)
_LAST_MOCK = (
    select(func.max(sittings.c.finished_at))
    .join_from(sittings, timed_tests)
    .where(sittings.c.learner_id == bindparam("learner"), sittings.c.started_at.is_not(None))
    .where(timed_tests.c.pattern.in_(bindparam("patterns", expanding=True)))
)


@dataclass(frozen=True, slots=True)
class PlannedTask:
    task: DayTask
    after: int  # the id of the learner's last attempt before it was planned
    answered: int = 0
    done: bool = False

    @property
    def key(self) -> str:
        """It names the task in a form, so that a page left open cannot start another in its place."""
        return "/".join((self.task.kind, *self.task.skills[:1]))

    @property
    def focus(self) -> Focus:
        return Focus(skills=tuple(sorted(self.task.skills)))

    @property
    def begun(self) -> bool:
        return self.done or self.answered > 0


@dataclass(frozen=True, slots=True)
class DayPlan:
    day: date
    exam: str
    made_for: str
    tasks: tuple[PlannedTask, ...]
    score: ScoreRange | None

    @property
    def next_task(self) -> PlannedTask | None:
        return next((each for each in self.tasks if not each.done), None)


def load_plan(connection: Connection, learner_id: int, goal: Goal, now: datetime) -> DayPlan | None:
    """`now` is in the learner's zone."""
    row = connection.execute(_OF_DAY, {"learner": learner_id, "on": now.date()}).first()
    if row is None or row.exam != goal.exam_id:
        return None
    tasks = [_task_from(stored) for stored in row.tasks]
    answered = _answers_for(connection, learner_id, tasks)
    mocked = (
        any(each.task.is_mock for each in tasks)
        and last_mock_day(connection, learner_id, goal, now) == now.date()
    )
    counted = tuple(
        replace(
            each,
            answered=min(answered[each.key], each.task.questions),
            done=mocked if each.task.is_mock else answered[each.key] >= each.task.questions,
        )
        for each in tasks
    )
    return DayPlan(row.day, row.exam, row.made_for, counted, ScoreRange(*row.score) if row.score else None)


def save_plan(connection: Connection, learner_id: int, plan: DayPlan) -> None:
    row = {
        "learner_id": learner_id,
        "day": plan.day,
        "exam": plan.exam,
        "made_for": plan.made_for,
        "tasks": [{**each.task._asdict(), "after": each.after} for each in plan.tasks],
        "score": plan.score and [round(marks, 2) for marks in plan.score],
    }
    upsert(connection, goal_days, row)


def as_planned(connection: Connection, learner_id: int, tasks: Sequence[DayTask]) -> tuple[PlannedTask, ...]:
    after = connection.scalar(_LAST_ATTEMPT, {"learner": learner_id}) or 0
    return tuple(PlannedTask(task, after) for task in tasks)


def last_mock_day(connection: Connection, learner_id: int, goal: Goal, now: datetime) -> date | None:
    which = {"learner": learner_id, "patterns": [goal.pattern or SHORT_MOCK, SHORT_MOCK]}
    finished: datetime | None = connection.scalar(_LAST_MOCK, which)
    return finished.astimezone(now.tzinfo).date() if finished else None


def _task_from(stored: dict[str, Any]) -> PlannedTask:
    skills = tuple(stored["skills"])
    task = DayTask(stored["kind"], stored["minutes"], skills, stored["questions"], stored["leads_to"])
    return PlannedTask(task, stored["after"])


def _answers_for(connection: Connection, learner_id: int, tasks: Sequence[PlannedTask]) -> Counter[str]:
    """Any practice of a task's skills counts, and all of its own round, which may step back to others."""
    by_focus = {each.focus.to_stored(): each for each in tasks if each.task.skills}
    by_skill = {skill: each for each in tasks for skill in each.task.skills}
    counts = Counter[str]()
    since = {"learner": learner_id, "after": min((each.after for each in tasks), default=0)}
    for row in connection.execute(_PRACTISED_SINCE, since) if by_skill else ():
        own = by_focus.get(row.focus) if row.purpose == FOR_THE_PLAN else None
        task = own or by_skill.get(row.skill)
        if task and row.id > task.after and row.purpose != DIAGNOSTIC:
            counts[task.key] += 1
    return counts
