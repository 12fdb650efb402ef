"""Bubble sheets as positions and words, for `exports/bubble_sheets.py` to draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from quizapp.bubbles import geometry
from quizapp.bubbles.codes import CornerCode
from quizapp.bubbles.geometry import BubbleRow, SheetPage


@dataclass(frozen=True, slots=True)
class BubbleSheet:
    """What one student is handed."""

    code: str
    name: str
    roll: str
    set_label: str
    rows: tuple[BubbleRow, ...]


def plan_sheets(title: str, school: str, sheets: Sequence[BubbleSheet]) -> dict[str, Any]:
    """Ready for JSON. Pages with the same rows share one grid, which is then laid out once."""
    grids: dict[SheetPage, int] = {}
    pages = []
    for sheet in sheets:
        laid_out = geometry.lay_out(sheet.rows)
        for number, page in enumerate(laid_out):
            codes = (CornerCode(sheet.code, number, corner) for corner in range(len(geometry.CORNERS)))
            pages.append(
                {
                    "name": sheet.name,
                    "roll": sheet.roll,
                    "set": sheet.set_label,
                    "number": number + 1,
                    "of": len(laid_out),
                    "codes": [code.text for code in codes],
                    "grid": grids.setdefault(page, len(grids)),
                }
            )
    return {
        "title": title,
        "school": school,
        "size": (geometry.WIDTH, geometry.HEIGHT),
        "corners": geometry.CORNERS,
        "code-side": geometry.CODE_SIDE,
        "radius": geometry.BUBBLE_RADIUS,
        "line": geometry.BUBBLE_LINE,
        "square": geometry.SQUARE_SIDE,
        "grids": [_grid(page) for page in grids],
        "pages": pages,
    }


def _grid(page: SheetPage) -> dict[str, Any]:
    headings: dict[tuple[int, float], tuple[float, ...]] = {}
    for row in page.rows:
        group = (row.column, geometry.heading_y(row.line))
        headings[group] = max(headings.get(group, ()), row.bubbles, key=len)
    return {
        "squares": [(x, geometry.line_y(line)) for x in page.rails for line in range(geometry.LINES)],
        "headings": [{"y": y, "bubbles": bubbles} for (_, y), bubbles in headings.items()],
        "rows": [
            {"label": row.label, "rail": page.rails[row.column], "y": row.y, "bubbles": row.bubbles}
            for row in page.rows
        ],
    }
