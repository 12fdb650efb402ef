"""Options that give nothing away to someone who has not read the question.

The key's size rank is drawn first. Named mistakes fill the places on either side where they fit, and near
misses fill the rest, each modelled on any option already placed, so that they do not cluster round the key.
Only one option, a named mistake, may be far from the key, and all are written in one notation.
"""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from random import Random

from quizapp.maths.rounding import round_half_up
from quizapp.maths.surd_writing import common_factor
from quizapp.maths.surds import as_fraction, exact_of
from quizapp.maths.units import UNITS, ratio_of
from quizapp.questions.language.figures import RUPEES, as_answer, is_clean, surd_in
from quizapp.questions.language.limits import UnusableError
from quizapp.questions.look_alikes import look_alike
from quizapp.questions.question import Answer, Option, Trap, Value

# A mistake this many times larger or smaller than the key would be struck out at a glance.
_FURTHEST = 30
# Beyond this a rough estimate rules an option out.
_FAR = 5
_TRIES = 14
# Mistakes lie on both sides of the key, so it is too often nearest to the mean. This many tries avoid that.
_OFF_CENTRE = 2
# A lost sign is a usual mistake, so a pair such as 3 and −3 must often be two wrong options.
_MIRRORED = 0.3
# After this many tries the rules give way, as they must for six whole options round a key of 1.
_LAST_RESORT = 4 * _TRIES
# With a whole key, these may be ages, people or notes, which come in no parts.
_COUNTED = (*RUPEES, "number", "parts", "years", "months")
_IN_PARTS = ("ratio", "fraction")
_NOTATIONS = {"decimal": r"\d\.\d", "glyph": "[¼-¾⅐-⅞]", "slash": r"\d/\d", "two units": r"\d [a-z]+ \d"}


@dataclass(frozen=True, slots=True)
class Bounds:
    """Options lie strictly between these; None is no limit."""

    above: Fraction | None
    below: Fraction | None
    any_sign: bool = False  # the key could as well have been zero, or of the other sign
    apart: Fraction = Fraction(0)  # the least gap between two options that are plain numbers

    def __contains__(self, value: Fraction) -> bool:
        return (self.above is None or value > self.above) and (self.below is None or value < self.below)


def natural_floor(key: Value, unit: str) -> Fraction | None:
    if isinstance(key, tuple) or (key > 0 and not UNITS[unit].signed):
        return Fraction(0)
    return Fraction(-100) if unit in ("percent", "profit", "change") else None


def build_options(
    answer: Answer, traps: Sequence[Trap], bounds: Bounds, count: int, random: Random
) -> tuple[Option, ...]:
    key = answer.value
    assert key is not None
    named: dict[Value, str] = {}
    for trap in traps:
        value = _as_option(trap.value, key, answer, bounds)
        if value is not None and value != key:
            named.setdefault(value, trap.mistake)
    mistaken = list(named)
    random.shuffle(mistaken)
    numbers = [value for value in mistaken if isinstance(value, Fraction)]
    by_form = any(map(surd_in, (key, *numbers))) or (bounds.any_sign and answer.unit in _IN_PARTS)
    if isinstance(key, Fraction) and by_form:
        wrong = _wrong_forms(key, numbers, answer.unit, bounds, count, random)
    elif isinstance(key, tuple) or answer.unit in _IN_PARTS:
        wrong = _wrong_ratios(key, mistaken, bounds, count, random)
    else:
        wrong = _wrong_numbers(key, numbers, answer, bounds, count, random)
    options = [
        Option(as_answer(value, answer.unit, answer.places), value, False, named.get(value))
        for value in wrong
    ]
    random.shuffle(options)
    options.insert(random.randrange(count), Option(answer.text, key, True))
    return tuple(options)


def _as_option(value: Value | None, key: Value, answer: Answer, bounds: Bounds) -> Value | None:
    """A mistake's result as an option, if it is possible and looks like the key."""
    if isinstance(key, tuple) or not isinstance(value, Fraction):
        alike = isinstance(key, tuple) and isinstance(value, tuple) and len(value) == len(key)
        return value if alike and value is not None and is_clean(value, "ratio") else None
    if answer.places is not None:
        value = round_half_up(value, answer.places)
    elif surd_in(value) or surd_in(key):
        if not is_clean(value, answer.unit) or _bottom(value) > 4 * _bottom(key):
            return None
    elif answer.unit in _IN_PARTS:
        if max(abs(value.numerator), value.denominator) > 8 * max(abs(key.numerator), key.denominator):
            return None
    elif key.denominator == 1 and value.denominator != 1:
        if abs(value) >= 200 and key.numerator % 10:
            value = round_half_up(value)
        elif value.denominator > 3 or answer.unit in _COUNTED:
            return None
    elif UNITS[answer.unit].sixtieth and 60 % key.denominator == 0 and 60 % value.denominator:
        return None  # 10 2/11 hours, beside 37 hours 20 minutes
    elif not is_clean(value, answer.unit):
        if key.denominator < 10 or 100 % key.denominator:
            return None
        value = round_half_up(value, 2)
    size, key_size = abs(value.numerator) * key.denominator, abs(key.numerator) * value.denominator
    any_size = UNITS[answer.unit].signed or not key or (bounds.any_sign and not value)
    if not any_size and not key_size <= size * _FURTHEST <= key_size * _FURTHEST**2:
        return None
    return value if value in bounds else None


