"""What the pages of a class share."""

from quizapp.services.classes.records import SchoolClass, own_class
from quizapp.web.context import database
from quizapp.web.identity import require_learner


def taught_class(class_id: int) -> SchoolClass:
    """For a view under `teacher_required`. Another teacher's class is not found."""
    return own_class(database(), class_id, require_learner().id)
