"""Lets short pieces of work that use SQLite go one after another.

SQLite's driver gives up the interpreter for every value that it reads. Threads that overlap therefore hand it
back and forth hundreds of times a request, and together take longer than they would in a line.
"""

import threading

# A turn is only for speed, so work that has waited this long goes ahead without one.
LONGEST_WAIT = 0.05  # seconds


class Turn:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: int | None = None

    def take(self) -> None:
        if self._lock.acquire(timeout=LONGEST_WAIT):
            self._holder = threading.get_ident()

    def give_up(self) -> None:
        """Does nothing on a thread that does not have the turn."""
        if self._holder == threading.get_ident():
            self._holder = None
            self._lock.release()
