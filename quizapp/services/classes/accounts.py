"""What merging or deleting an account does to its classes and their tests. Each runs inside that write."""

from sqlalchemy import Connection, select

from quizapp.errors import QuizError
from quizapp.services.classes import changes
from quizapp.services.classes.records import pupil_ids
from quizapp.services.sitting_records import find_sittings
from quizapp.services.timed_tests import withdraw
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes, memberships
from quizapp.store.tables.sittings import sittings


class SatTwice(QuizError):
    """An account has room for one paper of a test, and the other's answers are not in the log yet."""


def lock_classes(connection: Connection, *learner_ids: int) -> None:
    """Before the learners' own locks, so that nobody is seated from a register that is about to change."""
    joined = select(memberships.c.class_id).where(memberships.c.learner_id.in_(learner_ids))
    theirs = select(classes.c.id).where(classes.c.id.in_(joined) | classes.c.teacher_id.in_(learner_ids))
    connection.execute(theirs.order_by(classes.c.id).with_for_update(key_share=True)).all()


def check_papers_fit(connection: Connection, guest_id: int, account_id: int) -> None:
    both = select(sittings.c.id).where(sittings.c.learner_id.in_([guest_id, account_id]))
    connection.execute(both.order_by(sittings.c.id).with_for_update()).all()
    begun = sittings.c.started_at.is_not(None)
    sat = select(sittings.c.test_id).where(sittings.c.learner_id == account_id, begun).correlate(None)
    unlogged = (sittings.c.learner_id == guest_id) & begun & sittings.c.recorded_at.is_(None)
    if second := find_sittings(connection, unlogged, sittings.c.test_id.in_(sat), limit=1):
        raise SatTwice(
            f"“{second[0].test.title}” was begun both as a guest and on this account. So that no answer is "
            "lost, bring the guest's work in once its result is out."
        )


def after_merging(connection: Connection, account_id: int) -> None:
    """A guest's place does not pass to the class's teacher or to a removed pupil, so nor does their seat."""
    empty = (sittings.c.learner_id == account_id) & sittings.c.started_at.is_(None)
    tests = select(class_tests.c.class_id, class_tests.c.test_id).where(
        class_tests.c.test_id.in_(select(sittings.c.test_id).where(empty))
    )
    for class_id, test_id in connection.execute(tests).all():
        if connection.scalar(pupil_ids(class_id).where(memberships.c.learner_id == account_id)) is None:
            withdraw(connection, test_id, [account_id])


def before_deleting(connection: Connection, learner_id: int) -> None:
    lock_classes(connection, learner_id)
    for class_id in connection.scalars(select(classes.c.id).where(classes.c.teacher_id == learner_id)).all():
        changes.before_deleting(connection, class_id)
