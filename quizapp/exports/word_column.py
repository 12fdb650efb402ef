"""The column of a Word page that questions are written in."""

from dataclasses import dataclass

from quizapp.exports.word_pictures import POINTS_A_UNIT, Gallery
from quizapp.exports.worksheet import Layout
from quizapp.figures.figure import Figure
from quizapp.maths.prose import Prose

# Widths are in twips, which are twentieths of a point.
WIDTH = 10200  # between the margins
GUTTER = 400  # between two columns
_TWIPS_A_LETTER = 6.8  # for each point of a line's height
_COMPACT_POINTS_A_UNIT = 0.62


@dataclass(frozen=True, slots=True)
class WordColumn:
    gallery: Gallery
    compact: bool  # one of two on the page, in smaller type
    indent: int  # given to a question's number
    marked: bool  # a question ends with its marks, at the right edge

    @classmethod
    def of(cls, layout: Layout, gallery: Gallery, compact: bool) -> "WordColumn":
        paired = any(section.either for section in layout.sections)
        return cls(gallery, compact, 680 if paired else 440, bool(layout.sections))

    @property
    def width(self) -> int:
        return (WIDTH - GUTTER) // 2 if self.compact else WIDTH

    @property
    def room(self) -> int:
        """For a question's own words."""
        return self.width - self.indent

    @property
    def share(self) -> float:
        """Its letters in a line, as a share of those across a plain page."""
        return self.room / (WIDTH - 440) * (1.1 if self.compact else 1)

    @property
    def line(self) -> float:
        """Word breaks its own pages, so heights are estimates in points, and on the high side."""
        return 12.5 if self.compact else 15

    def scale(self, figure: Figure) -> float:
        """Points to each of its units."""
        return min(_COMPACT_POINTS_A_UNIT if self.compact else POINTS_A_UNIT, self.room / 20 / figure.width)

    def show(self, figure: Figure) -> str:
        return self.gallery.show(figure, self.scale(figure))

    def text_height(self, text: str) -> float:
        across = int(self.room / (_TWIPS_A_LETTER * self.line))
        lines = sum(len(line) // across + 1 for line in text.split("\n"))
        return (lines + isinstance(text, Prose)) * self.line
