"""Everything that is a learner's, found from what each table declares with `learner_column`."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from sqlalchemy import (
    Column,
    ColumnElement,
    Connection,
    PrimaryKeyConstraint,
    Table,
    UniqueConstraint,
    and_,
    delete,
    exists,
    false,
    or_,
    select,
    true,
    tuple_,
    update,
)

from quizapp.store.schema import Export, Ownership, WhichRows, all_tables
from quizapp.store.tables.learners import learners

Rows = Iterable[Mapping[Any, Any]]


@cache
def owned_columns() -> list[tuple[Column[Any], Ownership]]:
    columns = (column for table in all_tables() for column in table.columns)
    return [(column, column.info["ownership"]) for column in columns if "ownership" in column.info]


def has_work() -> ColumnElement[bool]:
    """A condition on `learners`."""
    return or_(
        false(),
        *(
            exists().where(column == learners.c.id, _chosen(column.table, owned.is_work))
            for column, owned in owned_columns()
            if owned.is_work is not False
        ),
    )


def move_rows(connection: Connection, guest_id: int, account_id: int) -> None:
    """What is left with the guest goes when the guest is deleted."""
    for column, owned in owned_columns():
        if callable(owned.on_merge):
            owned.on_merge(connection, guest_id, account_id)
        elif owned.on_merge != "drop":
            if owned.on_merge == "move_unless_present":
                _drop_what_the_account_has(connection, column, guest_id, account_id)
            connection.execute(update(column.table).where(column == guest_id).values({column: account_id}))


def unique_keys_with(column: Column[Any]) -> list[list[Column[Any]]]:
    kinds = (PrimaryKeyConstraint, UniqueConstraint)
    keys = [list(key.columns) for key in column.table.constraints if isinstance(key, kinds)]
    keys += [list(index.columns) for index in column.table.indexes if index.unique]
    return [key for key in keys if any(part is column for part in key)]


def downloadable(connection: Connection, learner_id: int) -> Iterator[tuple[str, Rows]]:
    """Each part's name and rows. Use up one part's rows before asking for the next."""
    yield "learner", _public_rows(connection, learners, learners.c.id == learner_id)
    for column, owned in owned_columns():
        table = column.table
        name = table.name if len(_learner_columns(table)) == 1 else f"{table.name}.{column.name}"
        if isinstance(owned.download, Export):
            yield name, owned.download.rows(connection, learner_id)
        elif owned.download is not False:
            mine = and_(column == learner_id, _chosen(table, owned.download))
            yield from _with_children(connection, name, table, mine)


def _chosen(table: Table, which: WhichRows) -> ColumnElement[bool]:
    return which(table) if callable(which) else true()


def _learner_columns(table: Table) -> list[Column[Any]]:
    return [column for column in table.columns if "ownership" in column.info]


def _drop_what_the_account_has(connection: Connection, column: Column[Any], guest: int, account: int) -> None:
    theirs = column.table.alias()
    for key in unique_keys_with(column):
        alike = [theirs.c[part.name] == part for part in key if part is not column]
        present = exists().where(theirs.c[column.name] == account, *alike)
        connection.execute(delete(column.table).where(column == guest, present))


def _with_children(
    connection: Connection, name: str, table: Table, condition: ColumnElement[bool]
) -> Iterator[tuple[str, Rows]]:
    yield name, _public_rows(connection, table, condition)
    for child in all_tables():
        if child is table or child.info.get("private") or _learner_columns(child):
            continue
        for key in child.foreign_key_constraints:
            if key.referred_table is table and key.ondelete == "CASCADE":
                parents = select(*(part.column for part in key.elements)).where(condition)
                under = tuple_(*key.columns).in_(parents)
                yield from _with_children(connection, f"{name}/{child.name}", child, under)


def _public_rows(connection: Connection, table: Table, condition: ColumnElement[bool]) -> Rows:
    columns = [
        column.info["downloaded_as"](table) if "downloaded_as" in column.info else column
        for column in table.columns
        if not column.info.get("private")
    ]
    query = select(*columns).where(condition).order_by(*table.primary_key)
    return connection.execute(query.execution_options(yield_per=500)).mappings()
