"""Rows of cells as an xlsx workbook, or as CSV that Excel opens correctly. Text never becomes a formula."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV_TYPE = "text/csv; charset=utf-8"

Cell = str | int | float | Fraction | Decimal | date | datetime | None

_LONGEST_TEXT = 32_767
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_MONTHS = (
    "january|february|march|april|may|june|july|august|september|october|november|december"
    "|jan|feb|mar|apr|jun|jul|aug|sept|sep|oct|nov|dec"
)
# Text that Excel would take for a number, a date or a time: 007, 12E3, 2 1/2, (5), 8-1, 5 May, 3 : 4, 8 A.
_CONVERTED = re.compile(rf"(?=.*[0-9])([-0-9 /:.,%()+]|(?<=[0-9])e|{_MONTHS})+([ap]m?)? *", re.I | re.ASCII)
# A number that it shows just as it was written.
_UNHARMED = re.compile(r"(0|[1-9][0-9]{0,10}|[1-9][0-9]{0,2}(,[0-9]{2,3}){1,3})(\.[0-9]{0,3}[1-9])?%?")
_LONGEST_IN_A_FORMULA = 255
_PICTURE_PIXELS = 160


@dataclass(frozen=True)
class Sheet:
    """The first of `rows` is the header. It stays in view, as do the first `frozen_columns` columns."""

    title: str
    rows: Sequence[Sequence[Cell]]
    frozen_columns: int = 0
    pictures: Sequence[tuple[int, bytes]] = ()  # each goes after the last column of its row, counted from 1
    to_fill: bool = False  # empty cells are formatted as text, so that 1/2 typed there stays 1/2


def to_csv(rows: Sequence[Sequence[Cell]]) -> bytes:
    out = io.StringIO()
    csv.writer(out).writerows([_csv_cell(_plain(cell)) for cell in row] for row in rows)
    # Without the mark, Excel reads UTF-8 as the local code page.
    return out.getvalue().encode("utf-8-sig")


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.drawing.image import Image
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    bold, wrapped = Font(name="Calibri", size=11, bold=True), Alignment(wrap_text=True, vertical="top")
    for sheet in sheets or [Sheet("", [])]:
        page = book.create_sheet(_title(sheet.title, book.sheetnames))
        widths: dict[int, int] = {}
        for row, values in enumerate(sheet.rows, 1):
            for column, value in enumerate(map(_plain, values), 1):
                if value is None:
                    if sheet.to_fill:
                        page.cell(row, column).number_format = "@"
                    continue
                cell = page.cell(row, column, value)
                if isinstance(value, str):
                    # openpyxl takes "=…" for a formula and "#N/A" for an error. The format keeps them
                    # text when the teacher edits the cell, too.
                    cell.data_type = "s"
                    cell.number_format = "@" if len(value) <= 255 else "General"
                elif isinstance(value, date):
                    cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
                length = len(str(value))
                if row == 1:
                    cell.font = bold
                if row == 1 or length > 60:
                    cell.alignment = wrapped
                widths[column] = max(widths.get(column, 6), min(length, 20 if row == 1 else 60))
        for column, width in widths.items():
            page.column_dimensions[get_column_letter(column)].width = width + 3
        beside: Counter[int] = Counter()
        for row, data in sheet.pictures:
            picture, letter = Image(io.BytesIO(data)), get_column_letter(len(sheet.rows[0]) + 1 + beside[row])
            scale = min(1, _PICTURE_PIXELS / max(picture.width, picture.height))
            picture.width, picture.height = round(picture.width * scale), round(picture.height * scale)
            page.add_image(picture, f"{letter}{row}")
            page.row_dimensions[row].height = _PICTURE_PIXELS * 0.75  # points
            page.column_dimensions[letter].width = _PICTURE_PIXELS / 7  # characters
            beside[row] += 1
        page.freeze_panes = f"{get_column_letter(sheet.frozen_columns + 1)}2"
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _plain(cell: Cell) -> str | int | float | date | None:
    if isinstance(cell, str):
        return _ILLEGAL.sub("\ufffd", cell)[:_LONGEST_TEXT] or None
    if isinstance(cell, datetime):
        # A spreadsheet has no time zones: the caller's wall-clock time is what it shows.
        return cell.replace(tzinfo=None, microsecond=0)
    if isinstance(cell, float | Fraction | Decimal):
        number = float(cell)
        if not math.isfinite(number):
            return None
        return int(number) if number.is_integer() else number
    return cell


def _csv_cell(cell: str | int | float | date | None) -> object:
    if isinstance(cell, str):
        if _FORMULA.match(cell):
            return f"'{cell}"
        if (
            len(cell) <= _LONGEST_IN_A_FORMULA
            and _CONVERTED.fullmatch(cell)
            and not _UNHARMED.fullmatch(cell)
        ):
            # Quotation marks alone do not stop Excel. The text has none of its own to end this formula with.
            return f'="{cell}"'
    return cell


def _title(wanted: str, taken: list[str]) -> str:
    """Excel allows 31 characters, bars a few, ignores case and keeps "History" for itself."""
    base = " ".join(re.sub(r"[\[\]:*?/\\]", " ", _ILLEGAL.sub("", wanted)).split())
    used = {title.casefold() for title in [*taken, "History"]}
    suffix, copy = "", 1
    while True:
        cut = base.encode("utf-16-le")[: 2 * (31 - len(suffix))].decode("utf-16-le", "ignore")
        title = (cut.strip("' ") or "Sheet") + suffix
        if title.casefold() not in used:
            return title
        copy += 1
        suffix = f" ({copy})"
