"""How far a student has got through the steps of one question, and at what stage of fading help."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from quizapp.questions.grading import Grade
from quizapp.questions.guided_steps import guided_steps
from quizapp.questions.hints import hints
from quizapp.questions.question import Question, Value, dump_value, load_value

TRIES_AT_A_STEP = 2

# Help that comes unasked goes "example", "twin", "alone", unless it is "skipped". Any other is "asked".
HelpStage = Literal["asked", "example", "twin", "alone", "skipped"]


@dataclass(frozen=True, slots=True)
class StepTry:
    """One answer to one step."""

    correct: bool
    text: str  # as typed, or the option's
    option: int | None = None
    value: Value | None = None
    mistake: str | None = None


@dataclass(frozen=True, slots=True)
class StepWork:
    tries: tuple[StepTry, ...] = ()
    shown: bool = False

    @property
    def over(self) -> bool:
        return self.shown or any(each.correct for each in self.tries)

    @property
    def right_first_time(self) -> bool:
        return bool(self.tries) and self.tries[0].correct

    def after(self, grade: Grade, text: str, option: int | None) -> "StepWork":
        """The last miss shows the step, so that nobody is stuck."""
        correct = grade.verdict == "correct"
        tries = (*self.tries, StepTry(correct, text, option, grade.value, grade.mistake))
        return StepWork(tries, shown=not correct and len(tries) >= TRIES_AT_A_STEP)


@dataclass(frozen=True, slots=True)
class Guidance:
    stage: HelpStage = "asked"
    stepping: bool = False  # the question is being asked, or was finished, a step at a time
    work: tuple[StepWork, ...] = ()  # for each guided step that has been tried or shown
    example: Question | None = None

    @property
    def done(self) -> int:
        """How many steps are over, which is also the place of the one in hand."""
        return sum(each.over for each in self.work)

    @property
    def in_hand(self) -> StepWork:
        return self.work[self.done] if self.done < len(self.work) else StepWork()

    @property
    def right_first_time(self) -> int:
        return sum(each.right_first_time for each in self.work)

    @property
    def leads_to_one_alone(self) -> bool:
        """Not if it was to be done alone itself, or a student who always asks would meet only one kind."""
        return self.stepping and self.stage != "alone"

    def with_work(self, work: StepWork) -> "Guidance":
        return replace(self, work=(*self.work[: self.done], work))

    def begun(self, question: Question, hints_taken: int) -> "Guidance":
        """Starts at the first step whose result no hint has shown."""
        whole = [bool(hint.working) for hint in hints(question)[: max(hints_taken - 1, 0)]]
        begun = replace(self, stepping=True, stage="twin" if self.stage == "example" else self.stage)
        for step in guided_steps(question)[self.done : -1]:
            if step.place >= len(whole) or not whole[step.place]:
                break
            begun = begun.with_work(replace(begun.in_hand, shown=True))
        return begun

    def stopped(self) -> "Guidance":
        stage = "skipped" if self.stage in ("example", "twin") else self.stage
        return Guidance(stage, False, self.work)

    def to_stored(self) -> dict[str, Any] | None:
        if self == Guidance():
            return None
        return {
            "stage": self.stage,
            "stepping": self.stepping,
            "work": [{"tries": [*map(_dump_try, each.tries)], "shown": each.shown} for each in self.work],
            "example": self.example and self.example.to_stored(),
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any] | None) -> "Guidance":
        if not stored:
            return cls()
        work = [StepWork(tuple(map(_load_try, each["tries"])), each["shown"]) for each in stored["work"]]
        example = Question.from_stored(stored["example"]) if stored["example"] else None
        return cls(stored["stage"], stored["stepping"], tuple(work), example)


def _dump_try(tried: StepTry) -> dict[str, Any]:
    return {
        "correct": tried.correct,
        "text": tried.text,
        "option": tried.option,
        "value": dump_value(tried.value),
        "mistake": tried.mistake,
    }


def _load_try(stored: dict[str, Any]) -> StepTry:
    value = load_value(stored["value"]) if stored["value"] else None
    return StepTry(stored["correct"], stored["text"], stored["option"], value, stored["mistake"])
