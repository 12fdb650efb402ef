"""How well a learner knows a skill, and how sure we are."""

from dataclasses import dataclass
from datetime import UTC, datetime
from math import log, sqrt

from quizapp.learning import model
from quizapp.learning.evidence import Evidence
from quizapp.learning.model import History, Term, Terms
from quizapp.learning.state import LearnerState, SkillRecord

NOT_STARTED, LEARNING, NEARLY_THERE, MASTERED = "Not started", "Learning", "Nearly there", "Mastered"

LEVEL_TO_MASTER, LEVEL_TO_KEEP = 0.75, 0.55
# With four options, nine more right than wrong. A guesser's chance of getting there is under exp(-proof).
PROOF_TO_MASTER, PROOF_TO_KEEP = 9.8, 5.0
# The floor lets a learner live down a bad start; the ceiling lets forgetting show.
LEAST_PROOF, MOST_PROOF = -5.0, 12.0
KNOWER_SUCCEEDS = 0.75
TYPED_GUESS = 0.1
HINT_COST = 0.5


@dataclass(frozen=True, slots=True)
class Mastery:
    level: float  # the chance of a right, typed, unaided answer to a usual (level 2) question
    low: float  # one standard deviation of the learner's own terms either side
    high: float
    sure: float  # 0 before any answer in the skill, rising towards 1
    label: str
    due: datetime | None  # the next review of a mastered skill
    answered: int
    earned: int

    @property
    def mastered(self) -> bool:
        return self.label == MASTERED

    @property
    def sureness(self) -> str:
        return "sure" if self.sure >= 0.75 else "fairly sure" if self.sure >= 0.5 else "not sure yet"


def mastery(state: LearnerState, shared: Terms, skill: str) -> Mastery:
    record, review = state.skills.get(skill, SkillRecord()), state.reviews.get(skill)
    logit, variance = usual_standing(state.terms, shared, skill, record)
    level = model.chance(logit, variance)
    # The model keeps no covariances, so the variances of its terms overstate the doubt about their sum.
    # The count of answers in the skill is the plainer measure: each tells about a sixth of a unit.
    doubt = 1 / (1 + record.practised / 6)
    if review:
        label = MASTERED
    elif not record.answered:
        label = NOT_STARTED
    else:
        label = NEARLY_THERE if level >= 0.6 and record.proof >= PROOF_TO_MASTER / 3 else LEARNING
    return Mastery(
        level=level,
        low=model.chance(logit - sqrt(doubt), variance),
        high=model.chance(logit + sqrt(doubt), variance),
        sure=1 - doubt,
        label=label,
        due=datetime.fromtimestamp(review.due, UTC) if review else None,
        answered=record.answered,
        earned=record.earned,
    )


def due_skills(state: LearnerState, by: datetime) -> list[str]:
    """Mastered skills whose review falls due by that time, the longest overdue first."""
    moment = by.timestamp()
    return [skill for due, skill in sorted((r.due, s) for s, r in state.reviews.items()) if due <= moment]


def proof_after(proof: float, evidence: Evidence) -> float:
    """A running likelihood ratio of knowing against guessing, which only unaided answers can raise."""
    guess = max(evidence.guess, TYPED_GUESS)
    if evidence.earned:
        proof += log(KNOWER_SUCCEEDS / guess)
    elif evidence.missed:
        proof += log((1 - KNOWER_SUCCEEDS) / (1 - guess))
    elif evidence.hints:
        proof -= HINT_COST
    return max(LEAST_PROOF, min(MOST_PROOF, proof))


def holds_mastery(own: Terms, shared: Terms, skill: str, record: SkillRecord, already: bool) -> bool:
    """Keeping mastery takes less than gaining it, so that one slip does not take it away."""
    if record.proof < (PROOF_TO_KEEP if already else PROOF_TO_MASTER):
        return False
    return model.chance(*usual_standing(own, shared, skill, record)) >= (
        LEVEL_TO_KEEP if already else LEVEL_TO_MASTER
    )


def usual_standing(own: Terms, shared: Terms, skill: str, record: SkillRecord) -> Term:
    """The logit and its variance for a usual question, leaving out the luck of the last few answers."""
    history = History(model.WARM_UP, record.practised)
    logit, variance, _ = model.standing(own, shared, skill, history, model.SITE.caution)
    return logit - record.usual, variance
