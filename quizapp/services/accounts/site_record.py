"""Writing the record of what administrators, and whoever has the command line, do."""

from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, insert

from quizapp.store.tables.site_acts import site_acts

ActKind = Literal[
    "first_administrator",
    "made_administrator",
    "unmade_administrator",
    "made_teacher",
    "unmade_teacher",
    "reset_password",
    "cancelled_invitations",
    "opened_class",
    "added_teacher",
    "removed_teacher",
    "handed_over",
    "moved_out",
    "moved_in",
    "backed_up",
    "renamed_site",
    "changed_logo",
    "removed_logo",
    "guests_allowed",
    "sign_up_allowed",
    "teachers_invite",
]


def note_act(
    connection: Connection,
    kind: ActKind,
    actor_id: int | None,
    now: datetime,
    account_id: int | None = None,
    class_id: int | None = None,
    detail: str = "",
) -> None:
    """Inside the write that does it. With no actor, it was done from the command line."""
    about = {"account_id": account_id, "class_id": class_id, "detail": detail}
    who = {"actor_id": actor_id, "by_command": actor_id is None}
    connection.execute(insert(site_acts), {"kind": kind, "done_at": now, **who, **about})
