"""Whatever questions come from: a template file, or code that makes its own."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from quizapp.questions.question import Question
from quizapp.questions.template import Template

# Begins the id of whatever is in a teacher's bank. No file can take such a name.
ID_PREFIX = "bank."


@dataclass(frozen=True, eq=False)
class QuestionMaker(ABC):
    """It answers for itself all that practice, papers and worksheets ask of a template."""

    id: str
    topic: str
    skill: str
    title: str
    difficulty: float  # in logits, at level 2
    audiences: tuple[str, ...]
    weight: float
    seconds: int
    content_hash: str
    also_if_named: ClassVar[tuple[str, ...]] = ()

    @property
    @abstractmethod
    def set_size(self) -> int: ...

    @abstractmethod
    def mistakes_at(self, level: int) -> frozenset[str]: ...

    @abstractmethod
    def can_be_typed(self, level: int) -> bool: ...

    @abstractmethod
    def option_count(self, level: int, wanted: int) -> int: ...

    @abstractmethod
    def generate_set(self, level: int, seed: int, options: int) -> list[Question]: ...


QuestionSource: TypeAlias = Template | QuestionMaker
