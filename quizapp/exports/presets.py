"""Papers in the shapes that schools most often set. A teacher starts from one and changes it."""

from dataclasses import dataclass

from quizapp.exports.sections import PaperSection, number_paper
from quizapp.exports.worksheet import Layout

_INSTRUCTIONS = "Show your working for every written answer.\nCalculators are not allowed."


@dataclass(frozen=True, slots=True)
class PaperPreset:
    title: str
    minutes: int
    sections: tuple[PaperSection, ...]

    @property
    def label(self) -> str:
        return f"{self.title}: {number_paper(self.sections).total} marks, {self.minutes} minutes"

    @property
    def layout(self) -> Layout:
        return Layout(
            self.title, "", _INSTRUCTIONS, key="solutions", minutes=self.minutes, sections=self.sections
        )


PRESETS = {
    "unit-test": PaperPreset(
        "Unit test",
        60,
        (
            PaperSection.alike("Section A", 5, 1, options=4),
            PaperSection.alike("Section B", 3, 2, pairs=1),
            PaperSection.alike("Section C", 5, 3, attempt=3),
            PaperSection.alike("Section D", 1, 5, pairs=1),
        ),
    ),
    "periodic-test": PaperPreset(
        "Periodic test",
        90,
        (
            PaperSection.alike("Section A", 10, 1, options=4),
            PaperSection.alike("Section B", 4, 2, pairs=1),
            PaperSection.alike("Section C", 4, 3, pairs=1),
            PaperSection.alike("Section D", 2, 5, pairs=1),
        ),
    ),
    "term-exam": PaperPreset(
        "Term examination",
        180,
        (
            PaperSection.alike("Section A", 20, 1, options=4),
            PaperSection.alike("Section B", 5, 2, pairs=2),
            PaperSection.alike("Section C", 6, 3, pairs=2),
            PaperSection.alike("Section D", 5, 4, attempt=3),
            PaperSection.alike("Section E", 4, 5, pairs=2),
        ),
    ),
}
