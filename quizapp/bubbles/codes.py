"""What the QR code in each corner says. It holds nothing about the student or the answers."""

import re
from dataclasses import dataclass
from random import Random

VERSION = 1
_DIGITS = 18
_TEXT = re.compile(rf"{VERSION}([0-3])([0-9]{{2}})([0-9]{{{_DIGITS}}})")


@dataclass(frozen=True, slots=True)
class CornerCode:
    sheet: str  # drawn at random, so that no other site's sheet has it
    page: int  # from 0
    corner: int

    @property
    def text(self) -> str:
        """Digits alone fit the smallest QR code, which has the largest squares."""
        return f"{VERSION}{self.corner}{self.page:02}{self.sheet}"


def new_sheet_code(rng: Random) -> str:
    return f"{rng.randrange(10**_DIGITS):0{_DIGITS}}"


def parse_code(text: str) -> CornerCode | None:
    found = _TEXT.fullmatch(text)
    return CornerCode(found[3], int(found[2]), int(found[1])) if found else None
