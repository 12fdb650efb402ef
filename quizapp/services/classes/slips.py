"""Sign-in slips, for the accounts that a teacher made and for guests who joined by code.

No password is stored. Those of a batch are worked out from the site's secret key and a token that lives only
in the address of the batch's page, so that a reload or a double tap shows the same slips and spoils none.
"""

import hmac
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Connection, exists, select

from quizapp.services.accounts import passwords
from quizapp.services.accounts.issued_accounts import IssuedPassword, reset_password
from quizapp.services.classes.guest_places import give_account
from quizapp.services.classes.records import Pupil, load_class, pupil_ids, pupils_of
from quizapp.services.classes.slip_holders import hold_slips, leave_with_their_makers, within_reach
from quizapp.services.common.errors import Forbidden
from quizapp.services.common.tokens import fingerprint
from quizapp.store.database import Database
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.classes import slips
from quizapp.store.tables.learners import learners, sign_ins

SHOWN_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Batch:
    secret_key: str = field(repr=False)
    token: str = field(repr=False)

    def issue(self, place: int) -> IssuedPassword:
        return IssuedPassword(*passwords.issue_password(self.seed(place)))

    def seed(self, place: int) -> bytes:
        return hmac.digest(self.secret_key.encode(), f"slip:{self.token}:{place}".encode(), "sha256")


@dataclass(frozen=True)
class Slip:
    pupil: Pupil
    password: str = field(repr=False)


@dataclass(frozen=True)
class Register:
    present: list[Pupil]
    former: list[Pupil]
    issued: frozenset[int]  # the accounts that a teacher made, and this one may reset
    unused: frozenset[int]  # those of them that have answered nothing and are signed in nowhere

    @property
    def can_have_slips(self) -> list[Pupil]:
        return [pupil for pupil in self.present if pupil.id in self.issued or pupil.username is None]


def register(database: Database, class_id: int, teacher_id: int) -> Register:
    active = (exists().where(table.c.learner_id == learners.c.id) for table in (attempts, sign_ins))
    with database.read() as connection:
        load_class(connection, class_id, teacher_id)
        pupils = pupils_of(connection, class_id, former_too=True)
        rows = connection.execute(within_reach(class_id, teacher_id).add_columns(*active)).all()
    return Register(
        [pupil for pupil in pupils if not pupil.ended_at],
        [pupil for pupil in pupils if pupil.ended_at],
        frozenset(row[0] for row in rows),
        frozenset(row[0] for row in rows if not any(row[1:])),
    )


def note_slips(
    connection: Connection,
    class_id: int,
    teacher_id: int,
    batch: Batch,
    places: Sequence[tuple[int, int]],
    now: datetime,
) -> None:
    """Each is (learner id, place in the batch), of a pupil who is in the class."""
    learner_ids = [id for id, _ in places]
    leave_with_their_makers(connection, learner_ids)
    hold_slips(connection, class_id, learner_ids)
    common = {"teacher_id": teacher_id, "batch_hash": fingerprint(batch.token), "issued_at": now}
    upsert(connection, slips, [{"learner_id": id, "place": place, **common} for id, place in places])


def reissue(
    database: Database, class_id: int, teacher_id: int, chosen: Collection[int], batch: Batch, now: datetime
) -> None:
    """New passwords for all the chosen pupils, or for none. A guest gets an account to go with theirs."""
    with database.read() as connection:
        waiting = _waiting(connection, class_id, teacher_id, chosen, batch)
    issued = {pupil.id: batch.issue(pupil.id) for pupil in waiting}
    with database.write() as connection:
        places = []
        for pupil in _waiting(connection, class_id, teacher_id, issued.keys(), batch, lock=True):
            if pupil.username is None:
                places.append((give_account(connection, teacher_id, pupil, issued[pupil.id], now), pupil.id))
            else:
                reset_password(connection, pupil.id, issued[pupil.id])
                places.append((pupil.id, pupil.id))
        note_slips(connection, class_id, teacher_id, batch, places, now)


def slips_of(database: Database, class_id: int, teacher_id: int, batch: Batch, now: datetime) -> list[Slip]:
    """Those that still work."""
    query = within_reach(class_id, teacher_id).join(slips, slips.c.learner_id == learners.c.id)
    query = query.add_columns(slips.c.place, learners.c.password_hash)
    query = query.where(_of_batch(teacher_id, batch), slips.c.issued_at > now - SHOWN_FOR)
    with database.read() as connection:
        load_class(connection, class_id, teacher_id)
        pupils = pupils_of(connection, class_id)
        rows = {row.id: row for row in connection.execute(query)}
    made = (
        Slip(it, passwords.password_from(batch.seed(rows[it.id].place))) for it in pupils if it.id in rows
    )
    return [slip for slip in made if passwords.matches(rows[slip.pupil.id].password_hash, slip.password)]


def _of_batch(teacher_id: int, batch: Batch) -> ColumnElement[bool]:
    return (slips.c.teacher_id == teacher_id) & (slips.c.batch_hash == fingerprint(batch.token))


def _waiting(
    connection: Connection,
    class_id: int,
    teacher_id: int,
    chosen: Collection[int],
    batch: Batch,
    lock: bool = False,
) -> list[Pupil]:
    """Those of the chosen who have no slip in this batch yet. All must be within the teacher's reach."""
    load_class(connection, class_id, teacher_id, lock)
    wanted = set(chosen) - set(connection.scalars(select(slips.c.place).where(_of_batch(teacher_id, batch))))
    if lock:
        # Or a guest could be choosing a username of their own at this moment.
        ours = select(learners.c.id).where(learners.c.id.in_(pupil_ids(class_id))).order_by(learners.c.id)
        connection.execute(ours.with_for_update(key_share=True)).all()
    issued = set(connection.scalars(within_reach(class_id, teacher_id)))
    found = [pupil for pupil in pupils_of(connection, class_id) if pupil.id in wanted]
    if len(found) < len(wanted) or any(pupil.username and pupil.id not in issued for pupil in found):
        raise Forbidden(
            "You can make a slip only for a guest or for an account made by you or for this class, while "
            "they are in the class. Anyone else can use their recovery code, or ask whoever runs this site."
        )
    return found
