"""Solves the interest models for whichever quantities are missing, exactly where it can, with steps."""

from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.models import MODELS
from quizapp.maths.solver.solution import Solution
from quizapp.maths.solver.solving import solve

__all__ = ["MODELS", "Solution", "SolveError", "solve"]
