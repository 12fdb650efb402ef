"""Whether a value that was given is the same as the one that the other givens lead to."""

from fractions import Fraction

from quizapp.maths.powers import approximate
from quizapp.maths.rounding import round_half_up
from quizapp.maths.solver.roots import close

_PLACES = range(2, 31)


def agrees(given: Fraction, found: Fraction) -> bool:
    """Equal, or the found value rounded to the places given, which count as two at least."""
    if close(given, found):
        return True
    places = next((places for places in _PLACES if 10**places % given.denominator == 0), None)
    return places is not None and round_half_up(approximate(found), places) == given
