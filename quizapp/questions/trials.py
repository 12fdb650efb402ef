"""Trying out a site's own templates, once for each content.

A pass is an empty file, named by a hash of all that the trial depended on. There is nothing in it to damage
or to write by halves, so processes need no lock. Where it cannot be kept, the template is tried again.
"""

import hashlib
import os
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import pydantic
from platformdirs import user_cache_path

from quizapp.questions.checks import try_out
from quizapp.questions.question import LEVELS
from quizapp.questions.template import Template

_KEPT_SECONDS = 30 * 24 * 3600
_SUFFIX = ".passed"


def trials_folder() -> Path:
    named = os.environ.get("QUIZAPP_DATA_DIR")
    return (Path(named).expanduser() if named else user_cache_path("quizapp", appauthor=False)) / "trials"


class Trials:
    """Those of one reading of the folders."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._needed: set[Path] = set()
        self._has_added = False

    def require_pass(self, template: Template) -> None:
        """A failure is not remembered: it may have been for want of time, on a busy machine."""
        mark = self.folder / f"{_fingerprint(template)}{_SUFFIX}"
        self._needed.add(mark)
        with suppress(OSError):
            if mark.is_file():
                return
        try_out(template)
        with suppress(OSError):
            self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)  # It may be the data folder.
            self.folder.mkdir(exist_ok=True)
            mark.touch()
            self._has_added = True

    def forget_old(self) -> None:
        """Edits and upgrades leave passes behind. Recent ones may serve another folder or release."""
        if self._has_added:
            with suppress(OSError):
                for mark in set(self.folder.glob(f"*{_SUFFIX}")) - self._needed:
                    if time.time() - mark.stat().st_mtime > _KEPT_SECONDS:
                        mark.unlink(missing_ok=True)


def _fingerprint(template: Template) -> str:
    names = sorted({name for level in LEVELS for name in template.mistakes_at(level)})
    mistakes = [template.mistakes[name] for name in names]
    return hashlib.sha256(
        ascii((engine_hash(), template.id, template.content_hash, mistakes)).encode()
    ).hexdigest()


@cache
def engine_hash() -> str:
    """Of all our code that drawing and checking a question can reach, and of what runs it."""
    package = Path(__file__).parents[1]
    above_the_engine = {"cli", "server", "services", "store", "web"}
    digest = hashlib.sha256(f"{sys.version} {pydantic.VERSION}".encode())
    for path in sorted(package.rglob("*.py")):
        if path.relative_to(package).parts[0] not in above_the_engine:
            digest.update(path.read_bytes())
    return digest.hexdigest()
