"""Which answers may change how hard everyone's questions are thought to be."""

from quizapp.learning.evidence import Evidence
from quizapp.learning.state import LearnerState, SkillRecord

# A guesser gets a quarter right, and practice keeps an honest learner well above a half.
LEAST_SHARE_RIGHT = 0.4
MOST_IN_A_SKILL = 40
MOST_OF_A_KIND = 3  # among the learner's recent questions


def has_a_say(state: LearnerState, record: SkillRecord, evidence: Evidence) -> bool:
    """It rests on earlier answers alone. Judging an answer by its own result would bias the difficulties."""
    above_chance = state.footing >= 0 and state.earned + 1 >= LEAST_SHARE_RIGHT * (state.practised + 2)
    had_their_turn = (
        record.answered >= MOST_IN_A_SKILL or state.recent.count(evidence.template) >= MOST_OF_A_KIND
    )
    return above_chance and not had_their_turn
