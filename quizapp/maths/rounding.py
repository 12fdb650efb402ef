"""The one way this project rounds. Python's own `round` sends halves to the even neighbour; keys do not."""

from fractions import Fraction


def round_half_up(value: Fraction, places: int = 0) -> Fraction:
    """Halves go away from zero. Negative `places` round to tens, hundreds and so on."""
    if places < 0:
        step: int = 10**-places
        return round_half_up(Fraction(value, step)) * step
    scale = 10**places
    top, bottom = value.numerator, value.denominator
    size = (2 * abs(top) * scale + bottom) // (2 * bottom)
    return Fraction(-size if top < 0 else size, scale)


def cut(value: Fraction, places: int) -> Fraction:
    """Drops every decimal after `places`, as a calculator's display does."""
    scale = 10**places
    return Fraction(int(value * scale), scale)


def decimal_places(value: Fraction) -> int | None:
    """How many decimals write the value exactly; None if they never end."""
    bottom = value.denominator
    twos = (bottom & -bottom).bit_length() - 1
    bottom >>= twos
    fives = 0
    while bottom % 5 == 0:
        bottom //= 5
        fives += 1
    return max(twos, fives) if bottom == 1 else None
