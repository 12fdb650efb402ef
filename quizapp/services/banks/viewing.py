"""The catalogue that one person may see: the site's, with their own bank and their teachers'."""

from functools import lru_cache

from sqlalchemy import bindparam, select

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.records import find_items, own_skills
from quizapp.services.banks.sources import with_bank
from quizapp.store.database import Database
from quizapp.store.tables.banks import bank_items, bank_skills, banks
from quizapp.store.tables.classes import classes, memberships

_TEACHERS = (
    select(classes.c.teacher_id)
    .join(memberships)
    .where(memberships.c.learner_id == bindparam("viewer"), memberships.c.ended_at.is_(None))
    .where(classes.c.archived_at.is_(None))
)
_IN_VIEW = (
    select(banks.c.owner_id, banks.c.version)
    .where((banks.c.owner_id == bindparam("viewer")) | banks.c.owner_id.in_(_TEACHERS))
    .order_by(banks.c.owner_id)
)


def catalogue_for(
    database: Database, catalogue: Catalogue, viewer_id: int, own_only: bool = False
) -> Catalogue:
    """One query, unless a bank has changed. A student gets only what is marked for practice."""
    with database.read() as connection:
        versions = tuple(map(tuple, connection.execute(_IN_VIEW, {"viewer": viewer_id})))
    versions = tuple(each for each in versions if each[0] == viewer_id or not own_only)
    if not versions:
        return catalogue
    owners = [owner for owner, _ in versions]
    return _built(database, catalogue, versions, viewer_id if viewer_id in owners else None)


def catalogue_of_class(database: Database, catalogue: Catalogue, teacher_id: int) -> Catalogue:
    """What this teacher's students can be given in practice and homework."""
    version = database.first(select(banks.c.owner_id, banks.c.version).filter_by(owner_id=teacher_id))
    return _built(database, catalogue, (tuple(version),), None) if version else catalogue


@lru_cache(maxsize=32)
def _built(
    database: Database, catalogue: Catalogue, versions: tuple[tuple[int, str], ...], owner_id: int | None
) -> Catalogue:
    """A whole class shares one, and so shares whatever is worked out from it."""
    owners, item = [owner for owner, _ in versions], bank_items.c
    offered = item.for_practice | (item.owner_id == owner_id)
    with database.read() as connection:
        skills = own_skills(connection, bank_skills.c.owner_id.in_(owners))
        items = find_items(connection, item.owner_id.in_(owners), item.retired_at.is_(None), offered)
    return with_bank(catalogue, skills, items)
