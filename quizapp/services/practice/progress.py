"""Where a learner is, and what they should do now. Nothing here reads more as their log grows."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Literal

from quizapp.learning import LearnerState, Mastery, Terms, due_skills, due_traps, mastery
from quizapp.questions.catalogue import Catalogue, Mistake, Skill, Topic
from quizapp.questions.syllabus import search
from quizapp.services.accounts.identity import Learner
from quizapp.services.attempt_log.counts import AnswerCount, is_too_early
from quizapp.services.attempt_log.learner_model import LearnerModel, load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.attempt_log.tally import Tally
from quizapp.services.attempt_log.trends import Pace, Trend, pace_of, recent_answers, trend
from quizapp.services.practice.focus import traps_on_offer
from quizapp.services.practice.rounds import Round, unfinished_round
from quizapp.services.practice.settings import PracticeSettings, load_settings
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class Due:
    reviews: list[Skill]
    later: list[tuple[Skill, datetime]]  # reviews that fall due before the learner's midnight
    traps: list[Mistake]
    met_in: dict[str, Skill]  # where each open trap last caught the learner, if that template remains


@dataclass(frozen=True, slots=True)
class Today:
    date: date
    tally: Tally
    due: Due
    unfinished: Round | None
    settings: PracticeSettings


@dataclass(frozen=True, slots=True)
class SkillProgress:
    skill: Skill
    mastery: Mastery
    pace: Pace | None
    count: AnswerCount
    too_early: bool


@dataclass(frozen=True, slots=True)
class NextStep:
    kind: Literal["review", "traps", "carry-on", "strengthen", "learn", "mock"]
    skill: Skill | None = None


@dataclass(frozen=True, slots=True)
class Progress:
    today: Today
    next_step: NextStep
    topics: list[tuple[Topic, list[SkillProgress]]]
    trend: Trend
    pace: Pace | None


def today_for(database: Database, catalogue: Catalogue, learner: Learner, now: datetime) -> Today:
    with database.read() as connection:
        model = load_model(connection, learner.id)
        unfinished, settings = unfinished_round(connection, learner.id), load_settings(connection, learner.id)
    local = now.astimezone(learner.zone)
    return Today(local.date(), model.tally, _due(catalogue, model.state, local), unfinished, settings)


def progress_of(
    database: Database, catalogue: Catalogue, learner: Learner, now: datetime, searched: str = ""
) -> Progress:
    """Lists the skills of the learner's exam and any that they have begun, or those searched for."""
    with database.read() as connection:
        model, shared = load_model(connection, learner.id), read_shared(connection).terms
        unfinished, settings = unfinished_round(connection, learner.id), load_settings(connection, learner.id)
        recent = recent_answers(connection, learner.id)
    local = now.astimezone(learner.zone)
    today = Today(local.date(), model.tally, _due(catalogue, model.state, local), unfinished, settings)

    skills = [
        skill_progress(model, shared, skill, pace_of(each for each in recent if each[0] == skill.id))
        for skill in catalogue.skills.values()
    ]
    aimed_at = {template.skill for template in catalogue.select(audience=settings.audience, subject=None)}
    if searched:
        wanted = {match.skill for match in search(catalogue, searched, settings.audience)}
        listed = [each for each in skills if each.skill in wanted]
    else:
        listed = [each for each in skills if each.skill.id in aimed_at or each.mastery.answered]
    topics = [
        (topic, within)
        for topic in catalogue.topics.values()
        if (within := [each for each in listed if each.skill.topic == topic.id])
    ]
    return Progress(
        today,
        _next_step(today, [each for each in skills if each.skill.id in aimed_at]),
        topics,
        trend(model.tally, recent),
        pace_of(recent),
    )


def skill_progress(
    model: LearnerModel, shared: Terms, skill: Skill, pace: Pace | None = None
) -> SkillProgress:
    record = model.state.skills.get(skill.id)
    too_early = record is None or is_too_early(record)
    known = mastery(model.state, shared, skill.id)
    return SkillProgress(skill, known, pace, model.tally.count_in(skill.id), too_early)


def _due(catalogue: Catalogue, state: LearnerState, now: datetime) -> Due:
    midnight = datetime.combine(now.date() + timedelta(days=1), time(), now.tzinfo)
    reviews = [
        (catalogue.skills[skill], datetime.fromtimestamp(state.reviews[skill].due, now.tzinfo))
        for skill in due_skills(state, midnight - timedelta(seconds=1))
        if skill in catalogue.skills
    ]
    return Due(
        reviews=[skill for skill, due in reviews if due <= now],
        later=[(skill, due) for skill, due in reviews if due > now],
        traps=[
            catalogue.mistakes[trap] for trap in due_traps(state, now) if trap in traps_on_offer(catalogue)
        ],
        met_in={
            mistake: catalogue.skills[catalogue.templates[trap.template].skill]
            for mistake, trap in state.traps.items()
            if trap.template in catalogue.templates
        },
    )


def _next_step(today: Today, skills: list[SkillProgress]) -> NextStep:
    """What would be forgotten comes first, then what is half done, and only then something new."""
    if today.due.reviews:
        return NextStep("review")
    if today.due.traps:
        return NextStep("traps")
    if today.unfinished:
        return NextStep("carry-on")
    to_master = [each for each in skills if not each.mastery.mastered]
    if begun := [each for each in to_master if each.mastery.answered]:
        waiting = {each.skill.id for each in begun}
        ready = [each for each in begun if waiting.isdisjoint(each.skill.prerequisites)] or begun
        return NextStep("strengthen", min(ready, key=lambda each: each.mastery.level).skill)
    return NextStep("learn", to_master[0].skill) if to_master else NextStep("mock")
