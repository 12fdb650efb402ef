"""A day's work towards an exam: reviews that are due, the skills that promise most marks, and mocks."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import ceil, exp2
from typing import Literal, NamedTuple

from quizapp.learning import model
from quizapp.learning.expected_score import Outlook
from quizapp.learning.floor import STUCK
from quizapp.learning.model import Terms
from quizapp.learning.prerequisites import EARNED_TO_PASS
from quizapp.learning.progress import due_skills, usual_standing
from quizapp.learning.state import RECENT_TEMPLATES, LearnerState, SkillRecord

LESSON_MINUTES = 5
FEWEST_QUESTIONS, USUAL_QUESTIONS, MOST_QUESTIONS = 3, 6, 20
USUAL_TASK_MINUTES, MOST_TASKS = 15, 7
REVIEW_SHARE, QUESTIONS_A_REVIEW = 0.5, 2
# With at most so many days left, a mock comes this many days after the last.
MOCK_GAPS = ((7, 2), (14, 3), (30, 5), (90, 7))
LONGEST_MOCK_GAP = 14
LAST_DAYS = 2  # when what has been begun comes before anything new

# Practice is taken to add one logit to a new skill, and half as much for each so many answers in it.
HALF_GAIN_AFTER = 25
# What is left of a skill's promise when it would be more of the same.
JUST_PRACTISED, SAME_TOPIC, SAME_SECTION = 0.5, 0.5, 0.5
LEVEL_TO_BUILD_ON, LEVEL_FOR_NO_LESSON = 0.55, 0.7

_UNMET = SkillRecord()

TaskKind = Literal["review", "learn", "relearn", "practise", "warm-up", "mock", "short-mock"]


class DayTask(NamedTuple):
    kind: TaskKind
    minutes: int
    skills: tuple[str, ...] = ()
    questions: int = 0
    leads_to: str | None = None  # the skill that needs this one first

    @property
    def is_mock(self) -> bool:
        return self.kind in ("mock", "short-mock")

    @property
    def has_lesson(self) -> bool:
        return self.kind in ("learn", "relearn")


class PlanSkill(NamedTuple):
    """What a plan needs to know of a skill, whether or not the exam asks it."""

    topic: str
    needs: tuple[str, ...]
    usual: float  # the mean of its templates' difficulties
    seconds: float  # exam pace for one question
    set_size: int  # above 1, its questions come in sets
    has_lesson: bool


@dataclass(frozen=True, slots=True)
class Planning:
    """All that a day's plan depends on."""

    skills: Mapping[str, PlanSkill]
    outlooks: Sequence[Outlook]
    state: LearnerState
    shared: Terms
    now: datetime
    days_left: int | None  # None while the date is not known
    daily_minutes: int
    mock_minutes: tuple[int | None, int]  # of the exam's own paper, if it has one, and of a short one
    days_since_mock: int  # or since the goal was set, if there has been none
    skipped: Collection[str] = ()  # topics that the learner says they know
    slowness: float = 1.3  # their time for a question, over exam pace

    def question_minutes(self, skill: str) -> float:
        """With time to read the solution."""
        return (self.skills[skill].seconds * self.slowness + 25) / 60

    def record(self, skill: str) -> SkillRecord:
        return self.state.skills.get(skill, _UNMET)

    def is_unlearnt(self, skill: str) -> bool:
        return any(each.unlearnt and each.of.skill == skill for each in self.outlooks)

    def level(self, skill: str) -> float:
        record = self.record(skill)._replace(usual=self.skills[skill].usual)
        return model.chance(*usual_standing(self.state.terms, self.shared, skill, record))


class _Candidate(NamedTuple):
    promise: float  # marks for the time
    section: int
    leads_to: str | None


def plan_day(planning: Planning, minutes: int, kept: Sequence[DayTask] = ()) -> list[DayTask]:
    """Tasks that fit in `minutes`, to follow those that are `kept` from earlier in the day."""
    if planning.days_left is not None and planning.days_left <= 0:
        return _warm_up(planning) if planning.days_left == 0 and not kept else []
    mock = [] if any(task.is_mock for task in kept) else _mock(planning, minutes)
    minutes -= _minutes_of(mock)
    review = [] if any(task.kind == "review" for task in kept) else _review(planning, minutes)
    minutes -= _minutes_of(review)
    most = MOST_TASKS - len(review + mock)
    return [*review, *_skill_tasks(planning, minutes, [*kept, *review], most), *mock]


