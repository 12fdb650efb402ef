"""The checkers of drawn puzzles, on small drawings whose answers are known."""

import pytest

from quizapp.figures.figure import Circle, Figure, Label, Polygon, Polyline
from quizapp.puzzles.proving.figures import counting, dice, embedded, folding, mirror, series
from quizapp.puzzles.stated import Picture, Redraw, Stated, Unsound, say
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.lessons import read_lesson


def drawn(*shapes, labels=()):
    return Picture(Figure(280, 200, shapes, tuple(labels), ""), ())


def line(*numbers, stroke="plain"):
    return Polyline(tuple(zip(numbers[::2], numbers[1::2], strict=True)), stroke)


def box(left, top, width, height=None, fill="none"):
    right, bottom = left + width, top + (height or width)
    return Polygon(((left, top), (right, top), (right, bottom), (left, bottom)), fill)


def dot(x, y):
    return Circle((x, y), 5, "solid")


def right_options(checker, picture, options, ask=None, opening=(), thorough=False):
    (found,) = checker.check(Stated((*opening, picture), (((ask or say("ask"),), tuple(options)),), thorough))
    return found


ELL = line(10, 10, 10, 50, 30, 50)
ELLS = [drawn(ELL), drawn(line(30, 0, 30, 40, 10, 40)), drawn(line(0, 40, 0, 0, 20, 0))]


@pytest.mark.parametrize(("glass", "image"), [((40, 0, 40, 60), 1), ((0, 60, 40, 60), 2)])
def test_the_image_depends_on_where_the_mirror_is_drawn(glass, image):
    assert right_options(mirror, drawn(ELL, line(*glass, stroke="dashed")), ELLS) == [image]


def test_options_that_look_alike_are_refused():
    nearly = drawn(line(10, 10, 10, 50, 31, 50))
    with pytest.raises(Redraw, match="look alike"):
        right_options(mirror, drawn(ELL, line(40, 0, 40, 60, stroke="dashed")), [*ELLS, nearly])


def folded_to_the_right(crease, punch):
    head = Polygon(((80, 50), (74, 47), (74, 53)), "solid")
    first = box(0, 0, 100), box(0, 0, 100, fill="light"), line(crease, 0, crease, 100, stroke="dashed"), head
    return drawn(*first, box(110, 0, 100), dot(110 + punch, 20))


def test_an_opened_sheet_has_each_hole_and_its_mirror_image():
    sheets = [drawn(box(0, 0, 100), *(dot(x, 20) for x in xs)) for xs in ([10, 60], [60], [40, 60], [10, 90])]
    assert right_options(folding, folded_to_the_right(50, 60), sheets) == [2]
    with pytest.raises(Unsound, match="halve"):
        right_options(folding, folded_to_the_right(30, 60), sheets)
    with pytest.raises(Unsound, match="not wholly on"):
        right_options(folding, folded_to_the_right(50, 20), sheets)


RING = [(45, 15), (75, 15), (75, 45), (75, 75), (45, 75), (15, 75), (15, 45), (15, 15)]


def next_places(places):
    frames = [(box(100 * n, 0, 90), dot(100 * n + RING[at][0], RING[at][1])) for n, at in enumerate(places)]
    options = [drawn(box(0, 0, 90), dot(*at)) for at in RING]
    return right_options(series, drawn(*(shape for frame in frames for shape in frame)), options)


@pytest.mark.parametrize(
    ("places", "after"), [([0, 7, 6, 5, 4], 3), ([0, 1, 3, 4, 6], 7), ([0, 1, 3, 6, 2], 7)]
)
def test_a_series_goes_on_by_steady_alternating_or_growing_steps(places, after):
    assert next_places(places) == [after]


def test_a_series_with_two_rules_or_none_is_refused():
    with pytest.raises(Redraw, match="another rule"):
        next_places([0, 1, 3, 6])  # steps of 1, 2 and 3 may go on with 4, or with their sum 5
    with pytest.raises(Unsound, match="no rule"):
        next_places([0, 1, 2, 5, 3])


def test_a_hidden_figure_may_be_larger_or_part_of_longer_lines_but_not_turned_or_broken():
    zed = drawn(line(0, 0, 20, 0, 0, 20, 20, 20))
    options = [
        drawn(box(0, 0, 80), line(80, 0, 40, 40), line(40, 40, 0, 80)),
        drawn(box(0, 0, 80), line(0, 0, 80, 80)),
        drawn(box(0, 0, 80), line(80, 0, 50, 30), line(30, 50, 0, 80)),
    ]
    assert right_options(embedded, zed, options) == [0]


