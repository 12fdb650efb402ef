"""The pages of an uploaded file, as grey pictures of a size that is quick to read."""

import io
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from PIL import Image

from quizapp.bubbles.limits import LONG_SIDE, MOST_PAGES, MOST_PIXELS, kind_of
from quizapp.bubbles.readings import UnreadableScan


def pages_of(content: bytes) -> list[Callable[[], Image.Image]]:
    """Each page is drawn when it is called, so only one is in memory, and a bad one spoils no other."""
    kind = kind_of(content)
    if kind == "picture":
        return [partial(_photo, content)]
    if kind == "pdf":
        return _pdf_pages(content)
    raise UnreadableScan("heic" if kind == "heic" else "not-a-picture")


def _photo(content: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            photo = Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP"))
        if photo.width * photo.height > MOST_PIXELS:
            raise UnreadableScan("too-many-pixels")
        share = min(1.0, LONG_SIDE / max(photo.size))
        photo.draft("L", (max(1, round(photo.width * share)), max(1, round(photo.height * share))))
        grey = _grey(photo)
    except Image.DecompressionBombError:
        raise UnreadableScan("too-many-pixels") from None
    except (OSError, ValueError, SyntaxError):
        raise UnreadableScan("damaged") from None
    grey.thumbnail((LONG_SIDE, LONG_SIDE))
    return grey


def _grey(photo: Image.Image) -> Image.Image:
    if photo.mode == "I;16":  # converting would clip it to white
        photo = photo.point(lambda level: level / 256)
    if not photo.has_transparency_data:
        return photo.convert("L")
    grey, opacity = photo.convert("RGBA").convert("LA").split()
    return Image.composite(grey, Image.new("L", photo.size, 255), opacity)


def _pdf_pages(content: bytes) -> list[Callable[[], Image.Image]]:
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        locked = error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD
        raise UnreadableScan("locked" if locked else "damaged") from None
    if not len(document):
        raise UnreadableScan("damaged")
    if len(document) > MOST_PAGES:
        raise UnreadableScan("too-many-pages")
    return [partial(_pdf_page, document, number) for number in range(len(document))]


def _pdf_page(document: Any, number: int) -> Image.Image:
    import pypdfium2

    try:
        page = document[number]
        pictures = page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        if sum(width * height for width, height in (each.get_px_size() for each in pictures)) > MOST_PIXELS:
            raise UnreadableScan("too-many-pixels")
        drawn = page.render(scale=LONG_SIDE / max(page.get_size()), grayscale=True)
        grey: Image.Image = drawn.to_pil().convert("L")
        page.close()
    except (pypdfium2.PdfiumError, ValueError):
        raise UnreadableScan("damaged") from None
    return grey
