"""Who may reset the password of an account that a teacher made.

That teacher may, in any class of theirs. So may every teacher of a class that holds the slip. A class comes
to hold it only by an act of someone who could reset it already, so nobody gains an account by giving its
owner a class code, or by naming its maker as a co-teacher.
"""

from collections.abc import Collection

from sqlalchemy import ColumnElement, Connection, Select, delete, select, update

from quizapp.store.tables.classes import classes, memberships, slips
from quizapp.store.tables.learners import learners


def within_reach(class_id: int, teacher_id: int) -> Select[int]:
    """Among the class's pupils, present or former. A pupil who becomes a teacher is out of reach."""
    theirs = memberships.c.holds_slip | memberships.c.learner_id.in_(_made_by(teacher_id))
    pupils = select(learners.c.id).join_from(learners, memberships)
    return pupils.where(memberships.c.class_id == class_id, theirs, ~learners.c.is_teacher)


def hold_slips(connection: Connection, class_id: int, learner_ids: Collection[int]) -> None:
    _hold(connection, memberships.c.class_id == class_id, memberships.c.learner_id.in_(learner_ids))


def leave_with_their_makers(connection: Connection, learner_ids: Collection[int]) -> None:
    """Before someone else issues these slips, so that the classes of their first maker lose nothing."""
    makers = select(classes.c.id).join(slips, slips.c.teacher_id == classes.c.teacher_id)
    owned = makers.where(slips.c.learner_id == memberships.c.learner_id).correlate(memberships)
    _hold(connection, memberships.c.learner_id.in_(learner_ids), memberships.c.class_id.in_(owned))


def share_slips(connection: Connection, class_id: int, teacher_id: int) -> None:
    """The class comes to hold those of its pupils' slips that this teacher made."""
    _hold(connection, memberships.c.class_id == class_id, memberships.c.learner_id.in_(_made_by(teacher_id)))


def give_up_slips(connection: Connection, class_id: int, teacher_id: int) -> None:
    """A teacher who leaves keeps no hold of their own on the accounts that the class holds."""
    held = select(memberships.c.learner_id).where(
        memberships.c.class_id == class_id, memberships.c.holds_slip
    )
    theirs = (slips.c.teacher_id == teacher_id) & slips.c.learner_id.in_(held)
    connection.execute(delete(slips).where(theirs))


def _made_by(teacher_id: int) -> Select[int]:
    return select(slips.c.learner_id).where(slips.c.teacher_id == teacher_id)


def _hold(connection: Connection, *which: ColumnElement[bool]) -> None:
    connection.execute(update(memberships).where(*which).values(holds_slip=True))
