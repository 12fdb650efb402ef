"""The displayed-maths tree as MathML.

Browsers do not break a line inside <math>, so a row is cut into several elements that the page can wrap.
"""

from collections.abc import Sequence
from functools import lru_cache

from markupsafe import Markup, escape

from quizapp.maths.tree import Node, fraction, number, sign, to_text

_RELATIONS = frozenset("=≈<>≤≥⇒")
_BETWEEN_TERMS = frozenset("+−")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
# About as many digits as fit beside a step's number on a 360 px screen.
_LINE = 22
_THIN = '<mspace width="0.17em"></mspace>'


def inline(node: Node) -> Markup:
    """One unbroken formula, for the middle of a sentence."""
    return Markup(f'<math displaystyle="true">{_element(node)}</math>')


def in_sentence(node: Node) -> Markup:
    """A formula that runs on with the words round it. One that cannot be cut to fit gets a line to scroll."""
    items = list(_items(node))
    if _row_width(items) <= _LINE:
        return inline(node)
    pieces = [piece for term in _cut(items, _RELATIONS | _BETWEEN_TERMS) for piece in _fit(term)]
    if any(_row_width(piece) > _LINE for piece in pieces):
        return working(node)
    return Markup("".join([_math(piece, continued=place > 0) for place, piece in enumerate(pieces)]))


def working(node: Node) -> Markup:
    """A line of working. It wraps at an equals sign, then between terms, then inside one, then scrolls."""
    sides = _cut(_items(node), _RELATIONS)
    html: list[str] = []
    scrolls = False
    for side in sides:
        items = [part for item in side for part in _items(item)]
        pieces = [items]
        if _row_width(items) > _LINE:
            pieces = [piece for term in _cut(items, _BETWEEN_TERMS) for piece in _fit(term)]
            scrolls = scrolls or any(_row_width(piece) > _LINE for piece in pieces)
        maths = [_math(piece, continued=bool(html or place)) for place, piece in enumerate(pieces)]
        html.append(f"<span>{''.join(maths)}</span>")
    # Whatever may scroll has to be reachable from the keyboard.
    focus = ' tabindex="0"' if scrolls else ""
    return Markup(f'<span class="working"{focus}>{"".join(html)}</span>')


def _math(items: Sequence[Node], continued: bool) -> str:
    return f'<math displaystyle="true">{_row(items, continued)}</math>'


def _items(node: Node) -> Sequence[Node]:
    if node[0] == "row":
        return node[1]
    return [node]


def _fit(items: list[Node]) -> list[list[Node]]:
    if _row_width(items) <= _LINE:
        return [items]
    return [part for piece in _cut(items, None) for part in _cut_in_brackets(piece)]


def _cut_in_brackets(items: list[Node]) -> list[list[Node]]:
    """Options often differ only at the end of a long bracket, which must not be out of sight."""
    *before, last = items
    if _row_width(items) <= _LINE or (last[0] != "brackets" and last[0] != "fenced"):
        return [items]
    opening, closing = tuple(last[2] if last[0] == "fenced" else "()")
    pieces = [piece for term in _cut(_items(last[1]), _BETWEEN_TERMS) for piece in _fit(term)]
    if len(pieces) == 1 or opening not in _OPENING:
        return [items]
    return [[*before, sign(opening), *pieces[0]], *pieces[1:-1], [*pieces[-1], sign(closing)]]


def _cut(items: Sequence[Node], signs: frozenset[str] | None) -> list[list[Node]]:
    """Cuts before each of `signs`, or with None before any sign but a comma and between two brackets."""
    pieces: list[list[Node]] = [[]]
    for item in items:
        breaks = item[0] == "sign" and (item[1] in signs if signs else item[1] != ",")
        if not signs and item[0] == "brackets" and pieces[-1]:
            breaks = pieces[-1][-1][0] == "brackets"
        if breaks and pieces[-1] and pieces[-1][-1][0] != "sign":
            pieces.append([])
        pieces[-1].append(item)
    return pieces


