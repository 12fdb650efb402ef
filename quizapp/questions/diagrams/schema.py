"""How a content file describes a plane figure, solids or a clock."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from quizapp.questions.schema import Shape, Source

_MOST = 40


def _as_measure(value: Any) -> Any:
    return value if isinstance(value, dict) else {"is": value}


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


class MeasureShape(Shape):
    formula: Source | None = Field(None, alias="is")
    say: str | None = None
    when: Source | None = None
    to_scale: bool = True
    span: bool | None = None
    reflex: bool = False
    key: bool = False


Measured = Annotated[MeasureShape, BeforeValidator(_as_measure)]
Listed = Annotated[list[str], BeforeValidator(_as_list), Field(max_length=_MOST)]
Groups = Annotated[list[Annotated[list[str], Field(min_length=2, max_length=12)]], Field(max_length=4)]


class NoteShape(Shape):
    at: Source
    say: str


class PlaneShape(Shape):
    points: Annotated[dict[str, Source], Field(max_length=_MOST)] = {}
    lines: Listed = []
    thick: Listed = []
    dashed: Listed = []
    added: Listed = []
    shaded: Listed = []
    dark: Listed = []
    arrows: Listed = []
    dots: str = ""
    ground: str = ""
    axes: bool = False
    letters: bool = True
    names: dict[str, str] = {}
    lengths: Annotated[dict[str, Measured], Field(max_length=_MOST)] = {}
    angles: Annotated[dict[str, Measured], Field(max_length=_MOST)] = {}
    right: Listed = []
    equal: Groups = []
    parallel: Groups = []
    notes: Annotated[list[NoteShape], Field(max_length=_MOST)] = []
    caption: Listed = []


class SolidShape(Shape):
    shape: Literal[
        "cuboid", "cube", "prism", "pyramid", "cylinder", "cone", "frustum", "sphere", "hemisphere"
    ]  # fmt: skip
    place: Literal["beside", "plus", "becomes", "on top", "inside"] = "beside"
    name: str = ""
    when: Source | None = None
    upside_down: bool = False
    shaded: bool = False
    length: Measured | None = None
    breadth: Measured | None = None
    height: Measured | None = None
    edge: Measured | None = None
    edges: tuple[Measured, Measured, Measured] | None = None
    sides: Source | None = None
    parallel: tuple[Measured, Measured] | None = None
    across: Measured | None = None
    radius: Measured | None = None
    diameter: Measured | None = None
    top: Measured | None = None
    inner: Measured | None = None
    slant: Measured | None = None
    diagonal: Measured | None = None
    cuts: Annotated[list[Measured], BeforeValidator(_as_list), Field(max_length=4)] = []
    water: Measured | None = None
    rise: Measured | None = None
    overall: Measured | None = None


class ClockShape(Shape):
    hour: Source
    minute: Source
    angle: Measured | None = None
    caption: str = ""
