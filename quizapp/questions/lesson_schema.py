"""The shape of a lesson file. Teachers' files must keep loading, so fields are added and never changed."""

from typing import Annotated, Literal

from pydantic import Field

from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.schema import Shape, Source, StepShape, TableShape, Texts, ValueShapes


class WrongAnswerShape(Shape):
    formula: Source = Field(alias="is")
    say: str | None = None
    mistake: str | None = None


class LessonChoiceShape(Shape):
    say: str
    right: Source
    why: str


class DrawnShape(Shape):
    """One question of a template or puzzle, with its own key and solution."""

    template: str
    level: Literal[1, 2, 3] = 1
    seed: int = 0
    part: int = 1


class LessonQuestionShape(Shape):
    drawn: DrawnShape | None = None
    changes: dict[str, Source] = Field({}, alias="with")
    ask: str | None = None
    steps: list[StepShape] = []
    wrong: list[WrongAnswerShape] = []
    choices: Annotated[list[LessonChoiceShape], Field(max_length=6)] = []


class PartShape(Shape):
    heading: str | None = None
    first_for: str | None = Field(None, alias="from")
    changes: dict[str, Source] = Field({}, alias="with")
    say: str = ""
    example: str | None = None
    drawn: DrawnShape | None = None
    figure: FigureShape | None = None
    steps: list[StepShape] = []
    then: str = ""
    formula: Source | None = None
    sheet: str | None = None
    legend: dict[str, str] = {}
    working: Source | None = None
    unit: str | None = None
    table: TableShape | None = None
    rows: list[list[str]] = []
    question: LessonQuestionShape | None = None


class LessonShape(Shape):
    examples: Texts = []
    traps: Texts = []
    values: ValueShapes = {}
    parts: list[PartShape]
