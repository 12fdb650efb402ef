"""The exam or class that the visitor is preparing for, and what a list of skills shows them."""

from typing import Any

from flask import request

from quizapp.questions.catalogue import AUDIENCES, Catalogue
from quizapp.questions.syllabus import LONGEST_SEARCH, search, syllabus_for
from quizapp.services.goals.setting import Goal, load_goal
from quizapp.services.practice.settings import PracticeSettings, load_settings
from quizapp.web.context import database
from quizapp.web.identity import current_learner


def current_settings() -> PracticeSettings:
    learner = current_learner()
    if learner is None:
        return PracticeSettings()
    with database().read() as connection:
        return load_settings(connection, learner.id)


def current_goal() -> Goal | None:
    learner = current_learner()
    if learner is None:
        return None
    with database().read() as connection:
        return load_goal(connection, learner.id)


def words_searched() -> str:
    return request.args.get("q", "").strip()[:LONGEST_SEARCH]


def skill_listing(catalogue: Catalogue, audience: str | None) -> dict[str, Any]:
    """For a page that uses the macros of `macros/syllabus.html`."""
    typed = words_searched()
    return {
        "syllabus": syllabus_for(catalogue, audience),
        "exam": AUDIENCES.get(audience or ""),
        "searched": typed,
        "matches": search(catalogue, typed, audience),
    }