def _bottom(value: Fraction) -> int:
    return common_factor(exact_of(value)).denominator


def _is_far(size: int, key: int) -> bool:
    """“No profit, no loss” is near to any key, and nothing can be measured against it."""
    return bool(size and key) and (abs(size) > _FAR * abs(key) or abs(key) > _FAR * abs(size))


def _is_central(key: int, placed: list[int], miss: int | None) -> bool:
    """Whether one more option would leave the key as the nearest to their mean."""
    if miss is None:
        return False
    total, count = sum(placed) + miss, len(placed) + 1
    return key == min((*placed, miss), key=lambda value: abs(count * value - total))


@lru_cache(maxsize=1024)
def _notation(bottom: int, unit: str, places: int | None) -> str:
    """How a value with this denominator is written: 2.4, 2⅓, 2 1/9 or 2 hours 24 minutes. Empty if whole."""
    text = as_answer(2 + Fraction(1, bottom), unit, places)
    return next((name for name, mark in _NOTATIONS.items() if bottom > 1 and re.search(mark, text)), "")


def _fill(
    key: int,
    named: list[int],
    count: int,
    random: Random,
    near: Callable[[int, int, int], int | None],
    far: Callable[[int], bool],
    apart: int = 1,
) -> list[int]:
    """`near(model, side, effort)` proposes a near miss on one side of the key, or None."""
    rank = random.randrange(count)
    room, placed = {-1: rank, 1: count - 1 - rank}, [key]

    def clear(value: int) -> bool:
        return all(abs(value - other) >= apart for other in placed)

    for value in sorted(named, key=far):
        side = 1 if value > key else -1
        if room[side] and clear(value) and not (far(value) and any(map(far, placed))):
            placed.append(value)
            room[side] -= 1
    places = [side for side in room for _ in range(room[side])]
    random.shuffle(places)
    for side in places:
        for effort in range(2 * _LAST_RESORT):
            # A side with no room, as below a key of 1, hands its place to the other.
            wanted = side if effort < _TRIES or effort % 2 else -side
            miss = near(random.choice([model for model in placed if not far(model)]), wanted, effort)
            if effort < _OFF_CENTRE and len(placed) == count - 1 and _is_central(key, placed, miss):
                continue
            if miss is not None and clear(miss) and (effort >= _LAST_RESORT or not far(miss)):
                placed.append(miss)
                break
        else:
            raise UnusableError("options: there is no room for them between the bounds")
    return placed[1:]


