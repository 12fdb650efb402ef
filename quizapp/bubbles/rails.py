"""Following each rail of black squares down a page, so that a row is found wherever a bend has moved it."""

from PIL import Image, ImageChops, ImageFilter

from quizapp.bubbles import geometry
from quizapp.bubbles.corners import SCALE

Pixel = tuple[int, int]
Rail = dict[int, Pixel]  # the middle of each line's square, where it was found

_FIRST_REACH = 4.0  # millimetres from where the corners put a square
_NEXT_REACH = 1.3  # from where its neighbour puts it
_SQUARE_ENOUGH = 60  # of 255
_STARTS = (0, 24, 12, 6, 18)
# Lines come in groups with a gap between them, so a rail followed one line out misses a square in each group.
_FEWEST_SQUARES = geometry.LINES - geometry.LINES // geometry.GROUP + 2


def find_rail(ink: Image.Image, x: float) -> Rail:
    """Empty unless so many squares are found that none can have been taken for its neighbour."""
    left = round((x - 12) * SCALE)
    strip = ink.crop((left, 0, left + 24 * SCALE, ink.height))
    # Brightest where a patch of a square's size is dark and has light all round it.
    side = geometry.SQUARE_SIDE * SCALE
    inside, around = (strip.filter(ImageFilter.BoxBlur(radius)) for radius in (side / 2 - 1, side * 0.85))
    likeness = ImageChops.subtract(inside, around)
    for start in _STARTS:
        rail = _follow(likeness, start, round(x * SCALE) - left)
        if len(rail) >= _FEWEST_SQUARES:
            return {line: (across + left, down) for line, (across, down) in rail.items()}
    return {}


def _follow(likeness: Image.Image, start: int, x: int) -> Rail:
    first = _square_near(likeness, (x, round(geometry.line_y(start) * SCALE)), _FIRST_REACH)
    if first is None:
        return {}
    rail = {start: first}
    for lines in (range(start + 1, geometry.LINES), range(start - 1, -1, -1)):
        last = start
        for line in lines:
            down = round((geometry.line_y(line) - geometry.line_y(last)) * SCALE)
            if square := _square_near(likeness, (rail[last][0], rail[last][1] + down), _NEXT_REACH):
                rail[line], last = square, line
    return rail


def _square_near(likeness: Image.Image, middle: Pixel, millimetres: float) -> Pixel | None:
    reach = round(millimetres * SCALE)
    left, top, side = middle[0] - reach, middle[1] - reach, 2 * reach + 1
    window = likeness.crop((left, top, left + side, top + side)).tobytes()
    best = max(window)
    down, across = divmod(window.index(best), side)
    on_the_edge = {across, down} & {0, side - 1}  # the slope of something that lies outside
    return (left + across, top + down) if best >= _SQUARE_ENOUGH and not on_the_edge else None
