"""The drawings of this topic: a chain of letters, one cluster over another, and rows of cells."""

from collections.abc import Collection, Sequence

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Figure
from quizapp.puzzles.making.alphabet import LETTERS, place, signed
from quizapp.puzzles.stated import Picture, say

UNKNOWN = "?"
_CELL_HEIGHT = 26


def chain(letters: str, steps: Sequence[int | None]) -> Picture:
    """Letters over their places, with the move from each to the next."""
    canvas, xs = Canvas(), _centres(len(letters), 56)
    for x, letter in zip(xs, letters, strict=True):
        canvas.label((x, 28), letter, bold=True)
        canvas.label((x, 46), str(place(letter)) if letter in LETTERS else "")
    moves = [UNKNOWN if step is None else signed(step) for step in steps]
    for left, right, move in zip(xs, xs[1:], moves, strict=False):
        canvas.arrow((left + 10, 28), (right - 10, 28))
        canvas.label(((left + right) / 2, 11), move)
    words = say("chain-words", letters=[_with_place(letter) for letter in letters], moves=moves)
    return Picture(canvas.finish(54, ()), (words,))


def one_over_another(top: str, bottom: str, shifts: Sequence[int] | None) -> Picture:
    """An arrow from each letter to the one below it, beside its shift if it has one."""
    canvas, xs = Canvas(), _centres(len(top), 54)
    for at, x in enumerate(xs):
        canvas.label((x, 10), str(place(top[at])))
        canvas.label((x, 27), top[at], bold=True)
        canvas.arrow((x, 38), (x, 66))
        canvas.label((x + 6, 51), signed(shifts[at]) if shifts else "", "start")
        canvas.label((x, 78), bottom[at], bold=True)
        canvas.label((x, 95), str(place(bottom[at])))
    changes = [f"{_with_place(old)} → {_with_place(new)}" for old, new in zip(top, bottom, strict=True)]
    return Picture(canvas.finish(103, ()), (say("changes-words", changes=changes),))


def cells(
    rows: Sequence[Sequence[str]],
    shaded: Collection[int] = (),
    captions: Sequence[str] = (),
    width: float = 30,
) -> Figure:
    """`shaded` and `captions` count the cells in reading order."""
    canvas, xs = Canvas(), _centres(len(rows[0]), width)
    pitch, half = _CELL_HEIGHT + (24 if captions else 0), (xs[1] - xs[0]) / 2
    for down, row in enumerate(rows):
        top = 2 + down * pitch
        for across, text in enumerate(row):
            x, at = xs[across], down * len(xs) + across
            canvas.box((x - half, top), (x + half, top + _CELL_HEIGHT), "light" if at in shaded else "none")
            canvas.label((x, top + _CELL_HEIGHT / 2), text, bold=at in shaded)
            canvas.label((x, top + _CELL_HEIGHT + 10), captions[at] if captions else "")
    return canvas.finish(2 + len(rows) * pitch, ())


def _centres(count: int, widest: float) -> list[float]:
    pitch = min(widest, (WIDTH - 4) / count)
    return [WIDTH / 2 + (at - (count - 1) / 2) * pitch for at in range(count)]


def _with_place(letter: str) -> str:
    return f"{letter} ({place(letter)})" if letter in LETTERS else letter
