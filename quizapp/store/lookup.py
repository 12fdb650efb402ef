"""A one-row query that needs no transaction around it."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Select

from quizapp.store.database import Database
from quizapp.store.prepared import Prepared


class Lookup:
    """Made once, at import."""

    def __init__(self, query: "Select[*tuple[Any, ...]]") -> None:
        self._query = Prepared(query)

    def first(self, database: Database, parameters: Mapping[str, str | int]) -> Sequence[Any] | None:
        with database.borrow() as connection:
            row: Sequence[Any] | None = self._query.first(connection, parameters)
        return row
