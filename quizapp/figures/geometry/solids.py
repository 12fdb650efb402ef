"""Solids side by side, on top of one another or one inside another, with their measures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from quizapp.figures.figure import WIDTH, Figure
from quizapp.figures.geometry.bodies import BALLS, Body, Solid, draw_body
from quizapp.figures.geometry.layout import lay_out
from quizapp.figures.geometry.sketch import LengthMark, Sketch, Tag
from quizapp.figures.geometry.wording import in_a_list, is_a_size
from quizapp.figures.spacing import text_width

JOINED = ("on top", "inside")
_SIGNS = {"plus": "+", "becomes": "→"}
_BETWEEN = 22  # from one pile to the next, with room for a sign
_NARROWEST = 46  # a row takes no further pile if that would make the largest narrower than this
_APART = 9  # from a solid to the arrow that measures it
_THINNEST = 0.3  # of a pile's largest extent
_WORDS = {
    "top": "top radius",
    "inner": "inner radius",
    "slant": "slant height",
    "across": "distance between the parallel sides",
    "cut": "height above the cut",
    "water": "depth of water",
    "rise": "rise of the water",
    "overall": "total height",
}
_OPENINGS = {
    "beside": "Beside it is",
    "plus": "With it is",
    "becomes": "An arrow leads to",
    "on top": "On top of it is",
    "inside": "Inside it is",
}


@dataclass(frozen=True, slots=True)
class _Pile:
    """Solids that touch. Each has a width, depth and height, with 1 for the largest extent in the figure."""

    solids: Sequence[Solid]
    sizes: Sequence[tuple[float, float, float]]
    wide: float
    tall: float
    left: float  # pixels that its labels need on each side
    right: float

    def room(self, scale: float) -> float:
        return max(self.left + self.wide * scale + self.right, text_width(self.name) + 4)

    @property
    def name(self) -> str:
        return next((solid.name for solid in self.solids if solid.name), "")


def solids(listed: Sequence[Solid]) -> Figure:
    groups: list[list[Solid]] = []
    for solid in listed:
        if solid.place not in JOINED or not groups:
            groups.append([])
        groups[-1].append(solid)
    largest = max(max(solid.width, solid.depth, solid.height) for solid in listed)
    piles = [_pile(group, largest) for group in groups]
    rows: list[list[_Pile]] = [[]]
    for pile in piles:
        if rows[-1] and _row_room([*rows[-1], pile], _NARROWEST / max(p.wide for p in piles)) > WIDTH - 30:
            rows.append([])
        rows[-1].append(pile)
    scale = min(140 if len(piles) == 1 else 120, (150 if len(rows) == 1 else 96) / max(p.tall for p in piles))
    while scale > 20 and any(_row_room(row, scale) > WIDTH - 10 - 24 * (row is not rows[0]) for row in rows):
        scale *= 0.95
    sketch, top = Sketch(), 0.0
    for row in rows:
        top = _draw_row(sketch, row, scale, top, is_first=row is rows[0]) - 8
    return lay_out(sketch, " ".join(_sentences(listed)), scale=1)


def _row_room(row: Sequence[_Pile], scale: float) -> float:
    return sum(pile.room(scale) for pile in row) + _BETWEEN * (len(row) - 1)


def _pile(group: Sequence[Solid], largest: float) -> _Pile:
    """The same length is added to every extent until none is too thin, so equal ones stay equal."""
    extents = [
        size for s in group for size in ((s.width,) if s.kind in BALLS else (s.width, s.depth, s.height))
    ]
    extra = max(0, (_THINNEST * max(extents) - min(extents)) / (1 - _THINNEST))
    times = max(max(extents) / largest, 0.5) / (max(extents) + extra)
    sizes = []
    for solid in group:
        width, depth, height = ((size + extra) * times for size in (solid.width, solid.depth, solid.height))
        sizes.append((width, depth, width * solid.height / solid.width if solid.kind in BALLS else height))
    pairs = list(zip(group, sizes, strict=True))
    wide = max(width + bool(solid.base) * depth * solid.away.real for solid, (width, depth, _) in pairs)
    tall = sum(size[2] for solid, size in pairs if solid.place != "inside") + 0.27 * wide
    left, right = [0.0], [0.0]
    for solid in group:
        for measure, text in solid.labels.items():
            room = text_width(text) + _APART + 5
            if measure == "height" and solid.place != "inside":
                left.append(room)
            elif measure in ("height", "water", "rise", "cut", "overall"):
                right.append(room)
            elif measure == "slant":
                right.append(room - (_APART if solid.top else 18))
            elif measure in ("radius", "top", "inner"):
                right.append(text_width(text) / 2 - 8)
        right += [text_width(text) - 2 for text in solid.edges[1:2] if text]
        left += [text_width(text) - 2 for text in solid.edges[2:] if text]
    return _Pile(group, sizes, wide, tall, max(left), max(right))


def _draw_row(sketch: Sketch, row: Sequence[_Pile], scale: float, top: float, *, is_first: bool) -> float:
    """The piles stand on one line. Returns how far down the row reaches."""
    has_label_above = any(
        s.upside_down or s.inner or s.edges[1:] or "top" in s.labels for p in row for s in p.solids
    )
    floor = top - 26 * has_label_above - max(pile.tall for pile in row) * scale
    left, bottom, names = -_row_room(row, scale) / 2 + 12 * (not is_first), floor, []
    for pile in row:
        room, place = pile.room(scale), pile.solids[0].place
        if place in _SIGNS and not (is_first and pile is row[0]):
            sketch.notes.append(
                Tag(complex(left - _BETWEEN / 2, floor + 0.35 * pile.tall * scale), _SIGNS[place])
            )
        seat = complex(left + (room + pile.left - pile.right) / 2, floor)
        bottom = min(bottom, _draw_pile(sketch, pile, seat, scale))
        names.append(
            (
                min(
                    max(seat.real, left + text_width(pile.name) / 2), left + room - text_width(pile.name) / 2
                ),
                pile.name,
            )
        )
        left += room + _BETWEEN
    sketch.notes += [Tag(complex(x, bottom - 12), name) for x, name in names if name]
    return bottom - 22 * any(name for _, name in names)


def _seated(pile: _Pile, seat: complex, scale: float) -> list[Body]:
    bodies: list[Body] = []
    for solid, (width, depth, height) in zip(pile.solids, pile.sizes, strict=True):
        body = Body(solid, seat, width * scale, depth * scale, height * scale)
        host = next((each for each in reversed(bodies) if each.solid.place != "inside"), None)
        if host is not None and solid.place == "on top":
            body.seat = host.centre(1)
        elif host is not None:
            share = 0.5 if host.solid.kind == "sphere" else 1 if solid.upside_down else 0
            body.seat = host.seat + 1j * (host.height - body.height) * share
            if host.solid.water:  # What is sunk must be drawn under the water.
                least = min(body.height / host.height + 0.04, 1) - host.solid.rise
                host.solid = replace(host.solid, water=max(host.solid.water, least))
        bodies.append(body)
    return bodies


def _draw_pile(sketch: Sketch, pile: _Pile, seat: complex, scale: float) -> float:
    """Returns how far down it reaches, with its labels."""
    bodies = _seated(pile, seat, scale)
    for body, following in zip(bodies, [*bodies[1:], None], strict=True):
        covered = following and following.solid.place == "on top" and following.width > 0.8 * body.width
        draw_body(body, covered=bool(covered))
    own = Sketch([outline for body in bodies for outline in body.outlines])
    low, high = own.bounds()
    said: set[tuple[str, str]] = set()
    for body in bodies:
        _measure_across(body, low.imag, high.imag, said, is_first=body is bodies[0])
        _measure_up(body, low.real, high.real, seat.imag, said)
        sketch.outlines += body.outlines
        sketch.lengths += body.lengths
        sketch.dots += body.dots
    under = [length for length in bodies[0].lengths if length.side.imag < 0]
    return low.imag - max((30 if length.span else 21 for length in under), default=2)


def _measure_across(
    body: Body, low: float, high: float, said: set[tuple[str, str]], *, is_first: bool
) -> None:
    """Each radius is drawn on its face. The first solid's are measured by arrows, below and above."""
    solid = body.solid
    widest = 0.5 if solid.kind == "sphere" else 1 if solid.upside_down else 0
    for measure in ("radius", "diameter", "top", "inner"):
        text = solid.labels.get(measure)
        if not text or (measure, text) in said:
            continue
        said.add((measure, text))
        level = widest if measure in ("radius", "diameter") or solid.kind in BALLS else 1
        centre, radius = body.centre(level), body.radius(level) * (solid.inner if measure == "inner" else 1)
        start, end = (
            (centre - radius, centre + radius) if measure == "diameter" else (centre, centre + radius)
        )
        body.line(start, end, stroke="thin")
        body.dots.append(centre)
        subject = _WORDS.get(measure, measure)
        if is_first:
            above = measure in ("top", "inner") or (level == 1 and not solid.inner)
            y, side = (high, 1j) if above else (low, -1j)
            body.lengths.append(
                LengthMark(complex(start.real, y), complex(end.real, y), text, subject, _APART, side)
            )
        else:
            body.label(start, end, text, subject, 1j)


