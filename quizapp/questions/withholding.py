"""Showing a step without its result, and noticing when words would give a result away."""

import re
from typing import Any

from quizapp.maths import tree
from quizapp.maths.tree import Node, Step, to_text
from quizapp.questions.question import CHOICE, Question

GAP = tree.BLANK

_NUMBER = re.compile(r"\d+(?:[,.]\d+)*[¼-¾⅐-⅞]?|[¼-¾⅐-⅞]")
_EQUALS = (tree.sign("="), tree.sign("≈"))
_GIVES = tree.sign("⇒")


def with_gap(step: Step) -> Node | None:
    """The working, with a question mark for its result. None if it is nothing but the result."""
    items = _items(step.working)
    if _GIVES in items:
        return _equation_with_gap(step, items)
    end = next((place for place, item in enumerate(items) if item in _EQUALS), None)
    if end is None:
        return None
    return tree.row(*items[:end], tree.sign("≈" if is_rounded(step) else "="), GAP)


def result_of(step: Step) -> str:
    """The result as the working shows it."""
    return "" if step.working is None else re.split("[=≈⇒]", to_text(step.working))[-1].strip()


def is_rounded(step: Step) -> bool:
    return tree.sign("≈") in _items(step.working)


def reaches_answer(step: Step, question: Question) -> bool:
    """A step may reach the answer's figures early, leaving only a unit or a rounding to add."""
    if step.working is None:
        return False
    answer = [] if question.answer.unit == CHOICE else numbers_in(question.answer.text)
    return states(to_text(step.working), question.answer.text) or (
        bool(answer) and numbers_in(result_of(step)) == answer
    )


def states(text: str, result: str) -> bool:
    result, text = result.rstrip(".").lower(), text.lower()
    return result in text and bool(re.search(rf"(?<![\w.,]){re.escape(result)}(?!\w|[.,]\d)", text))


def numbers_in(text: str) -> list[str]:
    found = [number.replace(",", "") for number in _NUMBER.findall(text)]
    return [number.rstrip("0").rstrip(".") if "." in number else number for number in found]


def _items(working: Node | None) -> tuple[Node, ...]:
    if working is None:
        return ()
    return working[1] if working[0] == "row" else (working,)


def _equation_with_gap(step: Step, items: tuple[Node, ...]) -> Node | None:
    end = items.index(_GIVES)
    if _EQUALS[0] in items[end:]:
        return tree.row(*items[: items.index(_EQUALS[0], end) + 1], GAP)
    # The unknown has no letter, so the result stands in the equation, and may not be the only such number.
    result = numbers_in(result_of(step))
    equation = tree.row(*items[:end])
    blanked: Node = _blanked(equation, result)
    return blanked if to_text(blanked).count(to_text(GAP)) == 1 else None


def _blanked(part: Any, result: list[str]) -> Any:
    if not isinstance(part, tuple):
        return part
    if part[0] in ("number", "fraction") and numbers_in(to_text(part)) == result:
        return GAP
    return tuple([_blanked(inner, result) for inner in part])
