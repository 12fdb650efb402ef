"""Inserts that meet an existing row, spelt once for both databases."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from sqlalchemy import Connection, Executable, Table, literal_column
from sqlalchemy.dialects import postgresql, sqlite

Values = Mapping[str, Any]


def dialect_insert(dialect: str, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An insert that has `on_conflict_do_update` and `excluded`, for `connection.dialect.name`."""
    return sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)


def insert_or_ignore(connection: Connection, table: Table, values: Values) -> bool:
    """Whether the row went in. It does not when a unique constraint already holds its like."""
    return connection.execute(_ignoring(connection.dialect.name, table), values).first() is not None


def upsert(connection: Connection, table: Table, rows: Values | Sequence[Values]) -> None:
    """Insert each row, or overwrite the given columns of the row that has its primary key."""
    many = [rows] if isinstance(rows, Mapping) else rows
    if many:
        connection.execute(_overwriting(connection.dialect.name, table, tuple(many[0])), many)


@cache
def _ignoring(dialect: str, table: Table) -> Executable:
    return dialect_insert(dialect, table).on_conflict_do_nothing().returning(literal_column("1"))


@cache
def _overwriting(dialect: str, table: Table, names: tuple[str, ...]) -> Executable:
    insert = dialect_insert(dialect, table)
    changes = {name: insert.excluded[name] for name in names if not table.c[name].primary_key}
    return insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=changes)
