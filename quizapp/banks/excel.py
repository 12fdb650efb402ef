"""The visible sheets of a workbook, as the teacher sees them: numbers in their formats, looks and pictures.

The XML is read here for the reasons given in `rosters/workbook.py`.
"""

import re
from xml.etree.ElementTree import Element

from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from quizapp.banks import limits
from quizapp.banks.columns import role_named
from quizapp.banks.file_pictures import FilePictures
from quizapp.banks.limits import require_within
from quizapp.banks.notation import LOWERED, RAISED, with_scripts_written
from quizapp.banks.number_formats import shown
from quizapp.banks.office_parts import in_font, is_coloured, read_drawing
from quizapp.banks.styled import PLAIN, STRUCK, Styled, joined, lost, styled
from quizapp.banks.tables import Rows, made_into
from quizapp.office import OfficeFile, attribute, unescaped

WORKBOOK = "xl/workbook.xml"
_FLAGS = {"b": "bold", "i": "italics", "u": "underline", "strike": STRUCK}
# The currency of these built-in formats is the computer's own.
_FORMATS = {str(number): code.replace("$", "₹") for number, code in BUILTIN_FORMATS.items()}

_Cells = dict[tuple[int, int], Styled]


def sheets_of(file: OfficeFile) -> list[tuple[str, Rows]]:
    book = file.xml(WORKBOOK)
    visible = [sheet for sheet in book.iterfind("sheets/sheet") if sheet.get("state", "visible") == "visible"]
    require_within(len(visible), limits.MAX_SHEETS, "sheets")
    reader = _Book(file, any(each.get("date1904") in ("1", "true") for each in book.iterfind("workbookPr")))
    return [(sheet.attrib["name"], reader.rows(reader.links[attribute(sheet, "id")][1])) for sheet in visible]


