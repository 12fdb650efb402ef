"""The field in which an answer is typed."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from quizapp.questions.question import Question

LONGEST = 60


def unit_of(question: Question) -> Any:
    return import_module("quizapp.maths.units").UNITS.get(question.answer.unit)


def directions(unit: Any) -> list[tuple[str, str]]:
    return [("up", "Increase or gain"), ("down", "Decrease or loss")]


def typed_answer(form: Mapping[str, str], name: str = "typed") -> str:
    """What was typed, with the direction that was picked beside it."""
    text = form.get(name, "").strip()
    return f"−{text}" if text and form.get(f"{name}-direction") == "down" else text
