"""The rules of a test: its sections, its length, its time and its marking."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace
from fractions import Fraction
from math import floor, lcm
from typing import Any

from quizapp.errors import QuizError
from quizapp.exams.scheme import PaperScheme
from quizapp.maths.numerals import write_mixed, write_number
from quizapp.maths.typed_numerals import NUMERAL, plain, value_of

MAX_QUESTIONS = 100
MAX_PRINTED_QUESTIONS = 500  # in a paper with a scheme, which is never sat online
MAX_MINUTES = 240
MAX_EXTRA_MINUTES = 240
MAX_MARKS = 100
MAX_SECTIONS = 5
MAX_SECTION_TITLE = 30
OPTION_COUNTS = range(2, 7)
_MAX_DENOMINATOR = 100
_MAX_POINTS_PER_MARK = 100_000  # so that any score fits a column of 32 bits
_USUAL_LEVELS = (30, 50, 20)

_LONGEST_MARKS = 40
_SIGNED = re.compile(r"([-+]?) ?(.*)")


@dataclass(frozen=True, slots=True)
class Section:
    """A run of a paper's questions, with its own marks. Under one timer its minutes are only its share."""

    title: str
    questions: int
    minutes: int
    right: Fraction = Fraction(1)
    wrong: Fraction = Fraction(0)  # zero or negative; never charged for a typed answer
    typed: int = 0  # how many of the questions have no options
    levels: tuple[int, int, int] = _USUAL_LEVELS  # shares of levels 1, 2 and 3
    first: int = 1  # the position of its first question in the whole paper

    def __post_init__(self) -> None:
        _check_length(self.questions, self.minutes, MAX_PRINTED_QUESTIONS)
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
    def positions(self) -> range:
        return range(self.first, self.first + self.questions)


