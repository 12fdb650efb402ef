"""How a content file asks for a figure: it names one drawing, and gives expressions for its numbers."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from quizapp.questions.diagrams.schema import ClockShape, PlaneShape, SolidShape
from quizapp.questions.schema import Shape, Source


def _as_table(key: str) -> BeforeValidator:
    """Lets a bare expression stand for a table that has only this key."""
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


def _some(most: int) -> Any:
    return Field(min_length=1, max_length=most)


class BarPieceShape(Shape):
    size: Source
    say: str | None = None
    name: str = ""
    fill: Literal["none", "light", "dark"] = "light"
    cells: Source = "1"


class BarShape(Shape):
    pieces: Annotated[list[Annotated[BarPieceShape, _as_table("size")]], _some(12)]
    name: str = ""
    total: str = ""


class HundredShape(Shape):
    shaded: Source
    say: Annotated[list[str], Field(max_length=5)] = []


class OverlapShape(Shape):
    names: tuple[str, str]
    groups: tuple[Source, Source]
    both: Source
    whole: Source


class VennShape(Shape):
    names: tuple[str, str, str]
    only: tuple[str, str, str] = ("", "", "")
    pairs: tuple[str, str, str] = ("", "", "")
    all: str = ""
    none: str = ""


class CrossShape(Shape):
    low: Source
    high: Source
    mean: Source
    names: tuple[str, str, str] = ("Cheaper", "Dearer", "Mean")


class WeightShape(Shape):
    at: Source
    count: Source = "1"
    name: str = ""


class ArrowShape(Shape):
    start: Source = Field(alias="from")
    end: Source = Field(alias="to")
    say: str | None = None


class TimelineStopShape(Shape):
    at: Source | None = None
    name: str = ""
    say: str = ""


class TimelineShape(Shape):
    stops: Annotated[list[TimelineStopShape], Field(min_length=2, max_length=13)]
    arrows: Annotated[list[ArrowShape], Field(max_length=12)] = []


class LandmarkShape(Shape):
    at: Source
    length: Source = "0"
    say: str = ""
    goes: Literal["left", "right"] | None = None


class SceneShape(Shape):
    name: str = ""
    things: Annotated[list[LandmarkShape], _some(6)]
    distances: Annotated[list[ArrowShape], Field(max_length=6)] = []


class GrowthShape(Shape):
    curves: Annotated[dict[str, Source], _some(2)]
    period: str = "Years"


class SeriesShape(Shape):
    name: str = ""
    values: Source


class LineChartShape(Shape):
    title: str = ""
    names: str | list[str]
    series: Annotated[list[Annotated[SeriesShape, _as_table("values")]], _some(2)]
    measure: str = ""
    across: str = ""


class BarChartShape(LineChartShape):
    series: Annotated[list[Annotated[SeriesShape, _as_table("values")]], _some(3)]
    stacked: bool = False


class PieChartShape(Shape):
    title: str = ""
    names: str | list[str]
    values: Source
    printed: Source | None = None


class NumberSeriesShape(Shape):
    terms: Source
    times: Source | None = None
    divide: Source = "false"


class FigureShape(Shape):
    unit: str = "number"
    description: str | None = None
    bars: Annotated[list[BarShape], _some(8)] | None = None
    hundred: HundredShape | None = None
    overlap: OverlapShape | None = None
    venn: VennShape | None = None
    cross: CrossShape | None = None
    balance: Annotated[list[Annotated[WeightShape, _as_table("at")]], _some(8)] | None = None
    timeline: TimelineShape | None = None
    journey: Annotated[list[SceneShape], _some(4)] | None = None
    growth: GrowthShape | None = None
    series: NumberSeriesShape | None = None
    bar_chart: BarChartShape | None = None
    line_chart: LineChartShape | None = None
    pie_chart: PieChartShape | None = None
    plane: PlaneShape | None = None
    solids: Annotated[list[SolidShape], _some(6)] | None = None
    clock: ClockShape | None = None


class CaseFigureShape(FigureShape):
    in_question: bool = False
    gives: list[str] = []
    last: bool = False
    extend: bool = False
