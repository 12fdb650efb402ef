"""Fixed questions, which a teacher typed or imported, and how they are asked."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Any

from quizapp.errors import QuizError
from quizapp.figures.illustration import Illustration
from quizapp.maths.prose import prose
from quizapp.maths.tree import Step
from quizapp.maths.typed_maths import set_maths
from quizapp.questions.fixed_answers import answer_of
from quizapp.questions.question import CHOICE, Answer, Option, Question
from quizapp.questions.source import QuestionMaker
from quizapp.questions.stimulus import Block, Stimulus, Table

MAX_TEXT = 4_000  # of a question, a solution or a note on an option
MAX_PASSAGE = 8_000
MAX_OPTION = 500
MAX_OPTIONS = 6
MAX_IN_A_SET = 15
MAX_PICTURES = 3
_LONGEST_TITLE = 80


class FixedFault(QuizError):
    """`field` names what is wrong, and `place` the question of the set that has it, from 0."""

    def __init__(self, field: str, message: str, place: int | None = None) -> None:
        super().__init__(message)
        self.field, self.place = field, place


@dataclass(frozen=True, slots=True)
class FixedOption:
    text: str
    note: str = ""  # for a student who picks it


@dataclass(frozen=True, slots=True)
class FixedQuestion:
    """Every text is as it was typed, with 3/4, x^2 and sqrt(5) for mathematics."""

    text: str
    options: tuple[FixedOption, ...] = ()  # never shuffled: one may be "Both A and B"
    right: int | None = None  # from 0
    answer: str = ""  # in place of options
    unit: str = ""  # of the answer; left out, it is read from the answer
    solution: str = ""  # a step on each line


@dataclass(frozen=True, slots=True)
class FixedSet:
    """One question, or several that share a passage. In it, lines with | between cells are a table."""

    questions: tuple[FixedQuestion, ...]
    passage: str = ""
    pictures: tuple[Illustration, ...] = ()

    @property
    def title(self) -> str:
        prose_lines = (line for line in self.passage.split("\n") if "|" not in line)
        words = " ".join(" ".join(prose_lines).split()) if self.questions[1:] else ""
        words = words or " ".join(self.questions[0].text.split())
        return words if len(words) <= _LONGEST_TITLE else words[: _LONGEST_TITLE - 1].rstrip() + "…"

    @property
    def fingerprint(self) -> str:
        """Alike for the same questions and options, whatever their notation, capitals, keys and solutions."""
        texts = [self.passage, *(t for q in self.questions for t in (q.text, *(o.text for o in q.options)))]
        said = json.dumps(
            ["".join(set_maths(text).casefold().replace("−", "-").split()) for text in texts]
        ).encode()
        return hashlib.sha256(b"".join([said, *(picture.data for picture in self.pictures)])).hexdigest()

    def to_stored(self) -> dict[str, Any]:
        """Add keys with defaults, and never change one."""
        return {
            "questions": [asdict(question) for question in self.questions],
            "passage": self.passage,
            "pictures": [picture.to_stored() for picture in self.pictures],
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "FixedSet":
        questions = (
            FixedQuestion(**{**each, "options": tuple(FixedOption(**option) for option in each["options"])})
            for each in stored["questions"]
        )
        return cls(
            tuple(questions), stored["passage"], tuple(map(Illustration.from_stored, stored["pictures"]))
        )


def require_sound(fixed: FixedSet) -> None:
    """Raises a FixedFault unless every question can be asked and marked."""
    if not 1 <= len(fixed.questions) <= MAX_IN_A_SET:
        raise FixedFault("passage", f"A passage has 1 to {MAX_IN_A_SET} questions.")
    if fixed.questions[1:] and not (fixed.passage.strip() or fixed.pictures):
        raise FixedFault("passage", "Questions of one set need a passage or a picture to share.")
    if len(fixed.pictures) > MAX_PICTURES:
        raise FixedFault("picture", f"A question can have at most {MAX_PICTURES} pictures.")
    _within(fixed.passage, MAX_PASSAGE, "passage", None)
    for place, question in enumerate(fixed.questions):
        if not question.text.strip():
            raise FixedFault("text", "The question has no words.", place)
        _within(question.text, MAX_TEXT, "text", place)
        _within(question.solution, MAX_TEXT, "solution", place)
        if question.options and question.answer:
            raise FixedFault("answer", "Give options or an answer to type, not both.", place)
        if question.options:
            _require_sound_options(question, place)
        elif not question.answer.strip():
            raise FixedFault("answer", "Give options, or the answer to be typed.", place)
        else:
            try:
                answer_of(question.answer, question.unit, question.text)
            except QuizError as error:
                raise FixedFault("answer", str(error), place) from error


def _require_sound_options(question: FixedQuestion, place: int) -> None:
    texts = [" ".join(option.text.split()) for option in question.options]
    if not 2 <= len(texts) <= MAX_OPTIONS:
        raise FixedFault("options", f"A question has 2 to {MAX_OPTIONS} options.", place)
    for number, (letter, option) in enumerate(zip("ABCDEF", question.options, strict=False)):
        if not texts[number]:
            raise FixedFault("options", f"Option {letter} is empty.", place)
        if (first := texts.index(texts[number])) < number:
            raise FixedFault("options", f"Options {'ABCDEF'[first]} and {letter} are the same.", place)
        _within(option.text, MAX_OPTION, "options", place)
        _within(option.note, MAX_TEXT, "options", place)
    if question.right not in range(len(texts)):
        raise FixedFault("right", "Say which option is right.", place)


def _within(text: str, limit: int, field: str, place: int | None) -> None:
    if len(text) > limit:
        raise FixedFault(field, f"That is {len(text):,} characters long. The limit is {limit:,}.", place)


@dataclass(frozen=True, eq=False)
class FixedSource(QuestionMaker):
    """It gives the same questions whatever level, seed or number of options is asked for."""

    fixed: FixedSet
    level: int

    @property
    def set_size(self) -> int:
        return len(self.fixed.questions)

    def mistakes_at(self, level: int) -> frozenset[str]:
        return frozenset()

    def can_be_typed(self, level: int) -> bool:
        return not any(question.options for question in self.fixed.questions)

    def option_count(self, level: int, wanted: int) -> int:
        return len(self.fixed.questions[0].options)

    def generate_set(self, level: int, seed: int, options: int) -> list[Question]:
        blocks = (*_blocks(self.fixed.passage), *(picture.figure for picture in self.fixed.pictures))
        stimulus = Stimulus(blocks) if blocks else None
        return [self._asked(each, part, seed, stimulus) for part, each in enumerate(self.fixed.questions, 1)]

    def _asked(self, fixed: FixedQuestion, part: int, seed: int, stimulus: Stimulus | None) -> Question:
        options = tuple(
            Option(set_maths(each.text), None, place == fixed.right, sentence=set_maths(each.note) or None)
            for place, each in enumerate(fixed.options)
        )
        if fixed.answer:
            answer = answer_of(fixed.answer, fixed.unit, fixed.text)
        else:
            answer = Answer(None, CHOICE, next((option.text for option in options if option.correct), ""))
        wording = set_maths(fixed.text)
        return Question(
            template=self.id,
            content_hash=self.content_hash,
            title=self.title,
            topic=self.topic,
            skill=self.skill,
            level=self.level,
            seed=seed,
            text=prose(stimulus.in_words, "\n", wording) if stimulus else wording,
            givens={},
            answer=answer,
            options=options,
            steps=tuple(Step(set_maths(line.strip())) for line in fixed.solution.split("\n") if line.strip()),
            stimulus=stimulus,
            stem=wording if stimulus else None,
            part=part if self.set_size > 1 else None,
            fixed=True,
        )


def _blocks(passage: str) -> list[Block]:
    blocks: list[Block] = []
    lines = [line.strip() for line in passage.split("\n") if line.strip()]
    for bars, run in groupby(lines, lambda line: line.count("|")):
        together = list(run)
        if bars and together[1:]:
            blocks.append(_table(together))
        else:
            blocks.append(set_maths("\n".join(together)))
    return blocks


def _table(lines: list[str]) -> Table:
    """One that is pasted often has bars at both ends, and a rule under its first line."""
    if all(line[0] == line[-1] == "|" for line in lines):
        lines = [line[1:-1] for line in lines]
    if re.fullmatch(r"[-:| ]+", lines[1]) and "--" in lines[1]:
        lines = [lines[0], *lines[2:]]
    headers, *rows = (tuple(set_maths(cell.strip()) for cell in line.split("|")) for line in lines)
    return Table(headers, tuple(rows))
