"""Hints: the steps of a solution, for as far as they can go without giving the answer away."""

import re
from dataclasses import replace

from quizapp.maths.tree import Step, to_text
from quizapp.questions.question import CHOICE, Question

_FIGURE = re.compile(r"\d+(?:[,.]\d+)*[¼-¾⅐-⅞]?|[¼-¾⅐-⅞]")


def hints(question: Question) -> list[Step]:
    steps = question.steps[: hint_count(question)]
    figures = [] if question.answer.unit == CHOICE else _figures(question.answer.text)
    found = []
    for place, step in enumerate(steps, start=1):
        working = "" if step.working is None else to_text(step.working)
        # A step may reach the answer's figures early, leaving only a unit or a rounding to add.
        result = _figures(re.split("[=≈]", working)[-1])
        if place == len(question.steps) or _tells(working, question) or (figures and result == figures):
            found.append(Step(step.say))
        else:
            # A figure may have the answer in it.
            found.append(replace(step, figure=None))
    return found


def hint_count(question: Question) -> int:
    # The last step names the right choice in words of its own, which no search would find.
    steps = question.steps[:-1] if question.answer.unit == CHOICE else question.steps
    return next((place for place, step in enumerate(steps) if _tells(step.say, question)), len(steps))


def _tells(text: str, question: Question) -> bool:
    answer, text = question.answer.text.rstrip(".").lower(), text.lower()
    return answer in text and bool(re.search(rf"(?<![\w.,]){re.escape(answer)}(?!\w|[.,]\d)", text))


def _figures(text: str) -> list[str]:
    figures = [figure.replace(",", "") for figure in _FIGURE.findall(text)]
    return [figure.rstrip("0").rstrip(".") if "." in figure else figure for figure in figures]
