"""The names on a class's sheets. A file takes them from the register, so a corrected name is what prints."""

import unicodedata
from collections.abc import Mapping
from dataclasses import replace

from sqlalchemy import Connection, select

from quizapp.exports.worksheet import LONGEST, NamePlate, Worksheet
from quizapp.store.tables.assignments import named_sets
from quizapp.store.tables.classes import memberships


def name_plate(name: str, roll: str, advice: str = "") -> NamePlate:
    # A plate composes its letters, which lengthens a few of Devanagari's.
    name, roll = (unicodedata.normalize("NFC", text) for text in (name, roll))
    return NamePlate(name[: LONGEST["name"]], roll[: LONGEST["roll"]], advice)


def names_now(connection: Connection, worksheet_id: int) -> dict[int, tuple[str, str]]:
    """The name and the roll number by set, from 0. A set that is missing keeps those it was made with."""
    sets, register = named_sets.c, memberships.c
    same = (sets.class_id == register.class_id) & (sets.learner_id == register.learner_id)
    query = select(sets.place, register.name, register.roll).join_from(named_sets, memberships, same)
    rows = connection.execute(query.where(sets.worksheet_id == worksheet_id))
    return {place: (name, roll) for place, name, roll in rows}


def renamed(worksheet: Worksheet, names: Mapping[int, tuple[str, str]]) -> Worksheet:
    sets = (
        replace(each, pupil=name_plate(*names[place], each.pupil.advice)) if place in names else each
        for place, each in enumerate(worksheet.sets)
    )
    return replace(worksheet, sets=tuple(sets))
