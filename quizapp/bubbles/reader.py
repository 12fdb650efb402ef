"""Reading one page of a bubble sheet from a picture of it."""

import io
from collections.abc import Mapping, Sequence

from PIL import Image, ImageChops, ImageOps

from quizapp.bubbles import geometry
from quizapp.bubbles.corners import SCALE, find_page, upright
from quizapp.bubbles.geometry import BubbleRow, PlacedRow, SheetPage
from quizapp.bubbles.judging import judge, usual_darkness
from quizapp.bubbles.lighting import evenly_lit
from quizapp.bubbles.measuring import InkedPage, RowInk
from quizapp.bubbles.rails import Rail, find_rail
from quizapp.bubbles.readings import PageReading, RowReading, UnreadableScan

_WIDEST_MARK = 10  # millimetres
_MOST_UNALIGNED = 1 / 3  # of a page's rows; beyond this, another photo is quicker than confirming them


def read_page(photo: Image.Image, sheets: Mapping[str, Sequence[BubbleRow]]) -> PageReading:
    """`photo` is grey. `sheets` has the rows of each sheet that is expected, by its code."""
    found = find_page(photo)
    pages = geometry.lay_out(sheets.get(found.sheet, ()))
    if found.page >= len(pages):
        raise UnreadableScan("other-sheet", found.sheet)
    page = upright(photo, found)
    rows = _read_rows(page, pages[found.page])
    if sum(row.doubt == "unaligned" for row in rows) > max(_MOST_UNALIGNED * len(rows), 3):
        raise UnreadableScan("unclear", found.sheet)
    picture = io.BytesIO()
    # The teacher sees it shadows and all, since taking them out may be what caused a doubt.
    ImageOps.autocontrast(page, cutoff=(0, 1)).save(picture, "JPEG", quality=60)
    return PageReading(found.sheet, found.page, rows, picture.getvalue())


def _read_rows(photo: Image.Image, page: SheetPage) -> tuple[RowReading, ...]:
    ink = ImageChops.invert(evenly_lit(photo, _WIDEST_MARK * SCALE))
    rails = [find_rail(ink, x) for x in page.rails]
    inked = InkedPage(photo, ink)
    measured = {row: _measure(inked, page, rails, row) for row in page.rows if row.bubbles}
    usual = usual_darkness(filter(None, measured.values()))
    readings = []
    for row, found in measured.items():
        option, doubt = judge(found, usual) if found else (None, "unaligned")
        readings.append(RowReading(row.position, option, doubt, _box(page, rails, row)))
    return tuple(readings)


def _measure(inked: InkedPage, page: SheetPage, rails: Sequence[Rail], row: PlacedRow) -> RowInk | None:
    left, right = (rails[row.column + side].get(row.line) for side in (0, 1))
    if left is None or right is None:
        return None
    start, end = page.rails[row.column : row.column + 2]
    expected = [
        (round(left[0] + share * (right[0] - left[0])), round(left[1] + share * (right[1] - left[1])))
        for share in ((x - start) / (end - start) for x in row.bubbles)
    ]
    return inked.measure(expected, (left, right))


def _box(page: SheetPage, rails: Sequence[Rail], row: PlacedRow) -> tuple[float, float, float, float]:
    """From the square on the left to the one on the right. One that was not found is where it was printed."""
    (left, left_y), (right, right_y) = (
        (square[0] / SCALE, square[1] / SCALE)
        if (square := rails[rail].get(row.line))
        else (page.rails[rail], row.y)
        for rail in (row.column, row.column + 1)
    )
    top, height = min(left_y, right_y) - geometry.ROW_HEIGHT / 2, abs(left_y - right_y) + geometry.ROW_HEIGHT
    return round(left, 1), round(top, 1), round(right - left, 1), round(height, 1)
