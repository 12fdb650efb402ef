"""Tables in a narrow column of a page."""

from collections.abc import Iterator

from quizapp.questions.stimulus import Block, Table

_ACROSS = 50  # characters, in the smallest type that survives a photocopy
_PADDING = 2


def narrowed(block: Block) -> Iterator[Block]:
    """A table that is too wide becomes even parts, one under another, each with the rows' names again."""
    if not isinstance(block, Table):
        yield block
        return
    columns = list(zip(block.headers, *block.rows, strict=True))
    named = any(letter.isalpha() for cell in columns[0] for letter in cell)
    names, data = columns[:named], columns[named:]
    parts = [columns]
    for each in range(len(data) - 1, 0, -1):
        if all(sum(map(_width, part)) <= _ACROSS for part in parts):
            break
        even = -(-len(data) // -(-len(data) // each))
        parts = [names + data[start : start + even] for start in range(0, len(data), even)]
    for part in parts:
        headers, *rows = zip(*part, strict=True)
        yield Table(headers, tuple(rows))


def _width(column: tuple[str, ...]) -> int:
    """Words wrap, so the longest one decides."""
    return max((len(word) for cell in column for word in cell.split()), default=1) + _PADDING
