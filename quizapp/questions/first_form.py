"""The first stored form of a question, which has no version and keeps its parts in lists, by position.

Rows of that form are never rewritten, and a learner's data download still gives every question in it.
"""

from typing import Any

from quizapp.questions.direction import direction_in

Stored = dict[str, Any]

_PLAIN = ("template", "content_hash", "title", "topic", "skill", "level", "seed", "text")
_ANSWER = ("value", "unit", "text", "places")
_OPTION = ("text", "value", "correct", "mistake", "formula")
_STEP = ("say", "working")
_TABLE = ("headers", "rows")
_TRAP = ("mistake", "name", "explanation", "remedy", "value", "working")


def with_named_keys(stored: Stored) -> Stored:
    """A question of the first form, as version 2 has it. Its steps have no values."""
    answer = _named(_ANSWER, stored["answer"])
    return stored | {
        "version": 2,
        "answer": answer | {"direction": direction_in(stored["text"], answer["unit"])},
        "options": [_named(_OPTION, option) for option in stored["options"]],
        "steps": [_named(_STEP, step) for step in stored["steps"]],
        "shortcut": [_named(_STEP, step) for step in stored["shortcut"]],
        "table": stored["table"] and _named(_TABLE, stored["table"]),
        "traps": [_named(_TRAP, trap) for trap in stored["traps"]],
    }


def in_first_form(stored: Stored) -> Stored:
    """Any stored question in the first form, without the fields that came later."""
    if "version" not in stored:
        return stored
    return {key: stored[key] for key in _PLAIN} | {
        "givens": stored.get("givens", {}),
        "answer": _listed(_ANSWER, stored["answer"]),
        "options": [_listed(_OPTION, {"correct": False} | option) for option in stored.get("options", ())],
        "steps": [_listed(_STEP, step) for step in stored.get("steps", ())],
        "shortcut": [_listed(_STEP, step) for step in stored.get("shortcut", ())],
        "table": _listed(_TABLE, stored["table"]) if "table" in stored else None,
        "traps": [_listed(_TRAP, trap) for trap in stored.get("traps", ())],
    }


def _named(keys: tuple[str, ...], parts: list[Any]) -> Stored:
    return dict(zip(keys, parts, strict=True))


def _listed(keys: tuple[str, ...], parts: Stored) -> list[Any]:
    return [parts.get(key) for key in keys]
