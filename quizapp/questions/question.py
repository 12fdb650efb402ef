"""A generated question, complete in itself: nothing here refers back to a template file."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from quizapp.errors import QuizError
from quizapp.figures.figure import Figure
from quizapp.maths.prose import dump_prose, load_prose
from quizapp.maths.surds import Approximation, as_fraction
from quizapp.maths.tree import Node, Step, from_json
from quizapp.maths.typed_surds import read_surd
from quizapp.questions.direction import Direction
from quizapp.questions.first_form import Stored, with_named_keys
from quizapp.questions.stimulus import Stimulus
from quizapp.questions.stimulus import Table as Table

# A ratio of three or more parts is a tuple in its lowest terms; every other quantity is a Fraction.
# For a surd it is an `Approximation`, which keeps the exact form beside its 12 decimals.
Value = Fraction | tuple[int, ...]

CHOICE = "choice"
LEVELS = (1, 2, 3)
# Adding a key that has a default needs no new version. Changing one does, with an upgrade in `from_stored`.
STORED_VERSION = 2


@dataclass(frozen=True, slots=True)
class Answer:
    value: Value | None  # None when the unit is CHOICE
    unit: str
    text: str
    places: int | None = None  # the decimals that the question says to round to; `value` is rounded already
    direction: Direction = "up"

    @property
    def rounded(self) -> bool:
        return self.places is not None

    @property
    def exact(self) -> str | None:
        """Only for a surd or a multiple of π, whose `value` is rounded: "5*sqrt(3)"."""
        return _exact_form(self.value)


@dataclass(frozen=True, slots=True)
class Option:
    text: str
    value: Value | None
    correct: bool
    mistake: str | None = None
    formula: Node | None = None  # shown in place of `text` wherever mathematics can be set
    sentence: str | None = None  # a choice's own words for its mistake, which another choice may share
    figure: Figure | None = None  # shown in place of `text`, which is then its description


@dataclass(frozen=True, slots=True)
class Trap:
    """A named mistake, and where it leads in this question."""

    mistake: str
    name: str
    explanation: str
    remedy: str
    value: Value | None = None
    working: Node | None = None  # the faulty calculation with this question's numbers, and its result
    sentence: str | None = None  # the mistake in this question's numbers; the fields above it are general
    wrong: Node | None = None  # only the part of `working` that goes wrong
    step: int | None = None  # the place in `Question.steps` of the step that it gets wrong
    right: Node | None = None  # shown in place of that step's working

    @property
    def feedback(self) -> str:
        """What to tell the student who fell into it. A list across questions uses `explanation`."""
        return self.sentence or self.explanation


@dataclass(frozen=True, slots=True)
class Question:
    template: str
    content_hash: str
    title: str
    topic: str
    skill: str
    level: int
    seed: int
    text: str  # all of it, with any stimulus in words; a newline starts a new line
    givens: dict[str, Value] = field(hash=False)
    answer: Answer
    options: tuple[Option, ...]  # empty when the answer is to be typed
    steps: tuple[Step, ...]  # the last working ends in the answer, so a hint may show only its `say`
    shortcut: tuple[Step, ...] = ()
    table: Table | None = None
    traps: tuple[Trap, ...] = ()
    also_right: tuple[Answer, ...] = ()  # what a teacher accepts in a test, besides the key
    stimulus: Stimulus | None = None  # shown above `stem`
    stem: str | None = None  # what is asked about the stimulus
    part: int | None = None  # its place in a set, from 1
    fixed: bool = False  # a teacher's, which is the same each time that it is asked
    hints: int | None = None  # how many steps may be hints, where that cannot be told from their words

    @property
    def wording(self) -> str:
        """The question's own words, for wherever its stimulus is shown apart."""
        return self.text if self.stem is None else self.stem

    @property
    def has_drawn_options(self) -> bool:
        return any(option.figure for option in self.options)

    @property
    def set_key(self) -> tuple[str, int, int] | None:
        """What the questions of one set have in common."""
        return None if self.part is None else (self.template, self.level, self.seed)

    @property
    def identity(self) -> frozenset[Hashable]:
        """Two questions are the same to a student if their identities share a member.

        The same words with the same key are one question, and so are the same numbers in other words. With no
        numbers, the statements and the reasoning stand in for them.
        """
        substance: Hashable = frozenset(self.givens.items())
        if not self.givens:
            statements = self.options if self.answer.unit == CHOICE else ()
            substance = frozenset(option.text for option in statements), tuple(map(str, self.steps))
        if self.part is not None:
            # The questions of a set share their numbers, and differ in what they ask of them.
            substance = substance, self.answer.text
        return frozenset({(self.text, self.answer.text), (self.template, substance)})

    def trap(self, mistake: str | None, option: int | None = None) -> Trap | None:
        """With the place of the option that was picked, it has that option's own sentence."""
        found = next((trap for trap in self.traps if trap.mistake == mistake), None)
        if found and option is not None and (sentence := self.options[option].sentence):
            return replace(found, sentence=sentence)
        return found

    def right_step(self, trap: Trap) -> Step | None:
        """The right working to put beside a trap's. Choices and old rows have none."""
        step = None if trap.step is None else self.steps[trap.step]
        return Step(step.say if step else "", trap.right) if trap.right else step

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
                **_without_defaults(exact=self.answer.exact),
            },
            "options": [
                {"text": o.text, "value": dump_value(o.value), "correct": o.correct, "mistake": o.mistake}
                for o in self.options
            ],
            "steps": [str(step) for step in self.steps],
        }

    def to_stored(self) -> Stored:
        """Everything, ready for JSON, under named keys. A field that has its default is left out."""
        return _without_defaults(
            version=STORED_VERSION,
            template=self.template,
            content_hash=self.content_hash,
            title=self.title,
            topic=self.topic,
            skill=self.skill,
            level=self.level,
            seed=self.seed,
            text=dump_prose(self.text),
            stimulus=self.stimulus and self.stimulus.to_stored(),
            stem=dump_prose(self.stem),
            part=self.part,
            fixed=self.fixed or None,
            hints=self.hints,
            givens={name: dump_value(value) for name, value in self.givens.items()} or None,
            answer=_dump_answer(self.answer),
            options=[_dump_option(option) for option in self.options] or None,
            steps=[_dump_step(step) for step in self.steps] or None,
            shortcut=[_dump_step(step) for step in self.shortcut] or None,
            table=self.table and self.table.to_stored(),
            traps=[_dump_trap(trap) for trap in self.traps] or None,
            also_right=[_dump_answer(answer) for answer in self.also_right] or None,
        )

    @classmethod
    def from_stored(cls, stored: Stored) -> "Question":
        """Reads the form of this release, and of every earlier one."""
        if "version" not in stored:
            stored = with_named_keys(stored)
        if stored["version"] > STORED_VERSION:
            raise QuizError("This question was saved by a newer quizapp. Upgrade to open it.")
        table = stored.get("table")
        return cls(
            template=stored["template"],
            content_hash=stored["content_hash"],
            title=stored["title"],
            topic=stored["topic"],
            skill=stored["skill"],
            level=stored["level"],
            seed=stored["seed"],
            text=load_prose(stored["text"]),
            stimulus=Stimulus.from_stored(stored["stimulus"]) if "stimulus" in stored else None,
            stem=_prose_in(stored, "stem"),
            part=stored.get("part"),
            fixed=stored.get("fixed", False),
            hints=stored.get("hints"),
            givens={name: load_value(given) for name, given in stored.get("givens", {}).items()},
            answer=_load_answer(stored["answer"]),
            options=tuple(map(_load_option, stored.get("options", ()))),
            steps=tuple(map(_load_step, stored.get("steps", ()))),
            shortcut=tuple(map(_load_step, stored.get("shortcut", ()))),
            table=Table.from_stored(table) if table else None,
            traps=tuple(map(_load_trap, stored.get("traps", ()))),
            also_right=tuple(map(_load_answer, stored.get("also_right", ()))),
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


def _without_defaults(**fields: Any) -> Stored:
    return {key: value for key, value in fields.items() if value is not None}


def _exact_form(value: Value | None) -> str | None:
    return str(value.surd) if isinstance(value, Approximation) else None


def _value_in(stored: Stored) -> Value | None:
    if "exact" in stored:
        return as_fraction(read_surd(stored["exact"])[0])
    return load_value(stored["value"]) if stored.get("value") else None


def _prose_in(stored: Stored, key: str) -> str | None:
    return None if stored.get(key) is None else load_prose(stored[key])


def _node_in(stored: Stored, key: str) -> Node | None:
    return from_json(stored[key]) if stored.get(key) else None


def _figure_in(stored: Stored) -> Figure | None:
    return Figure.from_stored(stored["figure"]) if "figure" in stored else None


def _dump_answer(answer: Answer) -> Stored:
    return _without_defaults(
        value=dump_value(answer.value),
        exact=_exact_form(answer.value),
        unit=answer.unit,
        text=dump_prose(answer.text),
        places=answer.places,
        direction=None if answer.direction == "up" else answer.direction,
    )


def _load_answer(stored: Stored) -> Answer:
    return Answer(
        _value_in(stored),
        stored["unit"],
        load_prose(stored["text"]),
        stored.get("places"),
        stored.get("direction", "up"),
    )


def _dump_option(option: Option) -> Stored:
    return _without_defaults(
        text=dump_prose(option.text),
        value=dump_value(option.value),
        exact=_exact_form(option.value),
        correct=option.correct or None,
        mistake=option.mistake,
        formula=option.formula,
        sentence=dump_prose(option.sentence),
        figure=option.figure and option.figure.to_stored(),
    )


def _load_option(stored: Stored) -> Option:
    return Option(
        text=load_prose(stored["text"]),
        value=_value_in(stored),
        correct=stored.get("correct", False),
        mistake=stored.get("mistake"),
        formula=_node_in(stored, "formula"),
        sentence=_prose_in(stored, "sentence"),
        figure=_figure_in(stored),
    )


def _dump_step(step: Step) -> Stored:
    return _without_defaults(
        say=dump_prose(step.say),
        working=step.working,
        value=dump_value(step.value),
        exact=_exact_form(step.value),
        unit=step.unit,
        figure=step.figure and step.figure.to_stored(),
        figure_is_given=step.figure_is_given or None,
    )


def _load_step(stored: Stored) -> Step:
    return Step(
        load_prose(stored["say"]),
        _node_in(stored, "working"),
        _value_in(stored),
        stored.get("unit"),
        _figure_in(stored),
        "figure_is_given" in stored,
    )


def _dump_trap(trap: Trap) -> Stored:
    return _without_defaults(
        mistake=trap.mistake,
        name=trap.name,
        explanation=trap.explanation,
        remedy=trap.remedy,
        value=dump_value(trap.value),
        exact=_exact_form(trap.value),
        working=trap.working,
        sentence=dump_prose(trap.sentence),
        wrong=trap.wrong,
        step=trap.step,
        right=trap.right,
    )


def _load_trap(stored: Stored) -> Trap:
    return Trap(
        mistake=stored["mistake"],
        name=stored["name"],
        explanation=stored["explanation"],
        remedy=stored["remedy"],
        value=_value_in(stored),
        working=_node_in(stored, "working"),
        sentence=_prose_in(stored, "sentence"),
        wrong=_node_in(stored, "wrong"),
        step=stored.get("step"),
        right=_node_in(stored, "right"),
    )
