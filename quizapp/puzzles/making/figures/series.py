"""Five frames in which each symbol moves, turns or changes its shading by a rule of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Literal

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH
from quizapp.puzzles.making.figures.frames import framed, numbered_windows, picture
from quizapp.puzzles.making.figures.parts import RING, MovingPart, described, place
from quizapp.puzzles.making.figures.shapes import PLAIN
from quizapp.puzzles.making.figures.slips import Mishap, crossed
from quizapp.puzzles.posed import Ask, Move, Posed
from quizapp.puzzles.stated import Line, Picture, Redraw, say

SHOWN = 5
_TRIES = 30

Change = Literal["move", "turn", "shade"]
Pattern = Literal["steady", "alternating", "growing"]


@dataclass(frozen=True, slots=True)
class _Rule:
    """A step is in places round the frame or in eighths of a turn, and is clockwise if above zero."""

    shape: str
    change: Change
    pattern: Pattern
    steps: tuple[int, ...]  # the last one leads to the answer

    def applied(self, part: MovingPart, step: int) -> MovingPart:
        if part.shape != self.shape:
            return part
        if self.change == "move":
            return replace(part, at=RING[(RING.index(part.at) + step) % 8])
        if self.change == "turn":
            return replace(part, turn=(part.turn + step) % 8)
        return replace(part, solid=part.solid != bool(step % 2))

    def step_words(self, step: int) -> Line:
        sense = say("clockwise" if step > 0 else "anticlockwise")
        if self.change == "turn":
            return say("degrees", degrees=45 * abs(step), sense=sense)
        return say("one-place" if abs(step) == 1 else "places", places=abs(step), sense=sense)


Rules = tuple[_Rule, ...]


def pose(level: int, random: Random) -> Posed:
    rules = _rules(level, random)
    start = _start(rules, random)
    frames = _frames(start, rules)
    if frames[-1] in frames[:-1]:
        raise Redraw("the answer repeats a frame")
    tested = [rules[0], random.choice([rule for rule in rules if rule.shape != rules[0].shape])]
    one, other = (_slip(rule, frames[-1], random) for rule in tested)
    option = partial(_option, start)
    names = [_part(rule, start).name for rule in tested]
    shortcut = [Move(say("shortcut", one=names[0], other=names[1]))] if len(start) > 2 else []
    ask = Ask(
        say("ask"), option(rules), crossed(rules, one, other, option), _reasoning(rules, frames), shortcut
    )
    return Posed([say("series"), _series_shown(frames[:-1])], [ask])


def _rule(shape: str, change: Change, pattern: Pattern, random: Random, largest: int = 2) -> _Rule:
    sense = random.choice((1, -1))
    if pattern == "growing":
        steps = list(range(1, SHOWN + 1))
    elif pattern == "alternating":
        pair = random.choice([(1, 2), (2, 1), (1, 3), (3, 1), (2, -1), (3, -1), (1, -2)])
        steps = [pair[index % 2] for index in range(SHOWN)]
    else:
        steps = [random.randint(1, largest)] * SHOWN
    return _Rule(shape, change, pattern, tuple(sense * step for step in steps))


def _rules(level: int, random: Random) -> Rules:
    """The hardest comes first."""
    pointer, rider = random.sample(["arrow", "hammer", "flag"][: level + 1], 2)
    walker, second = random.sample(PLAIN, 2)
    if level == 1:
        return _rule(walker, "move", "steady", random), _rule(pointer, "turn", "steady", random)
    shading = _Rule(random.choice([walker, pointer]), "shade", "steady", (1,) * SHOWN)
    if level == 2:
        return (
            _rule(walker, "move", random.choice(["steady", "alternating"]), random, 3),
            _rule(second, "move", "steady", random),
            _rule(pointer, "turn", "steady", random, 3),
            shading,
        )
    uneven: list[Pattern] = ["growing", "alternating"]
    random.shuffle(uneven)
    hard = [_rule(walker, "move", uneven[0], random), _rule(pointer, "turn", uneven[1], random)]
    random.shuffle(hard)
    return *hard, _rule(rider, "move", "steady", random, 3), _rule(rider, "turn", "steady", random), shading


def _start(rules: Rules, random: Random) -> list[MovingPart]:
    """A symbol that does not move stays at the centre."""
    moving = [rule.shape for rule in rules if rule.change == "move"]
    for _ in range(_TRIES):
        start = [
            MovingPart(
                shape,
                random.choice(RING) if shape in moving else 0j,
                1.6 if shape in moving else 1.9,
                turn=0 if shape in PLAIN else random.randrange(0, 8, 2),
                solid=random.random() < 0.5,
            )
            for shape in dict.fromkeys(rule.shape for rule in rules)
        ]
        if all(map(_has_room, _frames(start, rules))):
            return start
    raise Redraw("two symbols always meet")


def _has_room(parts: Sequence[MovingPart]) -> bool:
    return len({part.at for part in parts}) == len(parts)


def _frames(start: list[MovingPart], rules: Rules) -> list[list[MovingPart]]:
    frames = [start]
    for index in range(SHOWN):
        parts = frames[-1]
        for rule in rules:
            parts = [rule.applied(part, rule.steps[index]) for part in parts]
        frames.append(parts)
    return frames


def _part(rule: _Rule, parts: Sequence[MovingPart]) -> MovingPart:
    return next(part for part in parts if part.shape == rule.shape)


def _option(start: list[MovingPart], rules: Rules) -> Picture:
    parts = _frames(start, rules)[-1]
    if not _has_room(parts):
        raise Redraw("two symbols meet in an option")
    return framed(parts, described(parts))


def _slip(rule: _Rule, answer: Sequence[MovingPart], random: Random) -> Mishap[Rules]:
    *_, before, right = rule.steps
    part = _part(rule, answer)
    if rule.change == "shade":
        step, mistake = 0, "frames-shading-missed"
        because = say("must-be-shaded" if part.solid else "must-be-unshaded", part=part.name)
    else:
        if rule.pattern != "steady" and random.random() < 0.7:
            step, mistake = before, "frames-step-repeated"
        elif random.random() < 0.5:
            step, mistake = -right, "frames-wrong-way"
        else:
            step, mistake = right + (1 if right > 0 else -1), "frames-step-miscounted"
        wrong, wanted = rule.step_words(step), rule.step_words(right)
        because = say(f"wrong-{rule.change}", part=part.name, wrong=wrong, right=wanted)
    slipped = replace(rule, steps=(*rule.steps[:-1], step))
    return Mishap(lambda rules: tuple(slipped if each == rule else each for each in rules), mistake, because)


def _series_shown(frames: Sequence[Sequence[MovingPart]], answered: bool = False) -> Picture:
    canvas = Canvas()
    windows, height = numbered_windows(canvas, SHOWN + 1, 3)
    words: list[Line] = []
    for number, window in enumerate(windows, 1):
        window.frame("thick" if answered and number > SHOWN else "plain")
        if number > len(frames):
            canvas.label(window.point(0), "?", bold=True)
            continue
        window.parts(frames[number - 1])
        words += [say("frame", number=number), *described(frames[number - 1])]
    return picture(canvas, height, words)


def _reasoning(rules: Rules, frames: Sequence[Sequence[MovingPart]]) -> list[Move]:
    moves = [Move(say("one-at-a-time"))]
    for index, part in enumerate(frames[0]):
        lines = [line for rule in rules if rule.shape == part.shape for line in _explained(rule, frames[-1])]
        alone = _series_shown([[frame[index]] for frame in frames], answered=True)
        moves.append(Move(lines, alone, tells=index > 0))
    return [*moves, Move(say("together"), framed(frames[-1], described(frames[-1]), WIDTH))]


def _explained(rule: _Rule, answer: Sequence[MovingPart]) -> Iterator[Line]:
    part = _part(rule, answer)
    if rule.change == "shade":
        yield say("next-shaded" if part.solid else "next-unshaded", part=part.name)
        return
    steps = [rule.step_words(step) for step in rule.steps]
    yield say(
        f"{rule.change}-{rule.pattern}",
        part=part.name,
        first=steps[0],
        second=steps[1],
        next=steps[-1],
        sense=steps[0]["sense"],
    )
    if rule.change == "move":
        yield say("arrives", place=place(part.at))
