"""Refusals that the site answers with their own status. Any other QuizError is a 400."""

from quizapp.errors import QuizError


class NotFound(QuizError):
    """It does not exist, or it is someone else's: the asker is not told which."""


class Forbidden(QuizError):
    """The asker may know that it exists, but may not do this."""


class FieldError(QuizError):
    """One box of a form is at fault, and the message belongs beside it."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Throttled(QuizError):
    def __init__(self, message: str, wait_seconds: int) -> None:
        super().__init__(message)
        self.wait_seconds = wait_seconds
