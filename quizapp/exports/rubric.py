"""What a paper says about its own time, marks and choices, to the student and to whoever marks it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from quizapp.exports.sections import PaperSection, number_paper, section_places
from quizapp.exports.worksheet import Layout, Worksheet
from quizapp.maths.numerals import write_mixed, write_number
from quizapp.questions.question import Question


@dataclass(frozen=True, slots=True)
class SectionHeading:
    title: str
    worth: str  # 5 × 2 = 10 marks
    rubric: str  # its marks and choices, then the teacher's own instructions


def marks_figure(marks: Fraction) -> str:
    """As teachers write them: 2, 1½, ¼, 0.33."""
    return write_mixed(marks) if marks.denominator <= 4 else write_number(marks, most_places=2)


def marks_phrase(marks: Fraction) -> str:
    return f"{marks_figure(marks)} mark" if marks <= 1 else f"{marks_figure(marks)} marks"


def facts(layout: Layout) -> tuple[str, str]:
    """The time and the total, for the two ends of a line in the heading. Either may be empty."""
    hours, minutes = divmod(layout.minutes or 0, 60)
    spans = [f"{n} {unit}{'s' * (n > 1)}" for n, unit in ((hours, "hour"), (minutes, "minute")) if n]
    time = f"Time: {' '.join(spans)}" if spans else ""
    if not layout.sections:
        return time, ""
    return time, f"Maximum marks: {marks_figure(number_paper(layout.sections).total)}"


def general_instructions(layout: Layout) -> str:
    """The length of a paper comes first, so that a student can tell if a page is missing."""
    if len(layout.sections) < 2:
        return layout.instructions
    count = sum(section.count for section in layout.sections)
    return (
        f"This paper has {count} questions in {len(layout.sections)} sections.\n{layout.instructions}".strip()
    )


def section_headings(layout: Layout, questions: Sequence[Question]) -> dict[int, SectionHeading]:
    """By the place that each stands over."""
    items = number_paper(layout.sections, len(questions)).items
    return {
        places[0]: _heading(section, questions[places.start : places.stop], items[places[0]].number)
        for section, places in zip(layout.sections, section_places(layout.sections), strict=True)
    }


def _heading(section: PaperSection, questions: Sequence[Question], first: int) -> SectionHeading:
    with_options = sum(bool(question.options) for question in questions)
    worth, said = marks_phrase(section.total), []
    if section.attempt:
        said.append(f"Attempt any {section.attempt} of these {section.count} questions.")
    if with_options == len(questions):
        said.append("Choose the correct option.")
    said += (f"Leave out question {first + within}: it carries no marks." for within in section.dropped)
    if (counted := section.count - len(section.dropped)) > 1 and len(set(section.marks)) == 1:
        worth = f"{section.attempt or counted} × {marks_figure(section.marks[0])} = {worth}"
        each = marks_phrase(section.marks[0])
        said.append(
            f"Each of the others carries {each}." if section.dropped else f"Each question carries {each}."
        )
    if section.wrong and with_options:
        said.append(f"A wrong option loses {marks_phrase(-section.wrong)}.")
        if with_options < len(questions):
            said.append("A wrong written answer loses nothing.")
    if section.either:
        said.append("Where you see OR, answer only one of the two.")
    return SectionHeading(section.title, worth, f"{' '.join(said)}\n{section.instructions}".strip())


def notes_for_marker(worksheet: Worksheet) -> list[str]:
    """Under the key's table of answers. A plain worksheet has none."""
    sections, questions = worksheet.layout.sections, worksheet.sets[0].questions
    numbering, notes = worksheet.numbering(), []
    for place, heading in section_headings(worksheet.layout, questions).items():
        item = numbering.items[place]
        section = sections[item.section]
        last = item.number + section.count - 1
        which = f"Question {last}" if section.count == 1 else f"Questions {item.number} to {last}"
        said = [f"{section.title}." * bool(section.title), f"{which}: {heading.worth}."]
        if len(set(section.marks)) > 1:
            said.append(f"In order, they carry {', '.join(map(marks_figure, section.carried))}.")
        said += (f"Question {item.number + within} is dropped." for within in section.dropped)
        if section.attempt:
            said.append(
                f"If a student answers more than {section.attempt}, count the best {section.attempt}."
            )
        if section.wrong and any(each.options for each in questions[place : place + section.size]):
            said.append(
                f"Take off {marks_phrase(-section.wrong)} for a wrong option, and nothing for a blank."
            )
        notes.append(" ".join(filter(None, said)))
    if any(section.either for section in sections):
        notes.append("If a student answers both questions of an OR choice, count the better answer.")
    written = [
        sections[item.section] for item in numbering.items if sections and not questions[item.place].options
    ]
    if written and not any(section.by_steps for section in written):
        notes.append("Only the final answer earns marks. There are none for steps.")
    elif written and worksheet.layout.key == "solutions":
        notes.append(
            "Marks in round brackets are for the working up to that step. Give full marks for any other "
            "correct method. A question with options has no marks for steps."
        )
    return notes + _who_has_which(worksheet)


def _who_has_which(worksheet: Worksheet) -> list[str]:
    """Copies of a class test share their sets, so the key has each set once and says whose it is."""
    names: dict[int, list[str]] = {}
    for each in worksheet.sets:
        if each.paper and each.pupil.name:
            roll = f" (Roll {each.pupil.roll})" if each.pupil.roll else ""
            names.setdefault(each.paper, []).append(each.pupil.name + roll)
    return [f"Set {paper}: {', '.join(names[paper])}" for paper in sorted(names)]
