"""Text and tables made readable on a narrow screen."""

import re
from collections.abc import Sequence

from markupsafe import Markup, escape

from quizapp.maths.numerals import unbroken

# "II.", "Step 3.", "Quantity I:", "(b)"
_LABEL = re.compile(r"(?:(?:[A-Z][a-z]+\s)?(?:[IVX]+|\d+)[.:]|\([a-z]+\))(?=\s)")
# "(a + b + ab/100)%", "rate × time"
_FORMULA = re.compile(r"(?<![^ \n])[^ \n]+(?: [-+−×÷=≈:] [^ \n]+)+")
# About as many digits as fit across a card on a 360 px screen, in a ledger's small type.
_ACROSS = 41


def labelled_lines(text: str) -> list[tuple[str, str]]:
    """Each line of a question as its label, which may be empty, and the rest."""
    lines = []
    for line in filter(None, text.split("\n")):
        label = found[0] if (found := _LABEL.match(line)) else ""
        lines.append((label, line.removeprefix(label)))
    return lines


def whole_formulas(prose: str) -> Markup:
    """Marks each formula in a sentence, so that it goes to the next line whole if a line can hold it."""
    html = str(escape(unbroken(prose)))
    return Markup(_FORMULA.sub(r'<span class="inline-formula">\g<0></span>', html))


def is_crowded(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether a table is too wide for a phone. A heading wraps between words, and a figure never does."""
    columns = zip(headers, *rows, strict=True)
    return sum(1 + max(map(len, [*header.split(), *cells])) for header, *cells in columns) > _ACROSS
