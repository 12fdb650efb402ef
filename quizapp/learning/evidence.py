"""One logged answer, as the learner model sees it."""

from dataclasses import dataclass
from datetime import datetime

INDIA_UTC_OFFSET = 330
WORDS_SKIMMED_A_SECOND = 15


@dataclass(frozen=True, slots=True)
class Evidence:
    """Every field must come from the attempt log, or a rebuilt model would differ from the live one."""

    template: str
    skill: str
    level: int
    difficulty: float  # the author's, at level 2, when the question was served
    correct: bool
    at: datetime  # with a time zone
    options: int = 0  # 0 when the answer was typed
    hints: int = 0
    shown: bool = False  # "Show me"
    too_fast: bool = False
    mistake: str | None = None
    traps: tuple[str, ...] = ()  # the mistakes that the question allowed
    mock: bool = False
    utc_offset: int = INDIA_UTC_OFFSET  # minutes; says when the learner's next day begins
    worked: bool = True  # a sum, and not a statement or formula to pick
    repeated: bool = False  # the very same question as before, so its answer may just be remembered
    private: bool = False  # a teacher's own question, which says nothing about anyone else's
    not_learnt: bool = False  # "I have not learnt this yet"; it comes with `shown`

    @property
    def guess(self) -> float:
        return guess_chance(self.options)

    @property
    def unaided(self) -> bool:
        """Whether the answer, right or wrong, was the learner's own considered work."""
        return not (self.hints or self.shown or self.too_fast or self.repeated)

    @property
    def earned(self) -> bool:
        return self.correct and self.unaided

    @property
    def missed(self) -> bool:
        return self.shown or not self.correct


def guess_chance(options: int) -> float:
    return 1 / options if options > 1 else 0.0


def too_fast(seconds: float, text: str) -> bool:
    """Whether an answer came sooner than anyone could skim the question and tap."""
    return seconds < min(4.0, 0.5 + len(text.split()) / WORDS_SKIMMED_A_SECOND)
