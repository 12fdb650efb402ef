"""What a projector says over a question: its number as it was printed, its section, marks and choice."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from quizapp.exams.rules import Rules
from quizapp.exports.rubric import marks_phrase
from quizapp.exports.sections import PaperSection, number_paper


@dataclass(frozen=True, slots=True)
class SlideCaption:
    label: str  # 7, or 7(a)
    notes: tuple[str, ...] = ()
    step_marks: Fraction | None = None  # its marks, if a written answer can earn a part of them

    @property
    def number(self) -> str:
        return self.label.partition("(")[0]


def captions_of_sheet(sections: Sequence[PaperSection], size: int) -> list[SlideCaption]:
    """With no sections, the questions are only numbered."""
    items = number_paper(sections, size).items
    if not sections:
        return [SlideCaption(item.label) for item in items]
    captions = []
    for item in items:
        section = sections[item.section]
        notes = (
            section.title,
            marks_phrase(item.marks),
            f"Attempt any {section.attempt} of {section.count}" if section.attempt else "",
            "" if item.partner is None else f"OR question {items[item.partner].label}",
        )
        step_marks = item.marks if section.by_steps else None
        captions.append(SlideCaption(item.label, tuple(filter(None, notes)), step_marks))
    return captions


def captions_of_test(rules: Rules) -> list[SlideCaption]:
    """Marks are shown only where they differ."""
    sections = [rules.section_of(position) for position in range(1, rules.questions + 1)]
    differ = len({section.right for section in sections}) > 1
    captions = []
    for position, section in enumerate(sections, 1):
        notes = (section.title, marks_phrase(section.right) if differ else "")
        captions.append(SlideCaption(rules.label(position), tuple(filter(None, notes))))
    return captions