def mock_gap(days_left: int | None) -> int:
    near = (gap for within, gap in MOCK_GAPS if days_left is not None and days_left <= within)
    return next(near, LONGEST_MOCK_GAP)


def _minutes_of(tasks: Sequence[DayTask]) -> int:
    return sum(task.minutes for task in tasks)


def _mock(planning: Planning, minutes: int) -> list[DayTask]:
    """A paper that is longer than the learner's day gives way to a short one."""
    whole, short = planning.mock_minutes
    task = (
        DayTask("mock", whole) if whole and whole <= planning.daily_minutes else DayTask("short-mock", short)
    )
    return (
        [task] if planning.days_since_mock >= mock_gap(planning.days_left) and task.minutes <= minutes else []
    )


def _review(planning: Planning, minutes: int) -> list[DayTask]:
    """The longest overdue first. Those that do not fit wait for another day."""
    asked = {each.of.skill for each in planning.outlooks}
    skills: list[str] = []
    taken = 0.0
    for skill in filter(asked.__contains__, due_skills(planning.state, planning.now)):
        more = taken + QUESTIONS_A_REVIEW * planning.question_minutes(skill)
        if (
            more > minutes * (REVIEW_SHARE if skills else 1)
            or QUESTIONS_A_REVIEW * len(skills) >= MOST_QUESTIONS
        ):
            break
        skills, taken = [*skills, skill], more
    return [DayTask("review", ceil(taken), tuple(skills), QUESTIONS_A_REVIEW * len(skills))] if skills else []


def _warm_up(planning: Planning) -> list[DayTask]:
    """On the day itself: a few questions on what the learner does best, and nothing new."""
    shown = {each.of.skill for each in planning.outlooks if planning.record(each.of.skill).earned}
    singles = sorted(skill for skill in shown if planning.skills[skill].set_size == 1)
    best = sorted(singles, key=planning.level, reverse=True)[:FEWEST_QUESTIONS]
    if not best:
        return []
    minutes = ceil(FEWEST_QUESTIONS * max(map(planning.question_minutes, best)))
    return [DayTask("warm-up", minutes, tuple(best), FEWEST_QUESTIONS)]


def _skill_tasks(planning: Planning, minutes: int, before: Sequence[DayTask], most: int) -> list[DayTask]:
    taken = {skill for task in before for skill in task.skills}
    waiting = {skill: each for skill, each in _candidates(planning).items() if skill not in taken}
    topics = [planning.skills[skill].topic for skill in taken if skill in planning.skills]
    sections: list[int] = []
    is_late = planning.days_left is not None and planning.days_left <= LAST_DAYS

    def rank(skill: str) -> tuple[bool, float]:
        sameness = SAME_TOPIC ** topics.count(planning.skills[skill].topic)
        sameness *= SAME_SECTION ** sections.count(waiting[skill].section)
        return is_late and _kind(planning, skill) == "practise", waiting[skill].promise * sameness

    tasks: list[DayTask] = []
    wanted = min(ceil(minutes / USUAL_TASK_MINUTES), most)
    while waiting and len(tasks) < most:
        skill = max(waiting, key=rank)
        candidate, left = waiting.pop(skill), minutes - _minutes_of(tasks)
        task = _sized(planning, skill, left, left / max(wanted - len(tasks), 1))
        # A whole day may be too short for the least that is worth doing, and it still gets that much.
        if task.minutes <= left or left >= planning.daily_minutes:
            tasks.append(task._replace(leads_to=candidate.leads_to))
            topics.append(planning.skills[skill].topic)
            sections.append(candidate.section)
    return tasks


