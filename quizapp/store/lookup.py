"""A one-row query for the few places where SQLAlchemy's own work would cost more than the query does."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Select
from sqlalchemy.dialects.sqlite.pysqlite import dialect as sqlite_dialect

from quizapp.store.database import Database, driver_of

_SQLITE = sqlite_dialect()


class Lookup:
    """Made once, at import. Its parameters must be plain strings or integers."""

    def __init__(self, query: "Select[*tuple[Any, ...]]") -> None:
        self._query = query
        compiled = query.compile(dialect=_SQLITE)
        self._sql = str(compiled)
        self._constants = {
            name: bind.value for bind, name in compiled.bind_names.items() if not bind.required
        }
        self._names = compiled.positiontup or []
        self._readers = [
            (place, read)
            for place, column in enumerate(query.selected_columns)
            if (read := column.type.dialect_impl(_SQLITE).result_processor(_SQLITE, None))
        ]

    def first(self, database: Database, parameters: Mapping[str, str | int]) -> Sequence[Any] | None:
        if not database.is_sqlite:
            return database.first(self._query, parameters)
        values = [*map({**self._constants, **parameters}.__getitem__, self._names)]
        with database.borrow() as connection:
            rows = driver_of(connection).execute(self._sql, values).fetchall()
        if not rows:
            return None
        cells = list(rows[0])
        for place, read in self._readers:
            cells[place] = read(cells[place])
        return cells
