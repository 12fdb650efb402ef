"""Old names keep working, and one name means one thing."""

import ast
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

import quizapp
from quizapp.moved import MOVED

PACKAGE = Path(quizapp.__file__).parent


@pytest.mark.parametrize("old", MOVED)
def test_a_module_that_moved_gives_its_names_under_the_old_one_and_warns(old):
    new = import_module(f"quizapp.{MOVED[old]}")
    names = [name for name in vars(new) if not name.startswith("_")]
    if taken_by_a_package := (PACKAGE / old.replace(".", "/")).is_dir():
        names = [name for name in names if not (PACKAGE / old.replace(".", "/") / f"{name}.py").exists()]
    with pytest.warns(DeprecationWarning, match=f"quizapp.{old} has moved to {new.__name__}"):
        module = import_module(f"quizapp.{old}")
        assert [getattr(module, name) for name in names] == [getattr(new, name) for name in names]
    assert names and (taken_by_a_package or module is new)
    assert new.__spec__.name == new.__name__


def test_an_old_program_runs_and_is_shown_its_own_line():
    program = (
        "from quizapp.services import rounds\n"
        "from quizapp.services.accounts import sign_up\n"
        "import quizapp.web.csrf\n"
        "print(rounds.ROUND_LENGTH, sign_up.__name__, quizapp.web.csrf.FIELD)"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=PACKAGE.parent, capture_output=True, text=True)
    assert done.stdout == "10 sign_up csrf_token\n"
    assert [line.partition(": DeprecationWarning")[0] for line in done.stderr.splitlines()] == [
        f"<string>:{line}" for line in (1, 2, 3)
    ]


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("quizapp.services.nothing")
    with pytest.raises(ImportError):
        from quizapp.services.accounts import nothing  # noqa: F401


def test_no_two_public_classes_share_a_name():
    homes = defaultdict(list)
    for file in PACKAGE.rglob("*.py"):
        for node in ast.parse(file.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(file.relative_to(PACKAGE).as_posix())
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
