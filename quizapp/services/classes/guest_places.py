"""Giving a guest's place in a class an account, so that a slip can open it."""

from datetime import datetime

from sqlalchemy import ColumnElement, Connection, Table, or_, select, update

from quizapp.services.accounts.identity import load_learner
from quizapp.services.accounts.issued_accounts import IssuedPassword, add_accounts, name_guest
from quizapp.services.attempt_log.learner_model import PRACTICE, rebuild_learners
from quizapp.services.classes.records import Pupil
from quizapp.services.timed.log_answers import CLASS_SOURCE
from quizapp.store.tables.assignments import class_tests, homework, homework_done
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.bookmarks import bookmarks
from quizapp.store.tables.classes import flags, memberships, taught_by
from quizapp.store.tables.practice import rounds
from quizapp.store.tables.sittings import sittings


def give_account(
    connection: Connection, teacher_id: int, pupil: Pupil, password: IssuedPassword, now: datetime
) -> int:
    """The account's id. The caller has locked the guest.

    The guest becomes that account, unless another teacher's class has them too. Then a new account takes this
    teacher's part alone, and the guest keeps the rest.
    """
    joined = select(memberships.c.class_id).where(memberships.c.learner_id == pupil.id)
    if connection.scalar(joined.where(memberships.c.class_id.not_in(taught_by(teacher_id))).limit(1)) is None:
        name_guest(connection, pupil.id, pupil.name, password)
        return pupil.id
    zone = load_learner(connection, pupil.id).time_zone
    [account] = add_accounts(connection, [pupil.name], [password], now, zone)
    for table, ours in _rows_of_classes(teacher_id).items():
        connection.execute(
            update(table).where(table.c.learner_id == pupil.id, ours).values(learner_id=account.id)
        )
    rebuild_learners(connection, [pupil.id, account.id])
    return account.id


def _rows_of_classes(teacher_id: int) -> dict[Table, ColumnElement[bool]]:
    """For each table, the rows that come from this teacher's classes and the work set in them."""
    taught = taught_by(teacher_id)
    works = select(homework.c.id).where(homework.c.class_id.in_(taught))
    tests = select(class_tests.c.test_id).where(class_tests.c.class_id.in_(taught))
    occasions = {
        CLASS_SOURCE: select(sittings.c.id).where(sittings.c.test_id.in_(tests)),
        PRACTICE: select(rounds.c.id).where(rounds.c.homework_id.in_(works)),
    }

    def asked_there(table: Table) -> ColumnElement[bool]:
        return or_(*((table.c.source == kind) & table.c.occasion.in_(ids) for kind, ids in occasions.items()))

    return {
        memberships: memberships.c.class_id.in_(taught),
        sittings: sittings.c.test_id.in_(tests),
        rounds: rounds.c.homework_id.in_(works),
        homework_done: homework_done.c.homework_id.in_(works),
        attempts: asked_there(attempts),
        flags: asked_there(flags),
        bookmarks: (bookmarks.c.in_test & bookmarks.c.occasion.in_(occasions[CLASS_SOURCE]))
        | (~bookmarks.c.in_test & bookmarks.c.occasion.in_(occasions[PRACTICE])),
    }
