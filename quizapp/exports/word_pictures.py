"""Figures in a Word file: a PNG in the archive, a relationship, and a drawing wherever it is shown."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from xml.sax.saxutils import quoteattr

from quizapp.exports.pictures import PictureFile
from quizapp.exports.worksheet import printable
from quizapp.figures.figure import Figure

POINTS_A_UNIT = 0.75
_EMU_A_POINT = 12700
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_IMAGE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/image"


@dataclass(frozen=True, slots=True)
class Gallery:
    pictures: Mapping[Figure, PictureFile]
    numbers: Iterator[int] = field(default_factory=lambda: count(1))  # no two drawings may share one

    def show(self, figure: Figure, points_a_unit: float) -> str:
        """A run that holds the picture, with its description as alt text."""
        name, number = self.pictures[figure].name, next(self.numbers)
        wide, high = (round(side * points_a_unit * _EMU_A_POINT) for side in (figure.width, figure.height))
        size = f'cx="{wide}" cy="{high}"'
        described = quoteattr(printable(figure.description))
        return (
            f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/>'
            f'<wp:docPr id="{number}" name="Figure {number}" descr={described}/>'
            f'<a:graphic xmlns:a="{_DRAWING}/main"><a:graphicData uri="{_DRAWING}/picture">'
            f'<pic:pic xmlns:pic="{_DRAWING}/picture">'
            f'<pic:nvPicPr><pic:cNvPr id="0" name="{name}"/><pic:cNvPicPr/></pic:nvPicPr>'
            f'<pic:blipFill><a:blip r:embed="{name}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    @property
    def files(self) -> dict[str, bytes]:
        """By their paths from the document."""
        return {f"media/{picture.name}": picture.png for picture in self.pictures.values()}

    def declared_in(self, name: str, part: bytes) -> bytes:
        """That part of the archive, with whatever it must say about the pictures."""
        if name == "[Content_Types].xml" and self.pictures:
            return part.replace(
                b"<Default ", b'<Default Extension="png" ContentType="image/png"/><Default ', 1
            )
        if name == "word/_rels/document.xml.rels":
            links = "".join(
                f'<Relationship Id="{path.removeprefix("media/")}" Type="{_IMAGE}" Target="{path}"/>'
                for path in self.files
            )
            return part.replace(b"</Relationships>", f"{links}</Relationships>".encode())
        return part
