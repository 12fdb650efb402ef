"""What a learner knows, and what they should meet next."""

from quizapp.learning.evidence import Evidence, too_fast
from quizapp.learning.learner import learn
from quizapp.learning.model import SharedUpdate, Term, Terms, fold
from quizapp.learning.pool import Pool, build_pool
from quizapp.learning.prerequisites import open_skills
from quizapp.learning.progress import Mastery, due_skills, mastery
from quizapp.learning.selector import EASIER, HARDER, USUAL, Choice, Preferences, choose
from quizapp.learning.state import LearnerState
from quizapp.learning.traps import due_traps

__all__ = [
    "EASIER",
    "HARDER",
    "USUAL",
    "Choice",
    "Evidence",
    "LearnerState",
    "Mastery",
    "Pool",
    "Preferences",
    "SharedUpdate",
    "Term",
    "Terms",
    "build_pool",
    "choose",
    "due_skills",
    "due_traps",
    "fold",
    "learn",
    "mastery",
    "open_skills",
    "too_fast",
]
