"""The questions that whoever is asking may see."""

from flask import g, request

from quizapp.questions.catalogue import Catalogue
from quizapp.services.banks.viewing import catalogue_for, catalogue_in_class, practice_catalogue
from quizapp.web.context import database, site
from quizapp.web.identity import current_learner


def current_catalogue() -> Catalogue:
    """The site's, with their own bank and what their teachers have opened to them.

    On a page of a class, a teacher has what that class's students have, so that both see the same work.
    """
    class_id = (request.view_args or {}).get("class_id")
    if class_id is not None and (learner := current_learner()) and learner.is_teacher:
        if "class_catalogue" not in g:
            g.class_catalogue = catalogue_in_class(database(), site().catalogue, class_id, learner.id)
        found: Catalogue = g.class_catalogue
        return found
    return _catalogue(own_only=False)


def own_catalogue() -> Catalogue:
    """For setting and printing work, which shows the keys: it has no bank but their own."""
    return _catalogue(own_only=True)


def homework_catalogue() -> Catalogue:
    """For a page of a class. Without the questions that its teachers keep for tests."""
    return practice_catalogue(database(), site().catalogue, (request.view_args or {})["class_id"])


def _catalogue(own_only: bool) -> Catalogue:
    learner = current_learner()
    if learner is None or (own_only and not learner.is_teacher):
        return site().catalogue
    # By learner, since one request may sign someone in.
    known: dict[tuple[int, bool], Catalogue] = g.setdefault("catalogues", {})
    if (key := (learner.id, own_only)) not in known:
        known[key] = catalogue_for(database(), site().catalogue, *key)
    return known[key]
