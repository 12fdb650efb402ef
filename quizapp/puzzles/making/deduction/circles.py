"""Circles that make a set of claims true. Their centres are on one line, so each is just a stretch of it."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, pairwise

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH
from quizapp.puzzles.making.deduction.claims import ALL, NO, SOME, Proposition
from quizapp.puzzles.stated import Line, Picture, Redraw, say

Stretch = tuple[float, float]
Layout = dict[str, Stretch]

_MOST_TRIES = 150
_TALLEST = 130
_NAME_ROOM = 30


def lay_out(claims: Sequence[Proposition]) -> Layout:
    """With as little overlap as comes easily. The first claim's circles are placed first."""
    names = list(dict.fromkeys(name for claim in claims for name in (claim.a, claim.b)))
    waiting: list[Layout] = [{names[0]: (0.0, 1.0)}]
    for _ in range(_MOST_TRIES):
        if not waiting:
            break
        layout = waiting.pop()
        if len(layout) == len(names):
            return layout
        name = names[len(layout)]
        tests = [c for c in claims if name in (c.a, c.b) and {c.a, c.b} <= {name, *layout}]
        wider = (layout | {name: stretch} for stretch in _stretches(layout))
        fitting = [each for each in wider if all(holds(claim, each) for claim in tests)]
        waiting += sorted(fitting, key=lambda each: _crowding(name, each), reverse=True)
    raise Redraw("its circles cannot be drawn in a row")


def holds(claim: Proposition, layout: Layout) -> bool:
    a, b = layout[claim.a], layout[claim.b]
    if claim.form in (SOME, NO):
        return _meet(a, b) == (claim.form == SOME)
    return _inside(a, b) == (claim.form == ALL)


def draw(layout: Layout) -> Picture:
    """Names stand above and below in turn, each with a line to a dot on its own circle."""
    ends = sorted({end for stretch in layout.values() for end in stretch})
    placed = {name: (ends.index(low), ends.index(high)) for name, (low, high) in layout.items()}
    widest = max(high - low for low, high in placed.values())
    unit = min((WIDTH - 8) / (len(ends) - 1), _TALLEST / widest)
    left, middle = (WIDTH - unit * (len(ends) - 1)) / 2, _NAME_ROOM + unit * widest / 2
    circles = {
        name: (left + unit * (low + high) / 2, unit * (high - low) / 2)
        for name, (low, high) in placed.items()
    }
    canvas = Canvas()
    for x, radius in dict.fromkeys(circles.values()):
        canvas.circle((x, middle), radius, "light")
    ordered = sorted(circles, key=circles.__getitem__)
    for side, names in ((-1, ordered[::2]), (1, ordered[1::2])):
        for place, name in enumerate(names):
            (x, radius), slot = circles[name], WIDTH * (place + 0.5) / len(names)
            dot = x, middle + side * radius
            canvas.line((slot, middle + side * (middle - 19)), dot, stroke="thin")
            canvas.circle(dot, 2.5)
            canvas.label((slot, middle + side * (middle - 9)), f"@{name}")
    return Picture(canvas.finish(2 * middle, ()), tuple(_in_words(layout)))


def _stretches(layout: Layout) -> list[Stretch]:
    """Every way to place one more circle: each end in any gap, or on top of another circle."""
    ends = sorted({end for stretch in layout.values() for end in stretch})
    gaps = list(pairwise([ends[0] - 1, *ends, ends[-1] + 1]))
    apart = [((2 * a + b) / 3, (c + 2 * d) / 3) for (a, b), (c, d) in combinations_with_replacement(gaps, 2)]
    return [*apart, *dict.fromkeys(layout.values())]


def _crowding(name: str, layout: Layout) -> int:
    """Circles that cross are plainest, then one inside another, then two that coincide."""
    new, others = layout[name], [stretch for each, stretch in layout.items() if each != name]
    return sum(
        2 * _meet(new, old) + _inside(new, old) + _inside(old, new) + 9 * (new == old) for old in others
    )


def _meet(a: Stretch, b: Stretch) -> bool:
    return a[0] < b[1] and b[0] < a[1]


def _inside(a: Stretch, b: Stretch) -> bool:
    return b[0] <= a[0] and a[1] <= b[1]


def _in_words(layout: Layout) -> Iterator[Line]:
    names = list(layout)
    for place, one in enumerate(names):
        for other in names[place + 1 :]:
            a, b = sorted((one, other), key=lambda name: layout[name][1] - layout[name][0])
            if _meet(layout[a], layout[b]):
                way = (
                    "drawn-same"
                    if layout[a] == layout[b]
                    else "drawn-inside"
                    if _inside(layout[a], layout[b])
                    else "drawn-crossing"
                )
                yield say(way, a=say(a), b=say(b))
    yield say("drawn-apart")
