"""Three overlapping groups. The areas are not to scale."""

from collections.abc import Sequence

from quizapp.figures.canvas import LEFT, RIGHT, Canvas
from quizapp.figures.figure import Figure

_RADIUS = 62
_BOTTOM = 238
_CENTRES = ((104, 88), (176, 88), (140, 150))
_NAMES = ((76, 14), (204, 14), (140, 225))
_ONLY = ((78, 76), (202, 76), (140, 180))
# The two groups of each pair, and where its label goes.
_PAIRS = ((0, 1, (140, 66)), (1, 2, (176, 130)), (0, 2, (104, 130)))


def three_groups(
    names: Sequence[str], only: Sequence[str], pairs: Sequence[str], centre: str, outside: str
) -> Figure:
    """A region whose text is empty is left blank."""
    canvas = Canvas()
    canvas.box((LEFT, 2), (RIGHT, _BOTTOM), "none", "thin")
    said = []
    for middle, above, inside, name, alone in zip(_CENTRES, _NAMES, _ONLY, names, only, strict=True):
        canvas.circle(middle, _RADIUS, "light")
        canvas.label(above, name, bold=True)
        canvas.label(inside, alone)
        said.append(alone and f"{name} only: {alone}")
    for (one, other, place), pair in zip(_PAIRS, pairs, strict=True):
        canvas.label(place, pair)
        said.append(pair and f"{names[one]} and {names[other]} only: {pair}")
    canvas.label((140, 108), centre, bold=True)
    canvas.label((RIGHT - 6, 206), outside and f"None {outside}", "end")
    said += [centre and f"All three: {centre}", outside and f"None: {outside}"]
    return canvas.finish(_BOTTOM, [f"Three circles that overlap: {', '.join(names)}", *said])
