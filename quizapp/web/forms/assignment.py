"""Reading the forms that set work: times in the teacher's zone, and the skills to cover."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, time, timedelta
from typing import Self

from flask import request
from werkzeug.datastructures import MultiDict

from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.overview import usual_audience
from quizapp.services.assignments.terms import Scope
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.errors import FieldError
from quizapp.web.context import database, now
from quizapp.web.forms.form import Form
from quizapp.web.forms.picker import LEVELS, Branch, branches
from quizapp.web.identity import require_learner
from quizapp.web.viewer import homework_catalogue, own_catalogue

_LOCAL_TIME = re.compile(r"(2\d{3}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(\.\d+)?)?", re.ASCII)


def time_field(moment: datetime | None) -> str:
    """As a datetime-local box holds it, in the zone of whoever is asking."""
    return f"{moment.astimezone(require_learner().zone):%Y-%m-%dT%H:%M}" if moment else ""


def evening_in(days: int) -> str:
    zone = require_learner().zone
    return time_field(datetime.combine(now().astimezone(zone).date() + timedelta(days=days), time(20), zone))


def fields_sent() -> MultiDict[str, str]:
    return request.form if request.method == "POST" else request.args


class WorkForm(Form):
    levels = LEVELS

    def __init__(self, defaults: Mapping[str, str], sent: MultiDict[str, str] | None = None) -> None:
        """On a GET the address fills the form in, as in ?skill=…"""
        super().__init__(defaults, fields_sent() if sent is None else sent)

    @classmethod
    def with_skills(
        cls, group: SchoolClass, defaults: Mapping[str, str], sent: MultiDict[str, str] | None = None
    ) -> Self:
        with database().read() as connection:
            return cls({"title": "", "audience": usual_audience(connection, group) or "", **defaults}, sent)

    def catalogue(self) -> Catalogue:
        return own_catalogue()

    def moment(self, name: str) -> datetime:
        zone = require_learner().zone
        try:
            found = _LOCAL_TIME.fullmatch(self.values[name].strip())
            local = datetime.fromisoformat(f"{found[1]}T{found[2]}" if found else "")
        except ValueError:
            self.errors[name] = "Give a date and a time."
            return now()
        moment = local.replace(tzinfo=zone).astimezone(UTC)
        if moment.astimezone(zone).replace(tzinfo=None) != local:
            self.errors[name] = "The clocks go forward then, so there is no such time. Choose another."
        return moment

    def moment_if_given(self, name: str) -> datetime | None:
        return self.moment(name) if self.values[name].strip() else None

    def scope(self, required: bool = True, suffix: str = "") -> Scope:
        """A whole topic means those of its skills that have questions at the level."""
        catalogue, audience = self.catalogue(), self.choice("audience", LEVELS) or None
        topics, ticked = set(self.sent.getlist(f"topic{suffix}")), set(self.sent.getlist(f"skill{suffix}"))
        if not (topics <= catalogue.topics.keys() and ticked <= catalogue.skills.keys()):
            self.errors[f"skill{suffix}"] = "Something you ticked is no longer offered. Check your selection."
        offered = [topic for topic in catalogue.topics if topic in topics]
        served = {template.skill for template in catalogue.select(offered, audience=audience)}
        # A topic with nothing at the level keeps its skills, so that the refusal can name them.
        bare = topics - {catalogue.skills[skill].topic for skill in served}
        skills = tuple(
            skill.id
            for skill in catalogue.skills.values()
            if (
                skill.id in ticked
                if skill.foundation or skill.topic not in topics
                else skill.topic in bare or skill.id in served
            )
        )
        scope = Scope(skills, audience)
        if skills or required:
            try:
                scope.templates(catalogue)
            except FieldError as error:
                self.errors.setdefault(error.field + suffix, str(error))
        return scope

    def tree(self, suffix: str = "") -> list[Branch]:
        return branches(self.catalogue(), lambda field: self.sent.getlist(field + suffix))


class HomeworkForm(WorkForm):
    def catalogue(self) -> Catalogue:
        return homework_catalogue()
