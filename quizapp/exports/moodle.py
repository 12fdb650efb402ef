"""Moodle XML."""

import base64
from xml.etree.ElementTree import Comment, Element

from quizapp.exports.bank import Item, categories, introduction, moodle_name, moodle_path
from quizapp.exports.elements import add, to_bytes
from quizapp.exports.markup import Markup
from quizapp.exports.pictures import PictureFile, pictures_of
from quizapp.exports.tex import inline
from quizapp.exports.typed_answers import Window, plain
from quizapp.exports.worksheet import Progress, Worksheet, quietly

_SETTINGS = {
    # Options such as "Both I and II" have an order, and ours are already placed at random.
    "multichoice": {"single": "true", "shuffleanswers": "0", "answernumbering": "abc"},
    "shortanswer": {"usecase": "0"},
    "numerical": {},
}
# The unit is typed in the same box, before the number, and leaving it out costs nothing.
_OPTIONAL_PREFIX = {"unitgradingtype": "0", "unitpenalty": "0", "showunits": "0", "unitsleft": "1"}


def write_bank(worksheet: Worksheet, left_out: str = "", progress: Progress = quietly) -> bytes:
    quiz = Element("quiz")
    if left_out:
        quiz.append(Comment(left_out))
    pictures = pictures_of(worksheet.figures(solved=True), progress)
    for category in categories(worksheet, Markup(inline, pictures, "@@PLUGINFILE@@")):
        switch = add(quiz, "question", type="category")
        add(switch, "category/text", moodle_path(worksheet.layout.title, category.name))
        _add_html(switch, "info", introduction(worksheet))
        for item in category.items:
            _add_item(quiz, item)
    return to_bytes(quiz)


def _add_html(parent: Element, tag: str, text: str, pictures: tuple[PictureFile, ...] = ()) -> None:
    _fill(add(parent, tag, format="html"), text, pictures)


def _fill(field: Element, text: str, pictures: tuple[PictureFile, ...]) -> None:
    """Moodle looks for a picture only among the files of the field that shows it."""
    add(field, "text", text)
    for picture in pictures:
        if picture.name in text:
            content = base64.b64encode(picture.png).decode()
            add(field, "file", content, name=picture.name, path="/", encoding="base64")


def _add_item(quiz: Element, item: Item) -> None:
    question = add(quiz, "question", type=item.kind)
    add(question, "name/text", moodle_name(item.name))
    _add_html(question, "questiontext", item.text, item.pictures)
    _add_html(question, "generalfeedback", item.solution, item.pictures)
    for tag, value in {"defaultgrade": "1", **_SETTINGS[item.kind]}.items():
        add(question, tag, value)
    written_in = "html" if item.kind == "multichoice" else "moodle_auto_format"
    for response in item.responses:
        answer = add(question, "answer", fraction="100" if response.correct else "0", format=written_in)
        if isinstance(response.given, Window):
            add(answer, "text", plain(response.given.middle))
            add(answer, "tolerance", plain(response.given.tolerance))
        else:
            _fill(answer, response.given, item.pictures)
        _add_html(answer, "feedback", response.feedback)
    if item.prefixes:
        _add_units(question, item.prefixes)
    add(question, "tags/tag/text", f"level-{item.level}")


def _add_units(question: Element, names: tuple[str, ...]) -> None:
    units = add(question, "units")
    for name in names:
        unit = add(units, "unit")
        add(unit, "multiplier", "1")
        add(unit, "unit_name", name)
    for tag, value in _OPTIONAL_PREFIX.items():
        add(question, tag, value)
