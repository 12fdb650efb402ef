"""What a site is started with."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from random import Random, SystemRandom

from quizapp.errors import QuizError
from quizapp.store.location import Location


def system_clock() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Settings:
    location: Location
    clock: Callable[[], datetime] = system_clock
    public_url: str | None = None  # The address that people use, where it is not the one we listen on.
    proxies: int = 0  # How many proxies stand in front. With none, forwarded headers are ignored.
    patience: float = 5.0  # Seconds to wait for a locked database before saying "not saved".
    testing: bool = False
    demo: bool = False  # Anyone may enter as the simulated teacher. Only `quizapp demo` sets it.
    # The system's has no state, so workers cannot draw alike and nobody can work out the next paper.
    rng: Random = field(default_factory=SystemRandom)

    @property
    def https(self) -> bool:
        return (self.public_url or "").startswith("https://")

    @classmethod
    def from_environment(cls) -> "Settings":
        public_url = os.environ.get("QUIZAPP_PUBLIC_URL", "").strip().rstrip("/") or None
        if public_url and not (public_url.startswith(("http://", "https://")) and public_url.count("/") == 2):
            raise QuizError(
                "QUIZAPP_PUBLIC_URL must be an address with no path, like https://quiz.example.org"
            )
        proxies = os.environ.get("QUIZAPP_PROXIES", "").strip() or "0"
        if proxies not in tuple("0123456789"):
            raise QuizError("QUIZAPP_PROXIES must be the number of proxies in front of quizapp, from 0 to 9.")
        return cls(Location.from_environment(), public_url=public_url, proxies=int(proxies))
