"""Refusals that say which quantities they concern, so that a form can show them beside the right fields."""

from collections.abc import Iterable

from quizapp.errors import QuizError


class SolveError(QuizError):
    def __init__(self, message: str, *fields: str) -> None:
        super().__init__(message)
        self.fields = fields  # the first is the likeliest to need changing


class Undetermined(SolveError):
    """These givens fit many answers, though others given beside them may settle it."""


def listed(names: Iterable[str], last: str = "and") -> str:
    *first, final = names
    return f"{', '.join(first)} {last} {final}" if first else final
