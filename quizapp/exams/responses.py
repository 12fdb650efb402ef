"""What a candidate has put against a question, and which of two writes to it stands."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from quizapp.figures.figure import Figure
from quizapp.maths.reading import MAX_LENGTH
from quizapp.maths.tree import Node
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.questions.stimulus import Stimulus

MAX_TYPED = MAX_LENGTH + 20  # with room for a direction picked beside the number
MAX_REVISION = 1_000_000

State = Literal["not-visited", "not-answered", "answered", "marked", "answered-marked"]
STATES: dict[State, str] = {
    "not-visited": "Not visited",
    "not-answered": "Not answered",
    "answered": "Answered",
    "marked": "Marked for review",
    "answered-marked": "Answered and marked",
}


@dataclass(frozen=True, slots=True)
class OptionFace:
    text: str
    formula: Node | None
    figure: Figure | None = None


@dataclass(frozen=True, slots=True)
class AnswerFace:
    unit: str


@dataclass(frozen=True, slots=True)
class Face:
    """All of a question that a candidate may see before the finish. Pages show it as they do a Question."""

    wording: str
    options: tuple[OptionFace, ...]
    answer: AnswerFace
    stimulus: Stimulus | None = None
    shared_by: range | None = None  # the positions of its set, if that has more than one question

    @classmethod
    def of(cls, question: Question, shared_by: range | None = None) -> "Face":
        options = tuple(OptionFace(option.text, option.formula, option.figure) for option in question.options)
        return cls(question.wording, options, AnswerFace(question.answer.unit), question.stimulus, shared_by)


def faces_of(paper: Sequence[Question]) -> dict[int, Face]:
    """By position, from 1."""
    return {
        place + 1: Face.of(paper[place], range(run.start + 1, run.stop + 1) if len(run) > 1 else None)
        for run in runs(paper)
        for place in run
    }


@dataclass(frozen=True, slots=True)
class Response:
    """One visited question on the answer sheet. It says nothing of right or wrong."""

    option: int | None = None
    typed: str = ""
    marked: bool = False
    problem: str = ""  # why `typed` cannot be read
    revision: int = 0
    writer: str = ""
    spent_ms: int = 0

    @property
    def answered(self) -> bool:
        return self.option is not None or (bool(self.typed) and not self.problem)


@dataclass(frozen=True, slots=True)
class Edit:
    """A new response. `base` is the saved revision its writer (one loading of the page) last saw."""

    base: int
    revision: int
    writer: str
    option: int | None = None
    typed: str = ""
    marked: bool = False


@dataclass(frozen=True, slots=True)
class Change:
    """A visit to a question, with the total time spent on it so far, and perhaps an edit."""

    position: int
    spent_ms: int = 0
    edit: Edit | None = None


@dataclass(frozen=True, slots=True)
class LateAnswer:
    """What arrived for a question after the paper had ended. If blank, it was only seen, or was cleared."""

    option: int | None
    typed: str
    spent_ms: int
    received_at: datetime

    @property
    def answered(self) -> bool:
        return self.option is not None or bool(self.typed)


def state_of(response: Response | None) -> State:
    if response is None:
        return "not-visited"
    if response.marked:
        return "answered-marked" if response.answered else "marked"
    return "answered" if response.answered else "not-answered"


def judge(saved: Response, edit: Edit) -> Literal["write", "had", "stale"]:
    """An edit stands only if its writer has seen the saved response, or wrote it.

    The second case lets a page carry on when a reply is lost. No clock takes part, since a device's may be
    wrong. "had" is a repeated request, which needs neither a write nor a warning.
    """
    if edit.revision > saved.revision and (edit.base == saved.revision or edit.writer == saved.writer):
        return "write"
    return "had" if same_answer(saved, edit) else "stale"


def same_answer(saved: Response, edit: Edit) -> bool:
    return (saved.option, saved.typed) == (edit.option, edit.typed)
