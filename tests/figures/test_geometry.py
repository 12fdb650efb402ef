"""Geometry figures: their constructions, and labels that can be read whatever the numbers."""

import cmath
import json
import math
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest
import tomli

from quizapp.errors import QuizError
from quizapp.figures.figure import WIDTH, Figure
from quizapp.figures.geometry import outlines
from quizapp.figures.geometry.sketch import Disc
from quizapp.figures.spacing import label_faults
from quizapp.maths import constructions as make
from quizapp.questions.content_files import validate
from quizapp.questions.diagrams.diagram import Diagram
from quizapp.questions.diagrams.reading import Unknowns
from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.language.limits import TemplateError, UnusableError, Values
from quizapp.questions.language.phrase import Looks

GALLERY = tomli.loads((Path(__file__).parent / "gallery.toml").read_text(encoding="utf-8"))
LOOKS = Looks({"a": "cm", "b": "cm", "c": "cm", "t": "degrees"})


def drawn(fields, **numbers):
    values = Values()
    values.update({name: Fraction(number) for name, number in numbers.items()})
    return Diagram(validate(FigureShape, {"unit": "cm", **fields}), "figure").draw(values, LOOKS, Unknowns())


@pytest.mark.parametrize("name", GALLERY)
def test_every_label_is_there_and_can_be_read_at_any_proportions(name):
    random, usual = Random(name), drawn(GALLERY[name], a=7, b=10, c=14, t=55)
    assert Figure.from_stored(json.loads(json.dumps(usual.to_stored()))) == usual
    count = 0
    while count < 25:
        a, b, c = sorted(Fraction(n, 2) for n in random.sample(range(2, random.choice((30, 400))), 3))
        try:
            figure = drawn(GALLERY[name], a=a, b=b, c=c, t=random.randint(5, 85))
        except UnusableError:
            continue
        count += 1
        assert list(label_faults(figure)) == [], (a, b, c)
        assert name == "axes" or len(figure.labels) == len(usual.labels)
        assert figure.height < 400


def test_constructions_have_the_properties_that_define_them():
    random = Random(1)
    for _ in range(50):
        a, b, c, d = (complex(random.uniform(-9, 9), random.uniform(-9, 9)) for _ in range(4))
        assert make.apex(a, b, abs(c - a), abs(c - b)) in (
            pytest.approx(c),
            pytest.approx(make.mirror(c, a, b)),
        )
        top = make.apex_by_angles(a, b, 50, 70)
        assert (make.angle(top, a, b), make.angle(a, b, top)) == pytest.approx((50, 70))
        assert outlines.signed_area((a, b, top)) > 0
        centre = make.circumcentre(a, b, c)
        assert [abs(centre - b), abs(centre - c)] == pytest.approx([abs(centre - a)] * 2)
        inside = make.incentre(a, b, c)
        assert abs(make.foot(inside, a, b) - inside) == pytest.approx(abs(make.foot(inside, b, c) - inside))
        altitudes = make.crossing(a, make.foot(a, b, c), b, make.foot(b, a, c))
        assert make.orthocentre(a, b, c) == pytest.approx(altitudes)
        assert make.centroid(a, b, c) == pytest.approx(make.divide(a, (b + c) / 2, 2, 1))
        radius = abs(d - a) / 3
        touch = make.touch(d, a, radius)
        assert (abs(touch - a), make.angle(a, touch, d)) == pytest.approx((radius, 90))
        near, far = make.enters(d, a + radius / 2, a, radius), make.leaves(d, a + radius / 2, a, radius)
        assert abs(near - d) < abs(far - d) == pytest.approx(abs(touch - d) ** 2 / abs(near - d))


def test_a_hole_is_taken_from_the_shading():
    ring = outlines.with_holes(Disc(0j, 5), [Disc(1j, 3)])
    assert outlines.signed_area(ring.points) == pytest.approx(16 * math.pi, rel=0.01)