def _wrong_numbers(
    key: Fraction, named: list[Fraction], answer: Answer, bounds: Bounds, count: int, random: Random
) -> list[Value]:
    def notation(bottom: int) -> str:
        return _notation(bottom, answer.unit, answer.places)

    # A whole key leaves the notation to the first mistake that needs one.
    notations = ("", next(filter(None, (notation(value.denominator) for value in (key, *named))), ""))
    named = [value for value in named if notation(value.denominator) in notations]
    # Whole numbers of a common small part are much faster than fractions.
    scale = math.lcm(key.denominator, *(value.denominator for value in named))
    target, *mistaken = (value.numerator * scale // value.denominator for value in (key, *named))
    low = -math.inf if bounds.above is None else math.floor(bounds.above * scale)
    high = math.inf if bounds.below is None else math.ceil(bounds.below * scale)
    gaps = [abs(value - target) for value in mistaken]
    apart = math.ceil(bounds.apart * scale)

    def far(value: int) -> bool:
        return _is_far(value, target)

    def near(model: int, side: int, effort: int) -> int | None:
        size = abs(model) or max(gaps, default=5 * scale)
        reach = random.choice(gaps) * 2 if gaps and random.random() < 0.5 else size * 0.3
        reach = min(reach, size * 0.6, target - low if side < 0 else high - target)
        grain = _grain(model, scale, reach / (2 + effort // 2))
        most = max(int(reach / grain), 2 + effort // 8)
        least = max(1 + most // 6, math.ceil(apart / grain))
        miss = model + random.choice((-1, 1)) * grain * random.randint(least, max(most, 2 * least))
        if bounds.any_sign and model and random.random() < _MIRRORED:
            miss = -model
        elif (miss - target) * side < 0 and model == target:
            miss = 2 * target - miss
        bottom = scale // math.gcd(miss, scale)
        alike = effort >= _TRIES // 2 or bottom == scale // math.gcd(model, scale)
        written_alike = effort >= _LAST_RESORT or notation(bottom) in notations
        return miss if alike and written_alike and (miss - target) * side > 0 and low < miss < high else None

    wrong = _fill(target, mistaken, count, random, near, far, apart or 1)
    if target % scale and not apart and not any(value % scale for value in wrong):
        # The only option with decimals would stand out, so one on the same side gives way to its like.
        side = 1 if wrong[-1] > target else -1
        misses = (near(target, side, effort) for effort in range(_TRIES))
        wrong[-1] = next((miss for miss in misses if miss and miss % scale and not far(miss)), wrong[-1])
    return [Fraction(value, scale) for value in wrong]


def _grain(model: int, scale: int, largest: float) -> int:
    """The step between numbers that look as round as the model."""
    if model % scale:
        return math.gcd(model, scale)
    grain = scale
    for factor in (5, 2) * 8:
        if model % (grain * factor) or grain * factor > largest:
            break
        grain *= factor
    return grain


def _wrong_forms(
    key: Fraction, named: list[Fraction], unit: str, bounds: Bounds, count: int, random: Random
) -> list[Value]:
    """Surds and signed fractions, whose near misses keep their model's form."""
    target = _size(key)
    if unit not in _IN_PARTS:
        # Those with no root keep to one notation.
        bottoms = [value.denominator for value in (key, *named) if not surd_in(value) and value % 1]
        named = [value for value in named if surd_in(value) or value.denominator in (1, *bottoms[:1])]
    forms = {_size(value): value for value in (*named, key)}
    mistaken = [place for place in forms if place != target]

    def near(model: int, side: int, effort: int) -> int | None:
        if bounds.any_sign and model and random.random() < _MIRRORED:
            miss = -exact_of(forms[model])
        else:
            miss = look_alike(exact_of(forms[model]), unit in _IN_PARTS, effort, random)
        value = as_fraction(miss)
        if value not in bounds or (_size(value) - target) * side <= 0 or not is_clean(value, unit):
            return None
        forms.setdefault(_size(value), value)
        return _size(value)

    def far(place: int) -> bool:
        return _is_far(place, target)

    wrong = _fill(target, mistaken, count, random, near, far)
    # The only option with a root, or the only one without, would stand out. Another gives way to its like.
    kinds = [
        [each for each in (target, *wrong) if bool(surd_in(forms[each])) is rooted]
        for rooted in (True, False)
    ]
    few, many = sorted(kinds, key=len)
    spare = [each for each in many if each not in mistaken and each != target] or (
        many if few == [target] else []
    )
    if len(few) == 1 and len(many) > 2 and spare:
        side = 1 if spare[-1] > target else -1
        misses = (near(few[0], side, effort) for effort in range(_LAST_RESORT))
        fitting = (miss for miss in misses if miss is not None and miss not in wrong and not far(miss))
        wrong[wrong.index(spare[-1])] = next(fitting, spare[-1])
    return [forms[place] for place in wrong]


def _size(value: Fraction) -> int:
    return value.numerator * 10**12 // value.denominator


def _wrong_ratios(key: Value, named: list[Value], bounds: Bounds, count: int, random: Random) -> list[Value]:
    """Ratios are ranked by their first part's share, and a near miss changes the parts a little."""
    ratios = {_place(value): value for value in (*named, key)}
    target = _place(key)

    def near(model: int, side: int, effort: int) -> int | None:
        parts = list(_parts(ratios[model]))
        if random.random() < 0.25:
            random.shuffle(parts)
        else:
            for index in random.sample(range(len(parts)), random.randint(1, 2)):
                most = max(2, parts[index] // 4) + effort // 6
                # Mistakes tend to have smaller terms than the key, so near misses lean the other way.
                signs = (-1, 1, 1, 1) if sum(parts) <= sum(_parts(key)) else (-1, 1)
                parts[index] += random.choice(signs) * random.randint(1, most)
        if min(parts) < 1 or (math.gcd(*parts) > 1 and effort < _TRIES):
            return None
        miss = ratio_of([Fraction(part) for part in parts])
        if isinstance(miss, Fraction) and miss not in bounds:
            return None
        ratios.setdefault(_place(miss), miss)
        return _place(miss) if (_place(miss) - target) * side > 0 else None

    def far(place: int) -> bool:
        ratio = ratios[place]
        if isinstance(ratio, tuple) or isinstance(key, tuple):
            return False
        return _is_far(ratio.numerator * key.denominator, key.numerator * ratio.denominator)

    mistaken = [place for place in ratios if place != target]
    return [ratios[place] for place in _fill(target, mistaken, count, random, near, far)]


def _parts(ratio: Value) -> tuple[int, ...]:
    return ratio if isinstance(ratio, tuple) else (abs(ratio.numerator), ratio.denominator)


def _place(ratio: Value) -> int:
    parts = _parts(ratio)
    place = 0
    for part in parts[:-1]:
        place = place * 10**12 + part * 10**12 // sum(parts)
    return place
