"""Sets written mathematics as books do: 3x² − x + 5, and never 3 × x² + (−1) × x + 5."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from quizapp.maths import tree
from quizapp.maths.numerals import MINUS
from quizapp.maths.surd_writing import PI_SIGN
from quizapp.maths.tree import Node
from quizapp.questions.language.algebra.notation import NUMBERS, RATIOS, Notation, joined
from quizapp.questions.language.algebra.numbers import number_node
from quizapp.questions.language.figures import in_words

# How tightly a piece holds together, which decides where brackets go. "Of" is done before division.
_LOOSE, _SUM, _PRODUCT, _OF, _SIDE_BY_SIDE, _ATOM = range(6)
_ZERO, _ONE = tree.number("0"), tree.number("1")
_MINUS = tree.sign(MINUS)
_SIGNS = {"times": "×", "divide": "÷", "of": "of"}
_BETWEEN = {"list": ",", "and": "and", "or": "or", "union": "∪", "so": "⇒", "about": "≈", "ratio": ":"}
_FUNCTIONS = RATIOS | {"log", "common-log", "ln"}


@dataclass(frozen=True, slots=True)
class _Set:
    items: tuple[Node, ...]  # without the sign in front
    hold: int = _ATOM
    negative: bool = False
    algebraic: bool = False  # it has a letter, a root or a function, so a 1 or a 0 beside it goes unwritten
    function: bool = False  # it ends in an argument, which would seem to take in whatever follows
    put: bool = False  # a number that stands for a symbol is written even if it is 0 or 1

    @property
    def signed(self) -> tuple[Node, ...]:
        return (_MINUS, *self.held(_PRODUCT, signed=False)) if self.negative else self.items

    @property
    def node(self) -> Node:
        return _one(self.signed)

    def held(self, hold: int, signed: bool = True) -> tuple[Node, ...]:
        if signed and self.negative:
            return self.signed if hold <= _SUM else (tree.brackets(self.node),)
        return self.items if self.hold >= hold else (tree.brackets(_one(self.items)),)

    def is_just(self, number: Node) -> bool:
        return self.items == (number,) and not self.put


def set_out(notation: Notation, units: Mapping[str, str | None], letters: Mapping[str, str]) -> Node:
    """Numbers that are named in `letters` appear as their letter."""
    return _Setter(units, letters).piece(notation).node


def numbers_shown(notation: Notation, letters: Mapping[str, str]) -> set[str]:
    """The names of the values that it gives away."""
    leaves = (leaf for leaf in notation.leaves() if leaf.op in NUMBERS and leaf.name)
    return {leaf.name for leaf in leaves if leaf.op != "number" or leaf.name not in letters}


@dataclass(frozen=True, slots=True)
class _Setter:
    units: Mapping[str, str | None]
    letters: Mapping[str, str]

    def piece(self, notation: Notation) -> _Set:
        piece: _Set | None = notation.remembered.get("set")
        if piece is None:
            piece = self._set(notation)
            # How a named number looks depends on where it stands.
            named = notation.name and notation.op in NUMBERS
            if not named and all("set" in part.remembered for part in notation.parts):
                notation.remembered["set"] = piece
        return piece

    def _set(self, notation: Notation) -> _Set:
        op = notation.op
        if op in NUMBERS:
            return self._number(notation)
        if op == "symbol":
            return _letter(notation.value.letter)
        if op == "words":
            return _Set((tree.words(notation.value),))
        if op in _FUNCTIONS:
            return self._function(notation, None)
        if op in ("**", "power"):
            return self._power(notation)
        if op == "percent" and notation.parts[0].op in NUMBERS and notation.parts[0].name not in self.letters:
            rate = notation.parts[0].value
            return _Set((tree.words(in_words(abs(rate), "percent")),), _SIDE_BY_SIDE, rate < 0)
        parts = [self.piece(part) for part in notation.parts]
        if op in ("+", "-"):
            return _sum(parts[0], parts[1], op == "-")
        if op == "*":
            return _product(*parts)
        if op == "/":
            return _quotient(*parts)
        if op == "negative":
            return _negated(parts[0])
        return _other(notation, parts)

    def _number(self, notation: Notation) -> _Set:
        if notation.op == "number" and notation.name in self.letters:
            return _letter(self.letters[notation.name])
        value, put = notation.value, notation.op == "put"
        node = number_node(abs(value), notation.op, self.units.get(notation.name))
        if node[0] == "row" and any(item[0] == "sign" for item in node[1]):
            whole = number_node(value, notation.op, None)
            return _Set(_items(whole), _SUM, algebraic=True)
        items = _items(node)
        if put and value < 0:
            return _Set((tree.brackets(tree.row(_MINUS, *items)),), algebraic=True)
        hold = _ATOM if len(items) == 1 else _SIDE_BY_SIDE
        return _Set(items, hold, value < 0, put or type(value) is not Fraction, put=put)

    def _power(self, notation: Notation) -> _Set:
        base, exponent = notation.parts[0], self.piece(notation.parts[1])
        if base.op in RATIOS and exponent.node[0] == "number" and not exponent.is_just(_ZERO):
            return self._function(base, None if exponent.is_just(_ONE) else exponent.node)
        piece = self.piece(base)
        if notation.op == "**" and exponent.node == _ONE:
            return piece
        if notation.op == "**" and piece.algebraic and exponent.node == _ZERO:
            return _Set((_ONE,), algebraic=True)
        raised = tree.power(_one(piece.held(_ATOM)), exponent.node)
        return _Set((raised,), algebraic=piece.algebraic or exponent.algebraic)

    def _function(self, notation: Notation, exponent: Node | None) -> _Set:
        op, given = notation.op, notation.parts[0]
        head = tree.words(op.removeprefix("common-"))
        if op == "log":
            head = tree.subscript(head, self.piece(notation.parts[1]).node)
        if exponent is not None:
            head = tree.power(head, exponent)
        argument = self.piece(self._angle(given) if op in RATIOS else given)
        inside = _one(argument.held(_SIDE_BY_SIDE))
        if argument.function and inside[0] != "brackets":
            inside = tree.brackets(inside)
        return _Set((tree.applied(head, inside),), _SIDE_BY_SIDE, algebraic=True, function=True)

    def _angle(self, angle: Notation) -> Notation:
        """A number that is an angle by itself is in degrees: 2θ + 15°."""
        if angle.op in ("+", "-", "negative"):
            return joined(angle.op, *[part if part.value == 0 else self._angle(part) for part in angle.parts])
        lettered = angle.op == "number" and angle.name in self.letters
        if angle.op == "*" and angle.parts[1].op == "put":
            return joined("*", angle.parts[0], self._angle(angle.parts[1]))
        return joined("degrees", angle) if type(angle.value) is Fraction and not lettered else angle


def _letter(written: str) -> _Set:
    if len(written) == 1 and written.isalpha():
        return _Set((tree.letter(written),), algebraic=True)
    return _Set((tree.words(written),), algebraic=written != "?")


def _negated(piece: _Set) -> _Set:
    if piece.is_just(_ZERO):
        return piece
    if piece.negative and not piece.algebraic:
        return _Set(piece.held(_ATOM), negative=True)
    return replace(piece, negative=not piece.negative)


def _sum(left: _Set, right: _Set, subtract: bool) -> _Set:
    algebraic = left.algebraic or right.algebraic
    if algebraic and right.is_just(_ZERO):
        return replace(left, algebraic=True)
    if algebraic and left.is_just(_ZERO):
        return replace(_negated(right) if subtract else right, algebraic=True)
    sign = _MINUS if subtract != (algebraic and right.negative) else tree.sign("+")
    items = (*left.held(_SUM), sign, *right.held(_PRODUCT, signed=not algebraic))
    return _Set(items, _SUM, algebraic=algebraic)


def _product(left: _Set, right: _Set) -> _Set:
    if not (left.algebraic or right.algebraic):
        return _with_sign("×", left, right)
    if left.is_just(_ZERO) or right.is_just(_ZERO):
        return _Set((_ZERO,), algebraic=True)
    if left.is_just(_ONE) or right.is_just(_ONE):
        kept = right if left.is_just(_ONE) else left
        return replace(kept, negative=left.negative != right.negative, algebraic=True)
    first, second = left.held(_PRODUCT, signed=False), right.held(_SIDE_BY_SIDE)
    if (left.hold in (_PRODUCT, _OF)) or not _may_touch(first[-1], second[0], left.function):
        return replace(_with_sign("×", left, right), algebraic=True)
    return _Set((*first, *second), _SIDE_BY_SIDE, left.negative, True, right.function)


def _may_touch(before: Node, after: Node, in_argument: bool) -> bool:
    """Whether a product needs no sign between these two."""
    while after[0] == "power" or after[0] == "subscript":
        after = after[1]
    if after[0] == "row":  # as f(x) is
        return before[0] != "words"
    if before[0] == "fraction" and not before[1][0] == before[2][0] == "number":
        return False
    if in_argument or (before[0] == "words" and before != PI_SIGN):
        return after[0] == "applied"
    return after == PI_SIGN or after[0] in ("letter", "brackets", "fenced", "root", "applied")


def _with_sign(sign: str, left: _Set, right: _Set) -> _Set:
    hold = _OF if sign == "of" else _PRODUCT
    # A divisor such as 2x is bracketed, or it could be read as ÷ 2, then × x.
    later = {"×": _PRODUCT, "of": _OF, "÷": _OF if right.hold == _OF else _ATOM}[sign]
    if right.hold == _SIDE_BY_SIDE and len(right.items) == 1:
        later = _SIDE_BY_SIDE
    items = (*left.held(hold, signed=False), tree.sign(sign), *right.held(later))
    return _Set(items, hold, left.negative, left.algebraic or right.algebraic)


def _quotient(top: _Set, bottom: _Set) -> _Set:
    algebraic = top.algebraic or bottom.algebraic
    if algebraic and bottom.is_just(_ONE):
        return _negated(top) if bottom.negative else top
    stacked = tree.fraction(_one(top.items), bottom.node)
    return _Set((stacked,), _ATOM, top.negative, algebraic)


def _other(notation: Notation, parts: list[_Set]) -> _Set:
    op, algebraic = notation.op, any(part.algebraic for part in parts)
    if op in _SIGNS:
        return _with_sign(_SIGNS[op], *parts)
    if op == "relation" or op in _BETWEEN:
        signs = notation.value if op == "relation" else [_BETWEEN[op]] * len(parts)
        return _Set(_listed(parts, signs, _PRODUCT if op == "ratio" else _LOOSE), _LOOSE, False, algebraic)
    if op in ("percent", "degrees", "factorial"):
        mark = {"percent": "%", "degrees": "°", "factorial": "!"}[op]
        negative = parts[0].negative and op != "factorial"
        marked = (*parts[0].held(_ATOM, signed=not negative), tree.words(mark))
        if marked[0][0] == "number":
            marked = (tree.number(marked[0][1] + mark),)
        return _Set(marked, _SIDE_BY_SIDE, negative, algebraic)
    listed = _one(_listed(parts, [","] * len(parts), _LOOSE))
    if op == "call":
        return _Set((tree.row(tree.letter(notation.value), tree.brackets(listed)),), algebraic=True)
    if op == "subscript":
        return _Set((tree.subscript(parts[0].node, parts[1].node),), algebraic=True)
    if op in ("sqrt", "root"):
        index = parts[1].node if op == "root" and parts[1].node != tree.number("2") else None
        return _Set((tree.root(parts[0].node, index),), algebraic=True)
    marks = {"abs": "||", "set": "{}", "point": "()"}.get(op, notation.value)
    return _Set((tree.fenced(listed, marks),), algebraic=algebraic)


def _listed(parts: list[_Set], signs: list[str], hold: int) -> tuple[Node, ...]:
    items = [*parts[0].held(hold)] if parts else []
    for sign, part in zip(signs, parts[1:], strict=False):
        items += [tree.sign(sign), *part.held(hold)]
    return tuple(items)


def _items(node: Node) -> tuple[Node, ...]:
    return node[1] if node[0] == "row" else (node,)


def _one(items: tuple[Node, ...]) -> Node:
    return items[0] if len(items) == 1 else ("row", items)
