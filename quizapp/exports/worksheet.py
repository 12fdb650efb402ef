"""A worksheet, complete in itself: every format is written from this and nothing else."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from quizapp.errors import QuizError
from quizapp.figures.figure import Figure
from quizapp.questions.question import Question

KEYS = {"none": "No key", "answers": "Answers only", "solutions": "Full solutions"}
SPACES = {"none": "None", "some": "A few lines", "plenty": "Plenty"}
SPACE_MM = {"none": 0, "some": 22, "plenty": 50}
LONGEST = {"title": 120, "school": 120, "instructions": 600, "name": 120, "roll": 40, "advice": 1500}
INSTRUCTION_LINES = 12

# Told the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]

# What XML cannot hold and no font draws.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_LINE_END = re.compile("\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")


class WorksheetError(QuizError):
    """The worksheet cannot be made as it was asked for."""


def quietly(share: float) -> None:
    """The progress of work that nobody watches."""


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("", _LINE_END.sub("\n", text).replace("\t", " "))


def question_figures(question: Question, solved: bool) -> list[Figure]:
    """Those of its stimulus and options, and with `solved` those of its working too."""
    blocks = question.stimulus.blocks if question.stimulus else ()
    steps = question.steps + question.shortcut if solved else ()
    parts = (*blocks, *(option.figure for option in question.options), *(step.figure for step in steps))
    return [each for each in parts if isinstance(each, Figure)]


def _tidy(owner: object, field: str) -> None:
    lines = [line.strip() for line in printable(getattr(owner, field)).strip().split("\n")]
    text = unicodedata.normalize("NFC", ("\n" if field in ("instructions", "advice") else " ").join(lines))
    if len(text) > LONGEST[field]:
        raise WorksheetError(f"Keep the {field} to {LONGEST[field]} characters. It has {len(text):,}.")
    if text.count("\n") >= INSTRUCTION_LINES:
        raise WorksheetError(f"Keep the {field} to {INSTRUCTION_LINES} lines.")
    object.__setattr__(owner, field, text)


@dataclass(frozen=True, slots=True)
class Layout:
    """Everything that is printed apart from the questions."""

    title: str = "Worksheet"
    school: str = ""
    instructions: str = ""
    space: str = "none"
    key: str = "answers"
    two_sided: bool = False  # start each set on a front side, so that no leaf is shared by two pupils

    def __post_init__(self) -> None:
        for field in ("title", "school", "instructions"):
            _tidy(self, field)
        if not self.title:
            object.__setattr__(self, "title", "Worksheet")
        if self.space not in SPACES:
            raise WorksheetError(f"The space for working is one of: {', '.join(SPACES)}.")
        if self.key not in KEYS:
            raise WorksheetError(f"The key is one of: {', '.join(KEYS)}.")


@dataclass(frozen=True, slots=True)
class NamePlate:
    """Printed on a set in place of the blank lines."""

    name: str = ""
    roll: str = ""
    advice: str = ""  # for this pupil alone, under the instructions

    def __post_init__(self) -> None:
        for field in ("name", "roll", "advice"):
            _tidy(self, field)


@dataclass(frozen=True, slots=True)
class QuestionSet:
    """What one pupil is handed."""

    questions: tuple[Question, ...]
    pupil: NamePlate = NamePlate()


@dataclass(frozen=True, slots=True)
class Worksheet:
    """The sets need not be parallel, or equally long: a remedial sheet gives each pupil their own."""

    layout: Layout
    sets: tuple[QuestionSet, ...]

    def __post_init__(self) -> None:
        if not self.sets or not all(each.questions for each in self.sets):
            raise WorksheetError("A worksheet needs at least one question in every set.")

    @property
    def size(self) -> int:
        return sum(len(each.questions) for each in self.sets)

    def figures(self, *, solved: bool) -> list[Figure]:
        questions = (question for each in self.sets for question in each.questions)
        return [figure for question in questions for figure in question_figures(question, solved)]

    def label(self, index: int) -> str:
        """Sets are numbered, because letters would be confused with options. A lone set has no label."""
        return f"Set {index + 1}" if len(self.sets) > 1 else ""

    def caption(self, index: int) -> str:
        """How a key refers to a set."""
        pupil = self.sets[index].pupil
        parts = (self.label(index), pupil.name, pupil.roll and f"Roll {pupil.roll}")
        return " · ".join(filter(None, parts))

    def to_stored(self) -> dict[str, Any]:
        """Ready for JSON. Stored worksheets outlive releases: add keys, and never change one."""
        sets = [
            {"pupil": asdict(each.pupil), "questions": [question.to_stored() for question in each.questions]}
            for each in self.sets
        ]
        return {"layout": asdict(self.layout), "sets": sets}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Worksheet":
        sets = tuple(
            QuestionSet(tuple(map(Question.from_stored, each["questions"])), NamePlate(**each["pupil"]))
            for each in stored["sets"]
        )
        return cls(Layout(**stored["layout"]), sets)
