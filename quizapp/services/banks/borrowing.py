"""A teacher's own questions in a test that another teacher's class has too."""

from collections.abc import Iterable

from sqlalchemy import Connection

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.records import find_items, item_id_of, own_skills
from quizapp.services.banks.sources import with_bank
from quizapp.store.tables.banks import bank_items, bank_skills


def with_sources_of(connection: Connection, catalogue: Catalogue, source_ids: Iterable[str]) -> Catalogue:
    """The ids are from a paper that the viewer may read. Nothing else of their owner's bank is added."""
    wanted = {item_id_of(each) for each in source_ids if each not in catalogue.templates} - {None}
    if not wanted:
        return catalogue
    items = find_items(connection, bank_items.c.id.in_(wanted), bank_items.c.retired_at.is_(None))
    skills = own_skills(connection, bank_skills.c.owner_id.in_({item.owner_id for item in items}))
    return with_bank(catalogue, skills, items)
