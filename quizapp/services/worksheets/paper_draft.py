"""The builder's preview of a paper with sections, and a teacher's changes to it. Nothing here is stored."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from random import Random

from quizapp.exports.sections import PaperSection, number_paper, section_places
from quizapp.exports.worksheet import WorksheetError
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.question import Question
from quizapp.questions.sets import runs
from quizapp.questions.source import QuestionSource
from quizapp.services.worksheets.draft import Selection, remade, selected_templates, with_new_numbers
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_paper import first_paper
from quizapp.services.worksheets.first_set import new_numbers
from quizapp.services.worksheets.order import Pick, pick_runs
from quizapp.services.worksheets.refitting import edit_key

ADD_CHOICE = "or"  # an edit that only a paper has


@dataclass(frozen=True, slots=True)
class NumberedQuestion:
    picks: tuple[Pick | None, ...] = (None,)  # two for an OR pair; None is still to be drawn
    marks: Fraction | None = None  # in place of the section's


@dataclass(frozen=True, slots=True)
class SectionDraft:
    terms: PaperSection  # with one question, which carries the section's usual marks
    rows: tuple[NumberedQuestion, ...]
    attempt: int | None = None

    @property
    def marks(self) -> tuple[Fraction, ...]:
        return tuple(row.marks or self.terms.marks[0] for row in self.rows)

    @property
    def picks(self) -> list[Pick | None]:
        return [pick for row in self.rows for pick in row.picks]

    @property
    def printed(self) -> PaperSection:
        """A choice that cannot be given is left out, so that the rest can still be shown."""
        either = tuple(place for place, row in enumerate(self.rows) if row.picks[1:])
        possible = len(set(self.marks)) == 1 and (self.attempt or 0) <= len(self.rows)
        return replace(
            self.terms, marks=self.marks, either=either, attempt=self.attempt if possible else None
        )

    def holding(self, picks: Sequence[Pick | None]) -> "SectionDraft":
        each = iter(picks)
        rows = (replace(row, picks=tuple(next(each) for _ in row.picks)) for row in self.rows)
        return replace(self, rows=tuple(rows))

    def resized(self, count: int, edited: Collection[str]) -> "SectionDraft":
        """The last questions go first, but those that she has edited go after all the others."""
        by_worth = sorted(
            range(len(self.rows)),
            key=lambda place: not any(_is_edited(pick, edited) for pick in self.rows[place].picks),
        )
        kept = tuple(self.rows[place] for place in sorted(by_worth[:count]))
        return replace(self, rows=kept + (NumberedQuestion(),) * (count - len(kept)))

    def reopened(self, kinds: Collection[str], edited: Collection[str]) -> "SectionDraft":
        """To be drawn again, but for her own questions of these kinds."""
        return self.holding(
            [
                pick if pick and pick.template in kinds and _is_edited(pick, edited) else None
                for pick in self.picks
            ]
        )


@dataclass(frozen=True, slots=True)
class PaperDraft:
    drawer: Drawer
    selection: Selection
    sections: list[SectionDraft]
    questions: list[Question]

    @property
    def printed(self) -> tuple[PaperSection, ...]:
        return tuple(section.printed for section in self.sections)


def section_kinds(catalogue: Catalogue, selection: Selection, skills: Sequence[str]) -> list[QuestionSource]:
    if skills:
        return catalogue.select(skills=skills, audience=selection.audience or None)
    return selected_templates(catalogue, selection)


def draw_paper(
    catalogue: Catalogue,
    selection: Selection,
    sections: Sequence[SectionDraft],
    rng: Random,
    fixed_first: bool = False,
) -> PaperDraft:
    """Every pick stays where it is, and the empty places are filled."""
    drawer, kept = Drawer(catalogue, 0, rng), dict[int, Question]()
    for section, places in zip(sections, section_places([each.printed for each in sections]), strict=True):
        picked = {place: pick for place, pick in zip(places, section.picks, strict=True) if pick}
        waiting = iter(picked)
        for picks in pick_runs(list(picked.values())):
            own = [next(waiting) for _ in picks]
            kept.update(zip(own, remade(drawer.with_options(section.terms.options), picks), strict=False))
    return _filled(drawer, selection, sections, kept, fixed_first=fixed_first)


def edit_paper(draft: PaperDraft, edit: str, place: int) -> tuple[PaperDraft, int]:
    """As `edit_draft`, but nothing leaves its section, and an OR pair moves as one."""
    item = number_paper(draft.printed).items[place]
    section, places = draft.sections[item.section], section_places(draft.printed)[item.section]
    own = draft.questions[places.start : places.stop]
    run = next([places[each] for each in run] for run in runs(own) if place - places.start in run)
    kept = dict(enumerate(draft.questions))
    if edit == "redraw":
        old = tuple(map(kept.pop, run))
        kept.update(
            zip(run, new_numbers(draft.drawer.with_options(section.terms.options), old), strict=False)
        )
        return _filled(draft.drawer, draft.selection, draft.sections, kept), run[0]
    if edit == "swap":
        kinds = {kept.pop(each).template for each in run}
        offered = section_kinds(draft.drawer.catalogue, draft.selection, section.terms.skills)
        if all(each.id in kinds for each in offered):
            raise WorksheetError("Your selection has no other kind of question to swap in. Tick more skills.")
        return _filled(draft.drawer, draft.selection, draft.sections, kept, kinds), run[0]
    rows = list(section.rows)
    index = item.number - number_paper(draft.printed).items[places.start].number
    if edit == ADD_CHOICE:
        if item.branch or run[1:]:
            raise WorksheetError("Only a question that stands alone can be given an OR choice.")
        rows[index] = replace(rows[index], picks=(*rows[index].picks, None))
    elif edit != "remove":
        rows, index = _moved(rows, index, 1 if edit == "down" else -1)
    elif item.branch:
        rows[index] = replace(rows[index], picks=(rows[index].picks[item.branch == "a"],))
    elif rows[1:]:
        del rows[index]
        index = min(index, len(rows) - 1)
    else:
        raise WorksheetError("A section needs at least one question. Remove the section instead.")
    attempt = section.attempt and min(section.attempt, len(rows)) if edit == "remove" else section.attempt
    sections = list(draft.sections)
    sections[item.section] = replace(section, rows=tuple(rows), attempt=attempt)
    changed = draw_paper(draft.drawer.catalogue, draft.selection, sections, draft.drawer.rng)
    return changed, places.start + sum(len(row.picks) for row in rows[:index])


def with_all_new_numbers(draft: PaperDraft) -> PaperDraft:
    questions: list[Question] = []
    for section, places in zip(draft.printed, section_places(draft.printed), strict=True):
        own = draft.questions[places.start : places.stop]
        questions += with_new_numbers(draft.drawer.with_options(section.options), own)
    return _filled(draft.drawer, draft.selection, draft.sections, dict(enumerate(questions)))


def _filled(
    drawer: Drawer,
    selection: Selection,
    sections: Sequence[SectionDraft],
    kept: dict[int, Question],
    avoid: Collection[str] = (),
    fixed_first: bool = False,
) -> PaperDraft:
    printed, templates = [each.printed for each in sections], selected_templates(drawer.catalogue, selection)
    questions = first_paper(drawer, templates, printed, selection.audience or None, kept, avoid, fixed_first)
    filled = [
        section.holding([Pick.of(questions[place]) for place in places])
        for section, places in zip(sections, section_places(printed), strict=True)
    ]
    return PaperDraft(drawer, selection, filled, questions)


def _moved(rows: list[NumberedQuestion], index: int, step: int) -> tuple[list[NumberedQuestion], int]:
    """The questions on one stimulus move together, and are stepped over together."""

    def stimulus(place: int) -> object:
        pick = rows[place].picks[0]
        return (pick.template, pick.seed) if pick and pick.part else place

    groups = [list(group) for _, group in groupby(range(len(rows)), stimulus)]
    at = next(at for at, group in enumerate(groups) if index in group)
    moving = groups.pop(at)
    groups.insert(max(at + step, 0), moving)
    order = [place for group in groups for place in group]
    return [rows[place] for place in order], order.index(moving[0])


def _is_edited(pick: Pick | None, edited: Collection[str]) -> bool:
    return pick is not None and edit_key(pick.template, pick.seed) in edited
