"""Questions as a reader finds them, before their keys are settled."""

from dataclasses import dataclass, field
from typing import Literal

from quizapp.banks.styled import PLAIN, Styled

KeyKind = Literal["place", "value"]


@dataclass
class OptionDraft:
    text: Styled
    note: str = ""
    ticked: bool = False  # the file says that this one is right
    label_looks: frozenset[str] = PLAIN


@dataclass(frozen=True)
class WrittenKey:
    text: str
    kind: KeyKind | None = None  # where the layout leaves no doubt
    after_dash: bool = False  # as in "Ans:-5", where the dash may be a minus


@dataclass(eq=False)
class SharedPassage:
    """The questions of one set hold the very same object."""

    text: Styled


@dataclass(eq=False)
class QuestionDraft:
    number: int  # as the teacher would look for it
    text: Styled = field(default_factory=Styled)
    options: list[OptionDraft] = field(default_factory=list)
    keys: list[WrittenKey] = field(default_factory=list)
    unit: str = ""
    solution: Styled = field(default_factory=Styled)
    passage: SharedPassage | None = None
    problems: list[str] = field(default_factory=list)
    key_in_doubt: bool = False  # and one of the problems says why
    is_exact: bool = False  # a program wrote it, so a star in an option is just a star
    right: int | None = None
    answer: str = ""
    counted_in: Literal["Question", "Row", "Text before question"] = "Question"
    section: str = ""  # or sheet, where the number alone would not find it
    serial: int | None = None  # what a list of answers calls it
    tags: tuple[str, ...] = ()
    category: tuple[str, ...] = ()
    level: int | None = None

    def doubt(self, sentence: str) -> None:
        self.problems.append(sentence)
        self.key_in_doubt = True

    def refuse_kind(self, kind: str) -> None:
        self.doubt(f"This is {kind}. A question here has one right option, or a number to type.")
