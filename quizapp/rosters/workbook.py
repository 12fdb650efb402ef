"""The visible sheets of an xlsx file, as grids.

The XML is read here because openpyxl's streaming mode does not report hidden rows or formulas without a
result, and its other mode builds every cell of a merged range, however large the file says that is.
"""

import io
import re
import zipfile
from datetime import date, timedelta
from decimal import Decimal
from xml.etree.ElementTree import Element

from quizapp.office import DAMAGE, OfficeFile, unescaped
from quizapp.rosters.cells import UNCALCULATED, clean
from quizapp.rosters.roster import MAX_COLUMNS, CellGrid, RosterError, check_size, column_number

MAX_UNPACKED = 30_000_000
MAX_SHEETS = 50
_MAX_TAGS = 1_000_000
_TOO_LARGE = (
    "The workbook is too large once unpacked. Copy one class's roll numbers and names into a new file."
)
_OTHER_KINDS = {
    "content.xml": "an OpenDocument (.ods) file",
    "word/document.xml": "a Word document",
    "xl/workbook.bin": "a binary (.xlsb) workbook",
    "Index/Document.iwa": "a Numbers file",
}


def save_as(kind: str) -> RosterError:
    return RosterError(f"This is {kind}. Open it and save as .xlsx or CSV, or copy the list and paste it.")


def read_workbook(data: bytes) -> list[CellGrid]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _Workbook(archive).grids()
    except DAMAGE as error:
        raise RosterError(
            "The workbook is damaged. Open it in a spreadsheet and save as .xlsx again."
        ) from error


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        names = archive.namelist()
        if "xl/workbook.xml" not in names:
            kinds = (kind for part, kind in _OTHER_KINDS.items() if part in names)
            raise save_as(next(kinds, "a zip archive, not a workbook"))
        self.file = OfficeFile(archive, MAX_UNPACKED, _MAX_TAGS, RosterError(_TOO_LARGE))
        self.cells = 0
        self.parts: dict[str, str] = {}
        self.strings: list[str] = []
        self.formats: list[str] = []
        for name, (kind, path) in self.file.links("xl/workbook.xml").items():
            self.parts[name] = path
            if kind == "sharedStrings":
                self.strings = [_text(item) for item in self.file.xml(path).iterfind("si")]
            elif kind == "styles":
                self.formats = _formats(self.file.xml(path))

    def grids(self) -> list[CellGrid]:
        listed = self.file.xml("xl/workbook.xml").iterfind("sheets/sheet")
        sheets = [sheet for sheet in listed if sheet.get("state", "visible") == "visible"]
        if len(sheets) > MAX_SHEETS:
            raise RosterError(
                f"The workbook has more than {MAX_SHEETS} sheets. Copy one class into a new file."
            )
        grids = []
        for sheet in sheets:
            links = [value for key, value in sheet.items() if key.endswith("}id")]
            grids.append(self.grid(clean(sheet.attrib["name"]), self.file.xml(self.parts[links[0]])))
        return grids

    def grid(self, name: str, sheet: Element) -> CellGrid:
        filled: dict[int, dict[int, str]] = {}
        hidden_rows = set()
        row = 0
        for line in sheet.iterfind("sheetData/row"):
            row, column = int(line.get("r", row + 1)), 0
            if _is_hidden(line):
                hidden_rows.add(row)
            for cell in line.iterfind("c"):
                letters = re.match("[A-Z]{1,3}", cell.get("r", ""))
                column = column_number(letters[0]) if letters else column + 1
                if len(cell) and (text := self.shown(cell)):
                    self.cells += 1
                    check_size(row, column, self.cells)
                    filled.setdefault(row, {})[column] = text
        width = max(map(max, filled.values()), default=0)
        # Padding counts too: a few far-flung cells must not cost a grid of millions.
        check_size(0, 0, width * len(filled))
        rows = tuple(
            tuple(filled[row].get(column, "") for column in range(1, width + 1)) if row in filled else ()
            for row in range(1, max(filled, default=0) + 1)
        )
        spans = [span for span in sheet.findall("cols/col")[:MAX_COLUMNS] if _is_hidden(span)]
        hidden_columns = frozenset(
            column
            for span in spans
            for column in range(max(int(span.attrib["min"]), 1), min(int(span.attrib["max"]), width) + 1)
        )
        return CellGrid(rows, name, frozenset(hidden_rows), hidden_columns)

    def shown(self, cell: Element) -> str:
        kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        if kind == "inlineStr":
            return _text(cell.find("is"))
        if not value:
            if formula is None or (kind == "str" and value is not None):
                return ""
            return clean(formula[1:-1]) if re.fullmatch(r'"[^"]*"', formula) else UNCALCULATED
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind != "n":
            return clean(value)
        style = int(cell.get("s", 0))
        return clean(_number(value[:40], self.formats[style] if style < len(self.formats) else ""))


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")


def _text(item: Element | None) -> str:
    if item is None:
        return ""
    text = "".join(run.text or "" for run in [*item.iterfind("t"), *item.iterfind("r/t")])
    return clean(unescaped(text))


def _formats(styles: Element) -> list[str]:
    """The number format of each cell style. Of the built-in ones only dates, times and per cents matter."""
    codes = {str(number): "yyyy-mm-dd" for number in (*range(14, 23), 45, 46, 47)} | {
        "9": "0%",
        "10": "0.00%",
    }
    for own in styles.iterfind("numFmts/numFmt"):
        codes[own.attrib["numFmtId"]] = own.get("formatCode", "")[:100]
    return [codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("cellXfs/xf")]


def _number(value: str, code: str) -> str:
    """The number as the teacher sees it: 7 in the format `"8B-"000` is 8B-007."""
    number = Decimal(value)
    if abs(number) >= 10**15:
        # A spreadsheet keeps 15 digits, so the rest would be invented.
        return f"{number:.5E}"
    pieces = re.findall(r'"[^"]*"|\\.|\[[^]]*]|[_*].|General|.', code.split(";")[0])
    if any(piece in ("d", "m", "y", "D", "M", "Y") for piece in pieces) and 0 <= number < 2_000_000:
        return (date(1899, 12, 30) + timedelta(int(number))).isoformat()
    if "%" in pieces:
        return f"{float(100 * number):.15g}%"
    if number != int(number):
        return f"{float(number):.15g}"
    digits = str(int(number))
    places = [index for index, piece in enumerate(pieces) if piece in ("0", "#", "General")]
    if not places or number < 0 or {".", ",", "\\,"} & set(pieces):
        return digits
    shown = ""
    for index, piece in reversed(list(enumerate(pieces))):
        if index in places:
            taken, digits = (digits, "") if index == places[0] else (digits[-1:], digits[:-1])
            shown = (taken or ("0" if piece == "0" else "")) + shown
        elif piece[0] not in "[_*":
            shown = piece.strip('"').removeprefix("\\") + shown
    return shown
