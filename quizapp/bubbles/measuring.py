"""Finding each bubble of a row by its printed circle, and measuring the ink in and around it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import cos, hypot, sin, tau
from statistics import fmean, median

from PIL import Image, ImageDraw, ImageFilter

from quizapp.bubbles import geometry
from quizapp.bubbles.corners import SCALE
from quizapp.bubbles.rails import Pixel

# Millimetres from the middle of a bubble.
_INSIDE = 1.6  # clear of a blurred circle
_HALO = (3.0, 3.4)  # a filling may spill as far as this
_BEYOND_INK = (3.0, 3.5, 4.0, 4.5, 5.0, 5.5)  # what is dark at all of these is no filling
_CLEAR_OF_SQUARE = 2.2  # from the middle of the square at a row's end; an answer may be written up to here
_ROW_SHIFT, _BUBBLE_SHIFT = 6, 2  # pixels that a row, and then one bubble, may be moved to fit the circles
_DIRECTIONS = 16
_STROKE = 0.2  # the least darkness of a line drawn by hand
_OF_ITS_FILLING, _FAINTEST_STROKE = 0.3, 0.1  # a light pencil also crosses out lightly
_NEARLY_AS_DARK = 1.2  # times the light
_SPILLED = 0.4  # with ink on this share of its rim, a bubble has spilled over, and may be ragged all round
_NEAT = 0.15  # with less than this share, even the tips of a small cross stand out
_TIP = 0.25  # the least darkness of one


@dataclass(frozen=True, slots=True)
class BubbleInk:
    """Darkness runs from 0 for the paper to 1 for the printed squares."""

    circle: float  # the share of the printed circle that can be seen
    body: float  # two thirds of the inside is at least this dark
    mean: float
    peak: float  # a twentieth of the inside is at least this dark
    speck: float  # the darkest point inside but one
    rim: float  # the mean from the inside's edge to the halo's, which takes in the printed circle
    halo: float  # the share of a band just outside the circle that has ink on it
    struck: bool  # a line runs through it and sticks out at both ends
    shaded: bool  # it is joined to a shadow that is nearly as dark as it is
    uneven: float  # how many times brighter the paper is on one side of it than on another


@dataclass(frozen=True, slots=True)
class RowInk:
    bubbles: tuple[BubbleInk, ...]
    stray: float  # square millimetres of ink beyond every bubble's halo


class InkedPage:
    """An upright page as it was photographed, and its `ink`, which is bright where bare paper is black."""

    def __init__(self, photo: Image.Image, ink: Image.Image) -> None:
        self._photo = photo.filter(ImageFilter.BoxBlur(1)).tobytes()
        self._ink = ink
        self._levels = ink.tobytes()

    def measure(self, expected: Sequence[Pixel], squares: Sequence[Pixel]) -> RowInk:
        """`expected` is where the two squares at the row's ends put its bubbles."""
        middles = self._fitted(expected)
        around = self._around(middles, squares[-1][0] - round(_CLEAR_OF_SQUARE * SCALE))
        paper = median(around)
        black = max(fmean(fmean(self._at(square, _band(0, 0.7))) for square in squares) - paper, 1)
        stray = sum(level > paper + _STROKE * black for level in around) / SCALE**2
        return RowInk(tuple(self._bubble(middle, paper, black) for middle in middles), stray)

    def _at(self, middle: Pixel, offsets: Sequence[Pixel]) -> list[int]:
        x, y = middle
        levels, width = self._levels, self._ink.width
        return [levels[(y + down) * width + x + across] for across, down in offsets]

    def _light(self, middle: Pixel, offsets: Sequence[Pixel]) -> list[int]:
        x, y = middle
        return [self._photo[(y + down) * self._ink.width + x + across] for across, down in offsets]

    def _fitted(self, expected: Sequence[Pixel]) -> list[Pixel]:
        def likeness(middles: Sequence[Pixel], shift: Pixel) -> int:
            moved = [(x + shift[0], y + shift[1]) for x, y in middles]
            on, off = _circle(geometry.BUBBLE_RADIUS), _circle(geometry.BUBBLE_RADIUS + 0.7)
            return sum(sum(self._at(each, on)) - sum(self._at(each, off)) for each in moved)

        def best_fit(middles: Sequence[Pixel], reach: int, step: int) -> list[Pixel]:
            span = range(-reach, reach + 1, step)
            across, down = max(((x, y) for x in span for y in span), key=lambda it: likeness(middles, it))
            return [(x + across, y + down) for x, y in middles]

        return [best_fit([each], _BUBBLE_SHIFT, 1)[0] for each in best_fit(expected, _ROW_SHIFT, 2)]

    def _around(self, middles: Sequence[Pixel], end: int) -> list[int]:
        """The row's own strip of paper as far as `end`, less its bubbles and their halos."""
        reach, half = round(_HALO[1] * SCALE), round(geometry.ROW_HEIGHT / 2 * SCALE) - 2
        (first_x, first_y), (last_x, last_y) = middles[0], middles[-1]
        left, top = first_x - reach, min(y for _, y in middles) - half
        strip = self._ink.crop((left, top, max(last_x + reach, end), max(y for _, y in middles) + half))
        mask = Image.new("L", strip.size)
        draw = ImageDraw.Draw(mask)
        ends = ((0, first_y - top), (strip.width, last_y - top))
        draw.line(ends, fill=255, width=2 * half)
        for x, y in middles:
            draw.circle((x - left, y - top), reach, fill=0)
        return [level for level, kept in zip(strip.tobytes(), mask.tobytes(), strict=True) if kept]

    def _bubble(self, middle: Pixel, paper: float, black: float) -> BubbleInk:
        def darkness(offsets: Sequence[Pixel]) -> list[float]:
            return [(level - paper) / black for level in self._at(middle, offsets)]

        inside, halo = sorted(darkness(_band(0, _INSIDE))), darkness(_band(*_HALO))
        rings = (darkness(_circle(geometry.BUBBLE_RADIUS + off)) for off in (-0.2, 0, 0.2))
        near, far = (darkness(_circle(radius, 96)) for radius in (2.8, 3.1))
        around = sorted(self._light(middle, _circle(_HALO[1])))
        return BubbleInk(
            circle=fmean(max(each) > 0.15 for each in zip(*rings, strict=True)),
            body=inside[len(inside) // 3],
            mean=fmean(inside),
            peak=inside[-len(inside) // 20],
            speck=inside[-2],
            rim=fmean(darkness(_band(_INSIDE, _HALO[1]))),
            halo=fmean(each > _STROKE for each in halo),
            struck=_is_struck(near, far, fmean(inside)),
            shaded=self._joins_a_shadow(middle),
            uneven=around[-2] / max(around[1], 1),
        )

    def _joins_a_shadow(self, middle: Pixel) -> bool:
        """Taking shadows out leaves their sharp corners, and one of those can pass for pencil."""
        as_dark = _NEARLY_AS_DARK * median(self._light(middle, _band(0, _INSIDE)))
        rays = zip(*(self._light(middle, _circle(radius)) for radius in _BEYOND_INK), strict=True)
        return any(max(ray) <= as_dark for ray in rays)


def _is_struck(near: Sequence[float], far: Sequence[float], filling: float) -> bool:
    """From the darkness all round a bubble, just outside its circle and a little further."""
    stroke = min(_STROKE, max(_OF_ITS_FILLING * filling, _FAINTEST_STROKE))
    if fmean(each > stroke for each in near) < _SPILLED and _has_opposites([each > stroke for each in far]):
        return True
    tips = [each > _TIP for each in near]
    return fmean(tips) < _NEAT and _has_opposites(tips)


def _has_opposites(inked: Sequence[bool]) -> bool:
    """Whether two of these points around a circle are inked and face each other, or nearly."""
    half = len(inked) // 2
    facing = range(half - half // 8, half + half // 8 + 1)
    return any(inked[place - turn] for place, here in enumerate(inked) if here for turn in facing)


@cache
def _circle(radius: float, directions: int = _DIRECTIONS) -> tuple[Pixel, ...]:
    angles = (tau * step / directions for step in range(directions))
    return tuple((round(radius * SCALE * cos(angle)), round(radius * SCALE * sin(angle))) for angle in angles)


@cache
def _band(inner: float, outer: float) -> tuple[Pixel, ...]:
    span = range(-round(outer * SCALE), round(outer * SCALE) + 1)
    return tuple((x, y) for y in span for x in span if inner <= hypot(x, y) / SCALE <= outer)