class _Book:
    def __init__(self, file: OfficeFile, from_1904: bool) -> None:
        self.file, self.from_1904 = file, from_1904
        self.links = file.links(WORKBOOK)
        self.pictures = FilePictures()
        self.cells = self.characters = 0
        parts = dict(self.links.values())
        self.strings = file.xml(parts["sharedStrings"]).findall("si") if "sharedStrings" in parts else []
        styles = file.xml(parts["styles"]) if "styles" in parts else Element("styles")
        codes = _FORMATS | {
            own.attrib["numFmtId"]: own.get("formatCode", "")[:255]
            for own in styles.iterfind("numFmts/numFmt")
        }
        fonts = dict(enumerate(map(_font, styles.iterfind("fonts/font"))))
        fills = dict(enumerate(map(_fill, styles.iterfind("fills/fill"))))
        self.styles = {
            at: (
                codes.get(style.get("numFmtId", "0"), "General"),
                fonts.get(int(style.get("fontId", 0)), ("", PLAIN)),
                fills.get(int(style.get("fillId", 0)), PLAIN),
            )
            for at, style in enumerate(styles.iterfind("cellXfs/xf"))
        }

    def rows(self, path: str) -> Rows:
        sheet = self.file.xml(path)
        cells: _Cells = {}
        row = 0
        for line in sheet.iterfind("sheetData/row"):
            row, column = int(line.get("r", row + 1)), 0
            for cell in line.iterfind("c"):
                column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
                if len(cell) and (text := self.shown(cell)):
                    self.put(cells, row, column, text)
        for kind, target in self.file.links(path).values():
            if kind == "drawing":
                self.add_drawings(cells, target)
        self.fill_merged(cells, sheet)
        rows: Rows = [[] for _ in range(max((row for row, _ in cells), default=0))]
        # Padding counts too: a few far-flung cells must not cost a grid of millions.
        self.cells += sum(dict(sorted(cells)).values()) - len(cells)
        require_within(self.cells, limits.MAX_CELLS, "cells")
        for (row, column), text in sorted(cells.items()):
            rows[row - 1] += [*[Styled()] * (column - 1 - len(rows[row - 1])), text]
        return rows

    def put(self, cells: _Cells, row: int, column: int, text: Styled) -> None:
        self.cells += 1
        self.characters += len(text.text)
        require_within(row, limits.MAX_LINES, "rows")
        require_within(column, limits.MAX_COLUMNS, "columns")
        require_within(self.cells, limits.MAX_CELLS, "cells")
        require_within(len(text.text), limits.MAX_LINE, "characters in one cell")
        require_within(self.characters, limits.MAX_CHARACTERS, "characters")
        cells[row, column] = joined([cells[row, column], text]) if (row, column) in cells else text

    def shown(self, cell: Element) -> Styled:
        code, (name, looks), fill = self.styles.get(int(cell.get("s", 0)), ("General", ("", PLAIN), PLAIN))
        kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        if cell.get("vm") or "DISPIMG" in (formula or ""):
            return lost("A picture is placed inside a cell. Place it over the cells, or add it here.")
        if kind == "inlineStr" or (kind == "s" and value):
            item = self.strings[int(value or 0)] if kind == "s" else cell.find("is")
            return Styled() if item is None else _rich(item, name, looks, fill)
        if not value:
            if formula is None or (kind == "str" and value is not None):
                return Styled()
            return lost(
                "A cell has a formula with no saved result. Open the file in Excel and save it again."
            )
        if kind == "n":
            number = shown(value[:40], code, self.from_1904)
            return number if number.losses else styled(number.text, looks | fill)
        if kind == "e":
            return lost(f"A cell shows the error {value[:20]}. Format it as Text and type it again.")
        if kind == "d":
            return joined([styled(value[:10]), lost(made_into("date"))])
        return styled(
            ("True" if value == "1" else "False") if kind == "b" else unescaped(value), looks | fill
        )

    def add_drawings(self, cells: _Cells, path: str) -> None:
        links = self.file.links(path)
        for anchor in self.file.xml(path).iterfind(".//from/.."):
            row, column = (int(anchor.findtext(f"from/{name}", "0")) + 1 for name in ("row", "col"))
            # A picture that is dragged into its row often begins a little above it.
            last = int(anchor.findtext("to/row", "-1")) + 1
            if last == row + 1 and int(anchor.findtext("from/rowOff", "0")) > 0:
                row += int(anchor.findtext("to/rowOff", "0")) > 2 * int(anchor.findtext("from/rowOff", "0"))
            self.put(cells, row, column, read_drawing(anchor, self.file, links, self.pictures))

    def fill_merged(self, cells: _Cells, sheet: Element) -> None:
        """A passage or a topic that is merged down several rows belongs to each of them."""
        shared = ("passage", "subject", "topic", "set", "level", "tags")
        columns = {at for (row, at), cell in cells.items() if row < 30 and role_named(cell.text) in shared}
        last = max((row for row, _ in cells), default=0)
        for merged in sheet.iterfind("mergeCells/mergeCell"):
            if re.fullmatch(r"[A-Z]+\d+:[A-Z]+\d+", merged.attrib["ref"]):
                column, top, _, bottom = (edge or 0 for edge in range_boundaries(merged.attrib["ref"]))
                if column in columns and (text := cells.get((top, column))) and not role_named(text.text):
                    for row in range(top + 1, min(bottom, last) + 1):
                        self.put(cells, row, column, text)


def _rich(item: Element, name: str, looks: frozenset[str], fill: frozenset[str]) -> Styled:
    parts = []
    for run in [item, *item.iterfind("r")]:
        own = run.find("rPr")
        font, seen = (name, looks) if own is None else _font(own)
        parts.append(in_font(unescaped(run.findtext("t", "")).replace("\r", ""), font, seen | fill))
    return with_scripts_written(joined(parts))


def _font(font: Element) -> tuple[str, frozenset[str]]:
    values = {each.tag: each.get("val", "1") for each in font}
    looks = {look for tag, look in _FLAGS.items() if values.get(tag, "0") not in ("0", "false", "none")}
    looks.add({"superscript": RAISED, "subscript": LOWERED}.get(values.get("vertAlign", ""), ""))
    looks.add((colour := _colour(font.find("color"))) and f"colour {colour}")
    return values.get("name") or values.get("rFont", ""), frozenset(looks - {""})


def _fill(fill: Element) -> frozenset[str]:
    colour = _colour(fill.find("patternFill[@patternType='solid']/fgColor"))
    return frozenset({f"highlight {colour}"}) if colour else PLAIN


def _colour(colour: Element | None) -> str:
    if colour is None:
        return ""
    if theme := colour.get("theme"):
        # The first four of a theme are its text and its paper.
        return theme if int(theme) > 3 else ""
    index = int(colour.get("indexed", len(COLOR_INDEX)))
    code = COLOR_INDEX[index] if index < len(COLOR_INDEX) else colour.get("rgb", "")
    return code[-6:] if is_coloured(code) else ""
