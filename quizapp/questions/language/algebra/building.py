"""A random sum for simplifying. It is built down from its value, so every division in it comes out clean."""

from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

from quizapp.maths.powers import exact_root
from quizapp.questions.language.algebra.notation import Notation, joined, numeral
from quizapp.questions.language.limits import TemplateError, UnusableError, as_number, as_whole, unknown

MAX_OPERATIONS = 12
MAX_LARGEST = 100_000

_BRACKETS = ("()", "{}", "[]")
_BINARY = {"+": "+", "-": "-", "*": "times", "/": "divide", "of": "of"}
_POWERS = {"square": 2, "cube": 3}
_ROOTS = {"sqrt": 2, "cbrt": 3}
_SINGLE = ("percent", "part", *_POWERS, *_ROOTS)
_WORDS = (*_BINARY, *_SINGLE, *_BRACKETS, "decimals", "fractions", "mixed")
# The largest numbers whose squares and cubes a candidate knows.
_KNOWN = {2: 35, 3: 15}
_PERCENTS = [
    Fraction(rate, 100) for rate in (12, 15, 20, 24, 25, 30, 35, 40, 45, 60, 65, 70, 75, 80, 120, 125)
]
_PARTS = [Fraction(top, bottom) for bottom in range(3, 10) for top in range(2, bottom)]
_TRIES = 60

# What may stand, with no brackets, in each place: anywhere, in a sum, in a product, and beside "of".
_ANYWHERE = (*_BINARY, *_SINGLE)
_IN_A_SUM = ("*", "/", "of", *_SINGLE)
_IN_A_PRODUCT = ("of", *_SINGLE)
_PLACES = {
    "+": (_ANYWHERE, _IN_A_SUM),
    "-": (_ANYWHERE, _IN_A_SUM),
    "*": (_IN_A_SUM, _IN_A_PRODUCT),
    "/": (("*", *_IN_A_PRODUCT), _IN_A_PRODUCT),
    "of": ((), ()),
}


class _DeadEndError(Exception):
    """These choices lead to no clean numbers."""


def built(seed: Fraction, value: Fraction, size: Fraction, using: str, largest: Fraction) -> Notation:
    """It has `size` operations from the words in `using`, and no number above `largest`."""
    words, count = str(using).split(), as_whole(size)
    for word in words:
        if word not in _WORDS:
            raise TemplateError(f"built(): {unknown('operation', word, _WORDS)}")
    depth = sum(marks in words for marks in _BRACKETS)
    if not depth < count <= MAX_OPERATIONS or not 10 <= as_whole(largest) <= MAX_LARGEST:
        raise TemplateError(
            f"built() takes {depth + 1} to {MAX_OPERATIONS} operations here, "
            f"and a largest number from 10 to {MAX_LARGEST:,}"
        )
    random = Random(as_whole(seed))
    for _ in range(_TRIES if as_number(value) > 0 else 0):
        builder = _Builder(random, words, int(largest), {value})
        try:
            return builder.node(value, count, _ANYWHERE, depth, depth, may_bracket=False)
        except _DeadEndError:
            continue
    raise UnusableError("built(): no expression of that kind has that value")


