"""The form for a new test, filled in from an old one. `copy=CLASS:TEST` in the form names that one."""

from collections.abc import Sequence

from werkzeug.datastructures import MultiDict

from quizapp.exams.paper import Slot
from quizapp.exams.patterns import load_patterns
from quizapp.exams.rules import Rules
from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.copying import CopiedPaper, TestToCopy, load_for_copying
from quizapp.services.classes.records import load_class
from quizapp.services.common.errors import NotFound
from quizapp.web.context import database
from quizapp.web.forms.assignment import WorkForm
from quizapp.web.forms.draft_paper import slot_field
from quizapp.web.forms.numbers import whole_number
from quizapp.web.forms.rules import rule_values, suffix_of, values_of
from quizapp.web.identity import require_learner
from quizapp.web.viewer import own_catalogue


class NewTestForm(WorkForm):
    source: TestToCopy | None = None

    def catalogue(self) -> Catalogue:
        return self.source.catalogue if self.source else super().catalogue()


def source_named(sent: MultiDict[str, str]) -> TestToCopy | None:
    """None if it is not theirs, or has been deleted since: the form then stands by itself."""
    class_id, test_id = map(whole_number, sent.get("copy", "").partition(":")[::2])
    if class_id is None or test_id is None:
        return None
    catalogue = own_catalogue()
    with database().read() as connection:
        try:
            group = load_class(connection, class_id, require_learner().id)
            return load_for_copying(connection, catalogue, group, test_id)
        except NotFound:
            return None


def fields_of(source: TestToCopy, copied: CopiedPaper, most_sets: Sequence[int]) -> MultiDict[str, str]:
    """`most_sets` are the numbers of sets that the form offers, rising."""
    test, pattern = source.test, load_patterns().get(source.test.pattern or "")
    papers = next(each for each in most_sets if each >= test.papers)
    fields = MultiDict({"title": test.title, "papers": str(papers), "audience": source.scope.audience or ""})
    fields.setlist("slot", list(map(slot_field, copied.slots)))
    if pattern and pattern.audience and pattern.rules == test.rules:
        fields.update(values_of(pattern))
        return fields
    fields.update(rule_values(test.rules))
    asked = _skills_by_section(source, test.rules, copied.slots)
    for place, skills in enumerate(asked):
        fields.setlist(f"skill{suffix_of(place)}", skills)
    wanted = {skill for skills in asked for skill in skills}
    served = {
        each.skill for each in source.catalogue.select(skills=sorted(wanted), audience=source.scope.audience)
    }
    if not wanted <= served:  # An exam's mix may have reached past the level.
        fields["audience"] = ""
    return fields


def _skills_by_section(source: TestToCopy, rules: Rules, slots: Sequence[Slot]) -> list[list[str]]:
    """A test keeps the skills of all its sections together, so each section's are read from the paper."""
    drawn = [
        [slot.template.skill for slot in slots if slot.section == place]
        for place in range(len(rules.sections))
    ]
    if not rules.divided_into:
        offered = {each.skill for each in source.catalogue.templates.values()}
        drawn[0] += (skill for skill in source.scope.skills if skill in offered)
    return [list(dict.fromkeys(skills)) for skills in drawn]
