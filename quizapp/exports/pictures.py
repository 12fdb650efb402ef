"""Figures as Typst draws them: in a PDF, and as PNG files for the formats that need those."""

import base64
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from quizapp.exports.typesetter import AT_ONCE, typeset
from quizapp.exports.worksheet import Progress, printable, quietly
from quizapp.figures.figure import TEXT_SIZE, Figure
from quizapp.figures.svg import shapes_svg

BATCH = 200  # figures for one run of Typst


def for_typst(figure: Figure) -> dict[str, Any]:
    """What `drawn` in `figure.typ` takes."""
    return {
        "width": figure.width,
        "height": figure.height,
        "text-size": TEXT_SIZE,
        "shapes": shapes_svg(figure),
        "labels": [(*label.at, printable(label.text), label.anchor, label.bold) for label in figure.labels],
    }


def to_pngs(figures: Iterable[Figure], progress: Progress = quietly) -> dict[Figure, bytes]:
    """Black on white, with two pixels to each unit. Starting Typst is the slow part, so pass all at once."""
    distinct = list(dict.fromkeys(figures))
    batches = [distinct[start : start + BATCH] for start in range(0, len(distinct), BATCH)]
    pngs: dict[Figure, bytes] = {}
    with ThreadPoolExecutor(AT_ONCE) as threads:
        for batch, drawn in zip(batches, threads.map(_draw, batches), strict=True):
            pngs.update(zip(batch, drawn, strict=True))
            progress(len(pngs) / len(distinct))
    return pngs


def _draw(figures: Sequence[Figure]) -> list[bytes]:
    lines = typeset("pictures", {"figures": [for_typst(figure) for figure in figures]})
    return [base64.b64decode(line) for line in lines.split()]
