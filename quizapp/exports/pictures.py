"""Figures as Typst draws them: in a PDF, and as PNG files for the formats that need those."""

import base64
import hashlib
import struct
import zlib
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from quizapp.exports.typesetter import AT_ONCE, typeset
from quizapp.exports.worksheet import Progress, printable, quietly
from quizapp.figures.figure import TEXT_SIZE, Figure
from quizapp.figures.svg import shapes_svg

BATCH = 80  # figures for one run of Typst, which holds all their pixels at once
_RGBA = bytes((8, 6, 0, 0, 0))  # how a PNG's header ends: 8 bits to each of four channels, not interlaced
_GREY = bytes((8, 0, 0, 0, 0))


@dataclass(frozen=True, slots=True)
class PictureFile:
    name: str  # of its file. It follows the content, so it tells nothing and two banks cannot clash
    png: bytes = field(repr=False)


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


def pictures_of(figures: Iterable[Figure], progress: Progress = quietly) -> dict[Figure, PictureFile]:
    return {
        figure: PictureFile(f"figure-{hashlib.sha256(png).hexdigest()[:16]}.png", png)
        for figure, png in to_pngs(figures, progress).items()
    }


def _draw(figures: Sequence[Figure]) -> list[bytes]:
    lines = typeset("pictures", {"figures": [for_typst(figure) for figure in figures]})
    pngs = zip(figures, map(base64.b64decode, lines.split()), strict=True)
    return [png if figure.backdrop else _in_grey(png) for figure, png in pngs]


def _in_grey(png: bytes) -> bytes:
    """Half the size. A PNG filters each channel apart, so every fourth byte of a row is a row of greys."""
    chunks: dict[bytes, bytes] = {}
    at = 8
    while at < len(png):
        length, kind = struct.unpack_from(">I4s", png, at)
        chunks[kind] = chunks.get(kind, b"") + png[at + 8 : at + 8 + length]
        at += length + 12
    size, form = chunks[b"IHDR"][:8], chunks[b"IHDR"][8:]
    if form != _RGBA:
        return png
    pixels, stride = zlib.decompress(chunks[b"IDAT"]), 1 + 4 * int.from_bytes(size[:4])
    rows = (pixels[at : at + 1] + pixels[at + 1 : at + stride : 4] for at in range(0, len(pixels), stride))
    grey = (b"IHDR" + size + _GREY, b"IDAT" + zlib.compress(b"".join(rows)), b"IEND")
    return png[:8] + b"".join(
        (len(each) - 4).to_bytes(4) + each + zlib.crc32(each).to_bytes(4) for each in grey
    )
