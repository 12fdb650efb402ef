"""A figure as SVG for a page. It needs no stylesheet: classes only add colour to what attributes draw."""

from html import escape

from quizapp.figures.figure import TEXT_SIZE, Circle, Figure, Label, Outline, Polyline

_FILLS = {
    "none": "",
    "light": ' class="fill-light" fill="currentColor" fill-opacity=".12"',
    "dark": ' class="fill-dark" fill="currentColor" fill-opacity=".38"',
    "solid": ' fill="currentColor"',
}
_STROKES = {
    "none": ' stroke="none"',
    "plain": "",
    "thin": ' stroke-width=".6"',
    "thick": ' stroke-width="2.5"',
    "dashed": ' stroke-dasharray="4 3"',
}
# From the middle of a line of text down to its baseline.
_DROP = 0.35 * TEXT_SIZE


def to_svg(figure: Figure) -> str:
    kind = "figure pictured" if figure.backdrop else "figure"
    return (
        f'<svg class="{kind}" viewBox="0 0 {_number(figure.width)} {_number(figure.height)}"'
        f' role="img" aria-label="{escape(figure.description)}">'
        f"{_shapes(figure)}"
        f'<g fill="currentColor" font-size="{TEXT_SIZE}" text-anchor="middle">'
        f"{''.join(map(_label, figure.labels))}</g></svg>"
    )


def shapes_svg(figure: Figure) -> str:
    """A file of the shapes alone, for a typesetter that places the labels itself."""
    size = f"{_number(figure.width)} {_number(figure.height)}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}">{_shapes(figure)}</svg>'


def _shapes(figure: Figure) -> str:
    size = f'width="{_number(figure.width)}" height="{_number(figure.height)}"'
    backdrop = f'<image href="{escape(figure.backdrop)}" {size}/>' if figure.backdrop else ""
    return backdrop + (
        '<g fill="none" stroke="currentColor" stroke-width="1.2" stroke-linejoin="round">'
        f"{''.join(map(_shape, figure.shapes))}</g>"
    )


def _shape(shape: Outline) -> str:
    look = _STROKES[shape.stroke] + ("" if isinstance(shape, Polyline) else _FILLS[shape.fill])
    if isinstance(shape, Circle):
        x, y = map(_number, shape.centre)
        return f'<circle cx="{x}" cy="{y}" r="{_number(shape.radius)}"{look}/>'
    points = " ".join(f"{_number(x)},{_number(y)}" for x, y in shape.points)
    return f'<{"polyline" if isinstance(shape, Polyline) else "polygon"} points="{points}"{look}/>'


def _label(label: Label) -> str:
    x, y = label.at
    anchor = "" if label.anchor == "middle" else f' text-anchor="{label.anchor}"'
    weight = ' font-weight="700"' if label.bold else ""
    return f'<text x="{_number(x)}" y="{_number(y + _DROP)}"{anchor}{weight}>{escape(label.text)}</text>'


def _number(value: float) -> str:
    return f"{round(value, 1):g}"
