"""Reading folders of content files. A broken file becomes a line in `problems`, and the rest still load."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from quizapp.errors import QuizError
from quizapp.questions.checks import try_out
from quizapp.questions.language.limits import TemplateError, at, unknown
from quizapp.questions.schema import MistakeShape, SkillShape, TemplateShape, TopicShape, read_toml, validate
from quizapp.questions.template import Mistake, Skill, Template, Topic
from quizapp.resources import shipped_folder

OWN_TOPIC, OWN_SKILL = "own", "own-questions"
MAX_FILES = 5_000

_ID = re.compile(r"\w[\w-]{0,63}")
# In the order of reading: each may refer to those before it.
_KINDS = ("topic", "skill", "mistakes", "template", "lesson")
_LAST = 1000


@dataclass(frozen=True, eq=False)
class Contents:
    """Topics, skills and templates are in teaching order."""

    topics: dict[str, Topic] = field(default_factory=dict)
    skills: dict[str, Skill] = field(default_factory=dict)
    mistakes: dict[str, Mistake] = field(default_factory=dict)
    templates: dict[str, Template] = field(default_factory=dict)
    lessons: dict[str, Path] = field(default_factory=dict)  # by skill
    problems: list[str] = field(default_factory=list)  # each begins with the file's path
    clashes: list[str] = field(default_factory=list)  # would be problems, had the later file not won


def read_folders(folders: Iterable[Path], later_wins: bool, trial: bool) -> Contents:
    reader, ours = _Reader(later_wins), shipped_folder("question_templates")
    files = [(folder, path) for folder in map(Path, folders) for path in reader.files_in(folder)]
    for folder, path in sorted(files, key=lambda file: _KINDS.index(_kind_of(file[1]))):
        with reader.noting_problems(path):
            reader.read(path, folder, trial and folder != ours)
    return reader.finish()


def _kind_of(path: Path) -> str:
    name = path.stem.lower()
    return name if name in _KINDS else "template"


class _Reader:
    def __init__(self, later_wins: bool) -> None:
        self.found = Contents()
        self.later_wins = later_wins
        self.order: dict[Topic | str, int] = {}
        self.skill_files: dict[str, Path] = {}

    def files_in(self, folder: Path) -> list[Path]:
        if not folder.is_dir():
            self.found.problems.append(f"{folder}: there is no such folder")
        files: list[Path] = []
        for visited, (parent, children, names) in enumerate(os.walk(folder)):
            children[:] = [child for child in children if not child.startswith((".", "__"))]
            # Editors and macOS leave hidden companions beside the real files.
            files += [Path(parent, n) for n in names if n.lower().endswith(".toml") and n[0] not in ".~"]
            for name in names:
                if name.lower().endswith(".toml.txt"):
                    self.found.problems.append(
                        f"{Path(parent, name)}: rename it to end in .toml, without .txt"
                    )
            if max(len(files), visited) > MAX_FILES:
                self.found.problems.append(f"{folder}: it holds more than {MAX_FILES:,} files or folders")
                return []
        return sorted(files)

    @contextmanager
    def noting_problems(self, path: Path) -> Iterator[None]:
        try:
            yield
        except QuizError as error:
            message = str(error)
            self.found.problems.append(message if message.startswith(str(path)) else f"{path}: {message}")

    def read(self, path: Path, folder: Path, trial: bool) -> None:
        kind, name = _kind_of(path), _id_from(path.parent.name)
        if kind == "lesson":
            self.found.lessons.setdefault(self._skill_of_folder(path, folder), path)
            return
        contents, text = read_toml(path)
        if kind == "topic":
            shape = validate(TopicShape, contents)
            topic = self.found.topics.setdefault(name, Topic(name, shape.title, shape.weight))
            self.order.setdefault(topic, shape.order)
        elif kind == "skill":
            self._add_skill(name, validate(SkillShape, contents), path, folder)
        elif kind == "mistakes":
            self._add_mistakes(contents, path)
        else:
            self._add_template(validate(TemplateShape, contents), text, path, folder, trial)

    def _skill_of_folder(self, path: Path, folder: Path) -> str:
        """A file's folder names its skill. A top folder does so only if there is such a skill."""
        name = _id_from(path.parent.name)
        return OWN_SKILL if path.parent == folder and name not in self.found.skills else name

    def _add_mistakes(self, contents: dict[str, object], path: Path) -> None:
        for name, entry in contents.items():
            with self.noting_problems(path), at(name):
                mistake = Mistake(_checked(name), **dict(validate(MistakeShape, entry)))
                if self.found.mistakes.setdefault(name, mistake) != mistake:
                    cause = "another file describes a mistake of this name"
                    if not self.later_wins:
                        raise TemplateError(cause)
                    self.found.clashes.append(f"{path}: {name}: {cause}")

    def _add_skill(self, name: str, shape: SkillShape, path: Path, folder: Path) -> None:
        above = path.parent.parent
        nested = len(path.relative_to(folder).parts) > 2 or _id_from(above.name) in self.found.topics
        topic = _id_from(above.name) if nested else OWN_TOPIC
        if topic not in self.found.topics:
            self.found.topics[topic] = Topic(topic, _titled(topic) if nested else "Own questions", 1)
        if name not in self.found.skills:
            self.found.skills[name] = Skill(
                name, topic, shape.title, shape.summary, tuple(shape.prerequisites), shape.foundation
            )
            self.order[name], self.skill_files[name] = shape.order, path

    def _add_template(self, shape: TemplateShape, text: str, path: Path, folder: Path, trial: bool) -> None:
        found, name = self.found, _checked(path.stem)
        earlier, taken = found.templates.get(name), f"another template is called {name}; rename this file"
        if earlier and not self.later_wins:
            raise TemplateError(taken)
        skill = shape.skill or self._skill_of_folder(path, folder)
        if skill not in found.skills:
            if shape.skill:
                raise TemplateError(f"skill: {unknown('skill', skill, found.skills)}")
            self._add_skill(skill, SkillShape(title=_titled(skill), order=_LAST), path, folder)
        template = Template(
            id=name,
            topic=found.skills[skill].topic,
            skill=skill,
            title=shape.title,
            difficulty=shape.difficulty,
            audiences=tuple(shape.audiences),
            weight=shape.weight,
            seconds=shape.seconds,
            content_hash=hashlib.sha256(text.encode()).hexdigest()[:16],
            path=path,
            shape=shape,
            mistakes=found.mistakes,
        )
        if trial:
            try_out(template)
        if earlier and earlier.content_hash != template.content_hash:
            found.clashes.append(f"{path}: {taken}")
        found.templates[name] = template

    def finish(self) -> Contents:
        """Puts everything in teaching order, and leaves out topics and skills with no template."""
        found = self.found
        self._check_prerequisites()
        taught = {template.skill for template in found.templates.values()}
        topics = sorted(found.topics.values(), key=lambda topic: self.order.get(topic, _LAST))
        skills = {
            skill.id: replace(
                skill, prerequisites=tuple(name for name in skill.prerequisites if name in taught)
            )
            for topic in topics
            for skill in sorted(found.skills.values(), key=lambda skill: self.order[skill.id])
            if skill.topic == topic.id and skill.id in taught
        }
        place = {name: index for index, name in enumerate(skills)}
        templates = sorted(found.templates.values(), key=lambda t: (place[t.skill], t.difficulty, t.id))
        return replace(
            found,
            topics={t.id: t for t in topics if any(skill.topic == t.id for skill in skills.values())},
            skills=skills,
            templates={template.id: template for template in templates},
            lessons={name: found.lessons[name] for name in skills if name in found.lessons},
        )

    def _check_prerequisites(self) -> None:
        skills = self.found.skills
        for skill in skills.values():
            for name in set(skill.prerequisites) - skills.keys():
                self._fault(skill.id, unknown("skill", name, skills))
        while True:
            try:
                TopologicalSorter({skill.id: skill.prerequisites for skill in skills.values()}).prepare()
                return
            except CycleError as error:
                circle = error.args[1]
                self._fault(circle[0], f"they go round in a circle: {' → '.join(circle)}")
                skills[circle[0]] = replace(skills[circle[0]], prerequisites=())

    def _fault(self, skill: str, cause: str) -> None:
        self.found.problems.append(f"{self.skill_files[skill]}: prerequisites: {cause}")


def _checked(name: str) -> str:
    if not _ID.fullmatch(name):
        raise TemplateError(
            f"“{name}” cannot be an id; use up to 64 letters, digits and hyphens, with no spaces"
        )
    return name


def _id_from(folder_name: str) -> str:
    return re.sub(r"[\W_]+", "-", folder_name.lower()).strip("-")[:64] or OWN_SKILL


def _titled(name: str) -> str:
    return name.replace("-", " ").capitalize()
