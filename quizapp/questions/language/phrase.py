"""Text with gaps: "Find the interest on {{ principal }} for {{ years * 12 | months }}." """

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from weakref import WeakValueDictionary

from quizapp.maths.prose import Prose, pieces_of, prose
from quizapp.maths.surds import Surd
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.algebra.setting import numbers_shown, set_out
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import TEXT, check_unit, in_list, in_words
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values, at

MAX_LENGTH = 4_000
MAX_NESTING = 4
CAPITAL = "capital"
MATHS = "maths"

_GAP = re.compile(r"\{\{(.*?)\}\}", re.DOTALL)
_FILTER = re.compile(r"(.*)\|\s*([a-z-]+)\s*", re.DOTALL)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
# "an 8% loan", "an 18-month term", "an 11,000-litre tank"
_ARTICLE = re.compile(r"(?:(?<= )a|^A|(?<=[.?] )A)(?= (?:8|1[18](?!\d|,\d\d,)))")


@dataclass(frozen=True, slots=True)
class Looks:
    """How each named value is written."""

    units: dict[str, str | None] = field(default_factory=dict)
    words: dict[str, Mapping[Fraction, str]] = field(default_factory=dict)
    letters: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class _Gap:
    expression: Expression
    name: str | None  # set when the gap is one bare name
    unit: str | None
    capital: bool
    after: str


class Phrase:
    __slots__ = ("__weakref__", "gaps", "place", "start")
    start: str
    gaps: tuple[_Gap, ...]

    def __init__(self, source: str, place: str) -> None:
        self.place = place
        if twin := _in_use.get((source, place)):
            self.start, self.gaps = twin.start, twin.gaps
            return
        pieces = _GAP.split(_tidy(source))
        if any(mark in piece for piece in pieces[::2] for mark in ("{{", "}}", "{%")):
            raise TemplateError(f"{place}: a gap is written {{{{ name }}}}, with both pairs of braces")
        self.start = pieces[0]
        self.gaps = tuple(self._gap(*pair) for pair in zip(pieces[1::2], pieces[2::2], strict=True))
        _in_use[source, place] = self

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for gap in self.gaps for name in gap.expression.names)

    def _gap(self, source: str, after: str) -> _Gap:
        filtered = _FILTER.fullmatch(source)
        source, style = filtered.groups() if filtered else (source, None)
        unit = None if style in (CAPITAL, MATHS) else style
        if style == MATHS:
            source = f"maths(({source}))"
        with at(self.place):
            check_unit(unit)
        expression = Expression(source, BY_HAND, self.place)
        name = expression.tree.id if isinstance(expression.tree, ast.Name) else None
        return _Gap(expression, name, unit, style == CAPITAL, after)

    def write(self, values: Values, looks: Looks, shown: set[str] | None = None) -> str:
        """Adds to `shown` the name of each value that the text gives away."""
        if not self.gaps:
            return self.start
        text = self._fill(values, looks, set() if shown is None else shown, 0)
        if type(text) is Prose:
            return prose(*[_with_an(piece) if isinstance(piece, str) else piece for piece in text.pieces])
        return _with_an(text)

    def _fill(self, values: Values, looks: Looks, shown: set[str], depth: int) -> str:
        if depth > MAX_NESTING:
            raise TemplateError(f"{self.place}: text values contain each other more than {MAX_NESTING} deep")
        parts, length = [self.start], len(self.start)
        for gap in self.gaps:
            value, name = gap.expression(values), gap.name or ""
            shown.add(name)
            if type(value) is Phrase:
                values.check_time()
                value = value._fill(values, looks, shown, depth + 1)
            elif type(value) is Surd:
                value = self._figure(value, gap, looks)
            elif type(value) is Fraction or type(value) is tuple:
                worded = looks.words.get(name) if gap.unit is None else None
                value = (worded and worded.get(value)) or self._figure(value, gap, looks)  # type: ignore[arg-type]
            elif type(value) is list:
                value = self._listed(value, gap, looks)
            elif type(value) is Notation:
                shown |= numbers_shown(value, looks.letters)
                shown |= {each for each in gap.expression.names if type(values[each]) is Notation}
                value = prose(set_out(value, looks.units, looks.letters))
            elif not isinstance(value, str):
                raise TemplateError(f"{self.place}: “{gap.expression.source}” is neither a number nor text")
            parts += (_capitalised(value) if gap.capital else value, gap.after)
            length += len(value) + len(gap.after)
            if length > MAX_LENGTH:
                raise TemplateError(f"{self.place}: the text is longer than {MAX_LENGTH:,} characters")
        return prose(*parts) if Prose in map(type, parts) else "".join(parts)

    def _listed(self, items: list[object], gap: _Gap, looks: Looks) -> str:
        if not all(type(item) in (Fraction, str) for item in items):
            raise TemplateError(f"{self.place}: “{gap.expression.source}” must hold only numbers or words")
        unit = gap.unit or looks.units.get(gap.name or "")
        unit = None if unit == TEXT else unit
        return ", ".join(in_list(item, unit) if type(item) is Fraction else str(item) for item in items)

    def _figure(self, value: Fraction | Surd | tuple[int, ...], gap: _Gap, looks: Looks) -> str:
        unit = gap.unit or looks.units.get(gap.name or "")
        if unit == TEXT:
            raise TemplateError(f"{self.place}: “{gap.expression.source}” is a number, not text")
        return in_words(value, unit)


# Each level and case reads the same text again. An entry goes with the template that made it.
_in_use: WeakValueDictionary[tuple[str, str], Phrase] = WeakValueDictionary()


def _with_an(text: str) -> str:
    return _ARTICLE.sub(r"\g<0>n", text) if " 8" in text or " 11" in text or " 18" in text else text


def _capitalised(text: str) -> str:
    first, *rest = pieces_of(text)
    return prose(first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest)


def _tidy(source: str) -> str:
    """A multi-line string may be indented in its file."""
    source = _CONTROL.sub("", source)
    return "\n".join(line.strip() for line in source.strip().split("\n")) if "\n" in source else source
