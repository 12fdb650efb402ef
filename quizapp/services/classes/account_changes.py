"""What merging or deleting an account does to its classes and their tests."""

from sqlalchemy import Connection, delete, or_, select, update

from quizapp.errors import QuizError
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.classes import changes
from quizapp.services.classes.deleted_papers import leave_notes
from quizapp.services.classes.matching import could_be_one_person
from quizapp.services.classes.membership import readmit
from quizapp.services.classes.records import IS_PRESENT, find_pupil, pupil_ids, teaches
from quizapp.services.classes.staff import leave_every_class
from quizapp.services.timed.linked_tests import entitled
from quizapp.services.timed.queries import find_sittings, load_test
from quizapp.services.timed.setup import withdraw
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes, memberships, taught_by
from quizapp.store.tables.sittings import sittings, timed_tests


class SatTwice(QuizError):
    """An account has room for one paper of a test, and the other's answers are not in the log yet."""


def class_of_both(database: Database, guest_id: int, account_id: int) -> str | None:
    """The name of a class that has them as two different pupils. Only its teacher can say otherwise."""
    guest, account = memberships.alias(), memberships.alias()
    both = (
        select(classes.c.name, guest.c.name, account.c.name)
        .select_from(classes.join(guest).join(account, account.c.class_id == classes.c.id))
        .where(guest.c.learner_id == guest_id, account.c.learner_id == account_id)
    )
    with database.read() as connection:
        return next(
            (name for name, *two in connection.execute(both).all() if not could_be_one_person(*two)), None
        )


def lock_classes(connection: Connection, *learner_ids: int) -> None:
    """Before the learners' own locks, so that nobody is seated from a register that is about to change."""
    joined = select(memberships.c.class_id).where(memberships.c.learner_id.in_(learner_ids))
    taught = (classes.c.id.in_(taught_by(each)) for each in learner_ids)
    theirs = select(classes.c.id).where(or_(classes.c.id.in_(joined), *taught))
    connection.execute(theirs.order_by(classes.c.id).with_for_update(key_share=True)).all()


def check_papers_fit(connection: Connection, guest_id: int, account_id: int) -> None:
    """A guest's paper of a test that the account sat too is set aside, where voiding still reaches it."""
    both = select(sittings.c.id).where(sittings.c.learner_id.in_([guest_id, account_id]))
    connection.execute(both.order_by(sittings.c.id).with_for_update()).all()
    begun = sittings.c.started_at.is_not(None) & ~sittings.c.set_aside
    sat = select(sittings.c.test_id).where(sittings.c.learner_id == account_id, begun).correlate(None)
    guests = sittings.c.learner_id == guest_id
    joints = select(timed_tests.c.joint_id).where(timed_tests.c.id.in_(sat)).correlate(None)
    same_test = sittings.c.test_id.in_(sat) | timed_tests.c.joint_id.in_(joints)
    for second in find_sittings(connection, guests, begun, same_test):
        if not second.recorded:
            raise SatTwice(
                f"“{second.test.title}” was begun both as a guest and on this account. So that no answer is "
                "lost, add the guest's work after its result is out."
            )
        connection.execute(update(sittings).filter_by(id=second.id).values(set_aside=True))


def resume_places(connection: Connection, guest_id: int, account_id: int) -> None:
    """Where the account left a class that the guest is in, it comes back as it was. A removal stands."""
    guests = memberships.c.learner_id == guest_id
    for class_id in connection.scalars(select(memberships.c.class_id).where(guests, IS_PRESENT)).all():
        before = find_pupil(connection, class_id, account_id)
        if (
            before
            and before.ended_at
            and not before.removed
            and not teaches(connection, class_id, account_id)
        ):
            connection.execute(delete(memberships).where(guests, memberships.c.class_id == class_id))
            readmit(connection, class_id, before)


def after_merging(connection: Connection, account_id: int) -> None:
    """No empty seat is left to the class's teacher, a removed pupil, or one who needs no make-up."""
    empty = (sittings.c.learner_id == account_id) & sittings.c.started_at.is_(None)
    tests = select(class_tests.c.class_id, class_tests.c.test_id).where(
        class_tests.c.test_id.in_(select(sittings.c.test_id).where(empty))
    )
    # Of two empty seats at a joint test, the one that closes later stays.
    for class_id, test_id in connection.execute(
        tests.join(timed_tests).order_by(timed_tests.c.closes_at)
    ).all():
        present = connection.scalars(pupil_ids(class_id).where(memberships.c.learner_id == account_id)).all()
        if not entitled(connection, load_test(connection, test_id), present):
            withdraw(connection, test_id, [account_id])


def before_deleting(connection: Connection, learner_id: int) -> None:
    lock_classes(connection, learner_id)
    lock_learner(connection, learner_id)
    leave_notes(connection, learner_id)
    leave_every_class(connection, learner_id)
    for class_id in connection.scalars(select(classes.c.id).where(classes.c.teacher_id == learner_id)).all():
        changes.before_deleting(connection, class_id)
