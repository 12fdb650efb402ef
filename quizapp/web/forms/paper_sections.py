"""Reading the sections of the builder's form. The fields of section N end in "-N"."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from quizapp.exams.rules import read_marks
from quizapp.exports.sections import MOST_SECTIONS, OPTION_COUNTS, PaperSection
from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.catalogue import Catalogue
from quizapp.services.worksheets.first_set import MIXES
from quizapp.services.worksheets.paper_draft import NumberedQuestion, SectionDraft
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_between
from quizapp.web.forms.picks import MOST_IN_A_SET, read_row

SECTION_FIELDS = {
    "section": "",  # its title
    "instructions": "",
    "count": "3",
    "marks": "2",
    "options": "0",
    "attempt": "",
    "mix": "",
    "penalty": "",
    "all_or_nothing": "",
    "own_skills": "",  # whether its own tree of skills has been asked for
}
SECTION_LISTS = ("topic", "skill", "row", "row_marks", "drawn_for")
SECTION_CHOICES = {
    "options": {str(count): f"{count} options" if count else "Written" for count in OPTION_COUNTS},
    "mix": {"": "To suit the marks", **{name: mix.label for name, mix in MIXES.items()}},
}
_ANY = PaperSection.alike("", 1, 1)


def section_suffixes(values: Mapping[str, str]) -> list[str]:
    """Empty for a plain worksheet."""
    count = whole_between(values.get("sections", ""), 0, MOST_SECTIONS) or 0
    return [f"-{number}" for number in range(1, count + 1)]


def read_section(form: Form, suffix: str, catalogue: Catalogue) -> SectionDraft:
    """With the rows that were sent. A field at fault is noted and left out, so the paper can be shown."""
    values, terms = form.values, _ANY
    with form.refusals(f"section{suffix}"):
        terms = replace(terms, title=values[f"section{suffix}"])
    if not terms.title and section_suffixes(values)[1:]:
        form.errors.setdefault(f"section{suffix}", "Give the section a name, such as Section A.")
    with form.refusals(f"instructions{suffix}"):
        terms = replace(terms, instructions=values[f"instructions{suffix}"])
    with form.refusals(f"marks{suffix}"):
        terms = replace(terms, marks=(_marks(values[f"marks{suffix}"]),))
    with form.refusals(f"penalty{suffix}"):
        wrong = -abs(read_marks(values[f"penalty{suffix}"].strip() or "0"))
        terms = replace(terms, wrong=replace(_ANY, wrong=wrong).wrong)
    options, mix = (form.choice(name + suffix, choices) for name, choices in SECTION_CHOICES.items())
    skills, by_steps = _skills(form, suffix, catalogue), not values[f"all_or_nothing{suffix}"]
    terms = replace(terms, options=int(options), mix=mix, skills=skills, by_steps=by_steps)
    form.whole(f"count{suffix}", 1, MOST_IN_A_SET)
    attempt = form.whole(f"attempt{suffix}", 1, MOST_IN_A_SET) if values[f"attempt{suffix}"].strip() else None
    return SectionDraft(terms, _rows(form, suffix), None if f"attempt{suffix}" in form.errors else attempt)


def check_attempt(form: Form, suffix: str, section: SectionDraft) -> None:
    """Once the section has all its questions."""
    with form.refusals(f"attempt{suffix}"):
        replace(section.printed, title="", attempt=section.attempt)


def _rows(form: Form, suffix: str) -> tuple[NumberedQuestion, ...]:
    rows, typed = [], iter(form.sent.getlist(f"row_marks{suffix}"))
    for field in form.sent.getlist(f"row{suffix}")[:MOST_IN_A_SET]:
        marks, own = None, next(typed, "").strip()
        with form.refusals(f"row_marks{suffix}"):
            marks = _marks(own) if own else None
        rows.append(NumberedQuestion(read_row(field), marks))
    return tuple(rows)


def _marks(typed: str) -> Fraction:
    if not typed.strip():
        raise WorksheetError("Give the marks, such as 1 or 2.5.")
    return replace(_ANY, marks=(read_marks(typed.strip()),)).marks[0]


def _skills(form: Form, suffix: str, catalogue: Catalogue) -> tuple[str, ...]:
    topics, ticked = (set(form.sent.getlist(name + suffix)) for name in ("topic", "skill"))
    if not (topics <= catalogue.topics.keys() and ticked <= catalogue.skills.keys()):
        form.errors[f"skill{suffix}"] = "Something you ticked is no longer offered. Check your selection."
    return tuple(
        skill.id
        for skill in catalogue.skills.values()
        if skill.id in ticked or (skill.topic in topics and not skill.foundation)
    )
