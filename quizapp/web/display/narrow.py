"""Text and tables made readable on a narrow screen."""

import re
from collections.abc import Callable, Sequence

from markupsafe import Markup, escape

from quizapp.maths.numerals import unbroken
from quizapp.maths.prose import pieces_of, prose
from quizapp.maths.tree import Node
from quizapp.web.display.mathml import in_sentence

# "II.", "Step 3.", "Quantity I:", "(b)"
_LABEL = re.compile(r"(?:(?:[A-Z][a-z]+\s)?(?:[IVX]+|\d+)[.:]|\([a-z]+\))(?=\s)")
# "(a + b + ab/100)%", "rate × time"
_FORMULA = re.compile(r"(?<![^ \n])[^ \n]+(?: [-+−×÷=≈:] [^ \n]+)+")
# About as many digits as fit across a card on a 360 px screen, in a ledger's small type.
_ACROSS = 41


def with_maths(text: str, write: Callable[[str], str] = str) -> Markup:
    """The text with its mathematics set. `write` is given the words between."""
    return Markup().join(
        [write(piece) if isinstance(piece, str) else in_sentence(piece) for piece in pieces_of(text)]
    )


def whole_numbers(text: str) -> Markup:
    """No line ends inside a ratio or a mixed number."""
    return with_maths(text, unbroken)


def whole_formulas(text: str) -> Markup:
    """Marks each formula in a sentence, so that it goes to the next line whole if a line can hold it."""
    return with_maths(text, _with_formulas_marked)


def _with_formulas_marked(words: str) -> Markup:
    return Markup(_FORMULA.sub(r'<span class="inline-formula">\g<0></span>', str(escape(unbroken(words)))))


def labelled_lines(text: str) -> list[tuple[str, str]]:
    """Each line of a question as its label, which may be empty, and the rest."""
    lines: list[list[str | Node]] = [[""]]
    for piece in pieces_of(text):
        first, *later = piece.split("\n") if isinstance(piece, str) else (piece,)
        lines[-1].append(first)
        lines += [[each] for each in later]
    return [_parted(line) for pieces in lines if (line := prose(*pieces))]


def _parted(line: str) -> tuple[str, str]:
    first, *rest = pieces_of(line)
    if isinstance(first, str) and (label := _LABEL.match(first)):
        return label[0], prose(first[label.end() :], *rest)
    return "", line


def is_crowded(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether a table is too wide for a phone. A heading wraps between words, and a figure never does."""
    columns = zip(headers, *rows, strict=True)
    return sum(1 + max(map(len, [*header.split(), *cells])) for header, *cells in columns) > _ACROSS
