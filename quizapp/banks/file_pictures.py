"""The pictures inside one file of questions, each re-encoded once."""

import warnings
from contextlib import suppress
from io import BytesIO

from PIL import Image

from quizapp.banks.illustrations import FORMATS, MAX_PIXELS, WHOLE, Crop, read_illustration
from quizapp.banks.limits import MAX_FILE_PICTURES, MAX_FILE_PIXELS, require_within
from quizapp.banks.styled import Styled, embedded, lost
from quizapp.errors import QuizError


class FilePictures:
    def __init__(self) -> None:
        self.read: dict[tuple[bytes, str, Crop], Styled] = {}
        self.pixels = 0

    def take(self, data: bytes, description: str = "", crop: Crop = WHOLE) -> Styled:
        """The picture, or a loss that says why it cannot be used."""
        key = data, description[:1000], crop
        if key not in self.read:
            self.pixels += _pixels(data)
            require_within(len(self.read) + 1, MAX_FILE_PICTURES, "pictures")
            require_within(self.pixels, MAX_FILE_PIXELS, "pixels in its pictures")
            try:
                self.read[key] = embedded(read_illustration(*key))
            except QuizError as error:
                self.read[key] = lost(f"A picture could not be used. {error}")
        return self.read[key]


def _pixels(data: bytes) -> int:
    """How many will be decoded: none, if the picture is going to be refused."""
    with (
        suppress(OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError),
        warnings.catch_warnings(action="ignore"),
        Image.open(BytesIO(data), formats=FORMATS) as picture,
    ):
        return picture.width * picture.height if picture.width * picture.height <= MAX_PIXELS else 0
    return 0
