"""The face opposite a given one, from two views of a dice or from its net."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random
from string import ascii_uppercase

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Fill
from quizapp.puzzles.making.figures.faces import Face, neighbours, opposite_asked
from quizapp.puzzles.making.figures.frames import Pane, picture
from quizapp.puzzles.making.figures.nets import pose_net
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Picture, say

View = tuple[Face, ...]  # the top, right and left faces, which is clockwise

_EDGE = 52
_RIGHT, _LEFT, _DOWN = 0.866 - 0.5j, -0.866 - 0.5j, 1j
_SPANS = ((_LEFT, _RIGHT), (_RIGHT, _DOWN), (_DOWN, _LEFT))  # the edges of each face from the near corner


def pose(level: int, random: Random) -> Posed:
    faces = _faces(random)
    if random.random() < 0.4:
        return pose_net(level, faces, random)
    listed = say("views", faces=sorted(faces, key=str))
    views, ask = _two_shared(faces, random) if level == 1 else _one_shared(level, faces, random)
    return Posed([listed, _views_shown(views)], [ask])


def _faces(random: Random) -> list[Face]:
    faces: list[Face] = [1, 2, 3, 4, 5, 6]
    if random.random() < 0.4:
        first = random.choice("APU")
        faces = list(ascii_uppercase[ascii_uppercase.index(first) :][:6])
    return random.sample(faces, 6)


def _spun(view: View, by: int) -> View:
    """The same corner, turned about itself."""
    return view[by:] + view[:by]


def _two_shared(faces: Sequence[Face], random: Random) -> tuple[list[View], Ask]:
    """Across an edge, the two faces that meet at it come in the other order."""
    one, other, asked, key, *_ = faces
    views = [_spun(view, random.randrange(3)) for view in ((one, other, asked), (other, one, key))]
    random.shuffle(views)
    moves = [
        Move(say("two-shared", one=one, other=other), _views_shown(views, (one, other))),
        Move(say("two-ends", one=one, other=other)),
        Move(say("ends-are", asked=asked, key=key)),
    ]
    return views, Ask(opposite_asked(asked, random), key, _decoys(faces, views, asked, random), moves)


def _one_shared(level: int, faces: Sequence[Face], random: Random) -> tuple[list[View], Ask]:
    """Seen from the shared face, the four faces round it come in the order of `ring`."""
    shared, *ring, unseen = faces
    first, second = [shared, *ring[:2]], [shared, *ring[2:]]
    spins = random.sample(range(3), 2) if level == 3 else [random.randrange(3)] * 2
    views = [_spun(tuple(first), spins[0]), _spun(tuple(second), spins[1])]
    opening = Move(say("one-shared", shared=shared), _views_shown(views, [shared]))
    if level == 2 and random.random() < 0.2:
        moves = [opening, Move(say("so-unseen", shared=shared, ring=ring, key=unseen))]
        return views, Ask(
            opposite_asked(shared, random), unseen, _decoys(faces, views, shared, random), moves
        )

    number = random.choice([number for number, view in enumerate(views, 1) if view[0] != shared] or [0])
    asks_bottom = level == 3 and random.random() < 0.5
    index = ring.index(views[number - 1][0]) if asks_bottom else random.randrange(4)
    asked, key, misread = ring[index], ring[index - 2], ring[3 - index]
    question = say("ask-bottom", number=number) if asks_bottom else opposite_asked(asked, random)
    moves = [
        opening,
        Move(
            say("read", shared=shared, first=first, second=second), _views_shown(views, [shared], arrows=True)
        ),
        Move(say("pairs", shared=shared, a=ring[0], b=ring[2], c=ring[1], d=ring[3]), tells=True),
        Move(say("so-bottom" if asks_bottom else "so-opposite", number=number, asked=asked, key=key)),
    ]
    because = say("read-wrongly", shared=shared, first=first, second=second, asked=asked, wrong=misread)
    decoys = [Decoy(misread, "dice-read-both-ways", because), *_decoys(faces, views, asked, random)]
    return views, Ask(question, key, decoys, moves)


def _decoys(faces: Sequence[Face], views: Sequence[View], asked: Face, random: Random) -> list[Decoy]:
    beside = {
        face: say("seen-together", asked=asked, wrong=face, number=number)
        for number, view in enumerate(views, 1)
        for face in view
        if asked in view
    }
    return neighbours(faces, asked, beside, random)


def _views_shown(views: Sequence[View], shaded: Sequence[Face] = (), arrows: bool = False) -> Picture:
    """The arrows go clockwise from the shaded face."""
    canvas, words = Canvas(), []
    for number, view in enumerate(views, 1):
        window = Pane(canvas, complex(WIDTH / 2 + (number - 1.5) * 130, _EDGE + 3), _EDGE)
        for face, (one, other) in zip(view, _SPANS, strict=True):
            fill: Fill = "dark" if face in shaded else "none"
            window.polygon((0, one, one + other, other), fill)
            canvas.label(window.point((one + other) / 2), str(face), bold=True)
        if arrows:
            middles = [sum(span) / 2 for span in _SPANS]
            start = view.index(shaded[0])
            for tail, head in pairwise((middles * 2)[start : start + 3]):
                canvas.arrow(
                    window.point(tail + (head - tail) * 0.27), window.point(head - (head - tail) * 0.27)
                )
        canvas.label(window.point(1.25j), f"@view-{number}")
        words.append(say("view", number=number, top=view[0], right=view[1], left=view[2]))
    return picture(canvas, 2 * _EDGE + 28, words)
