"""A template's `define`: named pieces of an expression, written out wherever they are called.

They are written out, and not called, so that working shows their arithmetic.
"""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel

from quizapp.questions.language.limits import TemplateError

_HEAD = re.compile(r"\s*([A-Za-z_]\w*)\(([\w\s,]*)\)\s*")
_CALL = re.compile(r"\b([A-Za-z_]\w*)\(")
_WORD = re.compile(r"\b[A-Za-z_]\w*\b")
_MOST_CALLS = 100
_LONGEST = 8_000

ShapeT = TypeVar("ShapeT", bound=BaseModel)


def defined_in(define: Mapping[str, str]) -> set[str]:
    return {head.partition("(")[0].strip() for head in define}


def called_in(text: str) -> set[str]:
    return set(_CALL.findall(text))


def signature(head: str) -> tuple[str, list[str]]:
    """The name in "share(kind, row)", and the names in its brackets."""
    if not (parsed := _HEAD.fullmatch(head)):
        raise TemplateError(f'write “{head}” as a name with names in brackets, such as "share(row)"')
    return parsed[1], re.findall(r"\w+", parsed[2])


def written_out(shape: ShapeT, define: Mapping[str, str]) -> ShapeT:
    """Of two shorthands with one name, the later counts."""
    if not define:
        return shape
    known = {name: (names, body) for head, body in define.items() for name, names in [signature(head)]}
    expanded: ShapeT = _through(shape, known)
    return expanded


def _through(field: Any, known: dict[str, tuple[list[str], str]]) -> Any:
    if isinstance(field, str):
        return _expanded(field, known) if "(" in field else field
    if isinstance(field, list | tuple):
        return type(field)(_through(item, known) for item in field)
    if isinstance(field, dict):
        return {key: _through(item, known) for key, item in field.items()}
    if isinstance(field, BaseModel):
        fields = (
            (name, old, _through(old, known))
            for name, old in field
            if old and name not in ("define", "routines")
        )
        changed = {name: new for name, old, new in fields if new != old}
        return field.model_copy(update=changed) if changed else field
    return field


def _expanded(text: str, known: dict[str, tuple[list[str], str]]) -> str:
    for _ in range(_MOST_CALLS):
        call = next((found for found in _CALL.finditer(text) if found[1] in known), None)
        if call is None:
            return text
        (names, body), (arguments, end) = known[call[1]], _arguments(text, call.end())
        if len(arguments) != len(names):
            raise TemplateError(f"define: {call[1]}() takes {len(names)}, and is given {len(arguments)}")
        text = f"{text[: call.start()]}({filled(body, dict(zip(names, arguments, strict=True)))}){text[end:]}"
        if len(text) > _LONGEST:
            break
    raise TemplateError("define: a shorthand calls itself, or grows too long")


def filled(body: str, arguments: dict[str, str]) -> str:
    held = {
        name: given if given.isalnum() or given.isidentifier() else f"({given})"
        for name, given in arguments.items()
    }
    return _WORD.sub(lambda word: held.get(word[0], word[0]), body)


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """Those of the call whose bracket opens just before `start`, and where the call ends."""
    arguments, depth = [], 0
    for place in range(start, len(text)):
        if depth == 0 and text[place] in ",)":
            arguments.append(text[start:place].strip())
            start = place + 1
            if text[place] == ")":
                return list(filter(None, arguments)), start
        depth += (text[place] in "([") - (text[place] in ")]")
    raise TemplateError(f"define: a bracket is not closed in “{text[:60]}”")