def _measure_up(body: Body, left: float, right: float, floor: float, said: set[tuple[str, str]]) -> None:
    solid = body.solid
    # A prism is measured along its nearest or its furthest edge, which is not level with its middle.
    corner_points = body.section(0) if solid.base and solid.top else [body.seat]
    near, far = (pick(corner_points, key=lambda at: at.real).imag - body.seat.imag for pick in (min, max))
    levels = {
        "height": (0, 1),
        "water": (0, solid.water),
        "rise": (solid.water, solid.water + solid.rise),
        "cut": (1 - solid.cuts[0], 1) if solid.cuts else (0, 0),
        "overall": ((floor - body.seat.imag) / body.height, 1),
    }
    for measure, shares in levels.items():
        text = solid.labels.get(measure)
        if not text or (solid.place == "inside" and (measure, text) in said):
            continue
        said.add((measure, text))
        x, side, lift = (
            (left, -1, near) if measure == "height" and solid.place != "inside" else (right, 1, far)
        )
        start, end = (complex(x, body.centre(share).imag + lift) for share in shares)
        body.lengths.append(LengthMark(start, end, text, _WORDS.get(measure, measure), _APART, side))


def _sentences(listed: Sequence[Solid]) -> Iterator[str]:
    for number, solid in enumerate(listed):
        words = ("length", "breadth") if solid.kind == "cuboid" else ("edge",) * 4
        measures = [*zip(words, solid.edges, strict=False), *solid.labels.items()]
        sizes = [
            f"{_WORDS.get(measure, measure)} {text if is_a_size(text) else f'marked “{text}”'}"
            for measure, text in measures
            if text
        ]
        kind = f"hollow {solid.kind}" if solid.inner else solid.kind
        sides = f" on a base of {len(solid.base)} sides" if solid.kind in ("prism", "pyramid") else ""
        name = f", labelled “{solid.name}”" if solid.name else ""
        opening = _OPENINGS[solid.place] if number else "The figure shows"
        yield f"{opening} a {kind}{sides}{name}{', with ' * bool(sizes)}{in_a_list(sizes)}."