@dataclass(frozen=True, slots=True)
class Rules:
    """Make those of several sections with `of_sections`.

    Then `questions`, `minutes` and `typed` are totals, and `right`, `wrong` and `levels` are only the first
    section's: for the marks of a question, ask `section_of`.
    """

    questions: int
    minutes: int
    options: int = 4
    right: Fraction = Fraction(1)
    wrong: Fraction = Fraction(0)
    typed: int = 0
    levels: tuple[int, int, int] = _USUAL_LEVELS
    none_of_these: float = 0  # the share of questions whose options end so, from 0 to 1
    calculator: bool = False
    no_going_back: bool = False
    locked: bool = False  # each section has its own timer, comes in its turn and cannot be returned to
    divided_into: tuple[Section, ...] = ()  # none, or two and more
    scheme: PaperScheme | None = None  # for a printed paper with its own numbers, marks and choices
    mark_parts: int = 1  # once a teacher has given part marks, the parts into which a mark divides

    def __post_init__(self) -> None:
        _check_length(self.questions, self.minutes, MAX_PRINTED_QUESTIONS if self.scheme else MAX_QUESTIONS)
        if self.options not in OPTION_COUNTS:
            raise QuizError("A question has from 2 to 6 options.")
        if self.sections[-1].positions.stop != self.questions + 1:  # Making a lone section checks it too.
            raise QuizError("The sections do not add up to the paper.")
        if self.points_per_mark // self.mark_parts > _MAX_POINTS_PER_MARK:
            raise QuizError("The sections' marks have too many different fractions. Use simpler ones.")

    @classmethod
    def of_sections(cls, sections: Sequence[Section], locked: bool = False, **shared: Any) -> "Rules":
        """`shared` are the fields that hold for the whole paper. A lone section keeps no title."""
        if not 1 <= len(sections) <= MAX_SECTIONS:
            raise QuizError(f"A paper has from 1 to {MAX_SECTIONS} sections.")
        placed: list[Section] = []
        for section in sections:
            own = {field.name: getattr(section, field.name) for field in fields(Section)}
            own["first"] = placed[-1].positions.stop if placed else 1
            placed.append(Section(**own))
        if several := len(placed) > 1:
            _check_titles([section.title for section in placed])
        return cls(
            questions=sum(section.questions for section in placed),
            minutes=sum(section.minutes for section in placed),
            right=placed[0].right,
            wrong=placed[0].wrong,
            typed=sum(section.typed for section in placed),
            levels=placed[0].levels,
            locked=locked and several,
            divided_into=tuple(placed) if several else (),
            **shared,
        )

    def with_sections(self, sections: Sequence[Section]) -> "Rules":
        shared = ("options", "none_of_these", "calculator", "no_going_back", "locked")
        return Rules.of_sections(sections, **{name: getattr(self, name) for name in shared})

    @property
    def sections(self) -> tuple[Section, ...]:
        """At least one."""
        return self.divided_into or (
            Section("", self.questions, self.minutes, self.right, self.wrong, self.typed, self.levels),
        )

    def section_of(self, position: int) -> Section:
        """With the marks of that very question."""
        found = next(section for section in reversed(self.sections) if section.first <= position)
        if self.scheme is None:
            return found
        return replace(found, right=self.scheme.right[position - 1], wrong=self.scheme.wrong[position - 1])

    @property
    def numbered_questions(self) -> int:
        """As a printed paper counts them: the two sides of an OR are one question."""
        choices = self.scheme.choices if self.scheme else ()
        return self.questions - sum(len(sides) - 1 for choice in choices for sides in choice.questions)

    def label(self, position: int) -> str:
        """The question's number, as its candidates see it."""
        return self.scheme.labels[position - 1] if self.scheme else str(position)

    def maximum_of(self, section: Section) -> Fraction:
        return self.scheme.worth(section.positions) if self.scheme else section.right * section.questions

    @property
    def maximum(self) -> Fraction:
        return sum(map(self.maximum_of, self.sections), Fraction(0))

    @property
    def has_penalty(self) -> bool:
        return any(section.wrong for section in self.sections)

    @property
    def marked_alike(self) -> bool:
        """Whether `right` and `wrong` hold for every section."""
        return all((section.right, section.wrong) == (self.right, self.wrong) for section in self.sections)

    @property
    def points_per_mark(self) -> int:
        """Scores are stored in whole points, so that a database can add and rank them exactly."""
        marked = self.divided_into or (self,)
        every = [marks for each in marked for marks in (each.right, each.wrong)]
        every += (*self.scheme.right, *self.scheme.wrong) if self.scheme else ()
        return lcm(self.mark_parts, *(marks.denominator for marks in every))

    @property
    def features(self) -> list[str]:
        """What sets these rules apart, in a few words each."""
        flags = {
            "each section has its own timer": self.locked,
            "one timer for all sections": self.divided_into and not self.locked,
            f"{self.typed} typed, with no penalty": self.typed,
            "“None of these” may be right": self.none_of_these,
            "on-screen calculator": self.calculator,
            "no going back": self.no_going_back,
        }
        return [feature for feature, present in flags.items() if present]

    def to_stored(self) -> dict[str, Any]:
        stored = _with_marks_as_text(asdict(self))
        sections = [_with_marks_as_text(section) for section in stored.pop("divided_into")]
        del stored["scheme"], stored["mark_parts"]
        unusual = {
            "sections": sections,
            "scheme": self.scheme and self.scheme.to_stored(),
            "mark_parts": self.mark_parts if self.mark_parts > 1 else None,
        }
        return stored | {name: value for name, value in unusual.items() if value}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Rules":
        """Rules stored without sections are one section."""
        whole = with_exact_marks(stored)
        sections = tuple(Section(**with_exact_marks(section)) for section in whole.pop("sections", ()))
        scheme = whole.pop("scheme", None)
        return cls(**whole, divided_into=sections, scheme=scheme and PaperScheme.from_stored(scheme))


def with_exact_marks(stored: dict[str, Any]) -> dict[str, Any]:
    """The fields of a section, from JSON or TOML."""
    exact = {name: Fraction(stored[name]) for name in ("right", "wrong")}
    return {**stored, **exact, "levels": tuple(stored["levels"])}


def _with_marks_as_text(exact: dict[str, Any]) -> dict[str, Any]:
    return {**exact, "right": str(exact["right"]), "wrong": str(exact["wrong"])}


def _check_length(questions: int, minutes: int, most: int) -> None:
    if not 1 <= questions <= most:
        raise QuizError(f"A paper has from 1 to {most} questions.")
    if not 1 <= minutes <= MAX_MINUTES:
        raise QuizError(f"A test lasts from 1 to {MAX_MINUTES} minutes.")


def _check_titles(titles: Sequence[str]) -> None:
    if not all(1 <= len(title) <= MAX_SECTION_TITLE for title in titles):
        raise QuizError(f"Give each section a name of at most {MAX_SECTION_TITLE} characters.")
    if len({title.casefold() for title in titles}) < len(titles):
        raise QuizError("Two sections have the same name. Give each its own.")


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
