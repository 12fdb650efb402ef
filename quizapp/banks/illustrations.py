"""Makes an uploaded picture small and safe: only its pixels are kept."""

import warnings
from io import BytesIO
from typing import Literal

from PIL import Image, ImageOps

from quizapp.errors import QuizError
from quizapp.figures.illustration import Illustration

MAX_UPLOAD_BYTES = 8 * 1024 * 1024
MAX_PIXELS = 40_000_000
MAX_STORED_BYTES = 60_000
_SIDES = (900, 720, 560, 420, 300)
LOGO_SIDE = 512
FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP")

Crop = tuple[float, float, float, float]  # the edges of what is kept, as shares: left, top, right, bottom
WHOLE: Crop = (0, 0, 1, 1)


def read_illustration(
    data: bytes, description: str = "", crop: Crop = WHOLE, longest: int = _SIDES[0]
) -> Illustration:
    _check_size(data)
    picture = _opened(data, crop)
    for side in (min(each, longest) for each in _SIDES):
        picture.thumbnail((side, side), Image.Resampling.LANCZOS)
        kind, encoded = _encoded(picture)
        if len(encoded) <= MAX_STORED_BYTES:
            break
    return Illustration(encoded, kind, picture.width, picture.height, " ".join(description.split()))


def read_logo(data: bytes) -> bytes:
    """A square PNG, with white beside a picture of any other shape."""
    _check_size(data)
    picture, side = _opened(data, WHOLE), LOGO_SIDE
    scale = side / max(picture.size)
    width, height = (max(1, round(length * scale)) for length in picture.size)
    square = Image.new("RGB", (side, side), "white")
    square.paste(
        picture.resize((width, height), Image.Resampling.LANCZOS), ((side - width) // 2, (side - height) // 2)
    )
    return _as_png(square)


def logo_at(logo: bytes, side: int) -> bytes:
    """One that `read_logo` made, at a smaller size."""
    return _as_png(_opened(logo, WHOLE).resize((side, side), Image.Resampling.LANCZOS))


def _as_png(picture: Image.Image) -> bytes:
    file = BytesIO()
    picture.quantize(256, dither=Image.Dither.NONE).save(file, "PNG")
    return file.getvalue()


def _check_size(data: bytes) -> None:
    if len(data) > MAX_UPLOAD_BYTES:
        raise QuizError(
            f"A picture can be at most {MAX_UPLOAD_BYTES // 2**20} MB. Crop it, or save it smaller."
        )


def _opened(data: bytes, crop: Crop) -> Image.Image:
    """Upright and on white, since a transparent drawing would vanish in dark mode."""
    too_large = QuizError(
        f"A picture can have at most {MAX_PIXELS // 10**6} million pixels. Save it smaller."
    )
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(BytesIO(data), formats=FORMATS) as source:
            if source.width * source.height > MAX_PIXELS:
                raise too_large
            left, top, right, bottom = (edge * side for edge, side in zip(crop, source.size * 2, strict=True))
            kept = (
                source
                if crop == WHOLE
                else source.crop((left, top, max(right, left + 2), max(bottom, top + 2)))
            )
            kept.thumbnail((_SIDES[0], _SIDES[0]), Image.Resampling.LANCZOS)
            upright = ImageOps.exif_transpose(kept).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise QuizError("That is not a picture that we can read. Save it as PNG or JPEG.") from None
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    return paper


def _encoded(picture: Image.Image) -> tuple[Literal["png", "jpeg"], bytes]:
    """A drawing stays sharp as a PNG of few colours. A photograph is far smaller as a JPEG."""
    drawing, photograph = BytesIO(), BytesIO()
    picture.quantize(64, dither=Image.Dither.NONE).save(drawing, "PNG")
    picture.save(photograph, "JPEG", quality=72, optimize=True)
    return (
        ("png", drawing.getvalue())
        if drawing.tell() <= photograph.tell()
        else ("jpeg", photograph.getvalue())
    )
