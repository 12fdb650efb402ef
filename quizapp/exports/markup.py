"""The parts of a question as HTML, for an LMS."""

import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from quizapp.exports.pictures import PictureFile
from quizapp.exports.worksheet import printable
from quizapp.figures.figure import Figure
from quizapp.maths.prose import pieces_of, prose
from quizapp.maths.tree import Node, Step, to_text
from quizapp.questions.question import Option, Table
from quizapp.questions.stimulus import Block

_ENLARGED = 1.2  # screen pixels to a figure's unit, which makes its labels as large as the text


def to_html(text: str) -> str:
    return html.escape(printable(text), quote=False).replace("\n", "<br>")


@dataclass(frozen=True, slots=True)
class Markup:
    """How one format shows mathematics and pictures."""

    maths: Callable[[Node], str] = to_text
    pictures: Mapping[Figure, PictureFile] = field(default_factory=dict)
    folder: str = ""  # what stands before a picture's name in its address

    def sentence(self, text: str) -> str:
        pieces = pieces_of(text)
        return to_html("".join([piece if isinstance(piece, str) else self.maths(piece) for piece in pieces]))

    def option(self, option: Option) -> str:
        if option.figure:
            return self._figure(option.figure)
        return self.sentence(prose(option.formula) if option.formula else option.text)

    def block(self, block: Block) -> str:
        if isinstance(block, str):
            return f"<p>{self.sentence(block)}</p>"
        return self._table(block) if isinstance(block, Table) else self._figure(block)

    def steps(self, steps: tuple[Step, ...]) -> str:
        return f"<ol>{''.join(f'<li>{self._step(step)}</li>' for step in steps)}</ol>"

    def _step(self, step: Step) -> str:
        # Working is plain Unicode, which wraps on a phone however long it is.
        working = to_html(to_text(step.working)) if step.working else ""
        if step.figure:
            return self.sentence(step.say) + self._figure(step.figure) + working
        return self.sentence(step.say) + (working and f" {working}")

    def _figure(self, figure: Figure) -> str:
        address = f"{self.folder}/{self.pictures[figure].name}"
        described = html.escape(" ".join(printable(figure.description).split()))
        size = f'width="{round(figure.width * _ENLARGED)}" style="max-width:100%;height:auto"'
        return f'<p><img src="{address}" alt="{described}" {size}></p>'

    def _table(self, table: Table) -> str:
        rows = ["".join(f"<th>{self.sentence(cell)}</th>" for cell in table.headers)]
        rows += ["".join(f"<td>{self.sentence(cell)}</td>" for cell in cells) for cells in table.rows]
        return f'<table border="1" cellpadding="4">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'
