"""What can go wrong with the store, in words for the person who runs it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from quizapp.errors import QuizError


class StoreError(QuizError):
    """The data cannot be opened, copied or replaced as asked."""


class StoreUnavailable(StoreError):
    """The database is locked, full or out of reach. The same request may work later."""


class DatabaseLocked(StoreUnavailable):
    """Someone else holds a lock, and the wait for it is over."""

    def __init__(self, message: str = "The database is busy.") -> None:
        super().__init__(message)


class DiskFull(StoreUnavailable):
    """A small write may still succeed where this one failed."""


def refers_to_nothing(error: BaseException) -> bool:
    """Whether a row was refused because the row that it belongs to is not there."""
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        return cause.sqlite_errorcode == sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY
    return getattr(cause, "sqlstate", None) == "23503"


def cause_of(error: BaseException) -> str:
    """The driver's own first line: for whoever runs the server, never for a page."""
    while error.__cause__ is not None:
        error = error.__cause__
    return str(error).partition("\n")[0]


@contextmanager
def naming_the_cause() -> Iterator[None]:
    """For commands: "cannot be reached" alone does not tell a wrong password from a stopped server."""
    try:
        yield
    except StoreUnavailable as error:
        if cause_of(error) in str(error):
            raise
        raise StoreUnavailable(f"{error} ({cause_of(error)})") from error
