"""Reading a content file and holding it to its shape, with errors that an author can act on."""

import re
from pathlib import Path
from typing import Any, TypeVar

import tomli
from pydantic import ValidationError

from quizapp.questions.language.limits import TemplateError, unknown, unseen_character
from quizapp.questions.schema import Shape
from quizapp.textfiles import decode

MAX_FILE_BYTES = 100_000
# Some editors curl quotation marks as they are typed.
_CURLY_QUOTE = re.compile(r"^[\w ={\[-]*[“”‘’]", re.MULTILINE)
_COMMA_IN_A_NUMBER = re.compile(r"\d,\d\d")

ShapeT = TypeVar("ShapeT", bound=Shape)


def read_toml(path: Path) -> tuple[dict[str, Any], str]:
    """The file's contents, and its text."""
    try:
        if not path.is_file():
            raise TemplateError("it is not a file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise TemplateError(f"a file may be at most {MAX_FILE_BYTES:,} bytes")
    except OSError as error:
        raise TemplateError(f"it cannot be read: {error.strerror}") from None
    text = decode(data)
    return parse_toml(text), text


def parse_toml(text: str) -> dict[str, Any]:
    try:
        # A decimal stays as it was typed, so that no float comes between the file and the key.
        return tomli.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise TemplateError(f"it is not valid TOML: {error}{_advice(text, str(error))}") from None


def _advice(text: str, error: str) -> str:
    """The likely cause, where the line that TOML stopped at looks right to the eye."""
    stop = re.search(r"line (\d+), column (\d+)", error)
    line, column = (text.split("\n")[int(stop[1]) - 1], int(stop[2])) if stop else ("", 1)
    if unseen := unseen_character(line[column - 1 : column]):
        return f"; {unseen}"
    if line.lstrip().startswith("```"):
        return "; delete the lines that begin with ```"
    if _CURLY_QUOTE.search(text):
        return '; put text between straight quotation marks (")'
    if _COMMA_IN_A_NUMBER.search(line[max(column - 7, 0) : column + 4]):
        return "; write numbers without commas, as in 12000"
    return ""


def validate(shape: type[ShapeT], contents: Any) -> ShapeT:
    try:
        return shape.model_validate(contents)
    except ValidationError as error:
        raise TemplateError("; ".join(_explain(dict(fault)) for fault in error.errors()[:3])) from None
    except RecursionError:
        raise TemplateError("its lists are nested too deeply") from None


def _explain(fault: dict[str, Any]) -> str:
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])[1:]
    if fault["type"] == "extra_forbidden":
        return f"{place}: {unknown('field', str(fault['loc'][-1]), _field_names(Shape))}"
    cause = "it is missing" if fault["type"] == "missing" else fault["msg"].replace("Input", "it")
    if fault["type"] == "string_too_short":
        cause = "it is empty"
    if fault["type"] == "too_long" and "between" in fault["loc"]:
        cause = "give two numbers, the lowest and the highest, with no commas inside them"
    return f"{place}: {cause}" if place else cause


def _field_names(shape: type[Shape]) -> set[str]:
    own = {field.alias or name for name, field in shape.model_fields.items()}
    return own.union(*map(_field_names, shape.__subclasses__()))
