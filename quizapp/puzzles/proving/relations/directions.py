"""Walks and turns, proved on the complex plane: east is 1, north is i, and a left turn multiplies by i."""

import cmath
import math
from collections.abc import Sequence

from quizapp.puzzles.stated import Line, Shown, Stated, Unsound

_AXES = {"east": 1, "north": 1j, "west": -1, "south": -1j}
_EIGHT = (*_AXES, "north-east", "north-west", "south-west", "south-east")
_SIDES = {"left": 1j, "right": -1j, "ahead": 1, "behind": -1}
_SUN = {"morning": _AXES["east"], "evening": _AXES["west"]}


def check_walk(stated: Stated) -> list[list[int]]:
    (((asked, *_), options),) = stated.questions
    links = _links(stated.lines)
    offset = _offset(links, asked)
    if offset is None:
        raise Unsound("nothing joins the two points")
    for link in links if stated.thorough else ():
        if _offset([other for other in links if other is not link], asked) is not None:
            raise Unsound(f"the clue from {link[0]} to {link[1]} is not needed")
    return [[place for place, option in enumerate(options) if _describes(option, offset)]]


def check_facing(stated: Stated) -> list[list[int]]:
    (((asked,), options),) = stated.questions
    if asked.key == "new-name":
        (clue,) = (line for line in stated.lines if line.key == "renamed")
        answers = [_vector(asked["old"].key) * _vector(clue["new"].key) / _vector(clue["old"].key)]
    else:
        starts = [(start, _last_facing(start, stated.lines)) for start in map(_vector, _EIGHT)]
        answers = [start if asked.key == "faced-first" else end for start, end in starts if end is not None]
    if len(answers) != 1:
        raise Unsound(f"{len(answers)} directions fit")
    named = [(place, option.key) for place, option in enumerate(options) if isinstance(option, Line)]
    return [[place for place, name in named if _same(_vector(name), answers[0])]]


def _vector(name: str) -> complex:
    total = sum(_AXES[part] for part in name.split("-"))
    return total / abs(total)


def _same(one: complex, other: complex) -> bool:
    return cmath.isclose(one, other, abs_tol=1e-9)


def _last_facing(facing: complex, lines: Sequence[Line]) -> complex | None:
    """None if the story is false of someone who starts by facing this way."""
    shadow, turned = 0j, False
    for line in lines:
        opening, _, kind = line.key.partition("-")
        if line.key in _SUN:
            shadow = -_SUN[line.key]
        elif line.key == "face-to-face":
            turned = True
        elif opening == "shadow":
            if not _same((-facing if turned else facing) * _SIDES[kind], shadow):
                return None
        elif line.key in ("faces", "ends-facing"):
            if not _same(facing, _vector(line["way"].key)):
                return None
        elif opening in ("first", "then"):
            facing *= _rotation(kind, line)
    return facing


def _rotation(kind: str, line: Line) -> complex:
    if kind == "degrees":
        return cmath.rect(1, math.radians(line["degrees"]) * (-1 if line["sense"].key == "clockwise" else 1))
    return _SIDES[line["side"].key if kind == "side" else "behind"]


def _links(lines: Sequence[Line]) -> list[tuple[str, str, complex]]:
    """Each says how far its second point is from its first. The corners of a walk are points too."""
    links: list[tuple[str, str, complex]] = []
    at: dict[str, str] = {}
    facing: dict[str, complex] = {}
    if len({line["unit"].key for line in lines if "unit" in line.gaps}) != 1:
        raise Unsound("the units are mixed")
    for line in lines:
        if line.key in ("starts", "both-start"):
            at |= dict.fromkeys(line.gaps.get("people") or [line["who"]], line["point"])
        elif line.key == "stops":
            links.append((at[line["who"]], line["point"], 0))
        elif line.key == "lies":
            links.append((line["of"], line["who"], line["length"] * _AXES[line["way"].key]))
        elif "length" in line.gaps:
            who, corner = line["who"], f"corner {len(links)}"
            facing[who] = (
                _AXES[line["way"].key] if "way" in line.gaps else facing[who] * _SIDES[line["side"].key]
            )
            links.append((at[who], corner, line["length"] * facing[who]))
            at[who] = corner
    return links


def _offset(links: Sequence[tuple[str, str, complex]], asked: Line) -> complex | None:
    points: dict[str, complex] = {asked["of"]: 0}
    both_ways = [*links, *((end, start, -step) for start, end, step in links)]
    for _ in links:
        for start, end, step in both_ways:
            if start in points and points.setdefault(end, points[start] + step) != points[start] + step:
                raise Unsound(f"{end} is in two places")
    return points.get(asked["who"])


def _describes(option: Shown, offset: complex) -> bool:
    if isinstance(option, int):
        return option**2 == offset.real**2 + offset.imag**2
    if not isinstance(option, Line):
        return False
    if option.key == "far-and-way":
        return _describes(option["length"], offset) and _describes(option["way"], offset)
    return set(option.key.split("-")) == {name for name, axis in _AXES.items() if (offset / axis).real > 0}
