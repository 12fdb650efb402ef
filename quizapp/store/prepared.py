"""Statements on the path of every answer, where SQLAlchemy's work would cost several times SQLite's.

SQLAlchemy still writes the SQL and converts the values, but only the converting is done each time.
On PostgreSQL the round trip outweighs all that, so a statement runs there in the ordinary way.
"""

from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Delete, Dialect, Insert, Select, Update

from quizapp.store.database import driver_of

Parameters = Mapping[str, Any]
Converters = list[tuple[int, Callable[[Any], Any]]]  # by place, for the few values that need one


@dataclass(frozen=True, slots=True)
class _Compiled:
    sql: str
    names: Sequence[str]  # of the parameters, in order
    fixed: list[Any]  # their values, unless others are given
    writers: Converters
    readers: Converters
    row: type[tuple[Any, ...]]

    def values(self, given: Parameters) -> list[Any]:
        values = [*map(given.get, self.names, self.fixed)]
        for place, write in self.writers:
            values[place] = write(values[place])
        return values

    def read(self, row: Sequence[Any]) -> Any:
        cells = list(row)
        for place, read in self.readers:
            cells[place] = read(cells[place])
        return tuple.__new__(self.row, cells)


class Prepared:
    """Made once, at import. It takes no expanding parameters."""

    def __init__(self, statement: "Select[*tuple[Any, ...]] | Insert | Update | Delete") -> None:
        self._statement = statement
        self._compiled: dict[tuple[str, ...], _Compiled] = {}

    def rows(self, connection: Connection, parameters: Parameters) -> Sequence[Any]:
        """Named tuples."""
        if connection.dialect.name != "sqlite":
            return connection.execute(self._statement, parameters).all()
        compiled = self._compile(connection.dialect, tuple(parameters))
        rows = driver_of(connection).execute(compiled.sql, compiled.values(parameters)).fetchall()
        return [*map(compiled.read, rows)]

    def first(self, connection: Connection, parameters: Parameters) -> Any:
        """None if there is no row."""
        rows = self.rows(connection, parameters)
        return rows[0] if rows else None

    def run(self, connection: Connection, *each: Parameters) -> None:
        """Once for each set of parameters, which must all have the same names."""
        if connection.dialect.name != "sqlite":
            connection.execute(self._statement, list(each))
        else:
            compiled = self._compile(connection.dialect, tuple(each[0]))
            driver_of(connection).executemany(compiled.sql, map(compiled.values, each))

    def _compile(self, dialect: Dialect, names: tuple[str, ...]) -> _Compiled:
        if names not in self._compiled:
            compiled: Any = self._statement.compile(dialect=dialect, column_keys=list(names))
            # This refuses a missing parameter, which would otherwise be taken for NULL.
            expanded = compiled.construct_expanded_state(dict.fromkeys(names))
            columns = self._statement.exported_columns
            readers = (
                column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns
            )
            order = expanded.positiontup
            writers = (
                compiled.binds[name].type.dialect_impl(dialect).bind_processor(dialect) for name in order
            )
            self._compiled[names] = _Compiled(
                expanded.statement,
                order,
                [expanded.parameters[name] for name in order],
                [(place, write) for place, write in enumerate(writers) if write],
                [(place, read) for place, read in enumerate(readers) if read],
                namedtuple("Row", [str(column.key) for column in columns], rename=True),
            )
        return self._compiled[names]
