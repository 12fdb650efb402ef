import ast
from importlib.util import module_from_spec, spec_from_file_location

import pytest

from tests.fixtures.process import ROOT


@pytest.fixture
def run(tmp_path, monkeypatch):
    """run.py in an empty project, recording the programs that it would start."""
    for name in ("run.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    spec = spec_from_file_location("run", tmp_path / "run.py")
    run = module_from_spec(spec)
    spec.loader.exec_module(run)
    run.PYTHON.parent.mkdir(parents=True)
    run.PYTHON.touch()
    run.installs, run.started, run.online = [], [], True

    def succeeds(*command, quietly=False):
        if "install" not in command:
            return True
        run.installs.append(str(command[-1]).removeprefix(str(run.ROOT)))
        return run.online

    run.succeeds = succeeds
    run.hand_over = lambda *arguments: run.started.append(" ".join(arguments))
    monkeypatch.delenv("QUIZAPP_TEST_DATABASE_URL", raising=False)
    monkeypatch.chdir(tmp_path)
    return run


def test_it_installs_again_only_when_something_more_is_needed(run):
    for arguments in ([], ["--lan"], ["test", "-k", "x"], ["backup", "file"]):
        run.main(arguments)
    assert run.installs == ["", "[test]"]
    assert run.started == [
        "-m quizapp serve",
        "-m quizapp serve --lan",
        "-m pytest -k x",
        "-m quizapp backup file",
    ]
    (run.ROOT / "pyproject.toml").write_text("# changed")
    run.main([])
    assert len(run.installs) == 3


def test_a_failed_install_is_tried_again_next_time(run):
    run.online = False
    with pytest.raises(SystemExit, match="The install failed"):
        run.main([])
    run.online = True
    run.main([])
    assert (len(run.installs), run.started) == (2, ["-m quizapp serve"])


def test_an_old_python_can_read_it_and_is_told_to_upgrade(run):
    ast.parse((ROOT / "run.py").read_text(), feature_version=(3, 6))
    run.NEEDED = (99, 0)
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        run.main([])
    assert run.installs == []
