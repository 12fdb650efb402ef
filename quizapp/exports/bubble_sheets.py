"""Bubble sheets as a PDF, set by Typst from `bubble_sheets.typ`. `bubbles/plan.py` says where things go."""

from typing import Any

from quizapp.exports.paper import LETTERS
from quizapp.exports.typesetter import typeset


def write_bubble_sheets(plan: dict[str, Any]) -> bytes:
    pages = [page | {"codes": [_qr_code(text) for text in page["codes"]]} for page in plan["pages"]]
    return typeset("bubble_sheets", plan | {"pages": pages, "letters": list(LETTERS)})


def _qr_code(text: str) -> str:
    import segno

    drawn: str = segno.make_qr(text, error="Q").svg_inline(border=0, omitsize=True)
    return drawn.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
