"""The catalogue that one person may see: the site's, with their own bank and their teachers'."""

from functools import lru_cache

from sqlalchemy import ColumnElement, Select, bindparam, select

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.records import find_items, own_skills
from quizapp.services.banks.sources import with_bank
from quizapp.store.database import Database
from quizapp.store.tables.assignments import homework, lent_banks
from quizapp.store.tables.banks import bank_items, bank_skills, banks
from quizapp.store.tables.classes import classes, memberships, teachers_in


def _open_to(class_ids: Select[int] | list[int]) -> ColumnElement[bool]:
    lent = select(lent_banks.c.owner_id).join(homework).where(homework.c.class_id.in_(class_ids))
    return banks.c.owner_id.in_(teachers_in(class_ids)) | banks.c.owner_id.in_(lent)


_JOINED = (
    select(classes.c.id)
    .join(memberships)
    .where(memberships.c.learner_id == bindparam("viewer"), memberships.c.ended_at.is_(None))
    .where(classes.c.archived_at.is_(None))
    .correlate(None)
)
_VERSIONS = select(banks.c.owner_id, banks.c.version).order_by(banks.c.owner_id)
_IN_VIEW = _VERSIONS.where((banks.c.owner_id == bindparam("viewer")) | _open_to(_JOINED))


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


def practice_catalogue(database: Database, catalogue: Catalogue, class_id: int) -> Catalogue:
    """What a class can be given as homework: the questions that its teachers have opened for practice."""
    return _of_banks(database, catalogue, banks.c.owner_id.in_(teachers_in([class_id])), None)


def catalogue_in_class(database: Database, catalogue: Catalogue, class_id: int, teacher_id: int) -> Catalogue:
    """For reading a class's work: all that its students practise, and this teacher's own bank."""
    return _of_banks(database, catalogue, (banks.c.owner_id == teacher_id) | _open_to([class_id]), teacher_id)


def _of_banks(
    database: Database, catalogue: Catalogue, which: ColumnElement[bool], viewer_id: int | None
) -> Catalogue:
    with database.read() as connection:
        versions = tuple(map(tuple, connection.execute(_VERSIONS.where(which))))
    has_bank = any(owner == viewer_id for owner, _ in versions)
    return _built(database, catalogue, versions, viewer_id if has_bank else None) if versions else catalogue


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
