"""The builder's `logo` field, which names a teacher's logo or the site's, and `logo_file`, which adds one."""

from flask import request
from werkzeug.datastructures import MultiDict

from quizapp.errors import QuizError
from quizapp.figures.illustration import Illustration
from quizapp.services.administration.settings import stored_logo
from quizapp.services.worksheets import kept_logos
from quizapp.services.worksheets.logo import logo_from_square, read_logo
from quizapp.web.context import database, network, now
from quizapp.web.forms.worksheet import BuilderForm
from quizapp.web.identity import current_learner, ensure_learner
from quizapp.web.this_site import site_settings
from quizapp.web.views.worksheets.preview import count_as_preview

_WORK_OF_READING = 500  # a large photograph, in previewed questions
_OF_THE_SITE = "site-"


def usual() -> str:
    """A teacher with no logo of her own starts with the site's."""
    learner = current_learner()
    if learner is None:
        return ""
    sites = _OF_THE_SITE + site_settings().logo if learner.is_teacher and site_settings().logo else ""
    return kept_logos.usual_logo(database(), learner.id) or sites


def picture(name: str) -> Illustration | None:
    learner = current_learner()
    if learner is None or not name:
        return None
    if not name.startswith(_OF_THE_SITE):
        return kept_logos.load_logo(database(), learner.id, name)
    square = stored_logo(database()) if learner.is_teacher else None
    return logo_from_square(square) if square else None


def keep(logo: Illustration) -> str:
    learner = ensure_learner()
    return kept_logos.keep_logo(database(), learner.id, logo, now(), network(), learner.is_teacher)


def change(fields: MultiDict[str, str], action: str) -> QuizError | None:
    """An upload is kept at once, whatever else is wrong with the form. Returns why it was refused."""
    upload = request.files.get("logo_file")
    if action == "drop-logo":
        fields["logo"] = ""
    elif upload and upload.filename:
        try:
            count_as_preview(_WORK_OF_READING)
            fields["logo"] = keep(read_logo(upload.read()))
        except QuizError as error:
            return QuizError(f"The logo was not added. {error}")
    else:
        return None
    if learner := current_learner():
        kept_logos.set_usual_logo(database(), learner.id, fields["logo"], now())
    return None


def load(form: BuilderForm) -> None:
    form.logo = picture(form.values["logo"])
    if form.values["logo"] and form.logo is None:
        form.values["logo"], form.errors["logo_file"] = (
            "",
            "That logo is no longer kept. Choose its file again.",
        )
