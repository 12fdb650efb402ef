"""The image of a row of letters, or of a frame of symbols, in a mirror beside it or under it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH
from quizapp.puzzles.making.figures.frames import Pane, framed, picture
from quizapp.puzzles.making.figures.parts import (
    LEVEL,
    REACH,
    RING,
    UPRIGHT,
    Axis,
    MovingPart,
    described,
    in_reading_order,
    place,
    way,
)
from quizapp.puzzles.making.figures.shapes import HANDED, LETTERS, PLAIN
from quizapp.puzzles.making.figures.slips import Mishap, crossed
from quizapp.puzzles.posed import Ask, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

Parts = tuple[MovingPart, ...]

_UNIT = 9
_LETTER_PITCH, _LETTER_SIZE = 2.35, 1.25
_WORD_OPTION = 130, 56
_SIDES = {"right": 1 + 0j, "left": -1 + 0j, "below": 1j}
_SIDES_AT = {1: ["right"], 2: ["right", "right", "left", "below"], 3: ["right", "left", "below", "below"]}


@dataclass(frozen=True, slots=True)
class _Scene:
    parts: Parts
    side: str  # where the mirror is

    @property
    def is_word(self) -> bool:
        return self.parts[0].shape in LETTERS

    @property
    def slant(self) -> int:
        return LEVEL if self.side == "below" else UPRIGHT

    @property
    def mirror(self) -> str:
        """How the keys of sentences tell the two kinds of mirror apart."""
        return "below" if self.side == "below" else "beside"

    @property
    def image(self) -> Parts:
        return tuple(part.mirrored(Axis(self.slant)) for part in self.parts)

    def words(self, parts: Parts) -> tuple[Line, ...]:
        if not self.is_word:
            return described(parts)
        return (say("letters", letters=[_letter_words(part) for part in in_reading_order(parts)]),)

    def option(self, parts: Parts) -> Picture:
        if not self.is_word:
            return framed(parts, self.words(parts))
        width, height = _WORD_OPTION
        window = Pane(Canvas(), complex(width, height) / 2, _UNIT)
        window.parts(parts)
        return picture(window.canvas, height, self.words(parts), width)


def pose(level: int, random: Random) -> Posed:
    parts = _word(3 + level, random) if random.random() < 0.5 else _symbols(level, random)
    scene = _Scene(parts, random.choice(_SIDES_AT[level]))
    changed = [index for index, part in enumerate(parts) if part.is_changed_by(scene.slant)]
    if len(changed) < (len(parts) + 1) // 2:
        raise Redraw("too little changes in the mirror")
    if not scene.is_word and (_nearest(scene).at / _SIDES[scene.side]).real <= 0:
        raise Redraw("nothing is next to the mirror")
    first = random.choice(changed)
    other = _whole_slip(scene, random) if level == 1 else _small_slip(scene, first, random)
    decoys = crossed(scene.image, _not_flipped(scene, first), other, scene.option)
    ask = Ask(say("ask"), scene.option(scene.image), decoys, _reasoning(scene, first))
    return Posed([say(f"mirror-{scene.side}"), _with_mirror(scene)], [ask])


def _word(length: int, random: Random) -> Parts:
    letters = random.sample([each for each in LETTERS if length > 4 or each.isalpha()], length)
    return tuple(
        MovingPart(letter, complex((index - (length - 1) / 2) * _LETTER_PITCH), _LETTER_SIZE)
        for index, letter in enumerate(letters)
    )


def _symbols(level: int, random: Random) -> Parts:
    shapes = ["arrow", *random.sample(HANDED, min(level, 2)), random.choice(PLAIN)]
    shapes += ["triangle"] * (level == 3)
    places = random.sample([*RING, 0j], len(shapes))
    turns = [random.randrange(0, 8, 1 if shape == "arrow" and level > 1 else 2) for shape in shapes]
    return tuple(
        MovingPart(shape, at, turn=turn, flipped=random.random() < 0.5, solid=random.random() < 0.5)
        for shape, at, turn in zip(shapes, places, turns, strict=True)
    )


def _changing(index: int, change: Callable[[MovingPart], MovingPart]) -> Callable[[Parts], Parts]:
    return lambda parts: (*parts[:index], change(parts[index]), *parts[index + 1 :])


def _not_flipped(scene: _Scene, index: int) -> Mishap[Parts]:
    because = say(f"not-flipped-{scene.mirror}", part=scene.parts[index].name)
    made = _changing(index, lambda part: part.flipped_in_place(scene.slant))
    return Mishap(made, "mirror-part-not-flipped", because)


def _whole_slip(scene: _Scene, random: Random) -> Mishap[Parts]:
    """For a mirror on the right."""
    if random.random() < 0.4:
        return Mishap(
            lambda parts: tuple(part.mirrored(Axis(LEVEL)) for part in parts),
            "mirror-flipped-both-ways",
            say("all-turned"),
        )
    return Mishap(
        lambda parts: tuple(replace(part, at=Axis(UPRIGHT).image(part.at)) for part in parts),
        "mirror-wrong-places",
        say("places-kept", part=_nearest(scene).name),
    )


def _small_slip(scene: _Scene, spared: int, random: Random) -> Mishap[Parts]:
    across = LEVEL - scene.slant
    others = [index for index in range(len(scene.parts)) if index != spared]
    turnable = [index for index in others if scene.parts[index].is_changed_by(across)]
    if turnable and random.random() < 0.6:
        index = random.choice(turnable)
        because = say(f"both-ways-{scene.mirror}", part=scene.parts[index].name)
        made = _changing(index, lambda part: part.flipped_in_place(across))
        return Mishap(made, "mirror-flipped-both-ways", because)
    index = random.randrange(len(scene.parts) - 1)
    one, other = scene.image[index : index + 2]
    exchanged = {one.at: other.at, other.at: one.at}
    return Mishap(
        lambda parts: tuple(replace(part, at=exchanged.get(part.at, part.at)) for part in parts),
        "mirror-wrong-places",
        say("exchanged", one=one.name, other=other.name),
    )


def _nearest(scene: _Scene) -> MovingPart:
    return max(scene.parts, key=lambda part: (part.at / _SIDES[scene.side]).real)


def _reasoning(scene: _Scene, telling: int) -> list[Move]:
    places = _letter_places(scene) if scene.is_word else _symbol_places(scene)
    flips = [say(f"flip-{scene.mirror}")]
    if same := [part.name for part in scene.parts if not part.is_changed_by(scene.slant)]:
        flips.append(say("looks-same" if len(same) == 1 else "look-same", parts=same))
    if not scene.is_word:
        pointing = [pair for pair in zip(scene.parts, scene.image, strict=True) if pair[0].shape not in PLAIN]
        flips += [_flip_words(part, image) for part, image in pointing if part.is_changed_by(scene.slant)]
    return [
        Move(say(f"rule-{scene.mirror}")),
        Move(places),
        Move(flips, tells=not scene.is_word),
        Move(say("image", part=scene.parts[telling].name), _with_mirror(scene, answered=True), tells=True),
    ]


def _flip_words(part: MovingPart, image: MovingPart) -> Line:
    if part.shape not in HANDED:
        return say("now-points", part=part.name, before=way(part.turn), after=way(image.turn))
    change = "moves" if part.tip == image.tip else "turns"
    return say(f"{part.shape}-{change}", before=way(part.tip), after=way(image.tip))


def _letter_places(scene: _Scene) -> Sequence[Line]:
    order = [part.shape for part in in_reading_order(scene.image)]
    if scene.side == "below":
        return [say("order-same", letters=order)]
    return [say("nearest", part=_nearest(scene).name), say("order-reversed", letters=order)]


def _symbol_places(scene: _Scene) -> Sequence[Line]:
    return [
        say(
            "stays" if part.at == image.at else "goes",
            part=part.name,
            start=place(part.at),
            end=place(image.at),
        )
        for part, image in zip(scene.parts, scene.image, strict=True)
    ]


def _letter_words(part: MovingPart) -> Line:
    """A letter's turn is 0 or 4, so it lies in one of four ways."""
    upside_down = part.turn == 4
    plain = replace(part, turn=0, flipped=False)
    backwards = part.flipped != upside_down and plain.is_changed_by(UPRIGHT)
    upside_down = upside_down and plain.is_changed_by(LEVEL)
    lies = ("usual", "backwards", "upside-down", "turned")[backwards + 2 * upside_down]
    return say(f"letter-{lies}", letter=part.shape)


