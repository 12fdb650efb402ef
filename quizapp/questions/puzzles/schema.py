"""The shape of a puzzle's content file, and of a file of sentences that several share."""

from typing import Annotated, Literal

from pydantic import Field

from quizapp.questions.schema import Levels, Shape, Texts, Title

SENTENCES_SUFFIX = ".sentences.toml"

_Function = Annotated[str, Field(pattern=r"^[a-z][a-z_]*(\.[a-z][a-z_]*)*:[a-z][a-z_]*$")]


class SentencesShape(Shape):
    say: dict[str, Texts] = Field(default_factory=dict)  # a list is several wordings of one meaning


class PuzzleShape(SentencesShape):
    title: Title
    maker: _Function
    checker: _Function
    difficulty: Annotated[float, Field(ge=-6, le=6)]
    audiences: Texts
    weight: Annotated[float, Field(gt=0, le=1000)]
    seconds: Annotated[int, Field(ge=5, le=1800)]
    set_size: Annotated[int, Field(ge=1, le=10)] = 1
    options: Literal[4, 5] | None = None  # where the question depends on how many there are
    typed: Levels = Field(default_factory=list)  # the levels at which every key is a number that may be typed
    sentences: Texts = Field(default_factory=list)
    mistakes: dict[str, Levels] = Field(default_factory=dict)
