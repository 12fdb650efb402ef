"""A generated question, complete in itself: nothing here refers back to a template file."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from quizapp.maths.tree import Node, Step, from_json

# A ratio of three or more parts is a tuple in its lowest terms; every other quantity is a Fraction.
Value = Fraction | tuple[int, ...]

CHOICE = "choice"
LEVELS = (1, 2, 3)


@dataclass(frozen=True, slots=True)
class Answer:
    value: Value | None  # None when the unit is CHOICE
    unit: str
    text: str
    places: int | None = None  # the decimals that the question says to round to; `value` is rounded already

    @property
    def rounded(self) -> bool:
        return self.places is not None


@dataclass(frozen=True, slots=True)
class Option:
    text: str
    value: Value | None
    correct: bool
    mistake: str | None = None
    formula: Node | None = None  # shown in place of `text` wherever mathematics can be set


@dataclass(frozen=True, slots=True)
class Trap:
    """A named mistake, and where it leads in this question."""

    mistake: str
    name: str
    explanation: str
    remedy: str
    value: Value | None = None
    working: Node | None = None  # the faulty calculation with this question's numbers, and its result


@dataclass(frozen=True, slots=True)
class Table:
    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Question:
    template: str
    content_hash: str
    title: str
    topic: str
    skill: str
    level: int
    seed: int
    text: str  # plain text; a newline starts a new line, as between numbered statements
    givens: dict[str, Value] = field(hash=False)
    answer: Answer
    options: tuple[Option, ...]  # empty when the answer is to be typed
    steps: tuple[Step, ...]  # the last working ends in the answer, so a hint may show only its `say`
    shortcut: tuple[Step, ...] = ()
    table: Table | None = None
    traps: tuple[Trap, ...] = ()

    def trap(self, mistake: str | None) -> Trap | None:
        return next((trap for trap in self.traps if trap.mistake == mistake), None)

    def to_dict(self) -> dict[str, Any]:
        """The public question object."""
        return {
            "template": self.template,
            "topic": self.topic,
            "skill": self.skill,
            "level": self.level,
            "seed": self.seed,
            "text": self.text,
            "givens": {name: dump_value(value) for name, value in self.givens.items()},
            "answer": {
                "value": dump_value(self.answer.value),
                "unit": self.answer.unit,
                "text": self.answer.text,
                "rounded": self.answer.rounded,
            },
            "options": [
                {"text": o.text, "value": dump_value(o.value), "correct": o.correct, "mistake": o.mistake}
                for o in self.options
            ],
            "steps": [str(step) for step in self.steps],
        }

    def to_stored(self) -> dict[str, Any]:
        """Everything, ready for JSON. Stored questions outlive releases: add keys, and never change one."""
        answer = self.answer
        return {
            "template": self.template,
            "content_hash": self.content_hash,
            "title": self.title,
            "topic": self.topic,
            "skill": self.skill,
            "level": self.level,
            "seed": self.seed,
            "text": self.text,
            "givens": {name: dump_value(value) for name, value in self.givens.items()},
            "answer": [dump_value(answer.value), answer.unit, answer.text, answer.places],
            "options": [[o.text, dump_value(o.value), o.correct, o.mistake, o.formula] for o in self.options],
            "steps": [[step.say, step.working] for step in self.steps],
            "shortcut": [[step.say, step.working] for step in self.shortcut],
            "table": self.table and [self.table.headers, self.table.rows],
            "traps": [
                [t.mistake, t.name, t.explanation, t.remedy, dump_value(t.value), t.working]
                for t in self.traps
            ],
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Question":
        value, unit, text, places = stored["answer"]
        table = stored["table"]
        return cls(
            template=stored["template"],
            content_hash=stored["content_hash"],
            title=stored["title"],
            topic=stored["topic"],
            skill=stored["skill"],
            level=stored["level"],
            seed=stored["seed"],
            text=stored["text"],
            givens={name: load_value(given) for name, given in stored["givens"].items()},
            answer=Answer(value and load_value(value), unit, text, places),
            options=tuple(
                Option(text, value and load_value(value), correct, mistake, formula and from_json(formula))
                for text, value, correct, mistake, formula in stored["options"]
            ),
            steps=_load_steps(stored["steps"]),
            shortcut=_load_steps(stored["shortcut"]),
            table=table and Table(tuple(table[0]), tuple(tuple(cells) for cells in table[1])),
            traps=tuple(
                Trap(mistake, name, why, remedy, value and load_value(value), working and from_json(working))
                for mistake, name, why, remedy, value, working in stored["traps"]
            ),
        )


def dump_value(value: Value | None) -> str | None:
    if value is None:
        return None
    return ":".join(map(str, value)) if isinstance(value, tuple) else str(value)


def load_value(text: str) -> Value:
    if ":" in text:
        return tuple(int(part) for part in text.split(":"))
    top, _, bottom = text.partition("/")
    return Fraction(int(top), int(bottom or 1))


def _load_steps(stored: list[list[Any]]) -> tuple[Step, ...]:
    return tuple(Step(say, working and from_json(working)) for say, working in stored)
