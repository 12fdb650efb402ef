"""Everything the model remembers about one learner. Its size does not grow with their answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from quizapp.errors import QuizError
from quizapp.learning.model import History, Terms

VERSION = 1
RECENT_TEMPLATES = 20


class SkillRecord(NamedTuple):
    answered: int = 0
    practised: int = 0  # answers that were not too fast to have been read
    earned: int = 0  # right, and unaided
    last_asked: int = 0  # the learner's count of practice questions when they last met the skill
    proof: float = 0.0  # log odds that the recent answers come from knowing and not from guessing
    usual: float = 0.0  # how hard, at level 2, the kinds of question they have met are
    run: float = 0.0  # see History
    footing: int = 0  # see floor.py
    was_not_learnt: bool = False  # they once said so

    def history(self, overall: int) -> History:
        return History(overall, self.practised, self.run)


class Review(NamedTuple):
    """A mastered skill's fsrs card. Times are seconds since 1970."""

    due: int
    last: int
    stability: float
    difficulty: float
    slipped: bool = False  # the first question of this review was missed, so the second decides


class OpenTrap(NamedTuple):
    template: str  # where it was last met
    after: int  # it returns once the learner has answered this many practice questions
    not_before: int = 0  # seconds since 1970; 0 while it is to return straight away
    avoided: int = 0
    missed: int = 0  # returns today that ended in neither the mistake nor an unaided right answer
    in_sum: bool = False  # made in a sum, so that only a sum can show it avoided


class Ceiling(NamedTuple):
    """The last practice question, when it was missed or needed help. The next may be no harder."""

    difficulty: float  # the author's, at that level
    level: int
    misses: int  # since the last unaided right answer


@dataclass(frozen=True, slots=True)
class LearnerState:
    asked: int = 0  # practice questions answered; mocks do not count
    terms: Terms = field(default_factory=dict)
    skills: Mapping[str, SkillRecord] = field(default_factory=dict)
    reviews: Mapping[str, Review] = field(default_factory=dict)  # by skill; the mastered ones
    traps: Mapping[str, OpenTrap] = field(default_factory=dict)  # by mistake
    recent: tuple[str, ...] = ()  # templates, oldest first
    footing: int = 0  # over all skills; see floor.py
    ceiling: Ceiling | None = None

    @property
    def practised(self) -> int:
        return sum([record.practised for record in self.skills.values()])

    @property
    def earned(self) -> int:
        return sum([record.earned for record in self.skills.values()])

    def to_stored(self) -> dict[str, Any]:
        """For JSON. A record may gain fields with defaults at its end; other changes need a version."""
        return {
            "version": VERSION,
            "asked": self.asked,
            "terms": self.terms,
            "skills": _plain(self.skills),
            "reviews": _plain(self.reviews),
            "traps": _plain(self.traps),
            "recent": self.recent,
            "footing": self.footing,
            "ceiling": self.ceiling and self.ceiling[:],
        }

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any] | None) -> "LearnerState":
        if not stored:
            return cls()
        if stored.get("version") != VERSION:
            raise QuizError("Another version of quizapp saved this progress. Run `quizapp model rebuild`.")
        return cls(
            asked=stored["asked"],
            terms={key: (mean, variance) for key, (mean, variance) in stored["terms"].items()},
            skills={skill: SkillRecord(*row) for skill, row in stored["skills"].items()},
            reviews={skill: Review(*row) for skill, row in stored["reviews"].items()},
            traps={mistake: OpenTrap(*row) for mistake, row in stored["traps"].items()},
            recent=tuple(stored["recent"]),
            footing=stored.get("footing", 0),
            ceiling=Ceiling(*stored["ceiling"]) if stored.get("ceiling") else None,
        )


def _plain(records: Mapping[str, tuple[Any, ...]]) -> dict[str, tuple[Any, ...]]:
    """A named tuple takes five times as long to write as JSON."""
    return {name: record[:] for name, record in records.items()}
