"""What the forms for a fixed question and for a template have in common."""

from typing import Any

from quizapp.services.banks import browsing, editing
from quizapp.services.banks.editing import ChangedMeanwhile, Submission
from quizapp.services.banks.records import BankItem
from quizapp.web.context import database, now, site
from quizapp.web.forms import filing
from quizapp.web.forms.form import Form
from quizapp.web.forms.numbers import whole_number
from quizapp.web.identity import require_learner


def store(form: Form, submission: Submission, item: BankItem | None) -> tuple[int, bool] | None:
    """Its id, and False if the bank had it already. None if it was refused, and the form says why."""
    teacher_id, catalogue = require_learner().id, site().catalogue
    with form.refusals():
        if item is None:
            return editing.add_items(database(), catalogue, teacher_id, [submission], now())[0]
        try:
            revision = whole_number(form.values["revision"]) or 0
            editing.change_item(database(), catalogue, teacher_id, item.id, revision, submission, now())
        except ChangedMeanwhile as clash:
            form.values["revision"] = str(clash.revision)
            raise
        return item.id, True
    return None


def filing_context() -> dict[str, Any]:
    """What `filing_fields` in bank/parts.html takes."""
    own = browsing.skills_of(database(), require_learner().id)
    return {"groups": filing.skill_groups(site().catalogue, own), "filing": filing}
