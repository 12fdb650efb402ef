"""A learner's day under their goal: making its plan, and starting the tasks in it."""

import json
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from math import ceil
from random import Random

from sqlalchemy import Connection, bindparam, select

from quizapp.exams.patterns import find_pattern
from quizapp.learning.expected_score import has_evidence, outlooks, score_range
from quizapp.learning.plan import Planning, mock_gap, plan_day
from quizapp.questions.catalogue import Catalogue
from quizapp.services.accounts.identity import Learner, lock_learner
from quizapp.services.attempt_log.learner_model import PRACTICE, load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.attempt_log.tally import LONGEST_TIMED_SECONDS, Tally
from quizapp.services.goals.day_plans import (
    DayPlan,
    PlannedTask,
    as_planned,
    last_mock_day,
    load_plan,
    save_plan,
)
from quizapp.services.goals.diagnostic import latest_diagnostic, planned_length
from quizapp.services.goals.exam import SHORT_MOCK, Exam
from quizapp.services.goals.setting import DAILY_MINUTES, Goal, load_goal
from quizapp.services.goals.standing import Forecast, earlier_scores
from quizapp.services.practice.rounds import FOR_THE_PLAN, Round, start_round
from quizapp.store.database import Database
from quizapp.store.errors import StoreUnavailable
from quizapp.store.tables.attempts import attempts
from quizapp.store.waiting import hardly_waiting

EXTRA_TASK_MINUTES = 15
# Someone who has never tried the paper is asked to at once, when it is this near.
FIRST_MOCK_WITHIN_DAYS = 14
# Until they have been timed, a learner is taken to be somewhat slower than exam pace.
_USUAL_SLOWNESS, _TIMED_ALREADY_SECONDS, _LEAST_SLOWNESS, _MOST_SLOWNESS = 1.3, 600, 0.7, 2.0

_TIMES_IN_ROUND = select(attempts.c.answered_at, attempts.c.seconds).where(
    attempts.c.source == PRACTICE, attempts.c.occasion == bindparam("round")
)


@dataclass(frozen=True, slots=True)
class GoalDay:
    goal: Goal
    exam: Exam
    today: date
    diagnostic: Round | None  # the latest
    diagnostic_first: bool  # it is offered in place of a plan
    diagnostic_length: int
    diagnostic_minutes: int  # spent on it today
    forecast: Forecast | None  # None until there is evidence
    plan: DayPlan | None  # None before the diagnostic, and after the exam
    is_back: bool  # after a day or more with no answers

    @property
    def days_left(self) -> int | None:
        return self.goal.days_left(self.today)


def goal_day(database: Database, catalogue: Catalogue, learner: Learner, now: datetime) -> GoalDay | None:
    """The plan is made at the first look of each day, and kept, so that it holds still while they work."""
    with database.read() as connection:
        found = _read_day(connection, catalogue, learner, now)
        if found is None:
            return None
        day, planning = found
        if day.diagnostic_first or (day.days_left or 0) < 0:
            return replace(day, plan=None)
        if day.plan and day.plan.made_for == _made_for(day):
            return day
        plan = _new_plan(connection, learner.id, day, planning)
    # The page can do without the write: the same answers give the same plan at the next look.
    with suppress(StoreUnavailable), hardly_waiting(), database.write() as connection:
        lock_learner(connection, learner.id)
        stored = load_plan(connection, learner.id, day.goal, planning.now)
        if stored and stored.made_for == plan.made_for:
            return replace(day, plan=stored)
        save_plan(connection, learner.id, plan)
    return replace(day, plan=plan)


def add_task(database: Database, catalogue: Catalogue, learner: Learner, now: datetime) -> bool:
    """One more, for a learner who has done them all. Whether there is now something to do."""
    with database.write() as connection:
        lock_learner(connection, learner.id)
        found = _read_day(connection, catalogue, learner, now)
        if found is None or (plan := found[0].plan) is None or plan.next_task:
            return True
        more = plan_day(found[1], EXTRA_TASK_MINUTES, [each.task for each in plan.tasks])[:1]
        tasks = plan.tasks + as_planned(connection, learner.id, more)
        save_plan(connection, learner.id, replace(plan, tasks=tasks))
        return bool(more)


def open_tasks(database: Database, learner: Learner, now: datetime) -> list[PlannedTask]:
    """Those of today's stored plan that are not yet done."""
    with database.read() as connection:
        goal = load_goal(connection, learner.id)
        plan = goal and load_plan(connection, learner.id, goal, now.astimezone(learner.zone))
    return [each for each in plan.tasks if not each.done] if plan else []


