"""The questions that whoever is asking may see."""

from flask import g

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.viewing import catalogue_for, catalogue_of_class
from quizapp.web.context import database, site
from quizapp.web.identity import current_learner, require_learner


def current_catalogue() -> Catalogue:
    """The site's, with their own bank and what their teachers have opened to them."""
    return _catalogue(own_only=False)


def own_catalogue() -> Catalogue:
    """For setting and printing work, which shows the keys: it has no bank but their own."""
    return _catalogue(own_only=True)


def homework_catalogue() -> Catalogue:
    """Without the questions that the teacher keeps for tests."""
    return catalogue_of_class(database(), site().catalogue, require_learner().id)


def _catalogue(own_only: bool) -> Catalogue:
    learner = current_learner()
    if learner is None or (own_only and not learner.is_teacher):
        return site().catalogue
    # By learner, since one request may sign someone in.
    known: dict[tuple[int, bool], Catalogue] = g.setdefault("catalogues", {})
    if (key := (learner.id, own_only)) not in known:
        known[key] = catalogue_for(database(), site().catalogue, *key)
    return known[key]
