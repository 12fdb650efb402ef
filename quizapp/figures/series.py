"""A number series, with the link from each term to the next written under it."""

import math
from collections.abc import Sequence

from quizapp.figures.canvas import LEFT, RIGHT, Canvas
from quizapp.figures.figure import Figure
from quizapp.figures.spacing import GAP, text_width

_ROW = 56


def number_series(terms: Sequence[str], links: Sequence[str]) -> Figure:
    """A series that is too wide goes on in another row, which repeats the last term."""
    canvas = Canvas()
    term_width = max(text_width(term, bold=True) for term in terms)
    needed = max(term_width, *map(text_width, links)) + GAP
    room = RIGHT - LEFT - term_width
    rows = math.ceil(len(links) / max(int(room / needed), 1))
    in_a_row = math.ceil(len(links) / rows)
    pitch = room / in_a_row
    for place, link in enumerate(links):
        row, column = divmod(place, in_a_row)
        x, y = LEFT + term_width / 2 + column * pitch, 9 + row * _ROW
        if column == 0:
            canvas.label((x, y), terms[place], bold=True)
        canvas.label((x + pitch, y), terms[place + 1], bold=True)
        canvas.line((x + 3, y + 10), (x + pitch / 2, y + 20))
        canvas.arrow((x + pitch / 2, y + 20), (x + pitch - 3, y + 10))
        canvas.label((x + pitch / 2, y + 31), link)
    moves = [f"{link} gives {term}" for link, term in zip(links, terms[1:], strict=True)]
    return canvas.finish(
        math.ceil(len(links) / in_a_row) * _ROW - 8, [f"Start at {terms[0]}: {'; '.join(moves)}"]
    )
