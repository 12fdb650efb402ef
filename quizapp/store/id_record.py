"""A site's record of who first had each id of a topic, skill, mistake or template. It only ever grows."""

from contextlib import closing

from sqlalchemy import Connection, inspect, select

from quizapp.questions.ids import OWN, Name, Owners, first_ids
from quizapp.store.database import Database
from quizapp.store.location import Location
from quizapp.store.statements import dialect_insert
from quizapp.store.tables.attempts import QUESTION_ASKED, attempts
from quizapp.store.tables.installation import installation

_PREFIX = "id "


def read_record(connection: Connection) -> dict[Name, str]:
    rows = connection.execute(select(installation).where(installation.c.name.startswith(_PREFIX)))
    entries = ((row.name.split(" ", 2), row.value) for row in rows)
    return {(kind, name): side for (_, kind, name), side in entries}


def add_to_record(connection: Connection, owners: Owners) -> None:
    """An id that is there already stays as it is. In one order, so that two servers cannot deadlock."""
    rows = [
        {"name": f"{_PREFIX}{kind} {name}", "value": side} for (kind, name), side in sorted(owners.items())
    ]
    connection.execute(dialect_insert(connection.dialect.name, installation).on_conflict_do_nothing(), rows)


def own_ids_in_history(connection: Connection) -> dict[Name, str]:
    """The first release kept no record, but whatever it asked that it did not ship was the site's own."""
    question, ours = QUESTION_ASKED, [name for kind, name in first_ids() if kind == "template"]
    asked = select(
        attempts.c.template,
        attempts.c.skill,
        attempts.c.traps,
        attempts.c.mistake,
        question["topic"].as_string(),
    ).where(attempts.c.template.not_in(ours), question["version"].as_integer().is_(None))
    names: set[Name] = set()
    for template, skill, traps, mistake, topic in connection.execute(asked):
        names |= {("template", template), ("skill", skill), ("topic", topic)}
        names |= {("mistake", name) for name in (*traps, mistake) if name}
    return dict.fromkeys(names - first_ids(), OWN)


def record_at(location: Location) -> dict[Name, str]:
    """For a command that must not create or upgrade the data. Empty where there is none."""
    if location.database_url is None and not location.sqlite_file.exists():
        return {}
    with closing(Database(location)) as database, database.read() as connection:
        return read_record(connection) if inspect(connection).has_table(installation.name) else {}