def start_task(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    planned: PlannedTask,
    now: datetime,
    rng: Random,
    network: str | None = None,
) -> Round:
    left = planned.task.questions - planned.answered
    return start_round(
        database, catalogue, learner_id, planned.focus, now, rng, None, network, left, FOR_THE_PLAN
    )


def _read_day(
    connection: Connection, catalogue: Catalogue, learner: Learner, now: datetime
) -> tuple[GoalDay, Planning] | None:
    goal, now = load_goal(connection, learner.id), now.astimezone(learner.zone)
    if goal is None:
        return None
    model, shared = load_model(connection, learner.id), read_shared(connection).terms
    exam, state, today = goal.exam(catalogue), model.state, now.date()
    seen, forecast, days_left = outlooks(exam.stakes, state, shared), None, goal.days_left(today)
    if has_evidence(exam.stakes, state):
        earlier = earlier_scores(connection, learner.id, goal.exam_id, today)
        forecast = Forecast(score_range(seen, state), earlier, seen, state)

    diagnostic = latest_diagnostic(connection, learner.id, goal)
    times = connection.execute(_TIMES_IN_ROUND, {"round": diagnostic.id}).all() if diagnostic else []
    if diagnostic and not diagnostic.finished:
        is_wanted = True
    else:
        is_wanted = not forecast and not any(at >= goal.chosen_at for at, _ in times)
    spent = sum(
        min(took, LONGEST_TIMED_SECONDS) for at, took in times if at.astimezone(now.tzinfo).date() == today
    )
    day = GoalDay(
        goal,
        exam,
        today,
        diagnostic,
        diagnostic_first=is_wanted and not goal.diagnostic_declined and (days_left is None or days_left > 0),
        diagnostic_length=planned_length(catalogue, exam),
        diagnostic_minutes=ceil(spent / 60),
        forecast=forecast,
        plan=load_plan(connection, learner.id, goal, now),
        is_back=bool(model.tally.answered) and not model.tally.streak(today),
    )
    planning = Planning(
        exam.skills,
        seen,
        state,
        shared,
        now,
        days_left,
        goal.minutes,
        (exam.pattern.rules.minutes if exam.pattern else None, find_pattern(SHORT_MOCK).rules.minutes),
        _days_since_mock(connection, learner.id, goal, now),
        goal.skipped_topics,
        _slowness(model.tally),
    )
    return day, planning


def _made_for(day: GoalDay) -> str:
    """All that the learner can change on purpose. Their answers are no part of it."""
    goal, checked = day.goal, day.diagnostic and day.diagnostic.finished and day.diagnostic.id
    return json.dumps([str(goal.exam_date), goal.minutes, goal.skipped_topics, checked or None])


def _new_plan(connection: Connection, learner_id: int, day: GoalDay, planning: Planning) -> DayPlan:
    """What was begun under an earlier plan of the same day stays in it."""
    kept = tuple(each for each in day.plan.tasks if each.begun) if day.plan else ()
    minutes = day.goal.minutes - day.diagnostic_minutes - sum(each.task.minutes for each in kept)
    tasks = plan_day(
        planning, minutes if kept else max(minutes, min(DAILY_MINUTES)), [each.task for each in kept]
    )
    score = (day.plan and day.plan.score) or (day.forecast and day.forecast.score) or None
    planned = kept + as_planned(connection, learner_id, tasks)
    return DayPlan(day.today, day.goal.exam_id, _made_for(day), planned, score)


def _days_since_mock(connection: Connection, learner_id: int, goal: Goal, now: datetime) -> int:
    today, last = now.date(), last_mock_day(connection, learner_id, goal, now)
    days_left = goal.days_left(today)
    if last is None and days_left is not None and days_left <= FIRST_MOCK_WITHIN_DAYS:
        return mock_gap(days_left)
    return (today - (last or goal.chosen_at.astimezone(now.tzinfo).date())).days


def _slowness(tally: Tally) -> float:
    taken = sum(day.seconds for day in tally.days) + _USUAL_SLOWNESS * _TIMED_ALREADY_SECONDS
    allowed = sum(day.exam_seconds for day in tally.days) + _TIMED_ALREADY_SECONDS
    return max(_LEAST_SLOWNESS, min(_MOST_SLOWNESS, taken / allowed))
