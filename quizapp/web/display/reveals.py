"""What a projector holds back about a question, in the order in which it is shown."""

from dataclasses import dataclass
from typing import Literal

from quizapp.maths.tree import Step
from quizapp.questions.question import Question


@dataclass(frozen=True, slots=True)
class Reveal:
    kind: Literal["mistake", "step", "answer", "shortcut"]
    step: Step | None = None
    number: int = 1  # among those of its kind


def reveals_of(question: Question, with_mistake: bool) -> list[Reveal]:
    return [
        *[Reveal("mistake")] * with_mistake,
        *(Reveal("step", step, number) for number, step in enumerate(question.steps, 1)),
        Reveal("answer"),
        *(Reveal("shortcut", step, number) for number, step in enumerate(question.shortcut, 1)),
    ]
