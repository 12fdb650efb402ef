"""The school's name that a new paper starts with."""

from quizapp.services.accounts.site_settings import USUAL_NAME
from quizapp.services.worksheets.saved import latest_school
from quizapp.web.context import database
from quizapp.web.identity import current_learner
from quizapp.web.this_site import site_settings


def usual_school() -> str:
    """As with its logo, only a teacher starts with the site's name."""
    learner = current_learner()
    if learner is None:
        return ""
    sites = site_settings().name if learner.is_teacher and site_settings().name != USUAL_NAME else ""
    return latest_school(database(), learner.id) or sites
