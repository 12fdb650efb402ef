"""Adding the pupils of a class list, each with a new account: all of them or none."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta

from quizapp.errors import QuizError
from quizapp.rosters.roster import ListedPupil
from quizapp.services.accounts.identity import Learner
from quizapp.services.accounts.issued_accounts import add_accounts
from quizapp.services.accounts.profile import LONGEST_NAME
from quizapp.services.classes.matching import Match, match_pupils
from quizapp.services.classes.membership import check_room, enrol
from quizapp.services.classes.records import load_class, pupils_of
from quizapp.services.classes.slips import Batch, note_slips
from quizapp.services.common import throttle
from quizapp.store.database import Database

_ACCOUNTS = throttle.Limit("issued accounts", 10_000, timedelta(hours=1), "You have made many accounts.")


def preview(database: Database, class_id: int, teacher_id: int, listed: Sequence[ListedPupil]) -> list[Match]:
    with database.read() as connection:
        load_class(connection, class_id, teacher_id)
        known = pupils_of(connection, class_id, former_too=True)
    matches = match_pupils(listed, known)
    check_room(sum(not pupil.ended_at for pupil in known) + len(_to_add(matches, ())))
    return matches


def import_pupils(
    database: Database,
    class_id: int,
    teacher: Learner,
    listed: Sequence[ListedPupil],
    different: Collection[int],
    batch: Batch,
    now: datetime,
) -> int:
    """How many were added. `different` holds the doubtful rows that the teacher says are new pupils."""
    expected = _to_add(preview(database, class_id, teacher.id, listed), different)
    issued = {row: batch.issue(row.place) for row in expected}
    with database.write() as connection:
        load_class(connection, class_id, teacher.id, lock=True)
        rows = _to_add(match_pupils(listed, pupils_of(connection, class_id, former_too=True)), different)
        if not issued.keys() >= set(rows):
            raise QuizError("The class changed just now, so nobody was added. Check the list and try again.")
        throttle.spend(connection, _ACCOUNTS, teacher.id, now, len(rows))
        names = [row.name[:LONGEST_NAME] for row in rows]
        accounts = add_accounts(connection, names, [issued[row] for row in rows], now, teacher.time_zone)
        added = list(zip(accounts, rows, strict=True))
        enrol(connection, class_id, [(account.id, row.name, row.roll) for account, row in added], now)
        places = [(account.id, row.place) for account, row in added]
        note_slips(connection, class_id, teacher.id, batch, places, now)
    return len(rows)


def _to_add(matches: Sequence[Match], different: Collection[int]) -> list[ListedPupil]:
    return [
        match.listed
        for match in matches
        if match.verdict == "new" or (match.verdict == "doubtful" and match.listed.place in different)
    ]
