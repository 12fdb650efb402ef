"""The maths tree as TeX, which Moodle and Canvas set with MathJax."""

import re

from quizapp.maths.tree import Node, fraction, number, to_text

# What one line of text shows badly: a stroke, a caret, a root over several terms or a recurring decimal.
_NEEDS_SETTING = re.compile(r"[/^_…]|[√∛∜]\(")
_LINE = 24  # characters that fit across a phone. MathJax never breaks a formula
_SPECIAL = {mark: f"\\{mark}" for mark in "{}%$#&_"} | {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim "}
_SIGNS = {"−": "-", "×": r"\times ", "÷": r"\div ", "≈": r"\approx ", "⇒": r"\Rightarrow ", "π": r"\pi "}


def inline(node: Node) -> str:
    """Between the marks that an LMS looks for, or as plain text where that is as good, as in x² + 5√3."""
    plain = to_text(node)
    if node[0] in ("number", "words", "letter", "sign") or not _NEEDS_SETTING.search(plain):
        return plain
    stretches, length = [""], 0
    for term in node[1] if node[0] == "row" else (node,):
        if term[0] == "sign" and length > _LINE / 2 and len(plain) > _LINE:
            stretches.append("{}")  # or the sign would be spaced as a negative one
            length = 0
        stretches[-1] += _walk(term)
        length += len(to_text(term))
    return " ".join(rf"\({stretch}\)" for stretch in stretches)


def _walk(node: Node, small: bool = False) -> str:
    if node[0] == "row":
        return "".join([_walk(item, small) for item in node[1]])
    if node[0] == "brackets":
        return rf"\left({_walk(node[1], small)}\right)"
    if node[0] == "fenced":
        return rf"\left{_marks(node[2][0])}{_walk(node[1], small)}\right{_marks(node[2][1])}"
    if node[0] == "fraction":
        command = r"\frac" if small else r"\dfrac"
        return f"{command}{{{_walk(node[1], small)}}}{{{_walk(node[2], small)}}}"
    if node[0] == "mixed":
        return _walk(number(node[1])) + _walk(fraction(number(node[2]), number(node[3])), small)
    if node[0] == "power" or node[0] == "subscript":
        mark = "^" if node[0] == "power" else "_"
        return f"{{{_walk(node[1], small)}}}{mark}{{{_walk(node[2], True)}}}"
    if node[0] == "root":
        index = "" if node[2] is None else f"[{_walk(node[2], True)}]"
        return rf"\sqrt{index}{{{_walk(node[1], small)}}}"
    if node[0] == "recurring":
        return rf"{_walk(number(node[1]))}\overline{{{node[2]}}}"
    if node[0] == "applied":
        return rf"\mathop{{{_walk(node[1], small)}}}\nolimits {_walk(node[2], small)}"
    if node[0] == "sign" and node[1].isalpha():
        return _text(f" {node[1]} ")
    # As mathematics, 1,00,000 would get a space after each comma.
    is_text = node[0] == "words" or (node[0] == "number" and "," in node[1])
    return _text(node[1]) if is_text else _marks(node[1])


def _marks(text: str) -> str:
    return "".join(_SPECIAL.get(mark) or _SIGNS.get(mark, mark) for mark in text)


def _text(text: str) -> str:
    """MathJax reads no escapes inside \\text, so TeX's own marks stand between stretches of it."""
    pieces = re.split(r"([{}%$#&_\\^~])", text)
    return "".join(_SPECIAL.get(piece) or rf"\text{{{piece}}}" for piece in pieces if piece)
