"""Hints: the steps of a solution, for as far as they can go without giving the answer away."""

from dataclasses import replace

from quizapp.maths.tree import Step
from quizapp.questions.question import CHOICE, Question
from quizapp.questions.withholding import reaches_answer, states, with_gap


def hints(question: Question) -> list[Step]:
    """Each as it reads once a later one is taken. A figure that may hold the answer is left out."""
    return [
        step.asking(step.say)
        if place == len(question.steps) or (question.hints is None and reaches_answer(step, question))
        else replace(step, figure=step.figure if step.figure_is_given else None)
        for place, step in enumerate(question.steps[: hint_count(question)], start=1)
    ]


def hints_taken(question: Question, count: int) -> list[Step]:
    """The latest leaves its result for the student to find."""
    taken = hints(question)[:count]
    if taken and (latest := question.steps[len(taken) - 1]).value is not None:
        taken[-1] = latest.asking(latest.say, with_gap(latest))
    return taken


def hint_count(question: Question) -> int:
    if question.fixed:  # Any line of a teacher's solution may give the answer, in words of its own.
        return 0
    if question.hints is not None:
        return question.hints
    # The last step names the right choice in words of its own, which no search would find.
    steps = question.steps[:-1] if question.answer.unit == CHOICE else question.steps
    telling = (place for place, step in enumerate(steps) if states(step.say, question.answer.text))
    return next(telling, len(steps))
