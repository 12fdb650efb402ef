"""What a projector holds back about a question, in the order in which it is shown."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from quizapp.exports.marking_scheme import marking_scheme
from quizapp.exports.rubric import marks_phrase
from quizapp.maths.tree import Step
from quizapp.questions.question import Question


@dataclass(frozen=True, slots=True)
class Reveal:
    kind: Literal["mistake", "step", "answer", "shortcut"]
    step: Step | None = None
    number: int = 1  # among those of its kind
    marks: str = ""  # what it earns in the key's marking scheme


def reveals_of(question: Question, with_mistake: bool, step_marks: Fraction | None = None) -> list[Reveal]:
    shares = [""] * (len(question.steps) + 1)
    if step_marks and any((scheme := marking_scheme(question, step_marks)).steps):
        shares = [marks_phrase(share) if share else "" for share in (*scheme.steps, scheme.answer)]
    return [
        *[Reveal("mistake")] * with_mistake,
        *(Reveal("step", step, number, shares[number - 1]) for number, step in enumerate(question.steps, 1)),
        Reveal("answer", marks=shares[-1]),
        *(Reveal("shortcut", step, number) for number, step in enumerate(question.shortcut, 1)),
    ]
