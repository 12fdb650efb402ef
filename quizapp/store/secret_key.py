"""The key that signs this installation's CSRF tokens and messages."""

import os
import secrets
from pathlib import Path

from sqlalchemy import select

from quizapp.store.database import Database
from quizapp.store.statements import insert_or_ignore
from quizapp.store.tables.installation import installation

_KEY_LENGTH = 64
_SHARED_KEY = select(installation.c.value).where(installation.c.name == "secret_key")


def load_secret_key(database: Database) -> str:
    """From the data folder. On PostgreSQL, the first machine's key is shared through the database."""
    file = database.location.key_file
    if database.is_sqlite and (key := _read(file)):
        return key
    # The write transaction is also what stops two starting processes from each making a key.
    with database.write() as connection:
        if database.is_sqlite:
            return _read(file) or _generate(file)
        if connection.scalar(_SHARED_KEY) is None:
            key = _read(file) or _generate(file)
            insert_or_ignore(connection, installation, {"name": "secret_key", "value": key})
        return str(connection.scalar(_SHARED_KEY))


def _read(file: Path) -> str | None:
    key = file.read_text(encoding="ascii", errors="ignore").strip() if file.exists() else ""
    return key if len(key) >= _KEY_LENGTH else None


def _generate(file: Path) -> str:
    key = secrets.token_hex(_KEY_LENGTH // 2)
    with os.fdopen(os.open(file, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as stream:
        stream.write(key + "\n")
        stream.flush()
        os.fsync(stream.fileno())
    return key
