"""A school's logo, for the heading of a paper."""

from quizapp.banks.illustrations import read_illustration
from quizapp.figures.illustration import Illustration

LONGEST_SIDE = 420  # pixels, which is over 250 to the inch at the widest that a logo is printed


def read_logo(data: bytes) -> Illustration:
    """Only its pixels are kept, under the limits of any picture in a bank. A refusal is a `QuizError`."""
    return read_illustration(data, "The school's logo", longest=LONGEST_SIDE)
