"""Makes the processes that share a SQLite file take turns at its write lock.

SQLite keeps no queue. A busy worker would hand the lock from one of its threads to the next, and the others
could wait for seconds. So a process holds the turnstile while it waits for the lock, and nobody can pass it.
"""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_BETWEEN_TRIES = 0.001  # seconds


@contextmanager
def turnstile(folder: Path, give_up: float) -> Iterator[None]:
    """It is only for fairness, so at `give_up` (by `time.monotonic`) the caller goes on without it."""
    if sys.platform == "win32":  # The server is one process there.
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        while time.monotonic() < give_up:
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                time.sleep(_BETWEEN_TRIES)
            except OSError:  # This file system has no such locks.
                break
        yield
    finally:
        os.close(handle)