CROSSED = box(0, 0, 80), line(0, 0, 80, 80), line(80, 0, 0, 80)
QUARTERED = line(40, 0, 40, 80), line(0, 40, 80, 40)
DIAMOND = line(40, 0, 80, 40, 40, 80, 0, 40, 40, 0)


@pytest.mark.parametrize(
    ("shapes", "kind", "count"),
    [
        (CROSSED, "triangles", 8),
        ((*CROSSED, *QUARTERED), "triangles", 16),
        ((*CROSSED, *QUARTERED, DIAMOND), "triangles", 44),
        ((*CROSSED, *QUARTERED, DIAMOND), "squares", 10),
        ([box(x, y, 30) for x in (0, 30, 60) for y in (0, 30, 60)], "rectangles", 36),
        ([box(0, 0, 80, 70)], "squares", 0),
    ],
)
def test_shapes_are_counted_however_their_lines_were_drawn(shapes, kind, count):
    assert right_options(counting, drawn(*shapes), range(50), say(f"ask-{kind}")) == [count]


def opposite(face, *views, thorough=False):
    """Each view is its top, left and right faces."""
    rhombi = [((0, 0), (-40, -20), (0, -40), (40, -20)), ((0, 0), (-40, -20), (-40, 20), (0, 40))]
    rhombi.append(((0, 0), (40, -20), (40, 20), (0, 40)))
    shapes, labels = [], []
    for number, view in enumerate(views):
        for name, corners in zip(view, rhombi, strict=True):
            shapes.append(Polygon(tuple((x + 100 * number, y) for x, y in corners)))
            labels.append(Label((corners[2][0] / 2 + 100 * number, corners[2][1] / 2), name))
    ask, opening = say("ask-opposite", face=face), [say("views", faces=list("ABCDEF"))]
    (found,) = right_options(dice, drawn(*shapes, labels=labels), "ABCDEF", ask, opening, thorough)
    return "ABCDEF"[found]


def test_two_views_of_a_dice_fix_opposite_faces():
    assert [opposite(face, "ABC", "ADE") for face in "ABC"] == ["F", "D", "E"]
    assert opposite("B", "ABC", "DAE") == "E"
    assert opposite("C", "ABC", "ADB") == "D"


@pytest.mark.parametrize(("views", "cause"), [(("ABC", "ADB"), "2 faces"), (("ABC", "ABD"), "0 faces")])
def test_views_that_leave_doubt_or_cannot_be_are_refused(views, cause):
    with pytest.raises(Unsound, match=cause):
        opposite("A", *views)


def opposite_in_net(face, *rows):
    cells = [
        (name, 40 * x, 40 * y) for y, row in enumerate(rows) for x, name in enumerate(row) if name != " "
    ]
    labels = [Label((x + 20, y + 20), name) for name, x, y in cells]
    net = drawn(*(box(x, y, 40) for _, x, y in cells), labels=labels)
    (found,) = right_options(dice, net, "ABCDEF", say("ask-opposite", face=face), [say("net")])
    return "ABCDEF"[found]


def test_a_net_is_folded_and_one_that_overlaps_is_refused():
    assert [opposite_in_net(face, "AB", " CD", "  EF") for face in "ABC"] == ["D", "E", "F"]
    with pytest.raises(Unsound, match="does not fold"):
        opposite_in_net("A", "AB", "CDEF")


@pytest.mark.parametrize(
    ("skill", "words"),
    [
        ("mirrors-and-folding", ["at the side", "is below", "2 layers", "4 layers"]),
        ("hidden-and-counted-figures", ["corner", "Triangles of", "Squares of", "Rectangles of"]),
        ("cubes-and-dice", ["Both views show", "clockwise", "skip one face", "is a Z"]),
    ],
)
def test_each_part_of_a_lesson_draws_the_kind_that_it_teaches(skill, words):
    for part, word in zip(read_lesson(load_catalogue(), skill).parts, words, strict=True):
        for question in (part.drawn, part.question):
            assert any(word in step.say for step in question.steps), part.heading


def test_counting_the_holes_of_a_folded_sheet_removes_one_option_at_most():
    puzzle = next(each for each in load_catalogue().puzzles() if each.id == "figure-paper-fold")
    for seed in range(20):
        (question,) = puzzle.generate_set(2, seed, 4)
        sizes = [
            len(option.figure.shapes) for option in sorted(question.options, key=lambda o: not o.correct)
        ]
        assert sizes.count(sizes[0]) >= 3
