"""GIFT, Moodle's plain-text format."""

from quizapp.exports.bank import BankAnswer, Item, categories, moodle_name, moodle_path
from quizapp.exports.markup import Markup
from quizapp.exports.typed_answers import Window, plain
from quizapp.exports.worksheet import Progress, Worksheet, quietly

# Unescaped, an = in feedback silently becomes a second right answer.
_ESCAPES = str.maketrans({mark: f"\\{mark}" for mark in "\\~=#{}:"})


def write_bank(worksheet: Worksheet, left_out: str = "", progress: Progress = quietly) -> bytes:
    blocks = [f"// {left_out}"] if left_out else []
    for category in categories(worksheet, Markup()):
        # Moodle takes this line as it stands: an escape here would end up in the category's name.
        blocks.append(f"$CATEGORY: {moodle_path(worksheet.layout.title, category.name)}")
        blocks += map(_item, category.items)
    return ("\n\n".join(blocks) + "\n").encode()


def _html(text: str) -> str:
    # The marker also stops a leading % or [ from being read as a weight or a format.
    return f"[html]{text.translate(_ESCAPES)}"


def _item(item: Item) -> str:
    name = moodle_name(item.name).translate(_ESCAPES)
    opening = f"::{name}::{_html(item.text)}{{{'#' if item.kind == 'numerical' else ''}"
    responses = (_response(item, response) for response in item.responses)
    return "\n\t".join((opening, *responses, f"####{_html(item.solution)}")) + "\n}"


def _response(item: Item, response: BankAnswer) -> str:
    given = response.given
    weight = "=%100%" if response.correct else "=%0%"
    if isinstance(given, Window):
        line = f"{weight}{plain(given.middle)}:{plain(given.tolerance)}"
    elif item.kind == "shortanswer":
        line = weight + given.translate(_ESCAPES)
    else:
        line = ("=" if response.correct else "~") + _html(given)
    return f"{line}#{_html(response.feedback)}" if response.feedback else line
