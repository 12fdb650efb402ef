"""Tries every way of marking a cube against the drawn views, or rolls a cube over the drawn net."""

import cmath
from collections.abc import Sequence
from itertools import permutations, product

from quizapp.figures.figure import Figure
from quizapp.puzzles.proving.figures.ink import InkMark, given_figure, marks, near
from quizapp.puzzles.stated import Stated, Unsound

Faces = Sequence[tuple[str, InkMark]]

# Faces 0, 1 and 2 go clockwise round a corner, and face n is opposite face n + 3. Taking the opposite of
# one of a corner's faces reverses the order round it.
_CORNERS = [
    tuple((axis + 3 * far[axis]) for axis in order)
    for far in product((0, 1), repeat=3)
    for order in ([(0, 2, 1), (2, 1, 0), (1, 0, 2)] if sum(far) % 2 else [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
]


def check(stated: Stated) -> list[list[int]]:
    (((question,), options),) = stated.questions
    (opening,) = stated.lines
    faces = _faces(given_figure(stated))
    if opening.key == "net":
        answers = {_opposite_in_net(faces, str(question["face"]))}
    else:
        views, names = _views(faces), [str(face) for face in opening["faces"]]
        asked = views[question["number"] - 1][0] if question.key == "ask-bottom" else str(question["face"])
        answers = _opposites(names, views, asked)
        if stated.thorough and any(len(_opposites(names, [view], asked)) == 1 for view in views):
            raise Unsound("one view is enough")
    if len(answers) != 1:
        raise Unsound(f"{len(answers)} faces could be opposite")
    return [[place for place, option in enumerate(options) if str(option) in answers]]


def _faces(figure: Figure) -> Faces:
    """Each outline, with the label at its middle."""
    return [
        (label.text, mark)
        for mark in marks(figure)
        for label in figure.labels
        if near(complex(*label.at), mark.centre)
    ]


def _views(faces: Faces) -> list[tuple[str, ...]]:
    """From left to right, the three faces round each near corner, clockwise from the top one."""
    views = {}
    for corner in dict.fromkeys(point for _, mark in faces for point in mark.points):
        around = [(name, mark.centre - corner) for name, mark in faces if corner in mark.points]
        if len(around) == 3:
            around.sort(key=lambda face: cmath.phase(face[1]))
            views[corner.real] = tuple(name for name, _ in around)
    return [views[x] for x in sorted(views)]


def _opposites(names: Sequence[str], views: Sequence[tuple[str, ...]], asked: str) -> set[str]:
    """A cube can always be held with the face that is asked about as face 0."""
    found = set()
    for others in permutations(name for name in names if name != asked):
        cube = (asked, *others)
        if all(tuple(map(cube.index, view)) in _CORNERS for view in views):
            found.add(cube[3])
    return found


def _opposite_in_net(faces: Faces, asked: str) -> str:
    """A cube is rolled from square to square, and the face that it rests on is noted each time."""
    names = {mark.centre: name for name, mark in faces}
    start = next(centre for centre, name in names.items() if name == asked)
    edge = abs(faces[0][1].points[1] - faces[0][1].points[0])
    rested: dict[complex, int] = {}
    waiting = [(start, 0, 1, 2)]  # the square, and the faces that look down, to the right and to the front
    while waiting:
        square, down, right, front = waiting.pop()
        rested[square] = down
        up, left, back = ((face + 3) % 6 for face in (down, right, front))
        rolls = {
            1: (right, up, front),
            -1: (left, down, front),
            1j: (front, right, up),
            -1j: (back, right, down),
        }
        for (way, lying), centre in product(rolls.items(), names):
            if centre not in rested and near(centre, square + edge * way):
                waiting.append((centre, *lying))
    if sorted(rested.values()) != list(range(6)):
        raise Unsound("the net does not fold into a cube")
    return next(names[square] for square, face in rested.items() if face == 3)
