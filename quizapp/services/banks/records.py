"""What a bank holds, as it is read from the database."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, select

from quizapp.questions.source import ID_PREFIX
from quizapp.services.common.errors import NotFound
from quizapp.store.tables.banks import bank_items, bank_skills

FIXED, TEMPLATE = "fixed", "template"


@dataclass(frozen=True, slots=True)
class Filing:
    """Where an item goes, and who meets it."""

    skill: str
    level: int = 2
    tags: tuple[str, ...] = ()
    for_practice: bool = True
    shared: bool = False


@dataclass(frozen=True, slots=True)
class BankItem:
    id: int
    owner_id: int
    kind: str
    filing: Filing
    content: dict[str, Any]
    revision: int
    changed_at: datetime  # when its content last changed
    retired: bool

    @property
    def source_id(self) -> str:
        return f"{ID_PREFIX}{self.id}"


@dataclass(frozen=True, slots=True)
class OwnSkill:
    id: str
    owner_id: int
    subject: str
    title: str


def item_id_of(source_id: str) -> int | None:
    number = source_id.removeprefix(ID_PREFIX)
    return int(number) if number != source_id and number.isdecimal() else None


def find_items(connection: Connection, *conditions: ColumnElement[bool]) -> list[BankItem]:
    """Oldest first."""
    return [
        BankItem(
            row.id,
            row.owner_id,
            row.kind,
            Filing(row.skill, row.level, tuple(row.tags), row.for_practice, row.shared),
            row.content,
            row.revision,
            row.changed_at,
            row.retired_at is not None,
        )
        for row in connection.execute(select(bank_items).where(*conditions).order_by(bank_items.c.id))
    ]


def load_item(connection: Connection, item_id: int, teacher_id: int) -> BankItem:
    for item in find_items(connection, bank_items.c.id == item_id):
        if item.owner_id == teacher_id:
            return item
    raise NotFound("That question is not in your bank. It may have been deleted.")


def own_skills(connection: Connection, *conditions: ColumnElement[bool]) -> list[OwnSkill]:
    rows = connection.execute(select(bank_skills).where(*conditions).order_by(bank_skills.c.id))
    return [OwnSkill(f"{ID_PREFIX}skill.{row.id}", row.owner_id, row.subject, row.title) for row in rows]
