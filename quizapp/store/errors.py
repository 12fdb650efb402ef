"""What can go wrong with the store, in words for the person who runs it."""

from quizapp.errors import QuizError


class StoreError(QuizError):
    """The data cannot be opened, copied or replaced as asked."""


class StoreUnavailable(StoreError):
    """The database is locked, full or out of reach. The same request may work later."""
