"""A square sheet is folded in half up to three times and punched. It is opened one fold at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from random import Random
from string import ascii_uppercase

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH
from quizapp.puzzles.making.figures.frames import OPTION, SQUARE, Pane, framed, numbered_windows, picture
from quizapp.puzzles.making.figures.parts import REACH, Axis, MovingPart, in_reading_order, way, way_of
from quizapp.puzzles.making.figures.shapes import CIRCLE, Path
from quizapp.puzzles.making.figures.slips import Mishap, crossed
from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Piece, Redraw, say

_SPOTS = [complex(x, y) for y in range(1 - REACH, REACH, 2) for x in range(1 - REACH, REACH, 2)]
_HOLE_SIZE = 0.75
_ACROSS = (1 + 0j, 1 + 1j, 1j, -1 + 1j)  # square to an axis of each slant


@dataclass(frozen=True, slots=True)
class _Fold:
    paper: Path  # before the fold
    axis: Axis
    towards: complex  # the way in which the lifted half goes

    def depth(self, point: complex) -> float:
        """Above zero in the half that stays where it is."""
        return ((point - self.axis.through) * self.towards.conjugate()).real

    @property
    def folded(self) -> Path:
        corners = []
        for start, end in pairwise((*self.paper, self.paper[0])):
            here, there = self.depth(start), self.depth(end)
            if here >= 0:
                corners.append(start)
            if here * there < 0:
                corners.append(start + (end - start) * here / (here - there))
        return tuple(corners)

    @property
    def crease(self) -> list[complex]:
        return [corner for corner in self.folded if not self.depth(corner)]


@dataclass(frozen=True, slots=True)
class _Opening:
    """How someone opens the sheet in their head. A fold is mirrored unless it is named in `wrongly`."""

    folds: tuple[_Fold, ...]
    punches: tuple[MovingPart, ...]
    wrongly: tuple[str, int] | None = None  # the mistake, and the fold at which it is made
    extra: Axis | None = None  # a line in which they mirror the holes, though it was never folded

    def holes(self, still_folded: int = 0) -> list[MovingPart]:
        holes = list(self.punches)
        for index in reversed(range(still_folded, len(self.folds))):
            fold = self.folds[index]
            images = [hole.mirrored(fold.axis) for hole in holes]
            if self.wrongly == ("fold-not-opened", index):
                images = []
            elif self.wrongly == ("fold-holes-slid", index):
                shift = fold.axis.image(_middle(fold.folded)) - _middle(fold.folded)
                images = [replace(hole, at=hole.at + shift) for hole in holes]
            elif self.wrongly == ("fold-cut-not-flipped", index):
                images = [replace(hole, at=fold.axis.image(hole.at)) for hole in holes]
            holes += images
        return holes + [hole.mirrored(self.extra) for hole in holes if self.extra]


def pose(level: int, random: Random) -> Posed:
    folds = _folds(level, random)
    spots = [spot for spot in _SPOTS if all(fold.depth(spot) > 0 for fold in folds)]
    shapes = [CIRCLE, random.choice([CIRCLE, "triangle"]) if level == 1 else "triangle"]
    shapes += [CIRCLE] * (level == 1 and random.random() < 0.5)
    if len(spots) <= len(shapes):
        raise Redraw("the folded sheet is too small")
    random.shuffle(spots)
    punches = tuple(
        MovingPart(shape, at, _HOLE_SIZE, random.randrange(0, 8, 2), solid=True)
        for shape, at in zip(shapes, spots, strict=False)
    )
    right = _Opening(folds, punches)
    decoys = _decoys(right, spots[len(punches) :], random)
    given: list[Piece] = [say("folded-once" if level == 1 else "folded"), _steps_shown(right)]
    return Posed(given, [Ask(say("ask"), _option(right), decoys, _reasoning(right))])


def _middle(paper: Path) -> complex:
    return sum(paper) / len(paper)


def _folds(count: int, random: Random) -> tuple[_Fold, ...]:
    """Each fold lays one half of the paper exactly on the other."""
    paper, folds = SQUARE, []
    for _ in range(count):
        axes = [Axis(slant, _middle(paper)) for slant in range(4)]
        halving = [axis for axis in axes if set(map(axis.image, paper)) == set(paper)]
        (axis,) = random.choices(halving, [1 if axis.slant % 2 else 2 for axis in halving])
        folds.append(_Fold(paper, axis, random.choice((1, -1)) * _ACROSS[axis.slant]))
        paper = folds[-1].folded
    if len({fold.axis.slant for fold in folds}) < count - 1:
        raise Redraw("three folds the same way leave no room for a hole")
    return tuple(folds)


def _decoys(right: _Opening, spare: Sequence[complex], random: Random) -> list[Decoy]:
    """At least three options are rightly opened sheets, so symmetry or a count of holes removes only one."""
    has_triangle = right.punches[1].shape != CIRCLE
    if has_triangle and random.random() < 0.5:
        return crossed(right, _misplaced(right, spare[0]), _turned(right, 4), _option)
    if len(spare) > 1:
        miscut = [_misplaced(right, spot) for spot in spare[:2]]
    else:
        miscut = [_turned(right, eighths) for eighths in random.sample((2, 4, 6), 2)]
    sheets = [slip.made(right) for slip in miscut]
    # Any of the three may be the one that is opened wrongly, or the likeness would point to the key.
    misopened, sheet = _misopened(right, random), random.choice([right, *sheets])
    pairs = zip([*miscut, misopened], [*sheets, misopened.made(sheet)], strict=True)
    return [Decoy(_option(opening), slip.mistake, slip.because) for slip, opening in pairs]


def _misplaced(right: _Opening, spot: complex) -> Mishap[_Opening]:
    moved = replace(right.punches[0], at=spot)
    return Mishap(
        lambda opening: replace(opening, punches=(moved, *opening.punches[1:])),
        "fold-hole-misplaced",
        say("misplaced", number=len(right.folds) + 1),
    )


def _turned(right: _Opening, eighths: int) -> Mishap[_Opening]:
    cut = right.punches[1]
    turned = replace(cut, turn=(cut.turn + eighths) % 8)
    return Mishap(
        lambda opening: replace(opening, punches=(opening.punches[0], turned, *opening.punches[2:])),
        "fold-cut-turned",
        say("cut-turned", number=len(right.folds) + 1, way=way(cut.turn), wrong=way(turned.turn)),
    )


def _misopened(right: _Opening, random: Random) -> Mishap[_Opening]:
    cut = right.punches[1]
    holes = len(right.holes())
    unfolded = [slant for slant in range(4) if all(fold.axis.slant != slant for fold in right.folds)]
    if len(right.folds) < 3 and random.random() < 0.3:
        extra = Axis(random.choice(unfolded))
        because = say("extra-fold", holes=holes, double=2 * holes)
        return Mishap(lambda opening: replace(opening, extra=extra), "fold-one-too-many", because)
    index = random.randrange(len(right.folds))
    mistakes = ["fold-not-opened"] + ["fold-cut-not-flipped"] * (cut.shape != CIRCLE)
    fold = right.folds[index]
    if len(fold.folded) == 4 and not fold.depth(0):
        mistakes += ["fold-holes-slid"] * 2
    mistake = random.choice(mistakes)
    because = say(mistake, number=index + 1, holes=holes, half=holes // 2)
    return Mishap(lambda opening: replace(opening, wrongly=(mistake, index)), mistake, because)


def _hole_words(holes: Sequence[MovingPart]) -> list[Line]:
    """By the squares of a grid of six by six on the open sheet, named as on a chessboard."""
    squares: dict[int | None, list[str]] = {}
    for hole in in_reading_order(holes):
        row, column = divmod(_SPOTS.index(hole.at), REACH)
        turn = None if hole.shape == CIRCLE else hole.turn
        squares.setdefault(turn, []).append(f"{ascii_uppercase[column]}{row + 1}")
    return [
        say("round-holes", squares=names) if turn is None else say("cuts", squares=names, way=way(turn))
        for turn, names in squares.items()
    ]


def _option(opening: _Opening) -> Picture:
    holes = in_reading_order(opening.holes())
    if len({hole.at for hole in holes}) < len(holes):
        raise Redraw("two holes meet in an option")
    return framed(holes, _hole_words(holes))


def _paper(window: Pane, paper: Path) -> None:
    window.frame("thin")
    window.polygon(paper, "light")


def _steps_shown(opening: _Opening) -> Picture:
    canvas, count = Canvas(), len(opening.folds) + 1
    windows, height = numbered_windows(canvas, count, 3 if count == 3 else 2)
    words = []
    for number, (fold, window) in enumerate(zip(opening.folds, windows, strict=False), 1):
        _paper(window, fold.paper)
        window.line(fold.crease, "dashed")
        head = _middle(fold.folded)
        canvas.arrow(window.point(fold.axis.image(head)), window.point(head))
        words.append(say("fold", number=number, way=way_of(fold.towards)))
    _paper(windows[-1], opening.folds[-1].folded)
    windows[-1].parts(opening.punches)
    words += [say("punched", number=count), say("grid"), *_hole_words(opening.punches)]
    return picture(canvas, height, words)


def _reasoning(opening: _Opening) -> list[Move]:
    count, punches = len(opening.folds), len(opening.punches)
    layers = say("layers", layers=2**count, punches=punches, holes=punches * 2**count)
    moves = [Move(layers), Move([say("twins"), say("backwards")] if count > 1 else say("twins"))]
    for index in reversed(range(count)):
        fold, holes = opening.folds[index], opening.holes(index)
        window = Pane(Canvas(), complex(WIDTH, OPTION) / 2, (OPTION - 4) / (2 * REACH))
        _paper(window, fold.paper)
        window.line(fold.crease, "dashed")
        window.parts(holes)
        said = [say("open", number=index + 1, way=way_of(-fold.towards), holes=len(holes))]
        if index == count - 1:
            said += _cut_words(opening.punches[1], fold)
        if index == 0:
            said.append(say("fully-open"))
        moves.append(Move(said, picture(window.canvas, OPTION, _hole_words(holes)), tells=index == 0))
    return moves


def _cut_words(cut: MovingPart, fold: _Fold) -> list[Line]:
    image = cut.mirrored(fold.axis)
    if cut.shape == CIRCLE:
        return []
    return [
        say("cut-same" if image.turn == cut.turn else "cut-flips", way=way(cut.turn), image=way(image.turn))
    ]