def _with_mirror(scene: _Scene, answered: bool = False) -> Picture:
    """The mirror is the dashed line. The solution shows the image behind it."""
    towards, canvas = _SIDES[scene.side], Canvas()
    half = complex(len(scene.parts) * _LETTER_PITCH / 2, 1.6) if scene.is_word else complex(REACH, REACH)
    half *= _UNIT
    if scene.side == "below":
        gap, reach = half.imag + 9, complex(half.real + 10)
        height = 2 * half.imag + 22 if not answered else 4 * half.imag + 22
        middle = complex(WIDTH / 2, 2 * half.imag + 11)
    else:
        gap, reach = half.real + 6, (half.imag + 8) * 1j
        height = 2 * half.imag + 54
        middle = complex(WIDTH, height) / 2 + (0 if answered else towards * gap / 2)
    for parts, sign in [(scene.parts, -1), (scene.image, 1)][: 1 + answered]:
        window = Pane(canvas, middle + sign * gap * towards, _UNIT)
        if not scene.is_word:
            window.frame()
        window.parts(parts)
    page = Pane(canvas, middle, 1)
    page.line((-reach, reach), "dashed")
    for name, end in (("M", -reach), ("N", reach)):
        canvas.label(page.point(end + 10 * end / abs(end)), name)
    shown = scene.words(scene.image if answered else scene.parts)
    return picture(canvas, round(height), (say("the-image"), *shown) if answered else shown)
