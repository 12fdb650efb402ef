"""Finding a sheet in a picture by its QR codes, and turning it upright."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import dist

import zxingcpp
from PIL import Image, ImageFilter

from quizapp.bubbles import geometry
from quizapp.bubbles.codes import parse_code
from quizapp.bubbles.geometry import Spot
from quizapp.bubbles.lighting import evenly_lit
from quizapp.bubbles.perspective import fit_perspective
from quizapp.bubbles.readings import UnreadableScan

SCALE = 6  # pixels to a millimetre of the upright page
_FEWEST_CORNERS = 3  # a thumb or a staple may hide one
_COARSEST = 2.6  # pixels to a millimetre in the photo; below this a thin tick may not show
_QR = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)

Outlines = dict[int, tuple[Spot, ...]]


@dataclass(frozen=True, slots=True)
class FoundPage:
    sheet: str
    page: int
    outlines: Outlines  # of the code in each corner that was read


def find_page(photo: Image.Image) -> FoundPage:
    seen: dict[tuple[str, int], Outlines] = defaultdict(dict)
    for attempt in _attempts(photo):
        for symbol in zxingcpp.read_barcodes(attempt, formats=_QR):
            if code := parse_code(symbol.text):
                at = symbol.position
                points = (at.top_left, at.top_right, at.bottom_right, at.bottom_left)
                shrink = photo.width / attempt.width
                outline = tuple((point.x * shrink, point.y * shrink) for point in points)
                seen[code.sheet, code.page].setdefault(code.corner, outline)
        if any(len(outlines) == len(geometry.CORNERS) for outlines in seen.values()):
            break
    if not seen:
        raise UnreadableScan("no-codes")
    # A corner or two of the next sheet in the pile may show.
    whole = [FoundPage(*key, outlines) for key, outlines in seen.items() if len(outlines) >= _FEWEST_CORNERS]
    if len(whole) > 1:
        raise UnreadableScan("several")
    if not whole:
        raise UnreadableScan("corners", next(iter(seen))[0] if len(seen) == 1 else None)
    return whole[0]


def upright(photo: Image.Image, found: FoundPage) -> Image.Image:
    """The page alone, at SCALE. A bend in the paper is still in it."""
    sides = [dist(outline[0], outline[1]) for outline in found.outlines.values()]
    if min(sides) < _COARSEST * geometry.CODE_SIDE:
        raise UnreadableScan("too-small", found.sheet)
    pairs = [
        ((x * SCALE, y * SCALE), seen)
        for corner, outline in _as_printed(found.outlines).items()
        for (x, y), seen in zip(geometry.code_outline(corner), outline, strict=True)
    ]
    size = (round(geometry.WIDTH * SCALE), round(geometry.HEIGHT * SCALE))
    return photo.transform(
        size, Image.Transform.PERSPECTIVE, fit_perspective(pairs), Image.Resampling.BILINEAR
    )


def _as_printed(outlines: Outlines) -> Outlines:
    """A front camera may mirror the page, and a code's outline must then turn the way that the page does."""
    page = _is_clockwise(*(outlines[corner][0] for corner in sorted(outlines)[:3]))
    return {
        corner: (a, b, c, d) if _is_clockwise(a, b, c) == page else (a, d, c, b)
        for corner, (a, b, c, d) in outlines.items()
    }


def _is_clockwise(a: Spot, b: Spot, c: Spot) -> bool:
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


def _attempts(photo: Image.Image) -> Iterator[Image.Image]:
    """The photo, then forms of it in which a code under a shadow's edge, or a blurred one, may be read."""
    yield photo
    lit = evenly_lit(photo, max(photo.size) / 40)
    yield lit
    larger = lit.resize((lit.width * 3 // 2, lit.height * 3 // 2), Image.Resampling.BICUBIC)
    yield larger.filter(ImageFilter.UnsharpMask(3, 150, 0))
