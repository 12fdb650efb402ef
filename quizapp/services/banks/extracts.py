"""Part of a bank as JSON, for a process that has no database."""

from collections.abc import Collection
from dataclasses import asdict
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.records import BankItem, Filing, OwnSkill, find_items, item_id_of, own_skills
from quizapp.services.banks.sources import with_bank
from quizapp.store.tables.banks import bank_items, bank_skills


def extract(
    connection: Connection, owner_id: int | None, source_ids: Collection[str]
) -> dict[str, Any] | None:
    """Retired items too, since they were chosen while in use. None if no id is a bank's.

    With no owner, they may be anyone's.
    """
    ids = [number for each in source_ids if (number := item_id_of(each))]
    if not ids:
        return None
    found = find_items(connection, bank_items.c.id.in_(ids))
    items = [item for item in found if owner_id in (None, item.owner_id)]
    owners = {item.owner_id for item in items}
    return {
        "items": [asdict(item) | {"changed_at": item.changed_at.isoformat()} for item in items],
        "skills": [asdict(skill) for skill in own_skills(connection, bank_skills.c.owner_id.in_(owners))],
    }


def with_extract(catalogue: Catalogue, extracted: dict[str, Any]) -> Catalogue:
    items = (
        BankItem(
            **each
            | {"filing": Filing(**each["filing"]), "changed_at": datetime.fromisoformat(each["changed_at"])}
        )
        for each in extracted["items"]
    )
    return with_bank(catalogue, (OwnSkill(**each) for each in extracted["skills"]), items)
