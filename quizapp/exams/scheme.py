"""How a printed paper is numbered and marked, question by question."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any


@dataclass(frozen=True, slots=True)
class AnyOf:
    """Numbered questions of which the best `count` are added up. One with an OR has two positions."""

    count: int
    questions: tuple[tuple[int, ...], ...]

    @property
    def positions(self) -> set[int]:
        return {at for sides in self.questions for at in sides}

    def counted(self, earned: Mapping[int, Fraction]) -> set[int]:
        """The best answers, the earlier between equals. Too few answers are made up with blanks."""

        def merit(position: int) -> tuple[bool, Fraction, int]:
            return position in earned, earned.get(position, Fraction(0)), -position

        better = (max(sides, key=merit) for sides in self.questions)
        return set(sorted(better, key=merit, reverse=True)[: self.count])


@dataclass(frozen=True, slots=True)
class PaperScheme:
    """The first three have an entry for each position."""

    labels: tuple[str, ...]  # as printed, such as "7(b)"
    right: tuple[Fraction, ...]
    wrong: tuple[Fraction, ...]
    choices: tuple[AnyOf, ...] = ()

    @property
    def optional(self) -> set[int]:
        """The positions that a candidate may leave for another."""
        return {at for choice in self.choices for at in choice.positions}

    def left_out(self, earned: Mapping[int, Fraction]) -> set[int]:
        """The positions that are no part of a score. `earned` has the marks of those that were answered."""
        return {at for choice in self.choices for at in choice.positions - choice.counted(earned)}

    def worth(self, positions: range) -> Fraction:
        """The most that can be scored in these, which must not divide a choice."""
        full = dict(enumerate(self.right, 1))
        return sum((full[at] for at in set(positions) - self.left_out(full)), Fraction(0))

    def to_stored(self) -> dict[str, Any]:
        return {
            "labels": self.labels,
            "right": list(map(str, self.right)),
            "wrong": list(map(str, self.wrong)),
            "choices": [{"count": each.count, "questions": each.questions} for each in self.choices],
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "PaperScheme":
        right, wrong = (tuple(map(Fraction, stored[name])) for name in ("right", "wrong"))
        choices = (AnyOf(each["count"], tuple(map(tuple, each["questions"]))) for each in stored["choices"])
        return cls(tuple(stored["labels"]), right, wrong, tuple(choices))
