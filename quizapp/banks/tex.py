"""Simple TeX, as Moodle's questions and pasted text have it, in typed form."""

import re

from quizapp.banks import notation
from quizapp.banks.limits import require_within
from quizapp.banks.notation import NotSimple
from quizapp.banks.styled import Styled, joined, lost

_FORMULA = re.compile(
    r"\\\(((?:(?!\\\().){1,1000}?)\\\)|\\\[((?:(?!\\\[).){1,1000}?)\\\]"
    r"|\$\$(.{1,1000}?)\$\$|\$"
    r"(?=[^$\n]{0,200}[\\^])([^$\s](?:[^$\n]{0,200}[^$\s])?)\$",
    re.DOTALL,
)
_TOKEN = re.compile(r"\\[A-Za-z]+\s*|\\.|.", re.DOTALL)
_SPACED = (
    "times × div ÷ cdot × pm ± le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ approx ≈ lt < gt > Rightarrow ⇒ implies ⇒"
)
_SPACED += " rightarrow → to → cup ∪ cap ∩ in ∈ equiv ≡ cong ≅ sim ~ perp ⊥ parallel ∥ therefore ∴ propto ∝"
_CLOSE = (
    "pi π theta θ alpha α beta β gamma γ delta δ Delta Δ lambda λ mu μ sigma σ phi φ omega ω infty ∞ circ ∘"
)
_CLOSE += " degree ° angle ∠ triangle △ ldots … dots … cdots … backslash \\ wedge ^ prime ′ lfloor ⌊ rfloor ⌋"
_CLOSE += " lceil ⌈ rceil ⌉ vert | lvert | rvert |"
_SIGNS = {name: f" {sign} " for name, sign in re.findall(r"(\S+) (\S+)", _SPACED)}
_SIGNS |= dict(re.findall(r"(\S+) (\S+)", _CLOSE))
_SIGNS |= {name: f" {name} " for name in re.findall(r"\w+", "sin cos tan cot sec csc log ln min max gcd")}
_SIGNS |= dict.fromkeys(("left", "right", "displaystyle", "textstyle", "big", "Big", "!"), "")
_SIGNS |= dict.fromkeys((",", ";", ":", " ", "", "quad", "qquad", "nolimits"), " ")
_SIGNS |= {mark: mark for mark in "{}%$#&_|"}
_WORDS = ("text", "textrm", "textbf", "textit", "mbox")
_FONTS = ("mathrm", "mathbf", "mathit", "mathop", "operatorname", "boxed")
_DEEPEST = 20


def with_tex_written(text: Styled) -> Styled:
    if "\\" not in text.text and "$" not in text.text:
        return text
    parts, at = [], 0
    for found in _FORMULA.finditer(text.text):
        parts.append(text[at : found.start()])
        at = found.end()
        require_within(len(parts) // 2, 200, "formulas in one text")
        try:
            parts.append(
                notation.unfinished(_written(found[found.lastindex or 0]), text[found.start() : at].looks)
            )
        except NotSimple:
            sentence = f"The formula “{found[0][:40]}” could not be read. Type it, or add it as a picture."
            parts += [text[found.start() : at], lost(sentence)]
    return notation.in_place(joined([*parts, text[at:]]))


def _written(source: str) -> str:
    tokens = _TOKEN.findall(re.sub(r"(\\left|\\right)\.", "", source))[::-1]
    text = " ".join(_until(tokens, None, 0).split())
    return re.sub(r"(?<=\() | (?=[)^₀-₉_])", "", text)


def _until(tokens: list[str], closer: str | None, depth: int) -> str:
    """`tokens` is a stack, with the next one last."""
    parts: list[str] = []
    while tokens and tokens[-1] != closer:
        is_group = tokens[-1] == "{"
        part = _next(tokens, depth)
        if is_group and tokens[-1:] == ["^"] and re.search(r"[-+−×÷/]", part) and part[0] != "(":
            part = notation.grouped(part)
        if part == "," and not "".join(tokens[-2:]).isdecimal():
            part = ", "
        parts.append(f" {part} " if part in ("+", "=") or (part == "-" and _ends_a_term(parts)) else part)
    if closer and not tokens:
        raise NotSimple
    del tokens[-1:]
    return "".join(parts)


def _ends_a_term(parts: list[str]) -> bool:
    return bool(parts) and not re.search(r"[-+=(×÷<>≤≥,]\s*$", "".join(parts[-2:]))


def _argument(tokens: list[str], depth: int) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    return _next(tokens, depth + 1)


def _next(tokens: list[str], depth: int) -> str:
    if not tokens or depth > _DEEPEST or tokens[-1] in ("}", "&"):
        raise NotSimple
    token = tokens.pop()
    if token == "{":
        return _until(tokens, "}", depth + 1)
    if token in ("^", "_"):
        return (notation.exponent if token == "^" else notation.subscript)(_argument(tokens, depth))
    if token[0] != "\\":
        return " " if token == "~" else token
    name = token[1:].strip()
    if name in ("frac", "dfrac", "tfrac", "cfrac"):
        return notation.fraction(_argument(tokens, depth), _argument(tokens, depth))
    if name == "sqrt":
        index = _until(tokens, "]", depth + 1)[1:] if tokens[-1:] == ["["] else ""
        return notation.root(_argument(tokens, depth), index)
    if name in _FONTS:
        return _argument(tokens, depth)
    if name in _WORDS:
        return re.sub(r" ([-+=]) ", r"\1", _argument(tokens, depth))
    if name == "overline" and (digits := _argument(tokens, depth)).isdecimal():
        return digits * 3 + "…"
    if name not in _SIGNS:
        raise NotSimple
    return _SIGNS[name]
