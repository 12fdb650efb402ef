"""Reading the worksheet builder's form. The preview travels in it too, so a draft needs no storage."""

import re
from collections.abc import Mapping

from werkzeug.datastructures import MultiDict

from quizapp.exports.formats import FORMATS
from quizapp.exports.worksheet import KEYS, SPACES, Layout
from quizapp.questions.catalogue import Catalogue
from quizapp.services.common.tokens import fingerprint
from quizapp.services.worksheets.draft import Selection, selected_templates
from quizapp.services.worksheets.first_set import MIXES
from quizapp.services.worksheets.order import MOST_SETS, Order, Pick, too_many
from quizapp.services.worksheets.saved import MOST_QUESTIONS
from quizapp.web.forms.form import Form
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
_PICK = re.compile(r"(.{1,200}):([123]):([0-9]{1,18})(?:/([1-9][0-9]?))?")


class BuilderForm(Form):
    def __init__(self, sent: MultiDict[str, str], catalogue: Catalogue) -> None:
        super().__init__(DEFAULTS, sent)
        self._check_fields()
        self.selection = self._read_selection(catalogue)
        # A topic and all its skills are the same choice, and the picker's script may send either.
        kinds = sorted({each.id for each in selected_templates(catalogue, self.selection)})
        # It changes with whatever calls for a fresh preview.
        self.drawn_for = fingerprint(repr((kinds, self.selection.mix)))[:16]
        kept = sent.getlist("pick")[:MOST_IN_A_SET] if sent.get("drawn_for") == self.drawn_for else []
        found = filter(None, map(_PICK.fullmatch, kept))
        self.picks = [Pick(it[1], int(it[2]), int(it[3]), part=int(it[4] or 0) or None) for it in found]

    def tree(self, catalogue: Catalogue) -> list[Branch]:
        chosen = self.selection
        ticked = {"topic": chosen.topics, "skill": chosen.skills, "template": chosen.templates}
        return branches(catalogue, lambda name: ticked[name], kinds=True)

    def number(self, name: str) -> int:
        return int(self.values[name])

    def layout(self) -> Layout:
        values = self.values
        texts = (values[name] for name in ("title", "school", "instructions", "space", "key"))
        title, school, instructions, space, key = texts
        return Layout(title, school, instructions, space, key, bool(values["two_sided"]))

    def order(self) -> Order:
        return Order(self.layout(), tuple(self.picks), self.number("sets"), self.number("options"))

    def _check_fields(self) -> None:
        for name, choices in CHOICES.items():
            self.choice(name, choices)
        size = self.whole("count", 1, MOST_IN_A_SET) * self.whole("sets", 1, MOST_SETS)
        if size > MOST_QUESTIONS:
            self.errors["sets"] = too_many(size, MOST_QUESTIONS)
        for name in ("title", "school", "instructions"):
            with self.refusals(name):
                Layout(**{name: self.values[name]})  # type: ignore[arg-type]

    def _read_selection(self, catalogue: Catalogue) -> Selection:
        known: dict[str, Mapping[str, object]] = {
            "topic": catalogue.topics,
            "skill": catalogue.skills,
            "template": catalogue.templates,
        }
        ticked = {name: set(self.sent.getlist(name)) for name in known}
        if any(not ticked[name] <= ids.keys() for name, ids in known.items()):
            self.errors["topic"] = "Something you ticked is no longer offered. Check your selection."
        topics, skills, templates = (
            tuple(each for each in ids if each in ticked[name]) for name, ids in known.items()
        )
        return Selection(self.values["audience"], topics, skills, templates, self.values["mix"])


def copy_of(order: Order, catalogue: Catalogue) -> BuilderForm:
    """A form that starts from a saved worksheet's first set."""
    picks = [pick for pick in order.picks or order.own_picks[0] if pick.template in catalogue.templates]
    picks = picks[:MOST_IN_A_SET]
    layout = order.layout
    sent = MultiDict([("template", pick.template) for pick in picks])
    sent.update({name: getattr(layout, name) for name in ("title", "school", "instructions", "space", "key")})
    sent.update({"count": str(len(picks) or 10), "sets": str(order.sets), "options": str(order.options)})
    sent["two_sided"] = "1" if layout.two_sided else ""
    form = BuilderForm(sent, catalogue)
    form.picks = picks
    return form
