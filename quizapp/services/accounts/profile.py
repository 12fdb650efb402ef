"""What a learner is called, and where their day begins."""

import re
import unicodedata
from functools import cache
from zoneinfo import available_timezones

from sqlalchemy import update

from quizapp.services.common.errors import FieldError
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners

LONGEST_USERNAME = 30
LONGEST_NAME = 100
_USERNAME = re.compile(rf"[a-z0-9][a-z0-9._-]{{2,{LONGEST_USERNAME - 1}}}")
_DIRECTION_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")  # They would reverse the rest of a report.


def as_username(typed: str) -> str:
    """A phone capitalises the first letter and adds a space after the last."""
    return unicodedata.normalize("NFKC", typed[: 10 * LONGEST_USERNAME]).strip().lower()


def checked_username(typed: str) -> str:
    username = as_username(typed)
    if not _USERNAME.fullmatch(username):
        raise FieldError(
            "username",
            f"A username needs 3 to {LONGEST_USERNAME} English letters or digits, with no spaces. "
            "After the first, dots, dashes and underscores work too.",
        )
    return username


def checked_name(typed: str) -> str:
    name = " ".join(_DIRECTION_OVERRIDES.sub("", typed).split())
    if len(name) > LONGEST_NAME:
        raise FieldError("name", f"A name can have at most {LONGEST_NAME} characters.")
    return name


@cache
def time_zones() -> tuple[str, ...]:
    return tuple(sorted(available_timezones() - {"localtime", "Factory"}))


def update_profile(database: Database, learner_id: int, name: str, time_zone: str) -> None:
    name = checked_name(name)
    if not name:
        raise FieldError("name", "Give the name that you would like to be called.")
    if time_zone not in time_zones():
        raise FieldError("time_zone", "Choose a time zone from the list.")
    with database.write() as connection:
        mine = learners.c.id == learner_id
        connection.execute(update(learners).where(mine).values(display_name=name, time_zone=time_zone))
