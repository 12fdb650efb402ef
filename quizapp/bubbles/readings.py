"""What comes of reading one page. Doubts and refusals are codes, which the site puts into words."""

from dataclasses import dataclass
from typing import Literal

from quizapp.errors import QuizError

Doubt = Literal[
    "double",  # two bubbles are filled
    "erased",  # one is filled, and another has something in it
    "faint",  # too light to be sure of, or rubbed out
    "shape",  # a tick, a cross, a dot or a small part of a bubble
    "shadow",  # what looks filled is as dark as a shadow that it touches, or its edge crosses a blank row
    "stray",  # ink around the bubbles, as when one is crossed out or circled
    "unaligned",  # the row's squares or circles are not where they should be
]
Fault = Literal[
    "heic",
    "not-a-picture",
    "damaged",
    "locked",
    "too-many-pages",
    "too-many-pixels",
    "no-codes",
    "corners",
    "several",
    "too-small",
    "unclear",
    "other-sheet",
]


class UnreadableScan(QuizError):
    """`sheet` is the sheet's code, if that much could be read."""

    def __init__(self, fault: Fault, sheet: str | None = None) -> None:
        super().__init__(f"The answer sheet cannot be read ({fault}).")
        self.fault = fault
        self.sheet = sheet


@dataclass(frozen=True, slots=True)
class RowReading:
    """With no doubt, an `option` of None is a row left blank. With one, `option` is always None."""

    position: int
    option: int | None
    doubt: Doubt | None
    box: tuple[float, float, float, float]  # its left, top, width and height on the picture, in millimetres


@dataclass(frozen=True, slots=True)
class PageReading:
    sheet: str
    page: int
    rows: tuple[RowReading, ...]  # those that have bubbles
    picture: bytes  # the page alone, upright, as a JPEG
