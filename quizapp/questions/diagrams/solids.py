"""From a content file's solids to their proportions and labels."""

import math
from collections.abc import Sequence
from dataclasses import replace

from quizapp.figures.figure import Figure
from quizapp.figures.geometry.bodies import Solid
from quizapp.figures.geometry.sketch import corners
from quizapp.figures.geometry.solids import solids
from quizapp.maths.constructions import agree, corner
from quizapp.questions.diagrams.reading import FieldCompiler, FieldReader, Measure
from quizapp.questions.diagrams.schema import MeasureShape, SolidShape
from quizapp.questions.language.limits import TemplateError, UnusableError

_MOST_SIDES = 12
_SQUARE = (0j, 1 + 0j, 1 + 1j, 1j)
_ROUND = ("radius", "diameter")
# For each shape, the sets of fields that fix it, and the fields that it may have besides.
_FIELDS: dict[str, tuple[tuple[str, ...], str]] = {
    "cuboid": (("length breadth height",), "diagonal"),
    "cube": (("edge",), "diagonal"),
    "prism": (("sides edge height", "edges height", "parallel across height"), ""),
    "pyramid": (("sides edge height", "length breadth height", "edges height"), "slant cuts"),
    "cylinder": (tuple(f"{size} height" for size in _ROUND), "inner cuts"),
    "cone": (tuple(f"{size} height" for size in _ROUND), "slant cuts upside_down"),
    "frustum": (("radius top height",), "slant"),
    "sphere": (_ROUND, "inner"),
    "hemisphere": (_ROUND, "inner upside_down"),
}
_ALWAYS = {"shape", "place", "name", "when", "shaded", "water", "rise", "overall"}
_ON_EDGES = ("length", "breadth", "edge")


class Solids:
    def __init__(self, shapes: Sequence[SolidShape], place: str, compiler: FieldCompiler) -> None:
        self.place = place
        self.each = [_Described(shape, f"{place}[{n}]", compiler) for n, shape in enumerate(shapes, 1)]

    def draw(self, read: FieldReader) -> Figure:
        listed = [each.solid(read) for each in self.each if read.applies(each.when)]
        if not listed:
            raise TemplateError(f"{self.place}: “when” leaves none to draw")
        return solids(listed)


