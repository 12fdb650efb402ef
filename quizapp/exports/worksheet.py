"""A worksheet, complete in itself: every format is written from this and nothing else."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from quizapp.exports.sections import MOST_SECTIONS, Numbering, PaperSection, check_fit, number_paper
from quizapp.exports.typed_text import LONGEST as LONGEST
from quizapp.exports.typed_text import WorksheetError as WorksheetError
from quizapp.exports.typed_text import printable as printable
from quizapp.exports.typed_text import tidy
from quizapp.figures.figure import Figure
from quizapp.figures.illustration import Illustration
from quizapp.questions.question import Question

KEYS = {"none": "No key", "answers": "Answers only", "solutions": "Full solutions"}
SPACES = {"none": "None", "some": "A few lines", "plenty": "Plenty"}
SPACE_MM = {"none": 0, "some": 22, "plenty": 50}
MOST_MINUTES = 600

# Told the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


def quietly(share: float) -> None:
    """The progress of work that nobody watches."""


def question_figures(question: Question, solved: bool) -> list[Figure]:
    """Those of its stimulus and options, and with `solved` those of its working too."""
    blocks = question.stimulus.blocks if question.stimulus else ()
    steps = question.steps + question.shortcut if solved else ()
    parts = (*blocks, *(option.figure for option in question.options), *(step.figure for step in steps))
    return [each for each in parts if isinstance(each, Figure)]


@dataclass(frozen=True, slots=True)
class Layout:
    """Everything that is printed apart from the questions."""

    title: str = "Worksheet"
    school: str = ""
    instructions: str = ""
    space: str = "none"
    key: str = "answers"
    two_sided: bool = False  # start each set on a front side, so that no leaf is shared by two pupils
    minutes: int | None = None  # the time allowed
    sections: tuple[PaperSection, ...] = ()  # with any, marks are printed, and their total in the heading
    logo: Illustration | None = None  # from `services.worksheets.logo.read_logo`
    columns: int = 1  # 2 is compact, to save paper

    def __post_init__(self) -> None:
        for field in ("title", "school", "instructions"):
            tidy(self, field)
        if not self.title:
            object.__setattr__(self, "title", "Worksheet")
        if self.space not in SPACES:
            raise WorksheetError(f"The space for working is one of: {', '.join(SPACES)}.")
        if self.key not in KEYS:
            raise WorksheetError(f"The key is one of: {', '.join(KEYS)}.")
        if self.minutes is not None and not 1 <= self.minutes <= MOST_MINUTES:
            raise WorksheetError(f"The time is from 1 to {MOST_MINUTES} minutes.")
        if self.columns not in (1, 2):
            raise WorksheetError("A page has one column or two.")
        if len(self.sections) > MOST_SECTIONS:
            raise WorksheetError(f"A paper has at most {MOST_SECTIONS} sections.")
        if self.sections[1:] and not all(section.title for section in self.sections):
            raise WorksheetError("Give each section a title.")

    def to_stored(self) -> dict[str, Any]:
        plain = {field.name: getattr(self, field.name) for field in fields(self)}
        sections = [section.to_stored() for section in self.sections]
        return plain | {"sections": sections, "logo": self.logo and self.logo.to_stored()}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Layout":
        sections = tuple(map(PaperSection.from_stored, stored.get("sections", ())))
        logo = Illustration.from_stored(stored["logo"]) if stored.get("logo") else None
        return cls(**{**stored, "sections": sections, "logo": logo})


@dataclass(frozen=True, slots=True)
class NamePlate:
    """Printed on a set in place of the blank lines."""

    name: str = ""
    roll: str = ""
    advice: str = ""  # for this pupil alone, under the instructions

    def __post_init__(self) -> None:
        for field in ("name", "roll", "advice"):
            tidy(self, field)


@dataclass(frozen=True, slots=True)
class QuestionSet:
    """What one pupil is handed."""

    questions: tuple[Question, ...]
    pupil: NamePlate = NamePlate()
    paper: int | None = None  # in a copy of a class test, which of the test's sets it is, from 1


@dataclass(frozen=True, slots=True)
class Worksheet:
    """The sets need not be parallel, or equally long: a remedial sheet gives each pupil their own."""

    layout: Layout
    sets: tuple[QuestionSet, ...]

    def __post_init__(self) -> None:
        if not self.sets or not all(each.questions for each in self.sets):
            raise WorksheetError("A worksheet needs at least one question in every set.")
        for each in self.sets:
            check_fit(self.layout.sections, len(each.questions))

    def numbering(self, index: int = 0) -> Numbering:
        """That set's numbers and marks. Only sets without sections can differ in them."""
        return number_paper(self.layout.sections, len(self.sets[index].questions))

    @property
    def size(self) -> int:
        return sum(len(each.questions) for each in self.sets)

    def figures(self, *, solved: bool) -> list[Figure]:
        questions = (question for each in self.sets for question in each.questions)
        return [figure for question in questions for figure in question_figures(question, solved)]

    def label(self, index: int) -> str:
        """Sets are numbered, because letters would be confused with options. A lone set has no label."""
        if paper := self.sets[index].paper:
            return f"Set {paper}"
        return f"Set {index + 1}" if len(self.sets) > 1 else ""

    def for_key(self) -> "Worksheet":
        """Copies of a class test share a few sets, and its key needs each only once."""
        papers = {each.paper: replace(each, pupil=NamePlate()) for each in self.sets if each.paper}
        return replace(self, sets=tuple(papers[paper] for paper in sorted(papers))) if papers else self

    def caption(self, index: int) -> str:
        """How a key refers to a set."""
        pupil = self.sets[index].pupil
        parts = (self.label(index), pupil.name, pupil.roll and f"Roll {pupil.roll}")
        return " · ".join(filter(None, parts))

    def to_stored(self) -> dict[str, Any]:
        """Ready for JSON. Stored worksheets outlive releases: add keys, and never change one."""
        sets = [
            {
                "pupil": asdict(each.pupil),
                "paper": each.paper,
                "questions": [question.to_stored() for question in each.questions],
            }
            for each in self.sets
        ]
        return {"layout": self.layout.to_stored(), "sets": sets}

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Worksheet":
        sets = tuple(
            QuestionSet(
                tuple(map(Question.from_stored, each["questions"])),
                NamePlate(**each["pupil"]),
                each.get("paper"),
            )
            for each in stored["sets"]
        )
        return cls(Layout.from_stored(stored["layout"]), sets)
