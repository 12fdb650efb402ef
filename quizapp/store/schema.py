"""What every table is made of: the metadata, column types, and the link from a row to its learner."""

import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import import_module
from typing import Any, Literal

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Connection,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    TypeDecorator,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)

# 64 bits on both. SQLite numbers rows by itself only in a column spelt INTEGER.
Id = BigInteger().with_variant(Integer(), "sqlite")

# info=PRIVATE keeps a column, or a table, out of a learner's download.
PRIVATE = {"private": True}


def downloaded_as(expression: Callable[[Table], ColumnElement[Any]]) -> dict[str, Any]:
    """The `info` of a column whose key or value in a learner's download is not as it is stored."""
    return {"downloaded_as": expression}


def index_where_set(column: str, *others: str) -> Index:
    """An index that leaves out the rows, most of them, in which its first column is empty."""
    is_set = text(f"{column} IS NOT NULL")
    return Index(None, column, *others, sqlite_where=is_set, postgresql_where=is_set)


class UtcTime(TypeDecorator[datetime]):
    """Takes a time in any zone, stores UTC and returns UTC."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        if value.tzinfo is None:
            raise ValueError("A stored time must say which zone it is in.")
        return value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


OnMerge = Literal["move", "move_unless_present", "drop"] | Callable[[Connection, int, int], None]
WhichRows = bool | Callable[[Table], ColumnElement[bool]]


@dataclass(frozen=True)
class Export:
    """Stands in a learner's download for a table, and those under it, that cannot be given as stored."""

    rows: Callable[[Connection, int], Iterable[Mapping[Any, Any]]]


@dataclass(frozen=True)
class Ownership:
    on_merge: OnMerge
    download: WhichRows | Export
    is_work: WhichRows


def learner_column(
    name: str = "learner_id",
    *,
    on_merge: OnMerge,
    download: WhichRows | Export,
    is_work: WhichRows,
    on_delete: Literal["CASCADE", "SET NULL"] = "CASCADE",
    primary_key: bool = False,
    nullable: bool = False,
    index: bool = False,
) -> Column[int]:
    """A reference to a learner, which says what becomes of the row as the learner's account changes.

    on_merge: when a guest's work is brought into an account, "move" the rows, move those that the
        account has no equal of under a unique key, "drop" them, or call `(connection, guest, account)`.
    download: whether the rows, and rows that cascade from them, are in the learner's download.
        A function of the table picks some, so that the key to an open question stays out.
    is_work: whether such a row makes a guest worth keeping. A function of the table picks some.
    """
    return Column(
        name,
        Id,
        ForeignKey("learners.id", ondelete=on_delete),
        primary_key=primary_key,
        autoincrement=False,
        nullable=nullable or on_delete == "SET NULL",
        index=index,
        info={"ownership": Ownership(on_merge, download, is_work)},
    )


def all_tables() -> list[Table]:
    """Every table, each after those it refers to."""
    package = import_module("quizapp.store.tables")
    for module in pkgutil.iter_modules(package.__path__):
        import_module(f"{package.__name__}.{module.name}")
    return metadata.sorted_tables
