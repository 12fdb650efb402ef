"""A Word document as its reader sees it: lines and tables, with tracked changes accepted."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.layouts import table_lines
from quizapp.banks.limits import MAX_CHARACTERS, MAX_COLUMNS, MAX_LINE, MAX_LINES, require_within
from quizapp.banks.notation import LOWERED, RAISED, with_scripts_written
from quizapp.banks.office_parts import in_font, is_coloured, read_drawing
from quizapp.banks.styled import HEADING, PLAIN, STRUCK, Styled, joined, lost, styled
from quizapp.banks.tables import Rows
from quizapp.banks.word_equations import read_equation
from quizapp.banks.word_numbering import WordNumbering, value
from quizapp.office import OfficeFile, attribute

_FLAGS = {"b": "bold", "i": "italics", "u": "underline", "strike": STRUCK, "dstrike": STRUCK}
_OFF = ("0", "false", "none", "off")
_WRAPPERS = (
    "sdt",
    "sdtContent",
    "customXml",
    "ins",
    "moveTo",
    "hyperlink",
    "smartTag",
    "fldSimple",
    "dir",
    "bdo",
)
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OLD_EQUATION = (
    "An equation or object from an older editor could not be read. Type it, or add it as a picture."
)


def parts_of(file: OfficeFile, path: str) -> list[Styled | Rows]:
    body = file.xml(path).find("body")
    return [] if body is None else _Document(file, path).parts(body, PLAIN)


def _inside(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == "AlternateContent":
            for choice in child[:1]:
                yield from _inside(choice)
        elif child.tag in _WRAPPERS and not _is_equation_field(attribute(child, "instr")):
            yield from _inside(child)
        else:
            yield child


def _is_equation_field(code: str) -> bool:
    return re.match(r"(?i)\s*eq\b", code) is not None


class _Document:
    def __init__(self, file: OfficeFile, path: str) -> None:
        self.file, self.links, self.pictures = file, file.links(path), FilePictures()
        parts = dict(self.links.values())
        styles, numbering = (
            file.xml(parts[n]) if n in parts else Element(n) for n in ("styles", "numbering")
        )
        self.styles = {attribute(style, "styleId"): style for style in styles.iterfind("style")}
        self.numbering = WordNumbering(numbering)
        self.lines = self.characters = 0

    def inherited(self, name: str) -> list[Element]:
        """A style, after those that it is based on."""
        chain: list[Element] = []
        while name in self.styles and len(chain) < 10:
            chain.insert(0, self.styles[name])
            name = value(chain[0], "basedOn")
        return chain

    def parts(self, parent: Element, looks: frozenset[str]) -> list[Styled | Rows]:
        parts: list[Styled | Rows] = []
        carried = Styled()
        for child in _inside(parent):
            if child.tag == "tbl":
                parts.append(self.table(child))
            elif child.tag == "p":
                self.lines += 1
                require_within(self.lines, MAX_LINES, "paragraphs")
                styles = self.inherited(value(child, "pPr/pStyle"))
                text = joined([carried, self.paragraph(child, styles, looks)])
                require_within(len(text.text), MAX_LINE, "characters in one paragraph")
                # A paragraph whose end was deleted runs on into the next.
                if any(child.find(f"pPr/rPr/{gone}") is not None for gone in ("del", "moveFrom")):
                    carried = text
                else:
                    carried, label = Styled(), self.label(child, styles)
                    parts += (joined([styled(label), text], " ") if label else text).split("\n")
        return [*parts, carried] if carried else parts

    def label(self, paragraph: Element, styles: list[Element]) -> str:
        nearest = [paragraph, *reversed(styles)]
        list_id = next(filter(None, (value(each, "pPr/numPr/numId") for each in nearest)), "")
        depth = next(filter(None, (value(each, "pPr/numPr/ilvl") for each in nearest)), "")
        return self.numbering.label(list_id, int(depth) if depth else None, value(paragraph, "pPr/pStyle"))

    def paragraph(self, paragraph: Element, styles: list[Element], looks: frozenset[str]) -> Styled:
        looks |= _shading(paragraph.find("pPr/shd"))
        if styles and re.match(r"(?i)heading|(sub)?title", value(styles[-1], "name")):
            looks |= {HEADING}
        pieces: list[Styled] = []
        for child in _inside(paragraph):
            if child.tag == "r":
                pieces += self.run(child, styles, looks)
            elif child.tag in ("oMath", "oMathPara"):
                first = next(child.iter("r"), child)
                pieces.append(
                    read_equation(child, looks | _looks(self.settings(first, styles)) - {"italics"})
                )
            elif child.tag == "fldSimple":
                pieces.append(lost(_OLD_EQUATION))
        self.characters += sum(len(piece.text) for piece in pieces)
        require_within(self.characters, MAX_CHARACTERS, "characters")
        return with_scripts_written(joined(pieces))

    def settings(self, run: Element, styles: list[Element]) -> dict[str, Element]:
        sources = [*styles, *self.inherited(value(run, "rPr/rStyle")), run]
        return {
            setting.tag: setting for each in sources for group in each.findall("rPr") for setting in group
        }

    def run(self, run: Element, styles: list[Element], looks: frozenset[str]) -> Iterator[Styled]:
        settings = self.settings(run, styles)
        if "vanish" in settings and attribute(settings["vanish"], "val") not in _OFF:
            return
        looks |= _looks(settings)
        for child in _inside(run):
            if child.tag == "t":
                yield in_font(
                    (child.text or "").replace("\n", " "), attribute(settings.get("rFonts"), "ascii"), looks
                )
            elif child.tag in _CHARACTERS:
                yield styled(_CHARACTERS[child.tag])
            elif child.tag == "sym":
                yield in_font(chr(int(attribute(child, "char"), 16)), attribute(child, "font"), looks)
            elif child.tag in ("drawing", "pict"):
                yield read_drawing(child, self.file, self.links, self.pictures)
            elif child.tag == "object" or (child.tag == "instrText" and _is_equation_field(child.text or "")):
                yield lost(_OLD_EQUATION)

    def table(self, table: Element) -> Rows:
        rows: Rows = []
        for row in _inside(table):
            if row.tag != "tr" or row.find("trPr/del") is not None:
                continue
            cells: list[Styled] = []
            for cell in (each for each in _inside(row) if each.tag == "tc"):
                parts = self.parts(cell, _shading(cell.find("tcPr/shd")))
                lines = [line for p in parts for line in ([p] if isinstance(p, Styled) else table_lines(p))]
                span = min(int(value(cell, "tcPr/gridSpan", "1")), MAX_COLUMNS)
                cells += [joined(lines, "\n").stripped(), *[Styled()] * (span - 1)]
                require_within(len(cells), MAX_COLUMNS, "columns")
            rows.append(cells)
        return rows


def _looks(settings: dict[str, Element]) -> frozenset[str]:
    values = {tag: attribute(setting, "val", "1") for tag, setting in settings.items()}
    looks = {look for tag, look in _FLAGS.items() if values.get(tag, "0") not in _OFF}
    if script := {"superscript": RAISED, "subscript": LOWERED}.get(values.get("vertAlign", "")):
        looks.add(script)
    if is_coloured(values.get("color", "")):
        looks.add(f"colour {values['color']}")
    if values.get("highlight", "none") not in ("none", "white"):
        looks.add(f"highlight {values['highlight']}")
    return frozenset(looks) | _shading(settings.get("shd"))


def _shading(shading: Element | None) -> frozenset[str]:
    fill = attribute(shading, "fill")
    return frozenset({f"highlight {fill}"}) if is_coloured(fill) else PLAIN
