"""The rules of a test: its length, its time and its marking."""

import re
from dataclasses import asdict, dataclass
from fractions import Fraction
from math import floor, lcm
from typing import Any

from quizapp.errors import QuizError
from quizapp.maths.numerals import write_mixed, write_number
from quizapp.maths.typed_numerals import NUMERAL, plain, value_of

MAX_QUESTIONS = 100
MAX_MINUTES = 240
MAX_EXTRA_MINUTES = 240
MAX_MARKS = 100
OPTION_COUNTS = range(2, 7)
_MAX_DENOMINATOR = 100

_LONGEST_MARKS = 40
_SIGNED = re.compile(r"([-+]?) ?(.*)")


@dataclass(frozen=True, slots=True)
class Rules:
    questions: int
    minutes: int
    options: int = 4
    right: Fraction = Fraction(1)
    wrong: Fraction = Fraction(0)  # zero or negative; never charged for a typed answer
    typed: int = 0  # how many of the questions have no options
    levels: tuple[int, int, int] = (30, 50, 20)  # shares of levels 1, 2 and 3
    none_of_these: bool = False
    calculator: bool = False
    no_going_back: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.questions <= MAX_QUESTIONS:
            raise QuizError(f"A paper has from 1 to {MAX_QUESTIONS} questions.")
        if not 1 <= self.minutes <= MAX_MINUTES:
            raise QuizError(f"A test lasts from 1 to {MAX_MINUTES} minutes.")
        if self.options not in OPTION_COUNTS:
            raise QuizError("A question has from 2 to 6 options.")
        if not 0 < self.right <= MAX_MARKS:
            raise QuizError(f"A right answer earns more than 0 marks, and at most {MAX_MARKS}.")
        if not -MAX_MARKS <= self.wrong <= 0:
            raise QuizError(f"A wrong answer loses from 0 to {MAX_MARKS} marks.")
        if max(self.right.denominator, self.wrong.denominator) > _MAX_DENOMINATOR:
            raise QuizError("Marks have at most two decimals, or are a simple fraction such as 1/3.")
        if not 0 <= self.typed <= self.questions:
            raise QuizError(f"From 0 to {self.questions} questions can be typed: the paper has no more.")
        if len(self.levels) != 3 or min(self.levels) < 0 or not any(self.levels):
            raise QuizError("Give a share for each of the three levels, with at least one above zero.")

    @property
    def points_per_mark(self) -> int:
        """Scores are stored in whole points, so that a database can add and rank them exactly."""
        return lcm(self.right.denominator, self.wrong.denominator)

    @property
    def features(self) -> list[str]:
        """What sets these rules apart, in a few words each."""
        flags = {
            f"{self.typed} typed, with no penalty": self.typed,
            "“None of these” may be right": self.none_of_these,
            "on-screen calculator": self.calculator,
            "no going back": self.no_going_back,
        }
        return [feature for feature, present in flags.items() if present]

    def to_stored(self) -> dict[str, Any]:
        return {**asdict(self), "right": str(self.right), "wrong": str(self.wrong)}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Rules":
        exact: dict[str, Any] = {name: Fraction(stored[name]) for name in ("right", "wrong")}
        return cls(**{**stored, **exact, "levels": tuple(stored["levels"])})


def read_marks(text: str) -> Fraction:
    """Marks as people write them: 2, 0.25, 1/3, −½, 1 1/2."""
    signed = _SIGNED.fullmatch(plain(text)) if len(text) <= _LONGEST_MARKS else None
    numeral = signed and NUMERAL.fullmatch(signed[2])
    size = value_of(numeral) if numeral else None
    if signed is None or size is None:
        raise QuizError("Write marks as a number or a fraction, such as 2, 0.25 or 1/3.")
    return -size if signed[1] == "-" else size


def write_marks(marks: Fraction, rules: Rules | None = None) -> str:
    """Exactly: a decimal where two places are enough (12.75), and otherwise a mixed fraction (12⅔).

    A paper on which any score may need a fraction has all its marks written so: 4⅔ out of 7½.
    """
    in_fractions = rules is not None and _needs_fractions(rules)
    return (write_mixed(marks) if in_fractions else write_number(marks, most_places=2)).replace(",", "")


def write_average(mean: Fraction, rules: Rules) -> str:
    """In the paper's own notation: to one decimal, or to the nearest half, third or quarter."""
    if not _needs_fractions(rules):
        return write_marks(Fraction(floor(mean * 10 + Fraction(1, 2)), 10))
    near = mean.limit_denominator(4)
    return ("" if near == mean else "about ") + write_marks(near, rules)


def _needs_fractions(rules: Rules) -> bool:
    return 100 % rules.points_per_mark != 0
