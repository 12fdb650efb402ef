"""What an administrator has chosen for the whole site. With nothing stored, these defaults hold.

They are one short row, which comes along with the query that finds who is signed in. So every worker has them
fresh, and a signed-in request spends no query on them.
"""

import json
from dataclasses import asdict, dataclass
from functools import lru_cache

from sqlalchemy import Connection, select

from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.installation import installation

USUAL_NAME = "quizapp"
_ROW = "site_settings"
STORED_SETTINGS = select(installation.c.value).where(installation.c.name == _ROW)


@dataclass(frozen=True, slots=True)
class SiteSettings:
    name: str = USUAL_NAME
    logo: str = ""  # a digest of the picture, for its address; empty where the site has none
    guests_allowed: bool = True
    sign_up_allowed: bool = True
    teachers_invite: bool = True  # or only administrators do


@lru_cache(maxsize=8)
def settings_from(stored: str | None) -> SiteSettings:
    return SiteSettings(**json.loads(stored or "{}"))


def load_site_settings(connection: Connection) -> SiteSettings:
    return settings_from(connection.scalar(STORED_SETTINGS))


def read_site_settings(database: Database) -> SiteSettings:
    row = database.first(STORED_SETTINGS)
    return settings_from(row.value if row else None)


def store_site_settings(connection: Connection, settings: SiteSettings) -> None:
    upsert(connection, installation, {"name": _ROW, "value": json.dumps(asdict(settings))})
