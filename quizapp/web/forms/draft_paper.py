"""A paper that is not yet set, as its page holds it."""

import re
from collections.abc import Sequence

from quizapp.errors import QuizError
from quizapp.exams.paper import Slot
from quizapp.exams.rules import MAX_QUESTIONS
from quizapp.questions.catalogue import Catalogue

_SLOT = re.compile(r"(.+):([123]):([01]):(\d{1,2}):(\d{1,15})(?:@(\d))?", re.ASCII)


def slot_field(slot: Slot) -> str:
    return (
        f"{slot.template.id}:{slot.level}:{slot.typed:d}:{slot.part}:{slot.seed}{_in_section(slot.section)}"
    )


def read_slots(fields: Sequence[str], catalogue: Catalogue, sections: int = 1) -> tuple[list[Slot], int]:
    """The slots, and how many were dropped because their question has since been retired or cut."""
    if len(fields) > MAX_QUESTIONS:
        raise QuizError(f"A paper has at most {MAX_QUESTIONS} questions.")
    slots: list[Slot] = []
    for field in fields:
        found = _SLOT.fullmatch(field)
        source = catalogue.templates.get(found[1]) if found else None
        if found and source and 1 <= (part := int(found[4])) <= source.set_size:
            section = int(found[6] or 0)
            before = [(slot.template, slot.part, slot.section) for slot in slots[-1:]]
            if section < sections and (part == 1 or before == [(source, part - 1, section)]):
                slots.append(Slot(source, int(found[2]), found[3] == "1", part, int(found[5]), section))
    return sorted(slots, key=lambda slot: slot.section), len(fields) - len(slots)


def without_section(fields: Sequence[str], dropped: int) -> list[str]:
    """The later sections move up."""
    return [
        field.partition("@")[0] + _in_section(section - (section > dropped))
        for field in fields
        if (found := _SLOT.fullmatch(field)) and (section := int(found[6] or 0)) != dropped
    ]


def _in_section(section: int) -> str:
    return f"@{section}" if section else ""
