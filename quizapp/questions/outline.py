"""What the content files define, under the names that they give. A broken file is a line in `problems`."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from quizapp.errors import QuizError
from quizapp.questions.content_files import read_toml, validate
from quizapp.questions.ids import OWN, SHIPPED, Ids, Name, Owners, first_ids
from quizapp.questions.includes import SharedFiles, is_shared
from quizapp.questions.language.limits import TemplateError, at
from quizapp.questions.puzzles.schema import SENTENCES_SUFFIX, PuzzleShape
from quizapp.questions.schema import MistakeShape, SkillShape, TemplateShape, TopicShape

OWN_TOPIC, OWN_SKILL = "own", "own-questions"
MAX_FILES = 5_000

_ID = re.compile(r"\w[\w-]{0,63}")
# In the order of reading: each may refer to those before it.
_KINDS = ("topic", "skill", "mistakes", "shared", "sentences", "template", "lesson")
_LAST = 1000

ShapeT = TypeVar("ShapeT")


@dataclass(frozen=True, slots=True)
class Definition(Generic[ShapeT]):
    side: str
    name: str
    path: Path
    shape: ShapeT
    within: str = ""  # the name of a skill's topic, or of a template's skill
    content_hash: str = ""
    is_implied: bool = False  # by a folder that has no topic.toml or skill.toml


class Outline:
    """Ours are read first, so that what a site defines can be told from what it adds to or copies."""

    def __init__(self, folders: Iterable[Path], shipped: Path, record: Owners) -> None:
        self.topics: list[Definition[TopicShape]] = []
        self.skills: list[Definition[SkillShape]] = []
        self.mistakes: list[Definition[MistakeShape]] = []
        self.templates: list[Definition[TemplateShape]] = []
        self.puzzles: list[Definition[PuzzleShape]] = []
        self.lessons: list[Definition[None]] = []
        self.copies: list[Definition[TemplateShape]] = []  # of our templates, unchanged
        self.problems: list[str] = []
        self.notices: list[str] = []
        self._record = record
        self._defined: dict[str, dict[Name, Definition[Any]]] = {SHIPPED: {}, OWN: {}}
        self._adopted: set[Name] = set()  # ours, which a file of the site's own repeats
        self._broken: set[Name] = set()
        self._shared = SharedFiles()
        folders = list(map(Path, folders))
        self._read_side(SHIPPED, [folder for folder in folders if folder == shipped])
        self._read_side(OWN, [folder for folder in folders if folder != shipped])

    def ids(self) -> Ids:
        """With no record the site's own come first, as they may be older than any that we have added."""
        ours, own = self._defined[SHIPPED].keys(), self._defined[OWN].keys()
        owners = dict.fromkeys(ours, SHIPPED) | dict.fromkeys(own | self._broken, OWN)
        owners |= {name: self._record[name] for name in owners if name in self._record}
        owners |= dict.fromkeys(ours & first_ids(), SHIPPED)
        return Ids({SHIPPED: frozenset(ours), OWN: frozenset(own)}, owners)

    @contextmanager
    def noting_problems(self, path: Path) -> Iterator[None]:
        try:
            yield
        except QuizError as error:
            message = str(error)
            self.problems.append(message if message.startswith(str(path)) else f"{path}: {message}")

    def _read_side(self, side: str, folders: list[Path]) -> None:
        files = [(folder, path) for folder in folders for path in self._files_in(folder)]
        for folder, path in sorted(files, key=lambda file: _KINDS.index(_kind_of(file[1]))):
            with self.noting_problems(path):
                self._read(side, path, folder)

    def _files_in(self, folder: Path) -> list[Path]:
        if not folder.is_dir():
            self.problems.append(f"{folder}: there is no such folder")
        files: list[Path] = []
        for visited, (parent, children, names) in enumerate(os.walk(folder)):
            children[:] = [child for child in children if not child.startswith((".", "__"))]
            # Editors and macOS leave hidden companions beside the real files.
            files += [Path(parent, n) for n in names if n.lower().endswith(".toml") and n[0] not in ".~"]
            for name in names:
                if name.lower().endswith(".toml.txt"):
                    self.problems.append(f"{Path(parent, name)}: rename it to end in .toml, without .txt")
            if max(len(files), visited) > MAX_FILES:
                self.problems.append(f"{folder}: it holds more than {MAX_FILES:,} files or folders")
                return []
        return sorted(files)

    def _read(self, side: str, path: Path, folder: Path) -> None:
        kind, name = _kind_of(path), _id_from(path.parent.name)
        if kind == "lesson":
            self.lessons.append(Definition(side, self._skill_of_folder(side, path, folder), path, None))
        elif kind == "shared":
            self._shared.add(path, is_ours=side == SHIPPED)
            self._shared.read(path)
        elif kind == "sentences":
            return  # A puzzle reads them when it is first used.
        elif kind == "topic":
            with self._reserving(side, kind, name):
                self._add_topic(Definition(side, name, path, validate(TopicShape, read_toml(path)[0])))
        elif kind == "skill":
            with self._reserving(side, kind, name):
                self._add_skill(side, name, validate(SkillShape, read_toml(path)[0]), path, folder)
        elif kind == "mistakes":
            for name, entry in read_toml(path)[0].items():
                with self.noting_problems(path), at(name), self._reserving(side, "mistake", name):
                    mistake = Definition(side, _checked(name), path, validate(MistakeShape, entry))
                    if not self._is_copy("mistake", mistake):
                        self._define("mistake", mistake, self.mistakes)
        else:
            with self._reserving(side, "template", path.stem):
                self._add_template(side, path, folder)

    @contextmanager
    def _reserving(self, side: str, kind: str, name: str) -> Iterator[None]:
        """A file that is broken today keeps its id for when it is mended."""
        try:
            yield
        except QuizError:
            if side == OWN and _ID.fullmatch(name):
                self._broken.add((kind, name))
            raise

    def _add_template(self, side: str, path: Path, folder: Path) -> None:
        contents, text = read_toml(path)
        if "maker" in contents:
            self._add_puzzle(side, path, folder, validate(PuzzleShape, contents), text)
            return
        shape, text = self._shared.joined_to(validate(TemplateShape, contents), text, path)
        skill = shape.skill or self._skill_of_folder(side, path, folder)
        template = Definition(side, _checked(path.stem), path, shape, skill, _hashed(text))
        if self._is_copy("template", template):
            self.copies.append(template)
            return
        if not shape.skill:
            self._add_skill(side, skill, None, path, folder)
        self._define("template", template, self.templates)

    def _add_puzzle(self, side: str, path: Path, folder: Path, shape: PuzzleShape, text: str) -> None:
        puzzle = Definition(side, _checked(path.stem), path, shape, _id_from(path.parent.name), _hashed(text))
        if side == SHIPPED:
            self._add_skill(side, puzzle.within, None, path, folder)
            self._define("template", puzzle, self.puzzles)
        elif not self._is_copy("template", puzzle):
            raise TemplateError("maker: a puzzle is made by quizapp's own code, so a site cannot add one")

    def _add_skill(self, side: str, name: str, shape: SkillShape | None, path: Path, folder: Path) -> None:
        above = _id_from(path.parent.parent.name)
        nested = len(path.relative_to(folder).parts) > 2 or self._is_known(side, "topic", above)
        topic, title = (above, _titled(above)) if nested else (OWN_TOPIC, "Own questions")
        described = shape or SkillShape(title=_titled(name), order=_LAST)
        skill = Definition(side, name, path, described, topic, is_implied=shape is None)
        if self._is_new("skill", skill):
            self._define("skill", skill, self.skills)
            self._add_topic(
                Definition(side, topic, path, TopicShape(title=title, order=_LAST), is_implied=True)
            )

    def _add_topic(self, topic: Definition[TopicShape]) -> None:
        if self._is_new("topic", topic):
            self._define("topic", topic, self.topics)

    def _define(self, kind: str, definition: Definition[ShapeT], among: list[Definition[ShapeT]]) -> None:
        self._defined[definition.side].setdefault((kind, definition.name), definition)
        among.append(definition)

    def _is_new(self, kind: str, definition: Definition[Any]) -> bool:
        """Whether a folder makes a topic or skill, and does not just add to one."""
        name = kind, definition.name
        if name in self._defined[definition.side] or name in self._adopted:
            return False
        if name not in self._defined[SHIPPED]:
            return True
        if definition.is_implied:
            return name not in first_ids() and (self._record.get(name) != SHIPPED or name in self._broken)
        if not self._is_copy(kind, definition):
            if name not in first_ids():
                return True
            self.notices.append(
                f"{definition.path}: quizapp has a {kind} “{definition.name}”. "
                "Your templates here are added to it, and this file is not used."
            )
        self._adopted.add(name)
        return False

    def _is_copy(self, kind: str, definition: Definition[Any]) -> bool:
        """Whether it repeats ours, and so is ours. What the site had first stays its own, however alike."""
        name = kind, definition.name
        ours = self._defined[SHIPPED].get(name) if definition.side == OWN else None
        return ours is not None and ours.shape == definition.shape and self._record.get(name) != OWN

    def _skill_of_folder(self, side: str, path: Path, folder: Path) -> str:
        """A file's folder names its skill. A top folder does so only if there is such a skill."""
        name = _id_from(path.parent.name)
        return OWN_SKILL if path.parent == folder and not self._is_known(side, "skill", name) else name

    def _is_known(self, side: str, kind: str, written: str) -> bool:
        """Ids that we add later do not count, or a top folder of that name would change its meaning."""
        name = kind, written
        always_ours = name in first_ids() and name in self._defined[SHIPPED]
        return always_ours or name in self._defined[side] or name in self._adopted


def _kind_of(path: Path) -> str:
    if is_shared(path):
        return "shared"
    if path.name.endswith(SENTENCES_SUFFIX):
        return "sentences"
    name = path.stem.lower()
    return name if name in _KINDS and name not in ("shared", "sentences") else "template"


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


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
