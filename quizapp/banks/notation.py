"""Writes set mathematics as a teacher would type it: 3/4, x^2, sqrt(5). It keeps a single reading."""

import re
from itertools import groupby

from quizapp.banks.styled import PLAIN, Styled, joined, styled

RAISED, LOWERED = "raised", "lowered"

# A fraction or an exponent may need brackets beside its neighbours, so it is marked until `finished`.
_OPEN, _CLOSE, _UP, _DOWN = "\x01", "\x02", "\x03", "\x04"
_SIMPLE = re.compile(r"[\d,]*\.?\d+|[^\W\d_]|(?:sqrt|cbrt)\([^()]*\)|\([^()]*\)|\w\^\d+")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class NotSimple(Exception):
    """Mathematics that has no typed form, such as a matrix or an integral."""


def grouped(text: str) -> str:
    text = finished(text).strip()
    return text if _SIMPLE.fullmatch(text) else f"({text})"


def fraction(top: str, bottom: str) -> str:
    return f"{_OPEN}{grouped(top)}/{grouped(bottom)}{_CLOSE}"


def exponent(text: str) -> str:
    text = finished(text).strip()
    if text in ("∘", "°", "′", "'", "″", ""):
        return text.replace("∘", "°")
    return f"^{_UP}{text}{_DOWN}" if re.fullmatch(r"[-−]?\d+|[A-Za-z]", text) else f"^({text})"


def subscript(text: str) -> str:
    text = finished(text).strip()
    return text.translate(_SUBSCRIPTS) if text.isdecimal() or not text else f"_{grouped(text)}"


def root(inside: str, index: str = "") -> str:
    inside, index = finished(inside).strip(), finished(index).strip()
    if name := {"": "sqrt", "2": "sqrt", "3": "cbrt"}.get(index):
        return f"{name}({inside})"
    return f"({grouped(inside)}^(1/{grouped(index)}))"


def finished(text: str) -> str:
    text = re.sub(f"{_UP}([^{_UP}{_DOWN}]*){_DOWN}(?=[\\w{_OPEN}])", r"(\1)", text)
    text = re.sub(r"(?<=[A-Za-z])(?=(?:sqrt|cbrt)\()", " ", text.replace(_UP, "").replace(_DOWN, ""))
    return re.sub(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}", _placed, text)


def _placed(found: re.Match[str]) -> str:
    before = found.string[max(found.start() - 12, 0) : found.start()]
    after = found.string[found.end() : found.end() + 2]
    is_mixed = re.search(r"(?<![\^\d.])\d+ ?$", before) and re.fullmatch(r"\d+/\d+", found[1])
    if is_mixed:
        return found[1] if before.endswith(" ") else f" {found[1]}"
    touches = re.search(f"[\\w){_CLOSE}]$|[÷/] ?$", before) or re.match(f"[\\w(^√/{_OPEN}]", after)
    return f"({found[1]})" if touches else found[1]


def with_scripts_written(text: Styled) -> Styled:
    """Raised and lowered characters, which would otherwise turn 2³ into 23."""
    if not any(_script(trait) for trait in set(text.traits)):
        return text
    runs: list[tuple[str, Styled]] = []
    at = 0
    for script, traits in groupby(text.traits, _script):
        size = len(list(traits))
        runs.append((script, text[at : at + size]))
        at += size
    parts: list[Styled] = []
    while runs:
        script, run = runs.pop(0)
        if not script or not run:
            parts.append(run)
            continue
        before, after = parts[-1].text[-1:] if parts else "", runs[0][1].text[:1] if runs else ""
        if script == RAISED and runs[1:] and runs[0][1].text in ("/", "⁄") and runs[1][0] == LOWERED:
            written = " " * before.isdigit() + finished(fraction(run.text, runs[1][1].text))
            del runs[:2]
        elif script == LOWERED:
            written = subscript(run.text)
        elif before.isdigit() and run.text.strip() in ("st", "nd", "rd", "th", "o"):
            written = run.text.strip().replace("o", "°")
        else:
            follows = "" if run.text.endswith(" ") else after
            written = finished(exponent(run.text) + follows).removesuffix(follows)
        looks = run.looks - {RAISED, LOWERED} or PLAIN
        parts.append(styled(written + " " * run.text.endswith(" "), looks))
    return joined(parts)


def _script(trait: object) -> str:
    return next((name for name in (RAISED, LOWERED) if isinstance(trait, frozenset) and name in trait), "")
