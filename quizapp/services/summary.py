"""How a round went."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from quizapp.learning import Mastery, mastery
from quizapp.questions.catalogue import Skill, load_catalogue
from quizapp.questions.question import Trap
from quizapp.services.history import Attempt, attempts_of_round
from quizapp.services.learners import Learner
from quizapp.services.models import load_model
from quizapp.services.rounds import Round, load_round
from quizapp.services.shared_terms import read_shared
from quizapp.services.trends import Pace, pace_of
from quizapp.store.database import Database


@dataclass(frozen=True, slots=True)
class Summary:
    round: Round
    attempts: list[Attempt]
    traps: list[tuple[Trap, int]]  # commonest first
    skills: list[tuple[Skill, Mastery]]
    pace: Pace | None
    streak: int


def summarise(database: Database, learner: Learner, round_id: int, now: datetime) -> Summary:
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
            for skill in load_catalogue().skills.values()
            if skill.id in met
        ],
        pace=pace_of(attempts),
        streak=model.tally.streak(now.astimezone(learner.zone).date()),
    )
