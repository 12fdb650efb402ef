"""HTML reduced to its words, with its powers, tables, pictures and simple TeX."""

import base64
import binascii
import re
from collections.abc import Mapping
from html.parser import HTMLParser
from urllib.parse import unquote

from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.limits import require_one_question
from quizapp.banks.notation import LOWERED, RAISED, with_scripts_written
from quizapp.banks.styled import STRUCK, Styled, joined, lost, styled
from quizapp.banks.tex import with_tex_written

PASSAGE_ENDS = "\u2029"

_BLOCKS = frozenset(
    re.findall(r"\w+", "p div br li ol ul table tr caption h1 h2 h3 h4 h5 h6 pre blockquote hr")
)
_LOOKS = {"sup": RAISED, "sub": LOWERED, "s": STRUCK, "del": STRUCK, "strike": STRUCK}
_SILENT = ("script", "style")
_MEDIA = ("audio", "video", "iframe", "object", "embed", "svg", "math", "canvas")
_LABELS = {"a": "abcdefgh", "A": "ABCDEFGH", "i": "i ii iii iv v vi", "I": "I II III IV V VI"}


def without_pictures(source: str) -> str:
    return re.sub(r";base64,[\w+/=]+", "", source)


def read_html(
    source: str,
    pictures: FilePictures,
    files: Mapping[str, str],
    *,
    keeps_lines: bool = False,
    as_steps: bool = False,
) -> Styled:
    """`files` are pictures in base64. `as_steps` leaves lists unnumbered and puts pictures in words."""
    require_one_question(len(without_pictures(source)), source)
    if "<" not in source and "&" not in source:
        return with_tex_written(styled(source if keeps_lines else " ".join(source.split())))
    reader = _Reader(pictures, files, keeps_lines, as_steps)
    # In "a<b and b>c", nothing is a tag.
    source = re.sub(r"<(?!!--|/?[a-zA-Z][\w:]*(?:\s*/?>|\s+[\w:-]+\s*=[^<]*>))", "&lt;", source)
    reader.feed(source)
    reader.close()
    return with_tex_written(with_scripts_written(joined(reader.parts)))


class _Reader(HTMLParser):
    def __init__(self, pictures: FilePictures, files: Mapping[str, str], keeps_lines: bool, as_steps: bool):
        super().__init__()
        self.pictures, self.files, self.keeps_lines, self.as_steps = pictures, files, keeps_lines, as_steps
        self.parts: list[Styled] = []
        self.looks: set[str] = set()
        self.lists: list[tuple[str, int]] = []
        self.is_silent = self.in_cell = self.in_passage = False
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self.is_silent |= tag in _SILENT
        self.in_passage |= tag == "div" and given.get("class") == "passage"
        if tag in _LOOKS:
            self.looks.add(_LOOKS[tag])
        elif tag in ("td", "th"):
            self.parts.append(styled(" | " * bool(self.cells)))
            self.cells, self.in_cell = self.cells + 1, True
        elif tag == "img":
            self.parts.append(self.picture(given.get("src", ""), given.get("alt", "")))
        elif tag in _MEDIA:
            self.parts.append(
                lost(f"It has a part (<{tag}>) that cannot be shown here. Type it, or add a picture.")
            )
        elif tag in _BLOCKS:
            if tag == "tr":
                self.cells, self.in_cell = 0, False
            self.end_line()
            self.number(tag, given)

    def number(self, tag: str, given: dict[str, str]) -> None:
        if tag in ("ol", "ul"):
            self.lists.append((given.get("type", "1") if tag == "ol" else "•", 0))
        elif tag == "li" and self.lists and not self.as_steps:
            kind, count = self.lists.pop()
            self.lists.append((kind, count + 1))
            names = _LABELS.get(kind, "").split() if kind in "iI" else _LABELS.get(kind, "")
            label = names[count] if count < len(names) else count + 1
            self.parts.append(styled("• " if kind == "•" else f"{label}. "))

    def handle_endtag(self, tag: str) -> None:
        self.is_silent &= tag not in _SILENT
        self.looks.discard(_LOOKS.get(tag, ""))
        self.in_cell &= tag not in ("td", "th", "tr", "table")
        if tag in ("ol", "ul"):
            del self.lists[-1:]
        if tag in _BLOCKS:
            self.end_line()
        if tag == "div" and self.in_passage:
            self.parts.append(styled(PASSAGE_ENDS))
            self.in_passage = False

    def end_line(self) -> None:
        follows_label = bool(
            self.lists and self.parts and re.fullmatch(r"(•|\w{1,3}\.) ", self.parts[-1].text)
        )
        self.parts.append(styled(" " if self.in_cell or follows_label else "\n"))

    def handle_data(self, data: str) -> None:
        if not self.is_silent:
            is_kept = self.keeps_lines and not self.cells
            self.parts.append(styled(data if is_kept else re.sub(r"\s+", " ", data), frozenset(self.looks)))

    def picture(self, address: str, description: str) -> Styled:
        if self.as_steps and len(description.split()) > 3:
            return styled(description)
        description = re.sub(r"^Picture: |^A picture\.$", "", description)
        name = unquote(address.partition("?")[0].rpartition("/")[2])
        content = address.partition(";base64,")[2] if address.startswith("data:") else self.files.get(name)
        if not content:
            return lost(f"The picture “{name[:40]}” is not inside the file. Add it here.")
        try:
            return self.pictures.take(base64.b64decode(content), description)
        except (binascii.Error, ValueError):
            return lost("A picture in the file is damaged. Add it here.")
