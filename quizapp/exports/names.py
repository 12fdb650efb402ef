"""Names as a PDF can print them. Pupils type their own, and one letter must not stop a class's file."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from quizapp.exports.typesetter import MissingGlyphError, typeset
from quizapp.exports.worksheet import LONGEST, NamePlate, Worksheet

_PICTURES = ("So", "Sk", "Co", "Cn", "Me")
_EMOJI_MARKS = "\ufe0e\ufe0f"


def printable_names(names: Iterable[str]) -> dict[str, str]:
    """Each name, with what is left of it without emoji and the letters that no font has."""
    found = {name: _plain(name) for name in names}
    while doubtful := [name for name in found.values() if not name.isascii()]:
        try:
            typeset("names", {"names": doubtful})
            break
        except MissingGlyphError as missing:
            # A letter comes with its accents, and must go before the same letter alone is looked for.
            lacking = sorted({missing.letters, *missing.others}, key=len, reverse=True)
            if not any(letters in name for name in doubtful for letters in lacking):
                raise
            found = {name: _without(kept, lacking) for name, kept in found.items()}
    return found


def with_printable_names(worksheet: Worksheet) -> tuple[Worksheet, str]:
    """And, for the teacher, a line about each name that had to change."""
    kept = printable_names(text for each in worksheet.sets for text in (each.pupil.name, each.pupil.roll))
    sets, lines = [], []
    for number, each in enumerate(worksheet.sets, 1):
        was = each.pupil
        plate = replace(was, name=kept[was.name][: LONGEST["name"]], roll=kept[was.roll][: LONGEST["roll"]])
        sets.append(replace(each, pupil=plate))
        if plate != was:
            instead = f"has “{_in_full(plate)}” instead" if plate.name else "has a blank line for the name"
            lines.append(f"“{_in_full(was)}” could not be printed in full. Set {number} {instead}.")
    layout = worksheet.layout
    layout = replace(layout, title=_heading(layout.title), school=_heading(layout.school))
    return replace(worksheet, layout=layout, sets=tuple(sets)), "\n".join(lines)


def _heading(text: str) -> str:
    """It keeps its emoji if they can all be printed. A letter with no font is left, to be refused by name."""
    if emoji := [c for c in _pictures_in(text) if c != "°"]:
        try:
            typeset("names", {"names": [text]})
        except MissingGlyphError:
            return _without(text, emoji) or text
    return text


def _in_full(plate: NamePlate) -> str:
    return f"{plate.name} ({plate.roll})" if plate.roll else plate.name


def _plain(name: str) -> str:
    name = unicodedata.normalize("NFKC", name)
    return _without(name, _pictures_in(name))


def _pictures_in(text: str) -> list[str]:
    return [c for c in text if unicodedata.category(c) in _PICTURES or c in _EMOJI_MARKS]


def _without(name: str, lacking: Iterable[str]) -> str:
    for letters in lacking:
        name = name.replace(letters, "")
    # A joiner or an accent is nothing once the letters beside it have gone.
    return " ".join(
        word for word in name.split() if any(unicodedata.category(c)[0] not in "CM" for c in word)
    )
