"""How a round went."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from quizapp.learning import Mastery, mastery
from quizapp.questions.catalogue import Catalogue, Skill
from quizapp.questions.question import Trap
from quizapp.services.accounts.identity import Learner
from quizapp.services.attempt_log.history import Attempt, attempts_of_round
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.attempt_log.trends import Pace, pace_of
from quizapp.services.practice.rounds import Round, load_round
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class Summary:
    round: Round
    attempts: list[Attempt]
    traps: list[tuple[Trap, int]]  # commonest first
    skills: list[tuple[Skill, Mastery]]
    pace: Pace | None
    streak: int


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
            (skill, mastery(model.state, shared, skill.id))
            for skill in catalogue.skills.values()
            if skill.id in met
        ],
        pace=pace_of(attempts),
        streak=model.tally.streak(now.astimezone(learner.zone).date()),
    )
