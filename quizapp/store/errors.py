"""What can go wrong with the store, in words for the person who runs it."""

from quizapp.errors import QuizError


class StoreError(QuizError):
    """The data cannot be opened, copied or replaced as asked."""


class StoreUnavailable(StoreError):
    """The database is locked, full or out of reach. The same request may work later."""


def cause_of(error: BaseException) -> str:
    """The driver's own first line: for whoever runs the server, never for a page."""
    while error.__cause__ is not None:
        error = error.__cause__
    return str(error).partition("\n")[0]
