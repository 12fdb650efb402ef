"""Writes set mathematics as a teacher would type it: 3/4, x^2, sqrt(5). It keeps a single reading."""

import re
from itertools import groupby

from quizapp.banks.styled import OBJECT, Styled, joined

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


def unfinished(text: str, looks: frozenset[str]) -> Styled:
    return Styled(text, (looks,) * len(text))


def finished(text: str) -> str:
    return in_place(Styled(text)).text


def in_place(text: Styled) -> Styled:
    """Finishes the mathematics in a line, now that its neighbours are known: 3 and then ½ is not 31/2."""
    text = text.rewritten(
        f"{_UP}([^{_UP}{_DOWN}]*){_DOWN}(?=([\\w{_OPEN}]?))",
        lambda found: f"({found[1]})" if found[2] else found[1],
    )
    text = text.rewritten(r"(?<=[A-Za-z])(?:sqrt|cbrt)\(", lambda found: f" {found[0]}")
    return text.rewritten(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}", _placed)


def _placed(found: re.Match[str]) -> str:
    before = found.string[max(found.start() - 12, 0) : found.start()]
    after = found.string[found.end() : found.end() + 2]
    is_mixed = re.search(r"(?<![\^\d.₀-₉])[0-9]+ ?$", before) and re.fullmatch(r"\d+/\d+", found[1])
    if is_mixed:
        return found[1] if before.endswith(" ") else f" {found[1]}"
    touches = re.search(f"[\\w){_CLOSE}]$|[÷/] ?$", before) or re.match(f"[\\w(^√/{_OPEN}]", after)
    return f"({found[1]})" if touches else found[1]


def with_scripts_written(text: Styled) -> Styled:
    """Raised and lowered characters, which would otherwise turn 2³ into 23."""
    if not any(_script(trait) for trait in set(text.traits)):
        return in_place(text)
    runs: list[tuple[str, Styled]] = []
    at = 0
    for script, traits in groupby(text.traits, _script):
        size = len(list(traits))
        runs.append((script, text[at : at + size]))
        at += size
    parts: list[Styled] = []
    while runs:
        script, run = runs.pop(0)
        if not script or not run or OBJECT in run.text:
            parts.append(run)
            continue
        before = parts[-1].text[-1:] if parts else ""
        if script == RAISED and runs[1:] and runs[0][1].text in ("/", "⁄") and runs[1][0] == LOWERED:
            written = fraction(run.text, runs[1][1].text)
            del runs[:2]
        elif script == LOWERED:
            written = subscript(run.text)
        elif before.isdigit() and run.text.strip() in ("st", "nd", "rd", "th", "o"):
            written = run.text.strip().replace("o", "°")
        else:
            written = exponent(run.text)
        parts.append(unfinished(written + " " * run.text.endswith(" "), run.looks - {RAISED, LOWERED}))
    return in_place(joined(parts))


def _script(trait: object) -> str:
    return next((name for name in (RAISED, LOWERED) if isinstance(trait, frozenset) and name in trait), "")
