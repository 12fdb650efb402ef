"""How long a write may wait for a lock, and whether this process's writes are stuck behind one."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

STUCK_AFTER = 0.25  # seconds with a write in hand and none committed
_REFUSAL_REMEMBERED_FOR = 1.0  # seconds

_arrived: ContextVar[float | None] = ContextVar("arrived", default=None)
_optional: ContextVar[bool] = ContextVar("optional", default=False)


@contextmanager
def request_that_arrived(at: float) -> Iterator[None]:
    """`at` is by `time.monotonic`. Time spent in a queue behind a lock is then part of the wait for it."""
    token = _arrived.set(at)
    try:
        yield
    finally:
        _arrived.reset(token)


@contextmanager
def hardly_waiting() -> Iterator[None]:
    """For writes that can be left for later, so that a lock does not hold up a page that only reads."""
    token = _optional.set(True)
    try:
        yield
    finally:
        _optional.reset(token)


class Writers:
    """The writes that one process has in hand. Each change is a single assignment, so it needs no lock."""

    def __init__(self, most_waiting: int) -> None:
        self.most_waiting = most_waiting
        self.committed_at = self.locked_out_at = self.disk_full_at = -math.inf
        self._began: dict[object, float] = {}

    @contextmanager
    def one_more(self) -> Iterator[None]:
        self._began[key := object()] = time.monotonic()
        try:
            yield
        finally:
            del self._began[key]

    @property
    def stuck(self) -> bool:
        now = time.monotonic()
        oldest = min(self._began.copy().values(), default=now)
        just_locked_out = self.locked_out_at > max(self.committed_at, now - _REFUSAL_REMEMBERED_FOR)
        return just_locked_out or now - max(oldest, self.committed_at) > STUCK_AFTER

    def seconds_to_wait(self, patience: float) -> float:
        """Nothing once too many are waiting, as each holds a thread that a reader may need."""
        now, arrived, optional = time.monotonic(), _arrived.get(), _optional.get()
        if (optional or len(self._began) >= self.most_waiting) and self.stuck:
            return 0.0
        if optional:
            return min(patience, STUCK_AFTER)
        # A request that queued only because the server is busy has its whole wait still to come.
        if arrived is not None and (now - self.locked_out_at < _REFUSAL_REMEMBERED_FOR or self.stuck):
            return max(0.0, arrived + patience - now)
        return patience
