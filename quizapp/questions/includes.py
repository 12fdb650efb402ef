"""Files named `NAME.shared.toml`, which hold values and cases for any template that includes them."""

from pathlib import Path
from typing import Any

from quizapp.questions.content_files import read_toml, validate
from quizapp.questions.language.limits import TemplateError, at, unknown
from quizapp.questions.rows import overlaid
from quizapp.questions.schema import SharedShape, TemplateShape

SUFFIX = ".shared.toml"


def is_shared(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIX)


class SharedFiles:
    """Each is read once, however many templates include it."""

    def __init__(self) -> None:
        self._paths: list[tuple[Path, bool]] = []
        self._read: dict[Path, tuple[SharedShape, str]] = {}

    def add(self, path: Path, *, is_ours: bool) -> None:
        self._paths.append((path, is_ours))

    def read(self, path: Path) -> tuple[SharedShape, str]:
        if path not in self._read:
            contents, text = read_toml(path)
            shape = validate(SharedShape, contents)
            cases = [
                case.model_copy(update={"origin": f"{path.name} cases[{number}]"})
                for number, case in enumerate(shape.cases, 1)
            ]
            self._read[path] = shape.model_copy(update={"cases": cases}), text
        return self._read[path]

    def joined_to(self, shape: TemplateShape, text: str, path: Path) -> tuple[TemplateShape, str]:
        """The template with all that it includes, and the text of all those files. Its own names win."""
        for name in shape.include:
            file = self._find(name, path)
            with at(f"include: {file}"):
                shared, shared_text = self.read(file)
            joined: dict[str, Any] = {
                "values": overlaid(shared.values, shape.values),
                "ask_values": overlaid(shared.ask_values, shape.ask_values),
                "define": shared.define | shape.define,
                "routines": shared.routines | shape.routines,
                "mistakes": shared.mistakes | shape.mistakes,
                "cases": shape.cases + shared.cases,
            }
            shape, text = shape.model_copy(update=joined), text + shared_text
        return shape, text

    def _find(self, name: str, template: Path) -> Path:
        """The nearest in the template's folder or one above it, and otherwise ours."""
        names = {path: path.name[: -len(SUFFIX)] for path, _ in self._paths}
        reached = [path for path, is_ours in self._paths if is_ours or path.parent in template.parents]
        fitting = [path for path in reached if names[path] == name]
        if not fitting:
            raise TemplateError(f"include: {unknown('shared file', name, map(names.__getitem__, reached))}")
        return max(fitting, key=lambda path: (path.parent in template.parents, len(path.parts)))
