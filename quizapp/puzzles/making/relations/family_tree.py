"""Drawing a family tree: a row for each generation, with a key to the marks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Point
from quizapp.puzzles.making.relations.family import Family, Relative
from quizapp.puzzles.making.relations.kin import Sex
from quizapp.puzzles.stated import Line, Picture, Redraw, say

_COLUMN, _ROW, _TOP, _BAR = 48, 56, 28, 25  # the bar over brothers and sisters is this far above them
_WIDEST = 5  # in columns, from the first centre to the last
_SIZE: dict[Sex | None, int] = {"male": 13, "female": 14, None: 17}

_Columns = Mapping[str, float]


@dataclass(frozen=True, slots=True)
class TreePlan:
    """Where everyone stands in the finished tree, so that nobody moves while it fills in."""

    columns: _Columns

    def picture(self, family: Family) -> Picture:
        top = max(each.generation for each in family.values())
        middle = (min(self.columns.values()) + max(self.columns.values())) / 2
        spots = {
            name: (WIDTH / 2 + (self.columns[name] - middle) * _COLUMN, _TOP + (top - each.generation) * _ROW)
            for name, each in family.items()
        }
        canvas = Canvas()
        for parents, children in _households(family):
            _join(canvas, parents, children, spots)
        for name, each in family.items():
            _mark(canvas, spots[name], each.sex, _SIZE[each.sex])
            canvas.label(spots[name], "" if name.isdigit() else name, bold=True)
        bottom = _key(canvas, max(y for _, y in spots.values()) + 26)
        return Picture(canvas.finish(bottom, ()), tuple(_in_words(family)))


def plan_tree(family: Family) -> TreePlan:
    """Row by row, it keeps the shortest lines for each order of the latest row."""
    households = _households(family)
    best: list[tuple[float, _Columns]] = [(0, {})]
    for generation in sorted({each.generation for each in family.values()}, reverse=True):
        people = [each for each in family.values() if each.generation == generation]
        homes = [home for home in households if home[1] and home[1][0].generation == generation]
        above, best = best, []
        for order in filter(_couples_adjoin, permutations(people)):
            tried = [
                (cost + length, columns)
                for cost, placed in above
                for columns in _shifted(placed, order)
                if (length := _length_of_bars(homes, columns)) is not None
            ]
            best += sorted(tried, key=lambda each: each[0])[:1]
        best = sorted(best, key=lambda each: each[0])[:6]
    if not best:
        raise Redraw("the lines of the family tree would cross")
    return TreePlan(best[0][1])


def person(name: str) -> str | Line:
    return say("unnamed") if name.isdigit() else name


def _households(family: Family) -> list[tuple[list[Relative], list[Relative]]]:
    people = list(family.values())
    homes = sorted({home for each in people for home in (each.born_in, each.wed_in)})
    members = [([p for p in people if p.wed_in == h], [p for p in people if p.born_in == h]) for h in homes]
    return [(parents, children) for parents, children in members if len(parents) + len(children) > 1]


def _couples_adjoin(order: Sequence[Relative]) -> bool:
    pairs = combinations(enumerate(order), 2)
    return all(right - left == 1 for (left, one), (right, other) in pairs if one.wed_in == other.wed_in)


def _shifted(placed: _Columns, order: Sequence[Relative]) -> Iterator[_Columns]:
    low, high = min(placed.values(), default=0), max(placed.values(), default=0)
    for half in range(int(2 * (low - len(order) + 1)), int(2 * high) + 1) if placed else [0]:
        if max(high, half / 2 + len(order) - 1) - min(low, half / 2) <= _WIDEST:
            yield {**placed, **{each.name: half / 2 + place for place, each in enumerate(order)}}


def _length_of_bars(homes: Sequence[tuple[list[Relative], list[Relative]]], at: _Columns) -> float | None:
    """None if the bars of two households would meet."""
    spans, length = [], 0.0
    for parents, children in homes:
        over, under = [at[each.name] for each in parents], [at[each.name] for each in children]
        spans.append((min(over + under), max(over + under)))
        length += max(under) - min(under)
        length += abs(sum(over) / len(over) - sum(under) / len(under)) if over else 0
    return None if any(a[0] <= b[1] and b[0] <= a[1] for a, b in combinations(spans, 2)) else length


def _join(canvas: Canvas, parents: list[Relative], children: list[Relative], at: Mapping[str, Point]) -> None:
    if len(parents) == 2:
        left, right = sorted(parents, key=lambda each: at[each.name])
        (start, y), (end, _) = at[left.name], at[right.name]
        for side in (-2, 2):
            canvas.line((start + _SIZE[left.sex], y + side), (end - _SIZE[right.sex], y + side))
    if not children:
        return
    bar, xs = at[children[0].name][1] - _BAR, [at[each.name][0] for each in children]
    for each, x in zip(children, xs, strict=True):
        canvas.line((x, bar), (x, bar + _BAR - _SIZE[each.sex]))
    if parents:
        xs.append(sum(at[each.name][0] for each in parents) / len(parents))
        below = 2 if len(parents) == 2 else _SIZE[parents[0].sex]
        canvas.line((xs[-1], at[parents[0].name][1] + below), (xs[-1], bar))
    canvas.line((min(xs), bar), (max(xs), bar))


def _mark(canvas: Canvas, at: Point, sex: Sex | None, size: float) -> None:
    x, y = at
    if sex == "male":
        canvas.box((x - size, y - size), (x + size, y + size), "light")
    elif sex == "female":
        canvas.circle(at, size, "light")
    else:
        canvas.polygon((x - size, y), (x, y - size), (x + size, y), (x, y + size), fill="none")


def _key(canvas: Canvas, top: float) -> float:
    canvas.line((2, top), (WIDTH - 2, top), stroke="thin")
    marks, lines = top + 14, top + 33
    for x, sex in zip((10, 104, 186), _SIZE, strict=True):
        _mark(canvas, (x, marks), sex, 6)
        canvas.label((x + 12, marks), f"@key-{sex or 'either'}", "start")
    for side in (-2, 2):
        canvas.line((3, lines + side), (17, lines + side))
    canvas.line((104, lines - 7), (104, lines + 7))
    canvas.line((179, lines + 4), (179, lines - 4), (193, lines - 4), (193, lines + 4))
    for x, word in ((22, "married"), (116, "child"), (198, "siblings")):
        canvas.label((x, lines), f"@key-{word}", "start")
    return lines + 9


def _in_words(family: Family) -> Iterator[Line]:
    def marked(people: list[Relative]) -> list[Line]:
        return [say(f"tree-{each.sex or 'either'}", who=person(each.name)) for each in people]

    for parents, children in _households(family):
        if parents and children:
            yield say("tree-household", parents=marked(parents), children=marked(children))
        else:
            yield say("tree-couple" if parents else "tree-siblings", people=marked(parents or children))
