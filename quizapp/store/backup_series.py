"""A folder of dated backups, of which only the newest few are kept."""

import hashlib
import re
from datetime import UTC, datetime
from pathlib import Path

from quizapp.store.backup import back_up
from quizapp.store.errors import StoreError
from quizapp.store.location import Location

_NAME = re.compile(r"quizapp-\d{8}-\d{6}-\d{6}\.sqlite3")


def add_to_series(location: Location, folder: Path, keep: int) -> tuple[Path, list[Path]]:
    """Returns the new backup, and the old ones that were deleted once it had been written and checked.

    A list in the folder says which files this made, and in what order. Names would not: they could be
    another site's, or a copy brought back to be restored, or come from a wrong clock.
    """
    if keep < 1:
        raise StoreError("At least one backup must be kept.")
    if not folder.is_dir():
        raise StoreError(f"{folder} is not a folder. With --keep, name a folder that exists.")
    new = folder / f"quizapp-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.sqlite3"
    back_up(location, new)
    listing = _listing(location, folder)
    made = [*(file for file in _listed(listing) if file != new), new]
    # The new one is listed first, so that it is not forgotten if an old one cannot be deleted.
    _write(listing, made)
    for old in made[:-keep]:
        old.unlink(missing_ok=True)
    _write(listing, made[-keep:])
    return new, made[:-keep]


def _listing(location: Location, folder: Path) -> Path:
    site = hashlib.sha256(bytes(location.folder.resolve())).hexdigest()[:8]
    return folder / f".quizapp-backups-{site}"


def _listed(listing: Path) -> list[Path]:
    names = listing.read_text("ascii", "replace").split() if listing.exists() else []
    files = (listing.with_name(name) for name in dict.fromkeys(names) if _NAME.fullmatch(name))
    return [file for file in files if file.is_file() and not file.is_symlink()]


def _write(listing: Path, files: list[Path]) -> None:
    draft = listing.with_name(f"{listing.name}.new")
    draft.write_text("".join(f"{file.name}\n" for file in files), "ascii")
    draft.replace(listing)
