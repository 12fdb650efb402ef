"""The functions that construct a figure, for its own fields and for a template's check."""

import inspect
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from quizapp.figures.geometry import outlines
from quizapp.figures.geometry.sketch import Disc, Trace
from quizapp.maths import constructions as make
from quizapp.questions.language.limits import TemplateError, UnusableError, as_whole

MOST_SIDES = 120
_LARGEST = 10**12


def as_float(value: Any) -> float:
    if isinstance(value, str | list | tuple | complex | Trace | Disc):
        raise TemplateError("a number is needed")
    real = float(value)
    if abs(real) > _LARGEST:
        raise TemplateError("a number is too large to draw")
    return real


def as_point(value: Any) -> complex:
    if type(value) is complex:
        return value
    if type(value) is list and len(value) == 2:
        return complex(as_float(value[0]), as_float(value[1]))
    raise TemplateError("a point is needed: its name, or [x, y]")


def _on_points(construct: Callable[..., Any]) -> Callable[..., Any]:
    """Lets a construction take exact numbers, and [x, y] for a point."""
    signature = inspect.signature(construct)
    readers = [as_point if each.annotation is complex else as_float for each in signature.parameters.values()]

    def function(*arguments: Any) -> Any:
        return construct(*[read(argument) for read, argument in zip(readers, arguments, strict=True)])

    only = inspect.Parameter.POSITIONAL_ONLY
    parameters = [each.replace(kind=only) for each in signature.parameters.values()]
    function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return function


def _points(items: tuple[Any, ...], least: int) -> list[complex]:
    """Accepts f(A, B, C) and f([A, B, C]) alike."""
    points = list(map(as_point, items[0] if len(items) == 1 and type(items[0]) is list else items))
    if len(points) < least:
        raise TemplateError(f"at least {least} points are needed")
    return points


def _circle(centre: Any, radius: Any) -> Disc:
    """The radius may be given as a point on the circle."""
    at = as_point(centre)
    size = abs(as_point(radius) - at) if isinstance(radius, complex | list) else as_float(radius)
    if size <= 0:
        raise UnusableError("a radius must be above zero")
    return Disc(at, size)


def _curved(outline: Callable[[complex, complex, complex], Trace]) -> Callable[..., Trace]:
    def function(centre: Any, start: Any, end: Any) -> Trace:
        at, first, last = as_point(centre), as_point(start), as_point(end)
        if not make.agree(abs(first - at), abs(last - at)):
            raise TemplateError("the ends of an arc must be equally far from its centre")
        return outline(at, first, last)

    return function


def _regular(centre: Any, radius: Any, sides: Any) -> Trace:
    count = as_whole(sides)
    if not 3 <= count <= MOST_SIDES:
        raise UnusableError(f"a regular polygon is drawn with 3 to {MOST_SIDES} sides")
    at, size = as_point(centre), as_float(radius)
    return outlines.regular([make.corner(at, size, count, number + 1) for number in range(count)])


def _rectangle(corner: Any, opposite: Any) -> Trace:
    return outlines.rectangle(as_point(corner), as_point(opposite))


def _region(first: Any, *others: Any) -> Trace:
    pieces = [each.points if type(each) is Trace else (as_point(each),) for each in (first, *others)]
    return outlines.region(pieces)


def _without(whole: Any, *holes: Any) -> Trace:
    if not all(isinstance(each, Trace | Disc) for each in (whole, *holes)):
        raise TemplateError("without() takes outlines, such as circle(O, r) and polygon(A, B, C)")
    return outlines.with_holes(whole, holes)


def _extended(start: Any, end: Any) -> Trace:
    one, other = as_point(start), as_point(end)
    return Trace((one + (one - other) / 4, other + (other - one) / 4))


_MAKERS: tuple[Callable[..., Any], ...] = (
    make.along, make.apex, make.apex_by_angles, make.beyond, make.centroid, make.circumcentre,
    make.corner, make.crossing, make.divide, make.enters, make.foot, make.incentre, make.leaves, make.mirror,
    make.orthocentre, make.polar, make.touch, make.turn,
)  # fmt: skip

CONSTRUCTIONS: dict[str, Callable[..., Any]] = {
    **{maker.__name__: _on_points(maker) for maker in _MAKERS},
    "midpoint": lambda *points: make.middle(_points(points, 2)),
    "shift": lambda point, right, up: as_point(point) + complex(as_float(right), as_float(up)),
    "x_of": lambda point: Fraction(as_point(point).real),
    "y_of": lambda point: Fraction(as_point(point).imag),
}
OUTLINES: dict[str, Callable[..., Any]] = {
    "arc": _curved(outlines.arc),
    "circle": _circle,
    "extended": _extended,
    "line": lambda *points: Trace(tuple(_points(points, 2))),
    "polygon": lambda *points: outlines.polygon(_points(points, 3)),
    "rectangle": _rectangle,
    "region": _region,
    "regular": _regular,
    "sector": _curved(outlines.sector),
    "segment": _curved(outlines.segment),
    "without": _without,
}
