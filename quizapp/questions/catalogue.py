"""Every topic, skill, mistake and template in a set of folders."""

import os
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.questions.folders import MAX_FILES, OWN_SKILL, OWN_TOPIC, Contents, read_folders
from quizapp.questions.language.limits import unknown
from quizapp.questions.schema import AUDIENCES
from quizapp.questions.template import Mistake, Skill, Template, Topic
from quizapp.resources import shipped_folder

__all__ = [
    "AUDIENCES",
    "MAX_FILES",
    "OWN_SKILL",
    "OWN_TOPIC",
    "Catalogue",
    "Mistake",
    "Skill",
    "Template",
    "Topic",
    "load_catalogue",
    "read_catalogue",
    "template_folders",
]

_reading = threading.Lock()


@dataclass(frozen=True, eq=False)
class Catalogue(Contents):
    def template(self, template_id: str) -> Template:
        _require("template", [template_id], self.templates)
        return self.templates[template_id]

    def select(
        self,
        topics: Sequence[str] = (),
        skills: Sequence[str] = (),
        templates: Sequence[str] = (),
        audience: str | None = None,
    ) -> list[Template]:
        """Whatever is named by any of the three, or everything if none is; then only the audience's.

        A foundation comes only when it is named, as a skill or a template.
        """
        _require("topic", topics, self.topics)
        _require("skill", skills, self.skills)
        _require("template", templates, self.templates)
        _require("audience", [audience] if audience else [], AUDIENCES)
        everything = not (topics or skills or templates)
        return [
            template
            for template in self.templates.values()
            if template.skill in skills
            or template.id in templates
            or ((everything or template.topic in topics) and not self.skills[template.skill].foundation)
            if not audience or audience in template.audiences
        ]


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


def load_catalogue() -> Catalogue:
    with _reading:  # Or each thread of a server that has just started would read it all for itself.
        return _cached(os.environ.get("QUIZAPP_TEMPLATES", ""))


@lru_cache(maxsize=4)
def _cached(setting: str) -> Catalogue:
    """`setting` is only the key, so that a change to it is noticed."""
    return read_catalogue(template_folders())


def read_catalogue(folders: Iterable[Path], *, later_wins: bool = False, trial: bool = True) -> Catalogue:
    """A broken file becomes a line in `problems`, and the rest still load.

    With `trial`, a template that is not ours must first produce a few sound questions.
    """
    return Catalogue(**vars(read_folders(folders, later_wins, trial)))
