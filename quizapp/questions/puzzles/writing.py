"""A puzzle's lines, tables and pictures, put into words."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

from quizapp.figures.figure import Figure
from quizapp.maths.prose import prose
from quizapp.maths.tree import Step
from quizapp.puzzles.posed import Move
from quizapp.puzzles.stated import Grid, Line, Picture, Piece
from quizapp.questions.content_files import read_toml, validate
from quizapp.questions.language.limits import TemplateError, at, unknown
from quizapp.questions.puzzles.schema import SENTENCES_SUFFIX, PuzzleShape, SentencesShape
from quizapp.questions.stimulus import Block, Stimulus, Table

_COMMON = "common"
_GAP = re.compile(r"\{\{ (\w+)(?: \| (capital|commas|spaces))? \}\}")

Sentences = Mapping[str, Sequence[str]]


def read_sentences(path: Path, shape: PuzzleShape) -> Sentences:
    """A shared file is looked for in the puzzle's folder, its topic's, and the one above that."""
    sentences: dict[str, Sequence[str]] = {}
    for name in (_COMMON, *shape.sentences):
        places = (folder / f"{name}{SENTENCES_SUFFIX}" for folder in path.parents[:3])
        file = next(filter(Path.is_file, places), None)
        if file is None:
            raise TemplateError(f"sentences: there is no {name}{SENTENCES_SUFFIX} in or above its folder")
        with at(file.name):
            sentences |= validate(SentencesShape, read_toml(file)[0]).say
    return sentences | shape.say


@dataclass(frozen=True, slots=True)
class Writer:
    """A line is worded alike wherever one puzzle shows it, so a solution quotes a clue as it was given."""

    sentences: Sentences
    seed: str
    # The questions of a set share their solution. Each line is kept, so that no other can take its id.
    _written: dict[int, tuple[Line, str]] = field(default_factory=dict, init=False, repr=False)

    def line(self, line: Line) -> str:
        if id(line) not in self._written:
            self._written[id(line)] = line, self._filled(line)
        return self._written[id(line)][1]

    def _filled(self, line: Line) -> str:
        if line.key not in self.sentences:
            raise TemplateError(f"say: {unknown('sentence', line.key, self.sentences)}")
        wordings = self.sentences[line.key]
        wording = Random(f"{self.seed}/{line!r}").choice(wordings) if len(wordings) > 1 else wordings[0]
        start, *rest = _GAP.split(wording)
        parts = [start]
        for name, form, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            if name not in line.gaps:
                raise TemplateError(f"say.{line.key}: {unknown('gap', name, line.gaps)}")
            parts += [self.gap(line[name], form), after]
        return prose(*parts)

    def lines(self, lines: Line | Sequence[Line], between: str = " ") -> str:
        return _joined([self.line(line) for line in ([lines] if isinstance(lines, Line) else lines)], between)

    def gap(self, value: Any, form: str | None = None) -> str:
        if isinstance(value, list):
            return self._list([self.gap(item) for item in value], form)
        if isinstance(value, Line):
            text = self.line(value)
            return text[:1].upper() + text[1:] if form == "capital" else text
        return str(value).replace("-", "−") if isinstance(value, int) else prose(value)

    def figure(self, picture: Picture) -> Figure:
        """A label may be the key of a word after an @, as in "@north"."""
        labels = tuple(
            replace(label, text=self.line(Line(label.text[1:], {})))
            if re.fullmatch(r"@[a-z][\w-]+", label.text)
            else label
            for label in picture.figure.labels
        )
        return replace(picture.figure, labels=labels, description=str(self.lines(picture.words)))

    def stimulus(self, given: Sequence[Piece]) -> Stimulus:
        blocks: list[Block] = []
        for block in map(self._block, given):
            if isinstance(block, str) and blocks and isinstance(blocks[-1], str):
                blocks[-1] = prose(blocks[-1], "\n", block)
            else:
                blocks.append(block)
        return Stimulus(tuple(blocks))

    def step(self, move: Move, is_hint: bool = False) -> Step:
        figure = self.figure(move.picture) if move.picture else None
        value = None if move.value is None else Fraction(move.value)
        unit = None if value is None else "number"
        return Step(self.lines(move.say), move.working, value, unit, figure, is_hint and figure is not None)

    def _block(self, piece: Piece) -> Block:
        if isinstance(piece, Grid):
            heading, *rows = (tuple(map(self.gap, row)) for row in piece.rows)
            return Table(heading, tuple(rows))
        return self.figure(piece) if isinstance(piece, Picture) else self.lines(piece)

    def _list(self, items: list[str], form: str | None) -> str:
        if form in ("commas", "spaces") or len(items) < 2:
            return _joined(items, " " if form == "spaces" else ", ")
        return self.line(Line("list", {"others": _joined(items[:-1], ", "), "last": items[-1]}))


def _joined(texts: Sequence[str], between: str) -> str:
    return prose(*[part for text in texts for part in (between, text)][1:])
