"""Reading the worksheet builder's form. The preview travels in it too, so a draft needs no storage."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from werkzeug.datastructures import MultiDict

from quizapp.exports.formats import FORMATS
from quizapp.exports.worksheet import KEYS, SPACES, Layout, WorksheetError
from quizapp.questions.catalogue import Catalogue
from quizapp.services.common.tokens import fingerprint
from quizapp.services.worksheets.draft import Selection, selected_templates
from quizapp.services.worksheets.first_set import MIXES
from quizapp.services.worksheets.order import MOST_SETS, Order, Pick, too_many
from quizapp.services.worksheets.saved import MOST_QUESTIONS
from quizapp.web.forms.numbers import whole_between
from quizapp.web.forms.picker import LEVELS, Branch, branches

MOST_IN_A_SET = 100
CHOICES = {
    "audience": LEVELS,
    "mix": {name: mix.label for name, mix in MIXES.items()},
    "options": {"4": "4 options", "5": "5 options", "3": "3 options", "0": "Written"},
    "space": SPACES,
    "key": KEYS,
    "format": {name: each.label for name, each in FORMATS.items()},
}
DEFAULTS = {
    "audience": "", "mix": "mixed", "options": "4", "space": "none", "key": "answers", "format": "pdf",
    "count": "10", "sets": "1", "title": "", "school": "", "instructions": "", "two_sided": "",
}  # fmt: skip
_PICK = re.compile(r"(.{1,200}):([123]):([0-9]{1,18})")


@dataclass
class BuilderForm:
    typed: dict[str, str]
    selection: Selection
    picks: list[Pick]
    errors: dict[str, str]
    drawn_for: str  # changes with whatever calls for a fresh preview

    def tree(self, catalogue: Catalogue) -> list[Branch]:
        chosen = self.selection
        ticked = {"topic": chosen.topics, "skill": chosen.skills, "template": chosen.templates}
        return branches(catalogue, lambda name: ticked[name], kinds=True)

    def number(self, name: str) -> int:
        return int(self.typed[name])

    def layout(self) -> Layout:
        values = self.typed
        texts = (values[name] for name in ("title", "school", "instructions", "space", "key"))
        title, school, instructions, space, key = texts
        return Layout(title, school, instructions, space, key, bool(values["two_sided"]))

    def order(self) -> Order:
        return Order(self.layout(), tuple(self.picks), self.number("sets"), self.number("options"))


def read_form(sent: "MultiDict[str, str]", catalogue: Catalogue) -> BuilderForm:
    values = {name: sent.get(name, default) for name, default in DEFAULTS.items()}
    errors = {}
    for name, choices in CHOICES.items():
        if values[name] not in choices:
            values[name], errors[name] = DEFAULTS[name], "Choose one of these."
    for name, most in (("count", MOST_IN_A_SET), ("sets", MOST_SETS)):
        if whole_between(values[name], 1, most) is None:
            errors[name] = f"Give a number from 1 to {most}."
    if (
        not errors.keys() & {"count", "sets"}
        and (size := int(values["count"]) * int(values["sets"])) > MOST_QUESTIONS
    ):
        errors["sets"] = too_many(size, MOST_QUESTIONS)
    for name in ("title", "school", "instructions"):
        try:
            Layout(**{name: values[name]})  # type: ignore[arg-type]
        except WorksheetError as error:
            errors[name] = str(error)
    known: dict[str, Mapping[str, object]] = {
        "topic": catalogue.topics,
        "skill": catalogue.skills,
        "template": catalogue.templates,
    }
    ticked = {name: set(sent.getlist(name)) for name in known}
    if any(not ticked[name] <= ids.keys() for name, ids in known.items()):
        errors["topic"] = "Something you ticked is no longer offered. Check your selection."
    topics, skills, templates = (
        tuple(each for each in ids if each in ticked[name]) for name, ids in known.items()
    )
    selection = Selection(values["audience"], topics, skills, templates, values["mix"])
    # A topic and all its skills are the same choice, and the picker's script may send either.
    kinds = sorted({each.id for each in selected_templates(catalogue, selection)})
    form = BuilderForm(values, selection, [], errors, fingerprint(repr((kinds, selection.mix)))[:16])
    if sent.get("drawn_for") == form.drawn_for:
        matches = filter(None, map(_PICK.fullmatch, sent.getlist("pick")[:MOST_IN_A_SET]))
        form.picks = [Pick(match[1], int(match[2]), int(match[3])) for match in matches]
    return form


def copy_of(order: Order, catalogue: Catalogue) -> BuilderForm:
    """A form that starts from a saved worksheet's first set."""
    picks = [pick for pick in order.picks or order.own_picks[0] if pick.template in catalogue.templates]
    picks = picks[:MOST_IN_A_SET]
    layout = order.layout
    sent = MultiDict([("template", pick.template) for pick in picks])
    sent.update({name: getattr(layout, name) for name in ("title", "school", "instructions", "space", "key")})
    sent.update({"count": str(len(picks) or 10), "sets": str(order.sets), "options": str(order.options)})
    sent["two_sided"] = "1" if layout.two_sided else ""
    form = read_form(sent, catalogue)
    form.picks = picks
    return form
