"""Where everything is on a bubble sheet, in millimetres from the top left of an A4 page.

The printer and the reader both take it from here. Sheets outlive releases in teachers' cupboards, so a change
to any figure needs a new `codes.VERSION`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

Spot = tuple[float, float]

WIDTH, HEIGHT = 210.0, 297.0
CODE_SIDE = 18.0
# The top left of each corner's QR code, clockwise from the top left of the page.
CORNERS: tuple[Spot, ...] = ((11, 11), (181, 11), (181, 268), (11, 268))

MOST_OPTIONS = 6
BUBBLE_RADIUS = 2.3
BUBBLE_LINE = 0.3
SQUARE_SIDE = 2.4
ROW_HEIGHT = 7.6
LINES = 25  # in a column
GROUP = 5  # lines under each heading of letters

_TOP = 49.0
_HEADING = 4.4
_LEFT_RAIL, _RIGHT_RAIL = 12.2, 197.8
_FIRST_BUBBLE = 15.0  # from the rail on its left, with the question's number between them
_LAST_BUBBLE = 5.8  # from the rail on its right, at the least
_WIDEST_STEP = 7.5


@dataclass(frozen=True, slots=True)
class BubbleRow:
    """A question as the sheet has it. One with no options is written on the paper, and has no bubbles."""

    label: str
    options: int


@dataclass(frozen=True, slots=True)
class PlacedRow:
    position: int  # among all the rows of the sheet, from 0
    label: str
    column: int
    line: int
    y: float
    bubbles: tuple[float, ...]  # the x of each


@dataclass(frozen=True, slots=True)
class SheetPage:
    """A rail is a line of black squares beside a column, one for each line, by which rows are found."""

    rails: tuple[float, ...]  # the x of each; column n lies between rails n and n + 1
    rows: tuple[PlacedRow, ...]


def line_y(line: int) -> float:
    return _TOP + (line // GROUP + 1) * _HEADING + (line + 0.5) * ROW_HEIGHT


def heading_y(line: int) -> float:
    """The middle of the letters above the group that has this line."""
    return line_y(line - line % GROUP) - (ROW_HEIGHT + _HEADING) / 2 + 0.3


def code_outline(corner: int) -> tuple[Spot, Spot, Spot, Spot]:
    """Clockwise from its top left."""
    x, y = CORNERS[corner]
    return (x, y), (x + CODE_SIDE, y), (x + CODE_SIDE, y + CODE_SIDE), (x, y + CODE_SIDE)


def lay_out(rows: Sequence[BubbleRow]) -> tuple[SheetPage, ...]:
    """Down each column in turn, then on to another page. A page with no bubble on it is left out."""
    most = max((row.options for row in rows), default=0)
    if most > MOST_OPTIONS:
        raise ValueError(f"A row holds up to {MOST_OPTIONS} bubbles.")
    columns = 3 if most == MOST_OPTIONS else 4
    width = (_RIGHT_RAIL - _LEFT_RAIL) / columns
    step = min(_WIDEST_STEP, (width - _FIRST_BUBBLE - _LAST_BUBBLE) / max(most - 1, 1))
    rails = tuple(_LEFT_RAIL + width * column for column in range(columns + 1))
    pages = []
    for start in range(0, len(rows), columns * LINES):
        placed = []
        for slot, row in enumerate(rows[start : start + columns * LINES]):
            column, line = divmod(slot, LINES)
            bubbles = tuple(rails[column] + _FIRST_BUBBLE + step * option for option in range(row.options))
            placed.append(PlacedRow(start + slot, row.label, column, line, line_y(line), bubbles))
        if any(row.bubbles for row in placed):
            pages.append(SheetPage(rails[: placed[-1].column + 2], tuple(placed)))
    return tuple(pages)
