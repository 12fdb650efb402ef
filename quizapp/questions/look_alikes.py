"""A number in the form of another: 7√3 or 5√2 beside 5√3, and 2 − √3 beside 2 + √3."""

import math
from fractions import Fraction
from random import Random

from quizapp.maths.surd_writing import common_factor
from quizapp.maths.surds import Real, SurdTerm, sum_of, terms_of

_USUAL_ROOTS = (2, 3, 5, 6, 7, 10, 11, 13, 14, 15)


def look_alike(model: Real, in_parts: bool, effort: int, random: Random) -> Real:
    """One number or sign is changed, by more as `effort` grows. Only `in_parts` may the bottom change."""
    terms, common, luck = list(terms_of(model)), common_factor(model), random.random()
    if not terms:
        return Fraction(_moved(0, effort, random), random.choice((1, 2)) if in_parts else 1)
    place = random.randrange(len(terms))
    k, n, q = terms[place]
    if len(terms) > 1 and luck < 0.3:
        terms[place] = SurdTerm(k, n, -q)
    elif len(terms) > 1 and luck < 0.7 and all(root in _USUAL_ROOTS for _, root, _ in terms):
        # Beside √7 − √5, √7 − √3 is more like it than any multiple is.
        nearest = sorted(set(_USUAL_ROOTS) - {root for _, root, _ in terms}, key=lambda root: abs(root - n))
        terms[place] = SurdTerm(k, random.choice(nearest[: 3 + effort // 6]), q)
    elif len(terms) > 1 and luck < (0.9 if common.numerator == 1 else 0.5):
        terms[place] = SurdTerm(k, n, common * (_moved(int(q / common), effort, random) or q / common * 2))
    elif len(terms) == 1 and n in _USUAL_ROOTS and luck < 0.2:
        other = random.choice([root for root in _USUAL_ROOTS if root != n and root <= n + 2])
        # 1/√2 is held as √2/2, and its like is 1/√3.
        terms[place] = SurdTerm(k, other, q * n / other if in_parts and q.denominator == n else q)
    else:
        return model / common * _other_factor(common, in_parts, effort, random)
    return sum_of(terms)


def _other_factor(factor: Fraction, in_parts: bool, effort: int, random: Random) -> Fraction:
    top, bottom = factor.as_integer_ratio()
    for _ in range(4):
        if in_parts and (bottom > 1 or effort > 3) and random.random() < 0.5:
            parts = top, _moved(bottom, effort, random)
        else:
            parts = _moved(top, effort, random), bottom
        if min(parts) > 0 and math.gcd(*parts) == 1:
            return Fraction(*parts)
    return factor * 2


def _moved(whole: int, effort: int, random: Random) -> int:
    """By steps that leave it as round as it was."""
    size = abs(whole)
    grain = next((step for step in (100, 50, 10, 5, 2) if size % step == 0 and size >= 4 * step), 1)
    most = max(2, size // (3 * grain)) + effort // 6
    return whole + random.choice((-1, 1)) * grain * random.randint(1, most)
