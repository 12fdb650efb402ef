"""A paper that is not yet set, as its page holds it."""

import re
from collections.abc import Sequence

from quizapp.errors import QuizError
from quizapp.exams.paper import Slot
from quizapp.exams.rules import MAX_QUESTIONS
from quizapp.questions.catalogue import Catalogue

_SLOT = re.compile(r"(.+):([123]):([01]):(\d{1,2}):(\d{1,15})", re.ASCII)


def slot_field(slot: Slot) -> str:
    return f"{slot.template.id}:{slot.level}:{slot.typed:d}:{slot.part}:{slot.seed}"


def read_slots(fields: Sequence[str], catalogue: Catalogue) -> tuple[list[Slot], int]:
    """The slots, and how many were dropped because their question has since been retired or cut."""
    if len(fields) > MAX_QUESTIONS:
        raise QuizError(f"A paper has at most {MAX_QUESTIONS} questions.")
    slots: list[Slot] = []
    for field in fields:
        found = _SLOT.fullmatch(field)
        source = catalogue.templates.get(found[1]) if found else None
        if found and source and 1 <= (part := int(found[4])) <= source.set_size:
            follows = bool(slots) and (slots[-1].template, slots[-1].part) == (source, part - 1)
            if part == 1 or follows:
                slots.append(Slot(source, int(found[2]), found[3] == "1", part, int(found[5])))
    return slots, len(fields) - len(slots)
