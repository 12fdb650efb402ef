"""A picture: shapes, labels, and the same thing said in words.

The origin is the top left corner. Labels stand apart from shapes, so that each output sets text its own way.
"""

from dataclasses import dataclass, fields
from typing import Any, Literal

# A figure this wide, with labels this size, can be read inside a card on a 360 px screen.
WIDTH = 280
TEXT_SIZE = 13

Point = tuple[float, float]
# Fills differ in darkness, not only in colour, so a photocopy keeps them apart. No label goes on "solid".
Fill = Literal["none", "light", "dark", "solid"]
Stroke = Literal["none", "plain", "thin", "thick", "dashed"]
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True, slots=True)
class Polyline:
    points: tuple[Point, ...]
    stroke: Stroke = "plain"


@dataclass(frozen=True, slots=True)
class Polygon:
    points: tuple[Point, ...]
    fill: Fill = "none"
    stroke: Stroke = "plain"


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius: float
    fill: Fill = "none"
    stroke: Stroke = "plain"


Outline = Polyline | Polygon | Circle


@dataclass(frozen=True, slots=True)
class Label:
    """One line of text. `at` is level with the middle of the line, at the end or middle named by `anchor`."""

    at: Point
    text: str
    anchor: Anchor = "middle"
    bold: bool = False


_KINDS: dict[str, type[Outline]] = {"polyline": Polyline, "polygon": Polygon, "circle": Circle}
_KIND_NAMES = {kind: name for name, kind in _KINDS.items()}


@dataclass(frozen=True, slots=True)
class Figure:
    width: float
    height: float
    shapes: tuple[Outline, ...]  # later ones are drawn over earlier ones
    labels: tuple[Label, ...]
    description: str  # stands in for the picture wherever it cannot be seen
    backdrop: str = ""  # a teacher's picture, as a data URL, which fills the frame
    must_be_seen: bool = False  # reading the drawing is the task, so its description is not the same question

    def to_stored(self) -> dict[str, Any]:
        """Ready for JSON. Stored figures outlive releases: add keys and kinds, and never change one."""
        optional = {"backdrop": self.backdrop, "must_be_seen": self.must_be_seen}
        return {
            "width": self.width,
            "height": self.height,
            "shapes": [{"kind": _KIND_NAMES[type(shape)], **_plain(shape)} for shape in self.shapes],
            "labels": [_plain(label) for label in self.labels],
            "description": self.description,
        } | {name: value for name, value in optional.items() if value}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Figure":
        shapes = tuple(_KINDS[shape["kind"]](**_fields(shape)) for shape in stored["shapes"])
        labels = tuple(Label(**_fields(label)) for label in stored["labels"])
        return cls(
            stored["width"],
            stored["height"],
            shapes,
            labels,
            stored["description"],
            stored.get("backdrop", ""),
            stored.get("must_be_seen", False),
        )


def _plain(part: Outline | Label) -> dict[str, Any]:
    """As `asdict` gives it, without copying every point."""
    return {field.name: getattr(part, field.name) for field in fields(part)}


def _fields(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: _as_tuples(value) for name, value in stored.items() if name != "kind"}


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value
