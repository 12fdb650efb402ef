"""Where an installation keeps its data."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_data_path


@dataclass(frozen=True)
class Location:
    folder: Path
    database_url: str | None = field(default=None, repr=False)  # It may hold a password.

    @classmethod
    def from_environment(cls) -> "Location":
        named = os.environ.get("QUIZAPP_DATA_DIR")
        folder = Path(named).expanduser() if named else user_data_path("quizapp", appauthor=False)
        return cls(folder.absolute(), os.environ.get("QUIZAPP_DATABASE_URL") or None)

    @property
    def sqlite_file(self) -> Path:
        return self.folder / "quizapp.sqlite3"

    @property
    def key_file(self) -> Path:
        return self.folder / "secret-key"

    @property
    def lock_file(self) -> Path:
        return self.folder / "in-use.lock"

    @property
    def backups(self) -> Path:
        return self.folder / "backups"

    def is_own_file(self, name: str) -> bool:
        database = self.sqlite_file.name
        return name in (
            database,
            f"{database}-wal",
            f"{database}-shm",
            self.key_file.name,
            self.lock_file.name,
        )

    def make_folder(self) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
