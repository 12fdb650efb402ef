"""A backup for an administrator to download, and the record of those made from the command line."""

import shutil
from contextlib import closing
from datetime import datetime, timedelta
from io import FileIO
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from quizapp.services.accounts.administrators import check_administrator
from quizapp.services.accounts.site_record import note_act
from quizapp.services.common import throttle
from quizapp.services.common.allowances import DISK_RESERVE
from quizapp.store.backup import back_up
from quizapp.store.database import Database
from quizapp.store.errors import StoreError, StoreUnavailable
from quizapp.store.location import Location
from quizapp.store.revisions import known_revisions, stored_revision

_BACKUPS = throttle.Limit("backups", 6, timedelta(hours=1), "You have just downloaded several backups.")


class PassingBackup(FileIO):
    """A backup that leaves the server's disk when it is closed."""

    def __init__(self, path: Path, folder: TemporaryDirectory[str]) -> None:
        self._folder = folder
        super().__init__(path)
        self.size = path.stat().st_size

    def close(self) -> None:
        super().close()
        self._folder.cleanup()


def backup_to_download(database: Database, actor_id: int, now: datetime) -> PassingBackup:
    """The copy is made outside any write, so answers are saved meanwhile."""
    with database.write() as connection:
        check_administrator(connection, actor_id)
        throttle.spend(connection, _BACKUPS, actor_id, now)
    _check_room(database)
    folder = TemporaryDirectory(prefix=".download-", dir=database.location.folder)
    try:
        path = Path(folder.name, "backup.sqlite3")
        back_up(database.location, path)
        with database.write() as connection:
            note_act(connection, "backed_up", actor_id, now)
        return PassingBackup(path, folder)
    except BaseException:
        folder.cleanup()
        raise


def note_backup(location: Location, now: datetime) -> bool:
    """Whether it could be recorded. A backup must work on a full disk, and must not upgrade older data."""
    try:
        with closing(Database(location)) as database, database.write() as connection:
            if is_current := stored_revision(connection) == known_revisions()[-1]:
                note_act(connection, "backed_up", None, now)
    except StoreError:
        return False
    return is_current


def _check_room(database: Database) -> None:
    """A disk that a backup has filled cannot save a candidate's answer."""
    location = database.location
    if database.is_sqlite:
        size = sum(file.stat().st_size for file in location.folder.glob(f"{location.sqlite_file.name}*"))
    else:
        with database.read() as connection:
            size = connection.execute(select(func.pg_database_size(func.current_database()))).scalar_one()
    disk = shutil.disk_usage(location.folder)
    if disk.free - size < min(DISK_RESERVE, disk.total // 20):
        raise StoreUnavailable("The server's disk has no room for a copy of the data. Free some space first.")
