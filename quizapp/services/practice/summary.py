"""How a round went."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from quizapp.questions.catalogue import Catalogue, Skill
from quizapp.questions.question import Trap
from quizapp.services.accounts.identity import Learner
from quizapp.services.attempt_log.counts import AnswerCount, added_up
from quizapp.services.attempt_log.history import Attempt, attempts_of_round
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.attempt_log.trends import Pace, pace_of
from quizapp.services.practice.progress import SkillProgress, skill_progress
from quizapp.services.practice.rounds import Round, load_round
from quizapp.store.database import Database

# In every ten questions.
_EXCELLENT, _GOOD = 9, 6  # answers that count
_MISSES_FOR_A_LESSON = 4


@dataclass(frozen=True, slots=True)
class Summary:
    round: Round
    attempts: list[Attempt]
    traps: list[tuple[Trap, int]]  # commonest first
    skills: list[SkillProgress]
    pace: Pace | None
    streak: int

    @property
    def count(self) -> AnswerCount:
        return added_up(attempt.count for attempt in self.attempts)

    @property
    def verdict(self) -> Literal["excellent", "good", "poor", "helped", "hasty", "repeated"]:
        count, length = self.count, self.round.length
        if 10 * count.earned >= _GOOD * length:
            return "excellent" if 10 * count.earned >= _EXCELLENT * length else "good"
        if 10 * count.missed >= _MISSES_FOR_A_LESSON * length:
            return "poor"
        if count.repeated > max(count.hasty, count.helped):
            return "repeated"
        return "hasty" if count.hasty > count.helped else "helped"

    @property
    def lesson(self) -> Skill | None:
        """After a poor round, the skill that was missed most; of equals, the one that was missed last."""
        known = {each.skill.id: each.skill for each in self.skills if each.skill.has_lesson}
        missed = [each.question.skill for each in reversed(self.attempts) if not each.correct]
        ranked = [known[skill] for skill, _ in Counter(missed).most_common() if skill in known]
        return ranked[0] if ranked and self.verdict == "poor" else None


def summarise(
    database: Database, catalogue: Catalogue, learner: Learner, round_id: int, now: datetime
) -> Summary:
    with database.read() as connection:
        round_ = load_round(connection, learner.id, round_id)
        attempts = attempts_of_round(connection, round_id)
        model, shared = load_model(connection, learner.id), read_shared(connection).terms
    fallen = [trap for attempt in attempts if (trap := attempt.question.trap(attempt.mistake))]
    by_name = {trap.mistake: trap for trap in fallen}
    met = {attempt.question.skill for attempt in attempts}
    return Summary(
        round_,
        attempts,
        traps=[(by_name[name], times) for name, times in Counter(t.mistake for t in fallen).most_common()],
        skills=[
            skill_progress(model, shared, skill) for skill in catalogue.skills.values() if skill.id in met
        ],
        pace=pace_of(attempts),
        streak=model.tally.streak(now.astimezone(learner.zone).date()),
    )
