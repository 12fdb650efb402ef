"""Copy every row between a SQLite and a PostgreSQL database that are at the same revision.

The tables are read from the databases and not from our declarations, because the copy made before an
upgrade is of an older revision.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import JSON, Connection, MetaData, Table, Text, cast, func, select, text

from quizapp.store.database import driver_of
from quizapp.store.errors import StoreError, cause_of

_BATCH = 1000
Batches = Iterable[Sequence[Any]]


def stored_tables(connection: Connection) -> dict[str, Table]:
    """Each after those that it refers to."""
    found = MetaData()
    found.reflect(connection)
    return {table.name: table for table in found.sorted_tables if table.name != "alembic_version"}


def count_rows(connection: Connection, table: Table) -> int:
    return connection.execute(select(func.count()).select_from(table)).scalar_one()


def copy_rows(source: Connection, target: Connection) -> dict[str, int]:
    """Replace the target's rows, inside its transaction, and return each table's verified count."""
    to_sqlite = target.dialect.name == "sqlite"
    sources, targets = stored_tables(source), stored_tables(target)
    # The SQLite file is all ours; a PostgreSQL database may hold other people's tables too.
    names = list(targets if to_sqlite else sources)
    if missing := [name for name in names if name not in sources or name not in targets]:
        raise StoreError(f"Only one of the two databases has the table {missing[0]}, so nothing was copied.")
    if to_sqlite:
        target.execute(text("PRAGMA defer_foreign_keys=ON"))
    else:
        target.execute(text(f"TRUNCATE {_quoted(target, names)}"))
    counts = {}
    for name in names:
        origin, copy = sources[name], targets[name]
        # JSON goes as text, which keeps a JSON null apart from an empty cell.
        cells = [cast(c, Text) if isinstance(c.type, JSON) else c for c in (origin.c[n.name] for n in copy.c)]
        batches = source.execute(select(*cells).execution_options(yield_per=_BATCH)).partitions()
        (_fill_sqlite if to_sqlite else _fill_postgres)(target, copy, batches)
        counts[name] = count_rows(source, origin)
        if (arrived := count_rows(target, copy)) != counts[name]:
            raise StoreError(f"{name} has {counts[name]} rows but {arrived} arrived, so the copy was undone.")
        _carry_numbering(source, target, copy)
    return counts


def _quoted(connection: Connection, names: Iterable[str]) -> str:
    return ", ".join(map(connection.dialect.identifier_preparer.quote, names))


def _fill_sqlite(target: Connection, table: Table, batches: Batches) -> None:
    for column in table.columns:
        if isinstance(column.type, JSON):
            column.type = Text()
    target.execute(table.delete())  # A migration may have put rows in.
    names = table.c.keys()
    for batch in batches:
        target.execute(table.insert(), [dict(zip(names, row, strict=True)) for row in batch])


def _fill_postgres(target: Connection, table: Table, batches: Batches) -> None:
    import psycopg

    statement = f"COPY {_quoted(target, [table.name])} ({_quoted(target, table.c.keys())}) FROM STDIN"
    try:
        with driver_of(target).cursor() as cursor, cursor.copy(statement) as copy:
            for batch in batches:
                for row in batch:
                    copy.write_row(row)
    except psycopg.Error as error:
        raise StoreError(
            f"PostgreSQL refused {table.name}, so the copy was undone: {cause_of(error)}"
        ) from error


def _carry_numbering(source: Connection, target: Connection, table: Table) -> None:
    """New rows must be numbered after the old ones, including those that were deleted."""
    postgres, sqlite = (source, target) if target.dialect.name == "sqlite" else (target, source)
    [key, *others] = table.primary_key
    names = {"table": table.name, "column": key.name}
    sequence = (
        None if others else postgres.scalar(text("SELECT pg_get_serial_sequence(:table, :column)"), names)
    )
    if sequence is None:
        return
    highest = target.scalar(select(func.max(key))) or 0
    if target is postgres:
        issued = sqlite.scalar(text("SELECT seq FROM sqlite_sequence WHERE name = :table"), names) or 0
        # Unlike setval, this is undone with the transaction.
        postgres.execute(text(f"ALTER SEQUENCE {sequence} RESTART WITH {max(highest, issued) + 1}"))
    else:
        issued = postgres.scalar(
            text(f"SELECT CASE WHEN is_called THEN last_value ELSE last_value - 1 END FROM {sequence}")
        )
        sqlite.execute(text("DELETE FROM sqlite_sequence WHERE name = :table"), names)
        sqlite.execute(text("INSERT INTO sqlite_sequence VALUES (:table, :seq)"), {**names, "seq": issued})
