"""Reading the worksheet builder's form. The preview travels in it too, so what is shown is what is sent."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from werkzeug.datastructures import MultiDict

from quizapp.exams.rules import write_marks
from quizapp.exports.formats import FORMATS
from quizapp.exports.worksheet import KEYS, MOST_MINUTES, SPACES, Layout
from quizapp.figures.illustration import Illustration
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.services.common.drafts import Fields
from quizapp.services.common.tokens import fingerprint
from quizapp.services.worksheets.draft import Selection, selected_templates
from quizapp.services.worksheets.first_set import MIXES
from quizapp.services.worksheets.order import MOST_SETS, Order, Pick, too_many
from quizapp.services.worksheets.paper_draft import SectionDraft, section_kinds
from quizapp.services.worksheets.paper_refitting import SectionChange
from quizapp.services.worksheets.refitting import NewSettings, edit_key
from quizapp.services.worksheets.saved import MOST_QUESTIONS
from quizapp.web.forms.form import Form
from quizapp.web.forms.paper_sections import SECTION_FIELDS, read_section, section_suffixes
from quizapp.web.forms.paper_shapes import write_sections
from quizapp.web.forms.picker import LEVELS, Branch, branches
from quizapp.web.forms.picks import MOST_IN_A_SET, pick_field, read_pick, row_field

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
    "minutes": "", "two_columns": "", "logo": "", "preset": "", "sections": "0",
}  # fmt: skip
_TEXTS = ("title", "school", "instructions")


class BuilderForm(Form):
    """A paper has `sections`, and a plain worksheet has `picks`. A view brings them up to date."""

    def __init__(self, sent: MultiDict[str, str], catalogue: Catalogue) -> None:
        self.suffixes = section_suffixes(sent)
        own = {name + suffix: usual for suffix in self.suffixes for name, usual in SECTION_FIELDS.items()}
        super().__init__(DEFAULTS | own, sent)
        self.values["sections"] = str(len(self.suffixes))
        self._catalogue = catalogue
        self._check_fields()
        self.selection = self._read_selection()
        self.logo: Illustration | None = None
        self.sections = [read_section(self, suffix, catalogue) for suffix in self.suffixes]
        kept = sent.getlist("pick")[:MOST_IN_A_SET] if "drawn_for" in sent and not self.sections else []
        self.picks = [pick for field in kept if (pick := read_pick(field))]
        with_own_marks = (row for section in self.sections for row in section.rows if row.marks)
        self.edited = {*sent.getlist("edited")}
        self.edited |= {edit_key(it.template, it.seed) for row in with_own_marks for it in row.picks if it}
        # What the questions in the form were drawn for, by suffix. Empty is whatever is asked for now.
        self.drawn_for = {suffix: self.text(f"drawn_for{suffix}") for suffix in ("", *self.suffixes)}

    def tree(self, suffix: str = "") -> list[Branch]:
        return branches(self._catalogue, lambda name: self.sent.getlist(name + suffix), kinds=not suffix)

    def number(self, name: str) -> int:
        return int(self.values[name])

    def count(self, suffix: str = "") -> int:
        """As many as there are, while the box has no number in it."""
        if f"count{suffix}" not in self.errors:
            return self.number(f"count{suffix}")
        return len(self._section(suffix).rows) or 1 if suffix else len(self.picks) or 10

    def kinds(self, suffix: str = "") -> list[str]:
        """A topic and all its skills are the same choice, and the picker's script may send either."""
        if suffix:
            found = section_kinds(self._catalogue, self.selection, self._section(suffix).terms.skills)
        else:
            found = selected_templates(self._catalogue, self.selection)
        return sorted({each.id for each in found})

    def asked_for(self, suffix: str = "") -> str:
        """It changes with whatever calls for other questions."""
        kinds = self.kinds(suffix)
        if not suffix:
            return f"{_digest(kinds)}:{self.selection.mix}"
        if f"marks{suffix}" in self.errors:
            return self.drawn_for[suffix]
        terms = self._section(suffix).terms
        drawn = [each for each in kinds if not isinstance(self._catalogue.templates[each], FixedSource)]
        return f"{terms.mix}-{int(terms.marks[0])}-{bool(terms.options):d}:{_digest(drawn)}:{_digest(kinds)}"

    def change_in(self, suffix: str) -> SectionChange | None:
        if not self.is_out_of_date(suffix):
            return None
        was, now = self.drawn_for[suffix].split(":"), self.asked_for(suffix).split(":")
        return "fixed" if was[:2] == now[:2] else "kinds" if was[0] == now[0] else "terms"

    def is_out_of_date(self, suffix: str = "") -> bool:
        return self.drawn_for[suffix] not in ("", self.asked_for(suffix))

    @property
    def new_settings(self) -> NewSettings:
        """Those of a plain worksheet."""
        if not self.is_out_of_date():
            return NewSettings()
        (kinds, _, mix), now = self.drawn_for[""].partition(":"), self.asked_for()
        return NewSettings(None if now.startswith(f"{kinds}:") else self.kinds(), mix != self.selection.mix)

    @property
    def needs_other_questions(self) -> bool:
        held = {suffix: len(self._section(suffix).rows) for suffix in self.suffixes} or {"": len(self.picks)}
        return any(
            self.is_out_of_date(suffix) or count != self.count(suffix) for suffix, count in held.items()
        )

    @property
    def all_picks(self) -> list[Pick]:
        return self.picks or [pick for section in self.sections for pick in section.picks if pick]

    def fields(self) -> Fields:
        """All of the form, as the page will send it."""
        ticks = [name + suffix for suffix in ("", *self.suffixes) for name in ("topic", "skill", "template")]
        found = [*self.values.items(), *((name, each) for name in ticks for each in self.sent.getlist(name))]
        found += [(f"row_marks{suffix}", each) for suffix in self.suffixes for each in self.own_marks(suffix)]
        return found + self.hidden_fields()

    def hidden_fields(self) -> Fields:
        found = [(f"drawn_for{suffix}", value) for suffix, value in self.drawn_for.items()]
        found += [("pick", pick_field(pick)) for pick in self.picks]
        for suffix, section in zip(self.suffixes, self.sections, strict=True):
            found += [(f"row{suffix}", row_field(row.picks)) for row in section.rows]
        present = {edit_key(pick.template, pick.seed) for pick in self.all_picks}
        return found + [("edited", key) for key in sorted(self.edited & present)]

    def own_marks(self, suffix: str) -> Sequence[str]:
        """For each numbered question. What could not be read stays as it was typed."""
        rows, typed = self._section(suffix).rows, self.sent.getlist(f"row_marks{suffix}")
        if f"row_marks{suffix}" in self.errors and len(typed) == len(rows):
            return typed
        return [write_marks(row.marks) if row.marks else "" for row in rows]

    def layout(self) -> Layout:
        """Without any field that is at fault."""
        sound = {name: "" if name in self.errors else value for name, value in self.values.items()}
        sections = [section.printed for section in self.sections]
        return Layout(
            sound["title"],
            sound["school"],
            sound["instructions"],
            self.values["space"],
            self.values["key"],
            bool(sound["two_sided"]),
            minutes=int(sound["minutes"]) if sound["minutes"].strip() else None,
            sections=tuple(
                replace(each, title=each.title or "…") if sections[1:] else each for each in sections
            ),
            logo=self.logo,
            columns=2 if sound["two_columns"] else 1,
        )

    def order(self) -> Order:
        return Order(self.layout(), tuple(self.all_picks), self.number("sets"), self.number("options"))

    def _section(self, suffix: str) -> SectionDraft:
        return self.sections[self.suffixes.index(suffix)]

    def _check_fields(self) -> None:
        for name, choices in CHOICES.items():
            self.choice(name, choices)
        count = 1 if self.suffixes else self.whole("count", 1, MOST_IN_A_SET)
        if (size := count * self.whole("sets", 1, MOST_SETS)) > MOST_QUESTIONS:
            self.errors["sets"] = too_many(size, MOST_QUESTIONS)
        self.whole("minutes", 1, MOST_MINUTES, if_empty="1")
        for name in _TEXTS:
            with self.refusals(name):
                Layout(**{name: self.values[name]})  # type: ignore[arg-type]

    def _read_selection(self) -> Selection:
        known: dict[str, Mapping[str, object]] = {
            "topic": self._catalogue.topics,
            "skill": self._catalogue.skills,
            "template": self._catalogue.templates,
        }
        ticked = {name: set(self.sent.getlist(name)) for name in known}
        if any(not ticked[name] <= ids.keys() for name, ids in known.items()):
            self.errors["topic"] = "Something you ticked is no longer offered. Check your selection."
        topics, skills, templates = (
            tuple(each for each in ids if each in ticked[name]) for name, ids in known.items()
        )
        return Selection(self.values["audience"], topics, skills, templates, self.values["mix"])


def _digest(kinds: list[str]) -> str:
    return fingerprint(repr(kinds))[:16]


def copy_of(order: Order, catalogue: Catalogue) -> MultiDict[str, str]:
    """The fields of a form that starts from a saved worksheet's first set, but for its logo."""
    layout, all_picks = order.layout, order.picks or order.own_picks[0]
    picks = [pick for pick in all_picks if pick.template in catalogue.templates][:MOST_IN_A_SET]
    sent = MultiDict([("template", name) for name in dict.fromkeys(pick.template for pick in picks)])
    sent.update({name: getattr(layout, name) for name in (*_TEXTS, "space", "key")})
    sent.update({"sets": str(order.sets), "minutes": str(layout.minutes or ""), "drawn_for": ""})
    sent.update({"two_sided": "1" * layout.two_sided, "two_columns": "1" * (layout.columns == 2)})
    if layout.sections:
        write_sections(sent, layout.sections, all_picks)
    else:
        sent.update({"count": str(len(picks) or 10), "options": str(order.options)})
        sent.setlist("pick", list(map(pick_field, picks)))
    return sent
