"""Word's simple equations, in typed form."""

import re
from xml.etree.ElementTree import Element

from quizapp.banks import notation
from quizapp.banks.notation import NotSimple
from quizapp.banks.styled import Styled, joined, lost, styled
from quizapp.banks.word_numbering import value

_PLAIN = (
    "oMath",
    "oMathPara",
    "e",
    "num",
    "den",
    "sup",
    "sub",
    "deg",
    "fName",
    "box",
    "borderBox",
    "ins",
    "moveTo",
)
_SILENT = ("del", "moveFrom", "bookmarkStart", "bookmarkEnd", "proofErr")


def read_equation(equation: Element, looks: frozenset[str]) -> Styled:
    try:
        return notation.unfinished(_written(equation), looks)
    except NotSimple:
        words = "".join(text.text or "" for text in equation.iter("t"))
        sentence = f"The equation “{words[:40]}” could not be read. Type it, or add it as a picture."
        return joined([styled(words), lost(sentence)])


def _written(element: Element | None) -> str:
    if element is None or element.tag.endswith("Pr") or element.tag in _SILENT:
        return ""
    tag = element.tag
    if tag in _PLAIN:
        return "".join(map(_written, element))
    if tag == "r":
        return re.sub("[\u2061-\u2064]", "", "".join(text.text or "" for text in element.iter("t")))
    if tag == "d":
        inside = value(element, "dPr/sepChr", "|").join(map(_written, element.iterfind("e")))
        return value(element, "dPr/begChr", "(") + inside + value(element, "dPr/endChr", ")")
    parts = {child.tag: _written(child) for child in element}
    base = parts.get("e", "")
    if tag == "f" and value(element, "fPr/type") != "noBar":
        return notation.fraction(parts.get("num", ""), parts.get("den", ""))
    if tag == "rad":
        return notation.root(base, parts.get("deg", ""))
    if tag in ("sSup", "sSub", "sSubSup"):
        # Teachers raise just the closing bracket, or a whole "3x", and Word shows the power on its end.
        if element.find("e/f") is not None and len(element.findall("e/*")) == 1:
            base = notation.grouped(base)
        return base + notation.subscript(parts.get("sub", "")) + notation.exponent(parts.get("sup", ""))
    if tag == "func":
        return parts.get("fName", "") + ("" if base.startswith("(") else " ") + base
    raise NotSimple
