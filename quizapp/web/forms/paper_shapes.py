"""Changing the shape of the builder's form: a preset, a section more or fewer, or a plain worksheet again."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice, repeat
from string import ascii_uppercase

from werkzeug.datastructures import MultiDict

from quizapp.exams.rules import write_marks
from quizapp.exports.presets import PRESETS
from quizapp.exports.sections import MOST_SECTIONS, PaperSection
from quizapp.exports.worksheet import Layout
from quizapp.services.worksheets.order import Pick
from quizapp.web.forms.numbers import whole_between
from quizapp.web.forms.paper_sections import SECTION_FIELDS, SECTION_LISTS, section_suffixes
from quizapp.web.forms.picks import MOST_IN_A_SET, edited_picks, pick_field, picks_in, row_field

PLAIN = "plain"


def reshaped(sent: MultiDict[str, str], action: str) -> MultiDict[str, str]:
    """What was sent, as it is after `preset-NAME`, `add-section`, `drop-section-N` or `own-skills-N`."""
    fields, suffixes = MultiDict(sent), section_suffixes(sent)
    name, number = action.removeprefix("preset-"), f"-{action.rpartition('-')[2]}"
    if action.startswith("preset-") and (name in PRESETS or name == PLAIN):
        if name != (fields.get("preset") if suffixes else PLAIN):
            _start_from(fields, name)
    elif action == "add-section" and len(suffixes) < MOST_SECTIONS:
        _add(fields, suffixes)
    elif action == f"drop-section{number}" and number in suffixes and suffixes[1:]:
        for suffix in suffixes[suffixes.index(number) :]:
            for each in (*SECTION_FIELDS, *SECTION_LISTS):
                _put(fields, each + suffix, fields.poplist(f"{each}-{int(suffix[1:]) + 1}"))
        fields["sections"] = str(len(suffixes) - 1)
    elif action == f"own-skills{number}" and number in suffixes:
        fields[f"own_skills{number}"] = "1"
    return fields


def write_sections(
    fields: MultiDict[str, str], sections: Sequence[PaperSection], picks: Iterable[Pick]
) -> None:
    """The picks take the first places, and any others are still to be drawn."""
    waiting = chain(picks, repeat(None))
    fields["sections"] = str(len(sections))
    for number, section in enumerate(sections, 1):
        usual = Counter(section.marks).most_common(1)[0][0]
        own = {
            "section": [section.title],
            "instructions": [section.instructions],
            "count": [str(section.count)],
            "marks": [write_marks(usual)],
            "options": [str(section.options)],
            "attempt": [str(section.attempt or "")],
            "mix": [section.mix],
            "penalty": [write_marks(-section.wrong) if section.wrong else ""],
            "all_or_nothing": ["" if section.by_steps else "1"],
            "own_skills": ["1" if section.skills else ""],
            "skill": list(section.skills),
            "row": [row_field(islice(waiting, 1 + (at in section.either))) for at in range(section.count)],
            "row_marks": ["" if marks == usual else write_marks(marks) for marks in section.marks],
        }
        for name, values in own.items():
            _put(fields, f"{name}-{number}", values)


def _start_from(fields: MultiDict[str, str], name: str) -> None:
    """Her own words and her edited questions come along."""
    hers, old, new = edited_picks(fields), _heading(fields.get("preset", "")), _heading(name)
    for field in old:
        if fields.get(field, "").replace("\r", "") in ("", old[field]):
            fields[field] = new[field]
    for suffix in section_suffixes(fields):
        for each in (*SECTION_FIELDS, *SECTION_LISTS):
            fields.poplist(each + suffix)
    fields.poplist("pick")
    fields["preset"] = "" if name == PLAIN else name
    if name == PLAIN:
        count = whole_between(fields.get("count", ""), 1, MOST_IN_A_SET) or 10
        fields["sections"], fields["count"], fields["drawn_for"] = "0", str(max(count, len(hers))), ""
        _put(fields, "pick", list(map(pick_field, hers)))
    else:
        write_sections(fields, PRESETS[name].sections, hers)


def _heading(preset: str) -> dict[str, str]:
    if preset not in PRESETS:
        return {"title": "", "instructions": "", "minutes": "", "key": Layout().key}
    layout = PRESETS[preset].layout
    words = {"title": layout.title, "instructions": layout.instructions}
    return words | {"minutes": str(layout.minutes), "key": layout.key}


def _add(fields: MultiDict[str, str], suffixes: list[str]) -> None:
    """A plain worksheet's questions become the first section, at a mark each."""
    taken = {fields.get(f"section{suffix}") for suffix in suffixes}
    title = next(name for letter in ascii_uppercase if (name := f"Section {letter}") not in taken)
    if suffixes:
        fields["sections"], fields[f"section-{len(suffixes) + 1}"] = str(len(suffixes) + 1), title
        return
    picks, options = picks_in(fields)[:MOST_IN_A_SET], fields.get("options", "4")
    write_sections(fields, [PaperSection.alike(title, len(picks) or 10, 1)], picks)
    fields["options-1"] = options
    fields.poplist("pick")


def _put(fields: MultiDict[str, str], name: str, values: list[str]) -> None:
    fields.poplist(name)
    fields.update([(name, value) for value in values])
