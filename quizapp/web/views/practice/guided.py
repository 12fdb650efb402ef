"""What the pages of a guided question show, and reading their form. They share the question's address."""

from dataclasses import dataclass, replace
from typing import Any

from flask import request

from quizapp.maths.tree import Step
from quizapp.questions.grading import Grade
from quizapp.questions.guidance import Guidance, StepWork
from quizapp.questions.guided_steps import guided_steps, mistake_in_words, picks, reasons_for_a_second_try
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import Learner
from quizapp.services.practice import guiding
from quizapp.web.context import database, now
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.typed import typed_answer


@dataclass(frozen=True, slots=True)
class _Done:
    lead: tuple[Step, ...]
    step: Step
    result: str
    work: StepWork


def is_guided_form() -> bool:
    return "guide" in request.form or "step" in request.form


def take_guided_form(learner: Learner, round_id: int, position: int) -> Grade | None:
    form = request.form
    if "guide" in form:
        change = guiding.stop if form["guide"] == "stop" else guiding.begin
        change(database(), learner.id, round_id, position, now())
        return None
    return guiding.answer_step(
        database(),
        learner,
        round_id,
        position,
        now(),
        number=whole_number(form["step"]) or 0,
        tries=whole_number(form.get("tries")) or 0,
        option=whole_number(form.get("option")),
        typed=typed_answer(form),
        show="show" in form,
    )


def _steps_done(question: Question, guidance: Guidance) -> list[_Done]:
    pairs = zip(guided_steps(question), guidance.work[: guidance.done], strict=False)
    return [_Done(step.lead, step.solved, step.answer.text, work) for step, work in pairs]


def step_in_hand(question: Question, guidance: Guidance) -> dict[str, Any]:
    steps, tries = guided_steps(question), guidance.in_hand.tries
    step = steps[guidance.done]
    options = picks(question, step, bool(tries))
    return {
        "done": _steps_done(question, guidance),
        "number": guidance.done + 1,
        "count": len(steps),
        "lead": [*step.lead, *(reasons_for_a_second_try(question) if step.final and tries else ())],
        "asked": step.asked,
        "final": step.final,
        # The step as a small question, for the answer box and the options.
        "small": replace(question, answer=step.answer, options=options),
        "tries": tries,
        "mistake": mistake_in_words(question, tries[-1].mistake, tries[-1].option) if tries else "",
        "ruled_out": [
            place
            for place, option in enumerate(options)
            for each in tries
            if place == each.option or (each.value is not None and each.value == option.value)
        ],
    }
