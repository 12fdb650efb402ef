"""One solid in the textbook's oblique view, in pixels, standing on the origin. Hidden edges are dashed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from quizapp.figures.figure import Stroke
from quizapp.figures.geometry.outlines import curve, hull, polygon, signed_area
from quizapp.figures.geometry.sketch import Disc, LengthMark, Trace, cross

BALLS = ("sphere", "hemisphere")
_FLATTENED = 0.27  # a level circle's height on the page, against its width


@dataclass(frozen=True, slots=True)
class Solid:
    """`width`, `depth` and `height` are its true extents. Every other size is a share of one of those."""

    kind: str
    width: float
    depth: float
    height: float
    labels: Mapping[str, str]  # by measure: "radius", "slant", "water" and so on
    base: tuple[complex, ...] = ()  # anticlockwise in a unit square about the origin; none if it is round
    edges: tuple[str, ...] = ()  # labels for the sides of the base
    bottom: float = 1
    top: float = 1
    inner: float = 0
    water: float = 0
    rise: float = 0
    cuts: tuple[float, ...] = ()  # from the top
    upside_down: bool = False
    shaded: bool = False
    place: str = "beside"
    name: str = ""

    @property
    def away(self) -> complex:
        """Where a step into the page goes."""
        return (
            0.42 + 0.3j
            if len(self.base) == 4 and abs(self.base[1].real - self.base[2].real) < 1e-9
            else 0.16 + 0.38j
        )


@dataclass(slots=True)
class Body:
    """A solid at its size on the page. `seat` is the middle of its base."""

    solid: Solid
    seat: complex
    width: float
    depth: float
    height: float
    outlines: list[Trace | Disc] = field(default_factory=list)
    lengths: list[LengthMark] = field(default_factory=list)
    dots: list[complex] = field(default_factory=list)

    def centre(self, level: float) -> complex:
        return self.seat + 1j * self.height * level

    def radius(self, level: float) -> float:
        solid = self.solid
        if solid.kind in BALLS:
            off = 2 * level - 1 if solid.kind == "sphere" else 1 - level if solid.upside_down else level
            return self.width / 2 * math.sqrt(max(1 - off**2, 0))
        return self.width / 2 * (solid.bottom + (solid.top - solid.bottom) * level)

    def section(self, level: float) -> list[complex]:
        """Its outline where it is cut level, this share of the way up."""
        centre, radius, solid = self.centre(level), self.radius(level), self.solid
        if not solid.base:
            return _ellipse(centre, radius, 0, math.tau)[:-1]
        size = 2 * radius / self.width
        return [
            centre + size * (at.real * self.width + at.imag * self.depth * solid.away) for at in solid.base
        ]

    def between(self, low: float, high: float) -> list[complex]:
        """The outline of the part between two levels."""
        slices = 5 if self.solid.kind in BALLS else 1
        levels = [low + (high - low) * step / slices for step in range(slices + 1)]
        return hull([point for level in levels for point in self.section(level)])

    def line(self, *points: complex, stroke: Stroke = "plain") -> None:
        self.outlines.append(Trace(points, stroke))

    def label(self, start: complex, end: complex, text: str, subject: str, side: complex) -> None:
        if text:
            self.lengths.append(LengthMark(start, end, text, subject.capitalize(), side=side))


def _ellipse(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    step = 0.12 if radius > 60 else 0.18 if radius > 30 else 0.32
    return [centre + complex(p.real, p.imag * _FLATTENED) for p in curve(0j, radius, start, sweep, step)]


def draw_body(body: Body, *, covered: bool) -> None:
    """`covered` if another solid stands on it and hides the back of its top."""
    solid, first = body.solid, len(body.outlines)
    if solid.base:
        _flat_faced(body, covered)
    elif solid.kind in BALLS:
        _ball(body, covered)
    else:
        _tapered(body, covered)
    if solid.shaded:
        drawn = body.outlines[first:]
        if isinstance(drawn[0], Disc):
            body.outlines.insert(first, Disc(drawn[0].centre, drawn[0].radius, "none", "dark"))
        else:
            edge = hull([point for each in drawn if isinstance(each, Trace) for point in each.points])
            body.outlines.insert(first, Trace(tuple(edge), "none", "dark"))
    for cut in solid.cuts:
        _level(body, 1 - cut)
    if solid.water:
        full = solid.water + solid.rise
        body.outlines.insert(first, Trace(tuple(body.between(0, full)), "none", "light"))
        for level, stroke in {solid.water: "dashed", full: "thin"}.items():
            body.outlines.append(Trace(polygon(body.section(level)).points, stroke))  # type: ignore[arg-type]


def _level(body: Body, level: float) -> None:
    if body.solid.base:
        body.line(*polygon(body.section(level)).points, stroke="dashed")
    else:
        _rim(body, body.centre(level), body.radius(level), hidden=True)


def _rim(body: Body, centre: complex, radius: float, *, hidden: bool, seen: float = 0) -> None:
    """A level circle. `seen` is how far round its sides the eye gets before the back is hidden."""
    if hidden:
        body.line(*_ellipse(centre, radius, math.pi - seen, math.pi + 2 * seen))
        body.line(*_ellipse(centre, radius, seen, math.pi - 2 * seen), stroke="dashed")
    else:
        body.line(*polygon(_ellipse(centre, radius, 0, math.tau)[:-1]).points)


def _tapered(body: Body, covered: bool) -> None:
    """A cylinder, cone or frustum. Its sides are tangents to the two ends."""
    solid, low, high = body.solid, body.centre(0), body.centre(1)
    below, above = body.radius(0), body.radius(1)
    seen = math.asin(max(-0.9, min(0.9, _FLATTENED * (below - above) / body.height)))
    for side in (-1, 1):
        touch = complex(side * math.cos(seen), _FLATTENED * math.sin(seen))
        body.line(low + below * touch, high + above * touch)
    body.label(low + below * touch, high + above * touch, solid.labels.get("slant", ""), "slant height", 1)
    if below:
        _rim(body, low, below, hidden=True, seen=seen)
    if above:
        _rim(body, high, above, hidden=covered)
    if solid.inner:
        bore = above * solid.inner
        _rim(body, high, bore, hidden=False)
        body.line(*_ellipse(low, bore, 0, math.tau), stroke="dashed")
        for side in (-1, 1):
            body.line(low + side * bore, high + side * bore, stroke="dashed")
    if below != above and "height" in solid.labels and solid.place != "inside":
        body.line(low, high, stroke="dashed")


def _ball(body: Body, covered: bool) -> None:
    solid, radius = body.solid, body.width / 2
    if solid.kind == "sphere":
        body.outlines.append(Disc(body.centre(0.5), radius))
        if solid.inner:
            body.outlines.append(Disc(body.centre(0.5), radius * solid.inner, "dashed"))
        else:
            _rim(body, body.centre(0.5), radius, hidden=True)
        return
    centre, sweep = (body.centre(1), -math.pi) if solid.upside_down else (body.centre(0), math.pi)
    body.line(*curve(centre, radius, 0, sweep))
    _rim(body, centre, radius, hidden=covered or not solid.upside_down)
    if solid.inner:
        body.line(*curve(centre, radius * solid.inner, 0, sweep), stroke="dashed")
        _rim(body, centre, radius * solid.inner, hidden=not solid.upside_down)


def _flat_faced(body: Body, covered: bool) -> None:
    """A prism or pyramid. An edge is hidden when both of its faces are turned away."""
    solid, low, high = body.solid, body.section(0), body.section(1)
    count = len(low)
    ends = [(this, (this + 1) % count) for this in range(count)]
    facing = [signed_area((low[a], low[b], high[b], high[a])) > 0 for a, b in ends]
    for a, b in ends:
        body.line(low[a], low[b], stroke="plain" if facing[a] else "dashed")
        body.line(low[a], high[a], stroke="plain" if facing[a] or facing[a - 1] else "dashed")
        if solid.top:
            body.line(high[a], high[b], stroke="dashed" if covered and not facing[a] else "plain")
    for (a, b), text in zip(ends, solid.edges, strict=False):
        face = low if facing[a] or not solid.top else high
        body.label(face[a], face[b], text, "edge", (face[b] - face[a]) * -1j)
    if "diagonal" in solid.labels:
        body.line(low[1], low[3], stroke="dashed")
        body.line(low[1], high[3], stroke="thick")
        body.label(low[1], high[3], solid.labels["diagonal"], "diagonal", 1j)
    if "across" in solid.labels:
        foot = high[3] - solid.away * body.depth
        body.line(high[3], foot, stroke="dashed")
        body.lengths.append(LengthMark(high[3], foot, solid.labels["across"], side=1))
    if not solid.top and ("height" in solid.labels or "slant" in solid.labels):
        # The slant height goes down the face on the right, which is the least foreshortened.
        a, b = max(ends, key=lambda pair: (facing[pair[0]], cross(low[pair[0]] + low[pair[1]], 1j)))
        foot = (low[a] + low[b]) / 2
        body.line(high[0], body.seat, foot, stroke="dashed")
        if "slant" in solid.labels:
            body.line(high[0], foot, stroke="thick")
            body.label(high[0], foot, solid.labels["slant"], "slant height", 1)
