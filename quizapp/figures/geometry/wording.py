"""A plane figure in sentences: its lines and circles, which points lie on them, and every mark."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from quizapp.figures.geometry.outlines import polygon_name
from quizapp.figures.geometry.sketch import AngleMark, Disc, Sketch, Trace, is_between


def describe(sketch: Sketch, letters: Mapping[str, complex]) -> str:
    return " ".join(dict.fromkeys(_Wording(sketch, letters).sentences()))


def in_a_list(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def is_a_size(text: str) -> bool:
    """A letter or a question mark is not."""
    return text[0].isdigit() or text[0] in "√π"


def measured(subject: str, text: str) -> str:
    return f"{subject} is {text}." if is_a_size(text) else f"{subject} is marked “{text}”."


class _Wording:
    def __init__(self, sketch: Sketch, letters: Mapping[str, complex]) -> None:
        self.sketch, self.letters = sketch, letters
        self.names = {point: name for name, point in letters.items()}

    def called(self, *points: complex) -> str:
        """Empty unless every point has a letter."""
        names = [self.names.get(point, "") for point in points]
        return "".join(names) if all(names) else ""

    def sentences(self) -> Iterator[str]:
        sketch = self.sketch
        traces = [each for each in sketch.outlines if isinstance(each, Trace) and each.stroke != "none"]
        discs = [each for each in sketch.outlines if isinstance(each, Disc) and each.stroke != "none"]
        traces += map(Trace, [*sketch.arrows, *filter(None, [sketch.ground])])
        yield f"The figure shows {in_a_list(self._things(traces, len(discs))) or 'some points'}."
        yield from filter(None, map(self._circle, discs))
        for trace in traces:
            if len(trace.points) <= len(self.letters) + 1:
                yield from filter(None, (self._points_on(*ends) for ends in pairwise(trace.points)))
        for outline in sketch.outlines:
            if outline.fill != "none":
                yield f"{self._shaded(outline)} is shaded."
        yield from self._marks()
        for tag in sketch.names:
            if tag.text not in self.letters:
                yield f"{self.names.get(tag.at, 'A point')} is marked “{tag.text}”."
        yield from (f"A label says “{note.text}”." for note in sketch.notes)
        yield from (f"{caption.rstrip('.')}." for caption in sketch.captions)

    def _named(self, kind: str, points: Sequence[complex]) -> str:
        if name := self.called(*points):
            return f"the {kind} {name}"
        return f"{'an' if kind[0] in 'aeiou' else 'a'} {kind}"

    def _shaded(self, outline: Trace | Disc) -> str:
        if isinstance(outline, Disc):
            return "A circle"
        if outline.kind:
            name = self._named(outline.kind, outline.named_by)
            return name[0].upper() + name[1:]
        return self.called(*dict.fromkeys(outline.points)) or "A part of it"

    def _things(self, traces: list[Trace], circles: int) -> list[str]:
        things = ["the x and y axes"] if self.sketch.axes else []
        things += ["a circle" if circles == 1 else f"{circles} circles"] * bool(circles)
        lines = []
        for trace in traces:
            points = trace.points
            if trace.kind:
                things.append(self._named(trace.kind, trace.named_by))
            elif points[0] == points[-1]:
                things.append(self._named(polygon_name(len(points) - 1), points[:-1]))
            else:
                named = list(filter(None, (self.called(*ends) for ends in pairwise(points))))
                lines += named
                things += [] if named else ["lines without letters"]
        lines = list(dict.fromkeys(lines))
        if lines:
            things.append(f"the line{'s' * (len(lines) > 1)} {in_a_list(lines)}")
        return list(dict.fromkeys(things))

    def _circle(self, disc: Disc) -> str:
        on_it = in_a_list(
            [
                name
                for name, point in self.letters.items()
                if abs(abs(point - disc.centre) / disc.radius - 1) < 1e-6
            ]
        )
        if centre := self.names.get(disc.centre):
            return (
                f"The circle with centre {centre} passes through {on_it}."
                if on_it
                else f"{centre} is the centre of a circle."
            )
        return f"A circle passes through {on_it}." if on_it else ""

    def _points_on(self, start: complex, end: complex) -> str:
        if not self.called(start, end):
            return ""
        inside = [point for point in self.names if is_between(point, start, end)]
        inside.sort(key=lambda point: abs(point - start))
        if len(inside) > 1:
            names = in_a_list([self.names[point] for point in inside])
            return f"{names} lie on {self.called(start, end)}, in that order."
        return f"{self.names[inside[0]]} lies on {self.called(start, end)}." if inside else ""

    def _angle(self, angle: AngleMark) -> str:
        name = self.called(angle.start, angle.vertex, angle.end)
        if name:
            return f"{'Reflex angle' if angle.reflex else 'Angle'} {name}"
        return f"An angle at {self.names[angle.vertex]}" if angle.vertex in self.names else "An angle"

    def _marks(self) -> Iterator[str]:
        groups: dict[tuple[str, int], list[str]] = {}
        for side in self.sketch.sides:
            kind = "parallel" if side.parallel else "equal in length"
            groups.setdefault((kind, side.count), []).append(self.called(side.start, side.end))
        for angle in self.sketch.angles:
            if angle.arcs > 1:
                name = self.called(angle.start, angle.vertex, angle.end)
                groups.setdefault(("equal angles", angle.arcs), []).append(name)
        for (kind, _), names in groups.items():
            yield f"{in_a_list(names)} are {kind}." if all(names) else f"Some parts are marked as {kind}."
        for angle in self.sketch.angles:
            if not angle.arcs:
                yield f"{self._angle(angle)} is a right angle."
            elif angle.text:
                yield measured(self._angle(angle), angle.text)
        yield from (measured(*entry.replace("∠", "Angle ").split(" = ", 1)) for entry in self.sketch.key)
        yield from (measured(length.subject or "A length", length.text) for length in self.sketch.lengths)
