"""Hints: the steps of a solution, for as far as they can go without giving the answer away."""

import re

from quizapp.maths.tree import Step, to_text
from quizapp.questions.question import CHOICE, Question

_FIGURE = re.compile(r"\d+(?:[,.]\d+)*[¼-¾⅐-⅞]?|[¼-¾⅐-⅞]")


def hints(question: Question) -> list[Step]:
    answer = question.answer
    if answer.unit == CHOICE:
        # The last step names the right choice in words of its own, which no search would find.
        figures, steps = [], question.steps[:-1]
    else:
        figures, steps = _figures(answer.text), question.steps
    whole = re.compile(rf"(?<![\w.,]){re.escape(answer.text.rstrip('.'))}(?!\w|[.,]\d)", re.IGNORECASE)

    found = []
    for place, step in enumerate(steps, start=1):
        if whole.search(step.say):
            break
        working = "" if step.working is None else to_text(step.working)
        # A step may reach the answer's figures early, leaving only a unit or a rounding to add.
        result = _figures(re.split("[=≈]", working)[-1])
        if place == len(question.steps) or whole.search(working) or (figures and result == figures):
            found.append(Step(step.say))
        else:
            found.append(step)
    return found


def _figures(text: str) -> list[str]:
    figures = [figure.replace(",", "") for figure in _FIGURE.findall(text)]
    return [figure.rstrip("0").rstrip(".") if "." in figure else figure for figure in figures]