def _sized(planning: Planning, skill: str, left: int, share: float) -> DayTask:
    """About its share of the time that is left, and all of it where the rest would be too little to use."""
    kind, each = _kind(planning, skill), planning.question_minutes(skill)
    lesson = 0 if kind == "practise" else LESSON_MINUTES
    room = int((left - lesson) / each)
    questions = max(round((share - lesson) / each), USUAL_QUESTIONS)
    questions = room if room - questions < FEWEST_QUESTIONS + LESSON_MINUTES / each else questions
    questions = min(questions, MOST_QUESTIONS)
    whole_sets = questions - questions % planning.skills[skill].set_size
    questions = max(whole_sets if whole_sets > 0 else questions, FEWEST_QUESTIONS)
    return DayTask(kind, ceil(lesson + questions * each), (skill,), questions)


def _candidates(planning: Planning) -> dict[str, _Candidate]:
    """Where prerequisites are missing, the first of them stands for all the marks and time on the way."""
    gains: dict[str, float] = defaultdict(float)
    sections: dict[str, int] = {}
    neglect = _neglect(planning)
    for outlook in planning.outlooks:
        if outlook.of.topic not in planning.skipped:
            skill = outlook.of.skill
            gain = (outlook.marks_once_learnt(1.0) - outlook.marks()) * _room_to_grow(planning, skill)
            gains[skill] += gain * neglect[outlook.of.section]
            sections.setdefault(skill, outlook.of.section)
    found: dict[str, _Candidate] = {}
    for skill in gains:
        way = _way_to(planning, [skill])
        first = way[-1]
        promise = sum(gains.get(each, 0.0) for each in way) / sum(map(planning.question_minutes, way))
        if first != skill:
            promise *= _room_to_grow(planning, first)
        if _was_just_practised(planning, first):
            promise *= JUST_PRACTISED
        if first not in found or promise > found[first].promise:
            found[first] = _Candidate(promise, sections[skill], None if first == skill else skill)
    return found


def _neglect(planning: Planning) -> dict[int, float]:
    """High for a section with few answers for its marks. One of many small skills would otherwise starve."""
    marks: dict[int, float] = defaultdict(float)
    answers: dict[int, int] = defaultdict(lambda: HALF_GAIN_AFTER)
    for outlook in planning.outlooks:
        marks[outlook.of.section] += outlook.of.marks
        answers[outlook.of.section] += planning.record(outlook.of.skill).practised
    return {section: (marks[section] / answers[section]) ** 2 for section in marks}


def _room_to_grow(planning: Planning, skill: str) -> float:
    return exp2(-planning.record(skill).practised / HALF_GAIN_AFTER)


def _was_just_practised(planning: Planning, skill: str) -> bool:
    record = planning.record(skill)
    return record.answered >= FEWEST_QUESTIONS and planning.state.asked - record.last_asked < RECENT_TEMPLATES


def _way_to(planning: Planning, way: list[str]) -> list[str]:
    """From a skill back through the prerequisites that it still waits on."""
    record = planning.record(way[-1])
    if record.earned >= EARNED_TO_PASS and record.footing >= 0:
        return way
    for need in planning.skills[way[-1]].needs:
        if need in planning.skills and need not in way and not _can_build_on(planning, need):
            return _way_to(planning, [*way, need])
    return way


def _can_build_on(planning: Planning, skill: str) -> bool:
    record = planning.record(skill)
    if planning.skills[skill].topic in planning.skipped:
        return True
    if record.footing < 0 or planning.is_unlearnt(skill):
        return False
    return record.earned >= EARNED_TO_PASS or planning.level(skill) >= LEVEL_TO_BUILD_ON


def _kind(planning: Planning, skill: str) -> TaskKind:
    """A lesson comes before a skill that the learner has yet to show, and again if they are stuck in it."""
    record = planning.record(skill)
    if not planning.skills[skill].has_lesson:
        return "practise"
    if record.footing <= STUCK:
        return "relearn"
    if record.earned or record.answered >= FEWEST_QUESTIONS:
        return "practise"
    is_easy = (
        not (record.answered or planning.is_unlearnt(skill)) and planning.level(skill) >= LEVEL_FOR_NO_LESSON
    )
    return "practise" if is_easy else "learn"