class _Described:
    def __init__(self, shape: SolidShape, place: str, compiler: FieldCompiler) -> None:
        self.shape, self.place = shape, place
        ways, others = _FIELDS[shape.shape]
        given = shape.model_fields_set - _ALWAYS - set(others.split())
        if "radius" in given:
            given.discard("diameter")
        if not any(given == set(way.split()) for way in ways):
            wanted = "; or ".join(way.replace(" ", ", ") for way in ways)
            besides = f" It may also have {others.replace(' ', ', ')}." if others else ""
            raise TemplateError(f"{place}: a {shape.shape} needs {wanted}.{besides}")
        if shape.rise and not shape.water:
            raise TemplateError(f"{place}: a rise needs the depth of water that it starts from")
        self.measures = {
            name: compiler.measure(value, f"{place}.{name}")
            for name, value in shape
            if isinstance(value, MeasureShape)
        }
        self.edges, self.parallel, self.cuts = (
            [compiler.measure(each, f"{place}.{name}") for each in getattr(shape, name) or ()]
            for name in ("edges", "parallel", "cuts")
        )
        for measure in (*self.measures.values(), *self.edges, *self.parallel, *self.cuts):
            if measure.formula is None:
                raise TemplateError(f"{measure.place}: give its size under “is”")
        self.sides = compiler.optional(shape.sides, f"{place}.sides")
        self.when = compiler.optional(shape.when, f"{place}.when")
        self.name = compiler.phrase(shape.name, f"{place}.name")

    def solid(self, read: FieldReader) -> Solid:
        shape, size = self.shape, {name: _size(each, read) for name, each in self.measures.items()}
        labels = {name: text for name, each in self.measures.items() if (text := _label(each, read))}
        if self.cuts and (text := _label(self.cuts[0], read)):
            labels["cut"] = text
        is_round = not size.keys().isdisjoint(_ROUND)
        solid = self._round(size, labels, read) if is_round else self._flat_faced(size, labels, read)
        water, rise = size.get("water", 0) / solid.height, size.get("rise", 0) / solid.height
        cuts = [_size(cut, read) / solid.height for cut in self.cuts]
        if water + rise > 1 + 1e-9 or max(cuts, default=0) >= 1:
            raise UnusableError(f"{self.place}: the water or a cut is beyond its height")
        rise = rise and _within(rise, 0.2, 0.5)
        water = water and (1 - rise if agree(water + rise, 1) else _within(water, 0.25, 0.9 - rise))
        return replace(
            solid,
            water=water,
            rise=rise,
            cuts=(_within(cuts[0], 0.25, 0.8),) if len(cuts) == 1 else tuple(cuts),
            shaded=shape.shaded,
            place=shape.place,
            name=read.text(self.name),
        )

    def _confirm(self, name: str, drawn: float, read: FieldReader) -> None:
        if name in self.measures:
            read.confirm(self.measures[name], drawn)

    def _round(self, size: dict[str, float], labels: dict[str, str], read: FieldReader) -> Solid:
        kind, turned = self.shape.shape, self.shape.upside_down
        radius = size.get("radius") or size["diameter"] / 2
        self._confirm("diameter", 2 * radius, read)
        if "radius" in labels and "diameter" in labels:
            del labels[
                "radius" if labels["diameter"][0].isdigit() or labels["diameter"] == "?" else "diameter"
            ]
        height = size.get("height", radius * (2 if kind == "sphere" else 1))
        top = size.get("top", 0 if kind == "cone" else radius)
        self._confirm("slant", math.hypot(radius - top, height), read)
        if size.get("inner", 0) >= radius:
            raise UnusableError(f"{self.place}: the inner radius must be the smaller")
        inner = _within(size["inner"] / radius, 0.4, 0.76) if "inner" in size else 0
        widest = max(radius, top)
        ends = [
            end / widest if end in (0, widest) else _within(end / widest, 0.3, 0.8) for end in (radius, top)
        ]
        below, above = ends[::-1] if turned else ends
        return Solid(
            kind,
            2 * widest,
            2 * widest,
            height,
            labels,
            bottom=below,
            top=above,
            inner=inner,
            upside_down=turned,
        )

    def _flat_faced(self, size: dict[str, float], labels: dict[str, str], read: FieldReader) -> Solid:
        kind, (base, edges) = self.shape.shape, self._base(size, labels, read)
        height = size.get("height") or size["edge"]
        low, high = corners(base)
        width, depth = (high - low).real, (high - low).imag
        self._confirm("diagonal", math.hypot(width, depth, height), read)
        middle = sum(base) / len(base) if kind == "pyramid" else (low + high) / 2
        if "slant" in size:
            if self.edges:
                raise TemplateError(f"{self.place}.slant: only a regular or rectangular base has one")
            self._confirm("slant", math.hypot(abs((base[1] + base[2]) / 2 - middle), height), read)
        shares = tuple(complex((at - middle).real / width, (at - middle).imag / depth) for at in base)
        kept = {name: text for name, text in labels.items() if name not in _ON_EDGES}
        return Solid(kind, width, depth, height, kept, shares, tuple(edges), top=kind != "pyramid")

    def _base(
        self, size: dict[str, float], labels: dict[str, str], read: FieldReader
    ) -> tuple[Sequence[complex], list[str]]:
        """Its corners, anticlockwise from the left end of the front edge, and the labels of its sides."""
        if self.edges:
            # With the longest side in front, both others are seen.
            front, right, left = sorted(self.edges, key=lambda edge: -_size(edge, read))
            a, b, c = (_size(edge, read) for edge in (front, right, left))
            if a >= b + c:
                raise UnusableError(f"{self.place}.edges: no triangle has those sides")
            ahead = (a**2 + c**2 - b**2) / (2 * a)
            apex = complex(ahead, math.sqrt(c**2 - ahead**2))
            return (0j, a + 0j, apex), [_label(edge, read) for edge in (front, right, left)]
        if self.parallel:
            front, back = sorted(self.parallel, key=lambda edge: -_size(edge, read))
            a, b, across = _size(front, read), _size(back, read), 1j * size["across"]
            b = max(b, a / 4)
            base = (0j, a + 0j, (a + b) / 2 + across, (a - b) / 2 + across)
            return base, [_label(front, read), "", _label(back, read)]
        if self.sides is not None:
            sides = read.real(self.sides)
            if sides not in range(3, _MOST_SIDES + 1):
                raise TemplateError(f"{self.sides.place}: it must be whole, from 3 to {_MOST_SIDES}")
            radius = size["edge"] / 2 / math.sin(math.pi / sides)
            return [corner(0j, radius, sides, n + 1) for n in range(int(sides))], [labels.get("edge", "")]
        length, breadth = (size.get(name) or size["edge"] for name in ("length", "breadth"))
        edges = [labels.get("length") or labels.get("edge", ""), labels.get("breadth", "")]
        return [complex(at.real * length, at.imag * breadth) for at in _SQUARE], edges


def _size(measure: Measure, read: FieldReader) -> float:
    assert measure.formula is not None
    size = read.real(measure.formula)
    if size <= 0:
        raise UnusableError(f"{measure.place}: it must be above zero")
    return size


def _label(measure: Measure, read: FieldReader) -> str:
    return read.label(measure) if read.applies(measure.when) else ""


def _within(share: float, least: float, most: float) -> float:
    return min(max(share, least), most)
