"""A school's logo, for the heading of a paper."""

from functools import lru_cache
from io import BytesIO

from PIL import Image, ImageOps

from quizapp.banks.illustrations import read_illustration
from quizapp.figures.illustration import Illustration

LONGEST_SIDE = 420  # pixels, which is over 250 to the inch at the widest that a logo is printed


def read_logo(data: bytes) -> Illustration:
    """Only its pixels are kept, under the limits of any picture in a bank. A refusal is a `QuizError`."""
    return read_illustration(data, "The school's logo", longest=LONGEST_SIDE)


@lru_cache(maxsize=2)
def logo_from_square(png: bytes) -> Illustration:
    """The site's logo is kept with white around it, which would make a wide one print small."""
    square, file = Image.open(BytesIO(png)).convert("RGB"), BytesIO()
    square.crop(ImageOps.invert(square).getbbox()).save(file, "PNG")
    return read_logo(file.getvalue())