def _row(items: Sequence[Node], continued: bool = False, stacked: bool = False) -> str:
    parts = []
    after_value = continued
    for item in items:
        if item[0] == "sign" and item[1] in _OPENING | _CLOSING:
            parts.append(_bracket(item[1], "".join([_element(each) for each in items])))
        elif item[0] == "sign":
            # A minus with nothing before it is a negative sign, and hugs its number.
            form = "prefix" if item[1] == "−" and not after_value else "infix"
            room = ' rspace="0.45em"' * (item[1] == ",")
            parts.append(f'<mo form="{form}"{room}>{escape(item[1])}</mo>')
        else:
            gap = _THIN * (item[0] == "applied" and after_value and bool(parts))
            parts.append(gap + (_in_fraction(item) if stacked else _element(item)))
        after_value = item[0] != "sign"
    return f"<mrow>{''.join(parts)}</mrow>"


def _in_fraction(node: Node) -> str:
    """Left alone, each level of a stacked fraction is smaller than the last, and the third cannot be read."""
    if node[0] == "row":
        return _row(node[1], stacked=True)
    markup = _element(node)
    return markup.replace("<mfrac>", '<mfrac displaystyle="true">', 1) if node[0] == "fraction" else markup


def _bracket(mark: str, beside: str) -> str:
    # A bracket that may stretch is given the width of its largest form, which gapes around one line.
    tight = ' lspace="0" rspace="0"' * (mark == "|")
    if "<mfrac>" not in beside:
        return f'<mo stretchy="false"{tight}>{mark}</mo>'
    return f'<mo class="tall">{mark}</mo>' if mark in "()" else f"<mo{tight}>{mark}</mo>"


@lru_cache(maxsize=4096)
def _element(node: Node) -> str:
    if node[0] == "row":
        return _row(node[1])
    if node[0] == "brackets":
        inside = _element(node[1])
        return f"<mrow>{_bracket('(', inside)}{inside}{_bracket(')', inside)}</mrow>"
    if node[0] == "fraction":
        return f"<mfrac>{_in_fraction(node[1])}{_in_fraction(node[2])}</mfrac>"
    if node[0] == "power":
        return f"<msup>{_element(node[1])}{_element(node[2])}</msup>"
    if node[0] == "root":
        if node[2] is None:
            return f"<msqrt>{_element(node[1])}</msqrt>"
        return f"<mroot>{_element(node[1])}{_element(node[2])}</mroot>"
    if node[0] == "subscript":
        return f"<msub>{_element(node[1])}{_element(node[2])}</msub>"
    if node[0] == "fenced":
        inside = _element(node[1])
        return f"<mrow>{_bracket(node[2][0], inside)}{inside}{_bracket(node[2][1], inside)}</mrow>"
    if node[0] == "mixed":
        return _row([number(node[1]), fraction(number(node[2]), number(node[3]))])
    if node[0] == "recurring":
        digits = f'<mn>{escape(node[1])}</mn><mn class="recurring">{escape(node[2])}</mn>'
        return f'<mrow role="img" aria-label="{escape(to_text(node))}">{digits}</mrow>'
    if node[0] == "applied":
        return f"<mrow>{_element(node[1])}{_THIN * (node[2][0] != 'brackets')}{_element(node[2])}</mrow>"
    # MathML drops ordinary spaces at either end of a token.
    text = node[1].replace(" ", "\N{NO-BREAK SPACE}")
    if node[0] == "words":
        # Beside <mtext> alone, a sign would take the whole row for an operator and lose its spacing.
        return f'<mi mathvariant="normal">{escape(text)}</mi>'
    tag = {"number": "mn", "letter": "mi", "sign": "mo"}[node[0]]
    return f"<{tag}>{escape(text)}</{tag}>"


def _row_width(items: Sequence[Node]) -> float:
    return sum([_width(item) for item in items])


@lru_cache(maxsize=4096)
def _width(node: Node) -> float:
    if node[0] == "row":
        return _row_width(node[1])
    if node[0] == "brackets" or node[0] == "root" or node[0] == "fenced":
        return _width(node[1]) + 2
    if node[0] == "fraction":
        return max(_width(node[1]), _width(node[2])) + 0.5
    if node[0] == "power" or node[0] == "subscript":
        return _width(node[1]) + 0.7 * _width(node[2])
    if node[0] == "applied":
        return _width(node[1]) + _width(node[2])
    if node[0] == "mixed" or node[0] == "recurring":
        return len(node[1]) + len(node[-1]) + 0.5
    return 2 if node[0] == "sign" else len(node[1])
