"""A simulated photocopier, and a simulated phone held badly over a sheet that does not lie flat."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from math import cos, hypot, radians, sin, tau
from random import Random

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from quizapp.bubbles.geometry import HEIGHT, WIDTH, Spot
from quizapp.bubbles.perspective import fit_perspective

_CELL = 7  # millimetres, of the mesh that bends a page


@dataclass(frozen=True)
class Shot:
    long_side: int
    quality: int
    tilt: float  # degrees by which the sheet is turned in the frame
    lean: tuple[float, float]  # degrees by which the phone leans, each way
    quarter_turns: int
    bend: float  # the farthest that any part of the page moves, in millimetres
    shadow: float  # the share of the light that it takes away


def any_shot(rng: Random) -> Shot:
    lean, way = rng.uniform(0, 15), rng.uniform(0, tau)
    return Shot(
        long_side=rng.randint(1600, 4000),
        quality=rng.randint(60, 85),
        tilt=rng.uniform(-15, 15),
        lean=(lean * cos(way), lean * sin(way)),
        quarter_turns=rng.randrange(4),
        bend=rng.uniform(0, 3),
        shadow=rng.uniform(0.3, 0.6),
    )


def photocopy(page: Image.Image, rng: Random) -> Image.Image:
    """Lines grow or wear thin, the paper greys, and the drum leaves specks and a streak."""
    scale, edge = page.width / WIDTH, rng.uniform(135, 195)
    black, white = rng.randint(15, 70), rng.randint(225, 255)
    tones = [round(black + (white - black) * min(max((it - edge) / 70 + 0.5, 0), 1)) for it in range(256)]
    copy = page.filter(ImageFilter.GaussianBlur(rng.uniform(0.06, 0.12) * scale)).point(tones)
    dirt = Image.new("L", page.size, 255)
    draw = ImageDraw.Draw(dirt)
    for _ in range(rng.randint(100, 600)):
        at = (rng.uniform(0, page.width), rng.uniform(0, page.height))
        draw.circle(at, rng.uniform(0.04, 0.16) * scale, fill=rng.randint(40, 180))
    x = rng.uniform(0, page.width)
    draw.line((x, 0, x, page.height), fill=rng.randint(205, 240), width=round(rng.uniform(0.2, 0.8) * scale))
    return ImageChops.multiply(copy, dirt)


def photograph(page: Image.Image, shot: Shot, rng: Random) -> bytes:
    size = (shot.long_side * 3 // 4, shot.long_side)
    outline = _outline(shot, size, rng)
    bent = _bent(page, shot.bend, rng)
    if shot.long_side < bent.height:  # a camera averages, where a transform would skip pixels
        bent.thumbnail((shot.long_side, shot.long_side))
    corners = ((0, 0), (bent.width, 0), bent.size, (0, bent.height))
    view = fit_perspective(list(zip(outline, corners, strict=True)))
    desk = rng.randint(40, 200)
    photo = bent.transform(size, Image.Transform.PERSPECTIVE, view, Image.Resampling.BILINEAR, fillcolor=desk)
    photo = ImageChops.multiply(photo, _light(size, shot.shadow, rng))
    glare = rng.randint(5, 30)
    photo = photo.point(lambda level: glare + level * (255 - glare) // 255)
    photo = photo.filter(ImageFilter.GaussianBlur(rng.uniform(0.5, 0.9) * (shot.long_side / 1600) ** 0.7))
    grain = rng.uniform(4, 10)
    noise = Image.frombytes("L", size, rng.randbytes(size[0] * size[1]))
    photo = ImageChops.add(photo, noise.point(lambda it: round(it / 128 * grain)), offset=-round(grain))
    out = io.BytesIO()
    photo.rotate(90 * shot.quarter_turns, expand=True).convert("RGB").save(out, "JPEG", quality=shot.quality)
    return out.getvalue()


def _outline(shot: Shot, size: tuple[int, int], rng: Random) -> list[Spot]:
    """Where the page's corners fall in the frame, from a phone 33 cm away."""
    turn, (lean_x, lean_y) = radians(shot.tilt), map(radians, shot.lean)
    seen = []
    for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)):
        across, down = x * WIDTH / 2, y * HEIGHT / 2
        depth = 1 + (across * sin(lean_x) + down * sin(lean_y)) / 330
        across, down = across * cos(lean_x) / depth, down * cos(lean_y) / depth
        seen.append((across * cos(turn) - down * sin(turn), across * sin(turn) + down * cos(turn)))
    (left, right), (top, bottom) = ((min(each), max(each)) for each in zip(*seen, strict=True))
    zoom = min(size[0] / (right - left), size[1] / (bottom - top)) * rng.uniform(0.85, 0.98)
    spare_x, spare_y = size[0] - zoom * (right - left), size[1] - zoom * (bottom - top)
    start = (rng.uniform(0, spare_x), rng.uniform(0, spare_y))
    return [(start[0] + zoom * (x - left), start[1] + zoom * (y - top)) for x, y in seen]


def _bent(page: Image.Image, most: float, rng: Random) -> Image.Image:
    scale, shift = page.width / WIDTH, _waves_and_a_crease(rng)
    xs, ys = ([*range(0, side, round(_CELL * scale)), side] for side in page.size)
    shifts = {(x, y): shift(x / scale, y / scale) for x, y in product(xs, ys)}
    gain = most * scale / max(hypot(*each) for each in shifts.values())
    mesh = []
    for across, down in product(range(len(xs) - 1), range(len(ys) - 1)):
        (left, right), (top, bottom) = xs[across : across + 2], ys[down : down + 2]
        quad = ((left, top), (left, bottom), (right, bottom), (right, top))
        moved = [at + gain * by for spot in quad for at, by in zip(spot, shifts[spot], strict=True)]
        mesh.append(((left, top, right, bottom), moved))
    return page.transform(page.size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR, fillcolor=240)


def _waves_and_a_crease(rng: Random) -> Callable[[float, float], Spot]:
    waves = [[rng.uniform(0, tau) for _ in range(3)] + [rng.uniform(180, 500)] for _ in range(2)]
    crease, sharpness = rng.uniform(100, 200), rng.uniform(0, 1.5)

    def shift(x: float, y: float) -> Spot:
        across, down = 0.0, sharpness * max(0, 1 - abs(y - crease) / 60)
        for along, towards, phase, length in waves:
            height = sin((x * cos(along) + y * sin(along)) * tau / length + phase)
            across, down = across + height * cos(towards), down + height * sin(towards)
        return across, down

    return shift


def _light(size: tuple[int, int], shadow: float, rng: Random) -> Image.Image:
    """Uneven, with the hard shadow of the phone and the arm that holds it."""
    small = (size[0] // 3, size[1] // 3)
    lamp = Image.frombytes("L", (2, 2), bytes(rng.randint(175, 245) for _ in range(4)))
    shade = Image.new("L", small, 255)
    middle, way = (rng.uniform(0.2, 0.8) * small[0], rng.uniform(0.2, 0.8) * small[1]), rng.uniform(0, tau)
    far = (middle[0] + 2 * small[1] * cos(way), middle[1] + 2 * small[1] * sin(way))
    width = round(rng.uniform(0.2, 0.7) * small[0])
    ImageDraw.Draw(shade).line((middle, far), fill=round(255 * (1 - shadow)), width=width)
    shade = shade.filter(ImageFilter.GaussianBlur(rng.uniform(0.0005, 0.003) * small[1]))
    light = ImageChops.multiply(lamp.resize(small, Image.Resampling.BILINEAR), shade)
    return light.resize(size, Image.Resampling.BILINEAR)
