"""Aptitude questions with exact keys and named mistakes."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from quizapp.errors import QuizError
from quizapp.moved import OldNames

if TYPE_CHECKING:
    from quizapp.maths.solver import Solution, solve
    from quizapp.questions.asking import generate, generate_set
    from quizapp.questions.grading import Grade, grade
    from quizapp.questions.question import Question

__all__ = ["Grade", "Question", "QuizError", "Solution", "generate", "generate_set", "grade", "solve"]

sys.meta_path.append(OldNames())

# Imported on first use, so that no command pays for the parts it does not need.
_HOMES = {
    "Grade": "questions.grading",
    "Question": "questions.question",
    "Solution": "maths.solver",
    "generate": "questions.asking",
    "generate_set": "questions.asking",
    "grade": "questions.grading",
    "solve": "maths.solver",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'quizapp' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"quizapp.{_HOMES[name]}"), name)
    return globals()[name]
