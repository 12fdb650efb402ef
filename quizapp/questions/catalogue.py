"""Every topic, skill, mistake and template in a set of folders."""

import os
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.questions.folders import Contents, assemble_contents
from quizapp.questions.ids import OWN, SHIPPED, Name, Owners
from quizapp.questions.language.limits import unknown
from quizapp.questions.outline import MAX_FILES, OWN_SKILL, OWN_TOPIC, Outline
from quizapp.questions.puzzles.puzzle import Puzzle
from quizapp.questions.schema import AUDIENCES, QUANT, REASONING, SUBJECTS
from quizapp.questions.source import QuestionSource
from quizapp.questions.template import Mistake, Skill, Template, Topic
from quizapp.questions.trials import Trials, trials_folder
from quizapp.resources import shipped_folder

__all__ = [
    "AUDIENCES",
    "MAX_FILES",
    "OWN_SKILL",
    "OWN_TOPIC",
    "QUANT",
    "REASONING",
    "SUBJECTS",
    "Catalogue",
    "Mistake",
    "Skill",
    "Template",
    "Topic",
    "load_catalogue",
    "named_for",
    "read_catalogue",
    "template_folders",
]

_reading = threading.Lock()


@dataclass(frozen=True, eq=False)
class Catalogue(Contents):
    def template(self, template_id: str) -> QuestionSource:
        _require("template", [template_id], self.templates)
        return self.templates[template_id]

    def from_files(self) -> list[Template]:
        return [each for each in self.templates.values() if isinstance(each, Template)]

    def puzzles(self) -> list[Puzzle]:
        return [each for each in self.templates.values() if isinstance(each, Puzzle)]

    def from_file(self, template_id: str) -> Template:
        found = self.template(template_id)
        if not isinstance(found, Template):
            raise QuizError(f"“{template_id}” is not written as a template file.")
        return found

    def shipped_id(self, kind: str, name: str) -> str:
        """For code that names something of ours, since a site may have had that name first."""
        return self.ids.of(SHIPPED, kind, name)

    def lesson_example(self, skill: str, written: str) -> QuestionSource:
        """The template that a skill's lesson means by a name."""
        return self.template(self.ids.meant(self._lesson_side(skill), "template", written))

    def lesson_mistakes(self, skill: str) -> dict[str, Mistake]:
        """Under the names by which a skill's lesson may call them."""
        side = self._lesson_side(skill)
        names = {name.rpartition(".")[2] for name in self.mistakes}
        written = (form for name in names for form in (name, f"{SHIPPED}.{name}", f"{OWN}.{name}"))
        meant = {form: self.ids.meant(side, "mistake", form) for form in written}
        return {form: self.mistakes[name] for form, name in meant.items() if name in self.mistakes}

    def _lesson_side(self, skill: str) -> str:
        return OWN if skill in self.own_lessons else SHIPPED

    def select(
        self,
        topics: Sequence[str] = (),
        skills: Sequence[str] = (),
        templates: Sequence[str] = (),
        audience: str | None = None,
        subject: str | None = QUANT,
    ) -> list[QuestionSource]:
        """Whatever is named by any of the three, or else all of a subject; then only the audience's.

        A foundation comes only when it is named, as a skill or a template. Each name is narrowed to the
        audience by itself, as in `named_for`. A `subject` of None is both.
        """
        _require("topic", topics, self.topics)
        _require("skill", skills, self.skills)
        _require("template", templates, self.templates)
        _require("audience", [audience] if audience else [], AUDIENCES)
        every = self.templates.values()
        usual = [each for each in every if not self.skills[each.skill].foundation]
        if not (topics or skills or templates):
            usual = [each for each in usual if subject in (None, self.topics[each.topic].subject)]
            return [each for each in usual if not audience or audience in each.audiences]
        named = (
            *([each for each in usual if each.topic == topic] for topic in topics),
            *([each for each in every if each.skill == skill] for skill in skills),
            *([self.templates[name]] for name in templates),
        )
        chosen = {each.id for kinds in named for each in named_for(audience, kinds)}
        return [each for each in every if each.id in chosen]


def named_for(audience: str | None, kinds: Sequence[QuestionSource]) -> list[QuestionSource]:
    """Of the kinds under one name, the audience's own. Only if it has none does `also_if_named` count."""
    own = [each for each in kinds if not audience or audience in each.audiences]
    return own or [each for each in kinds if audience in each.also_if_named]


def _require(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in names:
        if not isinstance(name, str) or name not in known:
            message = unknown(kind, str(name), known)
            raise QuizError(message[0].upper() + message[1:] + ("" if message.endswith("?") else "."))


def template_folders() -> tuple[Path, ...]:
    """Ours, then each folder in QUIZAPP_TEMPLATES."""
    named = (name.strip().strip('"') for name in os.environ.get("QUIZAPP_TEMPLATES", "").split(os.pathsep))
    own = (Path(name).expanduser().resolve() for name in named if name)
    return tuple(dict.fromkeys((shipped_folder("question_templates"), *own)))


def load_catalogue(record: Owners | None = None) -> Catalogue:
    """`record` is a site's memory of who had each id first; see `ids`."""
    setting = os.environ.get("QUIZAPP_TEMPLATES", "")
    # With no folders of the site's own, what is recorded as ours would be ours anyway.
    telling = frozenset(entry for entry in (record or {}).items() if setting or entry[1] == OWN)
    with _reading:  # Or each thread of a server that has just started would read it all for itself.
        return _cached(setting, telling)


@lru_cache(maxsize=4)
def _cached(setting: str, record: frozenset[tuple[Name, str]]) -> Catalogue:
    """`setting` is only the key, so that a change to it is noticed."""
    return read_catalogue(template_folders(), record=dict(record))


def read_catalogue(
    folders: Iterable[Path], *, later_wins: bool = False, trial: bool = True, record: Owners | None = None
) -> Catalogue:
    """A broken file becomes a line in `problems`, and the rest still load.

    With `trial`, a template that is not ours must first produce a few sound questions.
    """
    outline, trials = (
        Outline(folders, shipped_folder("question_templates"), record or {}),
        Trials(trials_folder()),
    )
    contents = assemble_contents(outline, later_wins, trials.require_pass if trial else None)
    trials.forget_old()
    return Catalogue(**vars(contents))