TRIANGLE = {"points": {"B": [0, 0], "C": [4, 0], "A": "apex(B, C, 3, c)"}, "lines": ["ABCA"]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lengths": {"AC": 6}}, "lengths.AC: “6” is 6, but the figure has 5"),
        ({"angles": {"ABC": 80}}, "angles.ABC: “80” is 80, but the figure has 90"),
        ({"right": ["BAC"]}, "right: BAC is 53.1301°"),
        ({"equal": [["AB", "AC"]]}, "AB and AC are not equal"),
        ({"parallel": [["AB", "AC"]]}, "AB and AC are not parallel"),
        ({"lines": ["AD"]}, "there is no point D"),
        ({"lines": ["c + 1"]}, "is not an outline"),
        ({"lines": ["arc(B, A, C)"]}, "equally far from its centre"),
        ({"points": {"A": "midpoint(B, B)", "B": [0, 0]}}, "B must come before it"),
        ({"points": {"A": "c"}, "lines": []}, "a point is needed"),
    ],
)
def test_a_mark_that_the_figure_does_not_bear_out_is_a_fault(change, cause):
    with pytest.raises(TemplateError, match=cause) as raised:
        drawn({"plane": TRIANGLE | change}, c=5)
    assert not isinstance(raised.value, UnusableError)


def test_a_figure_that_cannot_exist_throws_the_draw_away():
    with pytest.raises(UnusableError, match="no triangle has those sides"):
        drawn({"plane": TRIANGLE}, c=7)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"solids": [{"shape": "cone", "radius": 3, "height": 4, "slant": 6}]}, "the figure has 5"),
        (
            {"solids": [{"shape": "pyramid", "sides": 4, "edge": 6, "height": 4, "slant": 6}]},
            "the figure has 5",
        ),
        ({"solids": [{"shape": "cuboid", "length": 2, "breadth": 3, "height": 6, "diagonal": 8}]}, "has 7"),
        ({"solids": [{"shape": "cone", "radius": 3}]}, "a cone needs radius, height"),
        ({"clock": {"hour": 3, "minute": 30, "angle": 90}}, "the figure has 75"),
    ],
)
def test_solids_and_clocks_are_measured_too(fields, cause):
    with pytest.raises(QuizError, match=cause):
        drawn(fields)


def test_the_description_says_enough_to_solve_from():
    assert drawn(GALLERY["transversal"], t=55).description == (
        "The figure shows the lines AB, CD and EF. P lies on AB. Q lies on CD. "
        "Q and P lie on EF, in that order. AB and CD are parallel. Angle BPQ is 55°. "
        "Angle CQE is marked “(2x + 10)°”."
    )


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ("sector(O, A, B)", "the sector OAB"),
        ("sector(O, B, A)", "the major sector OBA"),
        ("segment(O, A, B)", "the segment AB"),
        ("segment(O, A, [-5, 0])", "a semicircle"),
        ("arc(O, A, turn(A, O, 10))", "an arc"),
        ("regular(O, 5, 3)", "an equilateral triangle"),
        ("regular(O, 5, 8)", "a regular octagon"),
        ("regular(O, 5, 9)", "a regular polygon of 9 sides"),
        ("rectangle(O, [5, 2])", "a rectangle"),
        ("region([9, 9], arc(O, A, B))", "a shape with a curved edge"),
    ],
)
def test_the_description_names_each_kind_of_outline(outline, words):
    plane = {"points": {"O": [0, 0], "A": [5, 0], "B": [0, 5]}, "lines": [outline], "shaded": [outline]}
    description = drawn({"plane": plane}).description
    assert description == f"The figure shows {words}. {words[0].upper()}{words[1:]} is shaded."


@pytest.mark.parametrize("degrees", [10, 30, 48, 60, 90, 180, 300])
def test_an_arc_as_wide_as_the_frame_shows_no_straight_pieces(degrees):
    half = math.radians(degrees) / 2
    radius = WIDTH / 2 / math.sin(min(half, math.pi / 2))
    points = outlines.arc(0j, cmath.rect(radius, -half), cmath.rect(radius, half)).points
    assert max(radius - abs(one + other) / 2 for one, other in pairwise(points)) < 0.25
