import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.figures.figure import Circle, Figure, Label, Polygon, Polyline
from quizapp.figures.shares import Bar, BarPiece, bars
from quizapp.figures.spacing import GAP, label_faults, spread
from quizapp.figures.svg import to_svg

AWKWARD = '<b> & "so" on'
FIGURE = Figure(
    200,
    100,
    (
        Polyline(((0, 50), (200, 50)), "dashed"),
        Polygon(((0, 0), (9, 0), (9, 9)), "dark"),
        Circle((180, 80), 9),
    ),
    (Label((100, 20), AWKWARD, bold=True), Label((4, 80), "कोण A", "start")),
    AWKWARD,
)
STORED = {
    "width": 9,
    "height": 8,
    "shapes": [{"kind": "circle", "centre": [1, 2.5], "radius": 3, "fill": "light", "stroke": "thin"}],
    "labels": [{"at": [4, 5], "text": "A", "anchor": "end", "bold": True}],
    "description": "A circle.",
}


def test_a_figure_comes_back_whole_from_json():
    assert Figure.from_stored(json.loads(json.dumps(FIGURE.to_stored()))) == FIGURE


def test_the_stored_form_keeps_its_keys():
    circle, label = Circle((1, 2.5), 3, "light", "thin"), Label((4, 5), "A", "end", True)
    assert Figure.from_stored(STORED) == Figure(9, 8, (circle,), (label,), "A circle.")


def test_the_svg_keeps_text_as_text_and_has_no_style_or_colour_of_its_own():
    root = ElementTree.fromstring(to_svg(FIGURE))
    assert root.get("aria-label") == AWKWARD
    assert [label.text for label in root.iter("text")] == [AWKWARD, "कोण A"]
    assert not any("style" in element.attrib for element in root.iter())
    paints = {element.get(name) for element in root.iter() for name in ("fill", "stroke")}
    assert paints == {None, "none", "currentColor"}


@pytest.mark.parametrize(
    ("place", "faults"),
    [
        ((100, 80), []),
        ((195, 20), ["“new” leaves the frame"]),
        ((100, 52), ["a line runs through “new”"]),
        ((165, 80), ["a line runs through “new”"]),
        ((100, 30), [f"“{AWKWARD}” runs into “new”"]),
    ],
)
def test_a_label_that_cannot_be_read_is_named(place, faults):
    figure = Figure(200, 100, FIGURE.shapes, (*FIGURE.labels, Label(place, "new")), "")
    assert list(label_faults(figure)) == faults


@given(st.lists(st.tuples(st.integers(0, 280), st.integers(1, 50)), min_size=1, max_size=5))
def test_labels_that_fit_on_a_line_are_spread_clear_of_each_other(labels):
    wanted, sizes = zip(*labels, strict=True)
    spans = sorted(
        (x - size / 2, x + size / 2) for x, size in zip(spread(wanted, sizes, 0, 280), sizes, strict=True)
    )
    assert spans[0][0] >= 0
    assert spans[-1][1] <= 280
    assert all(after[0] - before[1] >= GAP for before, after in pairwise(spans))


def test_bars_share_a_scale_and_a_label_with_no_room_goes_below():
    figure = bars([Bar([BarPiece(50, "₹50")]), Bar([BarPiece(95, "₹95"), BarPiece(5, "₹5", "Tax")], "Bill")])
    widths = [
        shape.points[1][0] - shape.points[0][0] for shape in figure.shapes if isinstance(shape, Polygon)
    ]
    assert [width / widths[0] for width in widths] == pytest.approx([1, 1.9, 0.1], abs=0.001)
    assert "Tax ₹5" in [label.text for label in figure.labels]
    assert figure.description == "Bars drawn to one scale. ₹50. Bill: ₹95; Tax ₹5."
    assert list(label_faults(figure)) == []