@dataclass(slots=True)
class _Builder:
    random: Random
    words: list[str]
    largest: int
    numbers: set[Fraction]  # none is printed twice, so that nothing cancels at sight
    used: set[str] = field(default_factory=set)

    def node(
        self, value: Fraction, size: int, allowed: tuple[str, ...], depth: int, room: int, may_bracket: bool
    ) -> Notation:
        """`depth` is how deep its brackets must go, and `room` how deep they may."""
        if size == 0:
            return self._leaf(value)
        if may_bracket and room and (size == depth or not allowed or self._chance(0.7 if depth else 0.25)):
            marks = [each for each in _BRACKETS if each in self.words][max(depth - 1, 0)]
            inner = max(depth - 1, 0)
            return joined("brackets", self.node(value, size, ("+", "-"), inner, inner, False), value=marks)
        ops = [op for op in allowed if op in self.words and size > depth]
        for op in sorted(ops, key=lambda op: self.random.random() + self._lateness(op)):
            if op in _SINGLE:
                made = self._single(op, value) if size == 1 else None
            else:
                made = self._pair(op, value, size, depth, room)
            if made is not None:
                self.used.add(op)
                return made
        raise _DeadEndError

    def _chance(self, chance: float) -> bool:
        return self.random.random() < chance

    def _lateness(self, op: str) -> float:
        """Operations that have not appeared come first, and a power whenever its number allows."""
        return 0.7 if op in self.used else -1 if op in _POWERS else 0

    def _leaf(self, value: Fraction) -> Notation:
        if value in self.numbers or value == 1:
            raise _DeadEndError
        self.numbers.add(value)
        return numeral(value, next((f for f in ("mixed", "decimal") if self._has(f)), "fraction"))

    def _has(self, form: str) -> bool:
        return form in self.words or f"{form}s" in self.words

    def _pair(self, op: str, value: Fraction, size: int, depth: int, room: int) -> Notation | None:
        deep = 1 if op in "+-" and self._chance(0.7) else self.random.randrange(2)
        sizes = [0, 0]
        sizes[deep] = depth
        for _ in range(size - 1 - depth):
            sizes[int(self._chance(0.45 if op in "+-" else 0.3))] += 1
        if op == "of" and (sizes[1 - deep] or (sizes[deep] and not depth)):
            return None
        operands = self._operands(op, value, sizes[1])
        if operands is None:
            return None
        self.used.add(op)
        parts = [
            self.node(operands[side], sizes[side], _PLACES[op][side], depth * (side == deep), room, matter)
            # Brackets round a term that is added would change nothing.
            for side, matter in enumerate((op not in "+-", op != "+"))
        ]
        return joined(_BINARY[op], *parts)

    def _operands(self, op: str, value: Fraction, later_size: int) -> tuple[Fraction, Fraction] | None:
        for _ in range(6):
            if op in "+-":
                later = self._term(value if op == "+" else self.largest - value, later_size)
                first = value - later if op == "+" else value + later
            else:
                later = self._factor(value if op != "/" else None, later_size)
                first = value * later if op == "/" else value / later
            if self._is_tidy(first) and self._is_tidy(later):
                return first, later
        return None

    def _is_tidy(self, value: Fraction) -> bool:
        if not 0 < value.numerator <= self.largest * value.denominator or value == 1:
            return False
        if self._has("fraction") or self._has("mixed"):
            return value.denominator <= 12
        return (100 if self._has("decimal") else 1) % value.denominator == 0

    def _term(self, limit: Fraction, size: int) -> Fraction:
        """What to add or take away."""
        random, most = self.random, max(int(limit), 2)
        indexes = [index for op, index in _POWERS.items() if op in self.words and op not in self.used]
        if self._has("fraction") or self._has("mixed"):
            bottom = random.choice((2, 3, 4, 5, 6, 8))
            return Fraction(random.randint(1, min(most, 4) * bottom), bottom)
        if self._has("decimal"):
            return Fraction(random.randint(1, most * 10), random.choice((10, 10, 100)))
        if size == 1 and indexes and self._chance(0.7):
            index = random.choice(indexes)
            return Fraction(random.randint(2, max(min(int(most ** (1 / index)), _KNOWN[index]), 2)) ** index)
        first = random.randint(2, 9) if size else 1
        return Fraction(first * random.randint(2, max(most * 2 // (3 * first), 2)))

    def _factor(self, product: Fraction | None, size: int) -> Fraction:
        """What to multiply by to make `product`, or with none, what to divide by."""
        random, most = self.random, max(9, min(int(self.largest**0.5), 25)) * (2 if size else 1)
        if self._has("fraction") or self._has("mixed"):
            return Fraction(random.randint(2, 15), random.randint(2, 9))
        if self._has("decimal"):
            return Fraction(
                random.choice((2, 3, 4, 5, 6, 8, 12, 15, 16, 24, 25, 35)), random.choice((10, 10, 1))
            )
        if product is None:
            return Fraction(random.randint(2, most))
        return Fraction(random.choice([n for n in range(2, most + 1) if product.numerator % n == 0] or [1]))

    def _single(self, op: str, value: Fraction) -> Notation | None:
        if op in _POWERS:
            base = exact_root(value, _POWERS[op])
            if base is None or base.numerator > _KNOWN[_POWERS[op]]:
                return None
            return joined("power", self._leaf(base), numeral(_POWERS[op]))
        if op in _ROOTS:
            index = _ROOTS[op]
            if value.numerator > _KNOWN[index] or value.denominator not in (1, 10):
                return None
            return joined("root", self._leaf(value**index), numeral(index))
        share = self._share(op, value)
        if share is None:
            return None
        first = joined("percent", numeral(100 * share)) if op == "percent" else numeral(share, "fraction")
        return joined("of", first, self._leaf(value / share))

    def _share(self, op: str, value: Fraction) -> Fraction | None:
        """One that makes `value` out of a whole number. A percentage is taken of a round one."""
        shares = _PERCENTS if op == "percent" else _PARTS
        top, bottom, step = value.numerator, value.denominator, 10 if op == "percent" else 1
        fitting = [
            share
            for share in shares
            if top * share.denominator % (bottom * share.numerator * step) == 0
            and top * share.denominator <= self.largest * bottom * share.numerator
        ]
        return self.random.choice(fitting) if fitting else None
