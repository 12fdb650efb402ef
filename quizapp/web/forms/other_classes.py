"""The classes ticked to get the same work, each with times of its own or those of the first.

A class's fields end in its id, as `closes_7`. assignments/other_classes.html draws them.
"""

from datetime import datetime

from quizapp.services.assignments.class_tests import ClassWindow
from quizapp.services.assignments.terms import Scope
from quizapp.services.banks.viewing import practice_catalogue
from quizapp.services.classes.records import SchoolClass, classes_taught
from quizapp.web.context import database, site
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.identity import require_learner


def open_classes() -> dict[str, SchoolClass]:
    """Those in which whoever is asking can set work, by id as a form sends it."""
    taught = classes_taught(database(), require_learner().id)
    return {str(group.id): group for group, _ in taught if not group.archived_at}


def other_classes(group: SchoolClass) -> dict[str, SchoolClass]:
    return {key: other for key, other in open_classes().items() if other.id != group.id}


def ticked_classes(form: WorkForm, group: SchoolClass) -> list[SchoolClass]:
    if not (ticked := set(form.sent.getlist("also"))):
        return []
    offered = other_classes(group)
    if not ticked <= offered.keys():
        form.errors["also"] = "A class that you ticked is archived, or is no longer yours. Check the classes."
    return [other for key, other in offered.items() if key in ticked]


def skills_missing_in(group: SchoolClass, scope: Scope) -> list[str]:
    """Those that its students cannot practise, as when their questions are a teacher's of another class."""
    offered = practice_catalogue(database(), site().catalogue, group.id)
    known = [skill for skill in scope.skills if skill in offered.skills]
    served = {each.skill for each in offered.select(skills=known, audience=scope.audience)} if known else ()
    return [skill for skill in scope.skills if skill not in served]


def homework_times(
    form: WorkForm, group: SchoolClass, scope: Scope, due_at: datetime
) -> list[tuple[SchoolClass, datetime]]:
    others = ticked_classes(form, group)
    for other in () if "skill" in form.errors else others:
        if missing := skills_missing_in(other, scope):
            title = form.catalogue().skills[missing[0]].title
            form.errors["also"] = (
                f"{other.name} cannot practise “{title}”, because its questions belong to a teacher "
                "who does not teach that class. Untick the class or the skill."
            )
    return [(other, own_moment(form, "due", other) or due_at) for other in others]


def own_moment(form: WorkForm, name: str, group: SchoolClass) -> datetime | None:
    field = f"{name}_{group.id}"
    form.values[field] = form.text(field)
    return form.moment_if_given(field)


def class_windows(
    form: WorkForm, group: SchoolClass, opens_at: datetime | None, closes_at: datetime
) -> list[ClassWindow]:
    return [
        ClassWindow(
            other,
            own_moment(form, "opens", other) or opens_at,
            own_moment(form, "closes", other) or closes_at,
        )
        for other in ticked_classes(form, group)
    ]
