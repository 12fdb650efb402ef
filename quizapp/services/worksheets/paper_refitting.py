"""Fitting a paper with sections to new settings. A tick changes only the questions that it must."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random
from typing import Literal

from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.services.worksheets.draft import Selection
from quizapp.services.worksheets.paper_draft import (
    NumberedQuestion,
    PaperDraft,
    SectionDraft,
    draw_paper,
    section_kinds,
)
from quizapp.services.worksheets.refitting import edit_key

# Since a section was drawn: its marks, answers or difficulty; the ticked kinds; or only the fixed ones.
SectionChange = Literal["terms", "kinds", "fixed"]


def refit_paper(
    catalogue: Catalogue,
    selection: Selection,
    sections: Sequence[SectionDraft],
    changes: Sequence[SectionChange | None],
    edited: Collection[str],
    rng: Random,
) -> PaperDraft:
    """A fresh paper is drawn round her edits. Where only ticks changed, the old one takes what they added."""
    known = catalogue.templates
    old = [pick for section in sections for pick in section.picks if pick and pick.template in known]
    uses, skills = Counter(pick.template for pick in old), {known[pick.template].skill for pick in old}
    fixed = {edit_key(it.template, it.seed) for it in old if isinstance(known[it.template], FixedSource)}
    kinds = [{kind.id for kind in section_kinds(catalogue, selection, it.terms.skills)} for it in sections]
    opened = [
        section.reopened(allowed, edited if change == "terms" else {*edited, *fixed}) if change else section
        for section, change, allowed in zip(sections, changes, kinds, strict=True)
    ]
    fresh = draw_paper(catalogue, selection, opened, rng, fixed_first=selection.has_ticks)

    def gives_way(row: NumberedQuestion, new: NumberedQuestion, index: int) -> bool:
        if not all(pick and pick.template in kinds[index] for pick in row.picks):
            return True
        assert row.picks[0] and new.picks[0], "both are drawn"
        kind, repeated = known[new.picks[0].template], uses[row.picks[0].template] > 1
        wanted = repeated or kind.id in selection.templates or kind.skill not in skills
        return not uses[kind.id] and (isinstance(kind, FixedSource) or (changes[index] == "kinds" and wanted))

    merged = list(fresh.sections)
    for index, section in enumerate(sections):
        if changes[index] in ("kinds", "fixed"):
            pairs = zip(section.rows, merged[index].rows, strict=True)
            rows = tuple(new if gives_way(row, new, index) else row for row, new in pairs)
            merged[index] = replace(section, rows=rows)
    return fresh if merged == fresh.sections else draw_paper(catalogue, selection, merged, rng)
