"""The site's accounts and classes, as an administrator looks through them."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, exists, func, select, true

from quizapp.services.accounts.administrators import check_administrator
from quizapp.services.accounts.identity import LEARNER_COLUMNS, Learner, learner_from
from quizapp.services.administration.roles import Role, load_account
from quizapp.services.classes.records import IS_PRESENT, SchoolClass, classes_in_sight, teachers_of
from quizapp.store.database import Database
from quizapp.store.tables.classes import classes, memberships, taught_by
from quizapp.store.tables.learners import learners

PAGE_LENGTH = 50
_MOST_WORDS = 8
_WITH_ROLE: dict[Role | None, ColumnElement[bool]] = {
    None: true(),
    "student": ~learners.c.is_teacher,
    "teacher": learners.c.is_teacher,
    "administrator": learners.c.is_administrator,
}


@dataclass(frozen=True, slots=True)
class Enrolment:
    class_id: int
    class_name: str
    roll: str


@dataclass(frozen=True, slots=True)
class AccountList:
    accounts: list[tuple[Learner, list[Enrolment]]]
    total: int
    page: int
    pages: int


@dataclass(frozen=True, slots=True)
class AccountFacts:
    account: Learner
    created_at: datetime
    joined: list[Enrolment]
    taught: list[tuple[int, str]]  # each class's id and name


def search_accounts(
    database: Database, actor_id: int, words: str, role: Role | None, page: int
) -> AccountList:
    """Each word must be in the username, the name, or the name or roll number that a class has."""
    which = [learners.c.username.is_not(None), _WITH_ROLE[role], *map(_fits, words.split()[:_MOST_WORDS])]
    order = ~learners.c.is_administrator, ~learners.c.is_teacher, func.lower(learners.c.display_name)
    with database.read() as connection:
        check_administrator(connection, actor_id)
        total = connection.execute(select(func.count()).select_from(learners).where(*which)).scalar_one()
        pages = max(1, -(-total // PAGE_LENGTH))
        page = min(page, pages)
        query = select(*LEARNER_COLUMNS).where(*which).order_by(*order, learners.c.id)
        rows = connection.execute(query.limit(PAGE_LENGTH).offset((page - 1) * PAGE_LENGTH)).all()
        joined = _enrolments(connection, [row.id for row in rows])
    return AccountList([(learner_from(row), joined[row.id]) for row in rows], total, page, pages)


def account_facts(database: Database, actor_id: int, account_id: int) -> AccountFacts:
    taught = select(classes.c.id, classes.c.name).where(classes.c.id.in_(taught_by(account_id)))
    with database.read() as connection:
        check_administrator(connection, actor_id)
        return AccountFacts(
            load_account(connection, account_id),
            connection.execute(select(learners.c.created_at).filter_by(id=account_id)).scalar_one(),
            _enrolments(connection, [account_id])[account_id],
            [(row.id, row.name) for row in connection.execute(taught.order_by(classes.c.name))],
        )


def every_class(database: Database, actor: Learner) -> list[tuple[SchoolClass, int, list[Learner]]]:
    """Each with its number of pupils and its teachers. Archived ones come last."""
    found = sorted(classes_in_sight(database, actor), key=lambda each: each[0].archived_at is not None)
    with database.read() as connection:
        check_administrator(connection, actor.id)
        teachers = teachers_of(connection, [group.id for group, _ in found])
    return [(group, size, teachers[group.id]) for group, size in found]


def _fits(word: str) -> ColumnElement[bool]:
    listed = memberships.c.name.icontains(word, autoescape=True) | (
        func.lower(memberships.c.roll) == word.lower()
    )
    return (
        learners.c.username.icontains(word, autoescape=True)
        | learners.c.display_name.icontains(word, autoescape=True)
        | exists().where(memberships.c.learner_id == learners.c.id, IS_PRESENT, listed)
    )


def _enrolments(connection: Connection, learner_ids: list[int]) -> dict[int, list[Enrolment]]:
    query = (
        select(memberships.c.learner_id, classes.c.id, classes.c.name, memberships.c.roll)
        .join_from(memberships, classes)
        .where(memberships.c.learner_id.in_(learner_ids), IS_PRESENT, classes.c.archived_at.is_(None))
    )
    found: dict[int, list[Enrolment]] = {each: [] for each in learner_ids}
    for learner_id, *rest in connection.execute(query.order_by(classes.c.name)):
        found[learner_id].append(Enrolment(*rest))
    return found
