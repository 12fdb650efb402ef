"""A teacher's template is tried once for each content."""

import os
import subprocess
import sys

import pytest

from quizapp.questions import trials
from quizapp.questions.catalogue import read_catalogue
from tests.fixtures.own_content import mistake_text, template_text, write_files

FILES = {
    "a.toml": template_text("A", "first"),
    "b.toml": template_text("B", "second"),
    "mistakes.toml": mistake_text("first", "First") + mistake_text("second", "Second"),
}


@pytest.fixture
def tried(tmp_path, monkeypatch):
    """Reads the folder with some files changed, and returns the templates that were tried."""
    monkeypatch.setenv("QUIZAPP_DATA_DIR", str(tmp_path / "data"))
    try_out, names = trials.try_out, []
    monkeypatch.setattr(trials, "try_out", lambda template: names.append(template.id) or try_out(template))

    def tried(changes=None):
        names.clear()
        catalogue = read_catalogue([write_files(tmp_path / "own", FILES | (changes or {}))])
        assert {"a", "b"} <= catalogue.templates.keys()
        return sorted(names)

    return tried


def test_a_pass_stands_until_something_that_it_depended_on_changes(tried, monkeypatch):
    assert (tried(), tried()) == (["a", "b"], [])
    assert tried({"a.toml": template_text("Edited", "first")}) == ["a"]
    assert tried({"mistakes.toml": FILES["mistakes.toml"].replace("Second", "Other")}) == ["b"]
    assert tried({"c.toml": FILES["a.toml"]}) == ["c"]
    monkeypatch.setattr(trials, "engine_hash", lambda: "the next release")
    assert tried() == ["a", "b", "c"]


def test_a_failure_is_never_taken_for_a_pass(tried):
    broken = {"c.toml": FILES["a.toml"].replace("yearly * years", "yearly")}
    assert (tried(broken), tried(broken)) == (["a", "b", "c"], ["c"])


@pytest.mark.parametrize("blocked", ["data", "data/trials"])
def test_templates_load_where_passes_cannot_be_kept(tried, tmp_path, blocked):
    write_files(tmp_path, {blocked: "A file, where a folder should be."})
    assert tried() == tried() == ["a", "b"]


def test_processes_that_start_at_once_leave_passes_for_the_next(tried, tmp_path):
    folder = write_files(tmp_path / "own", FILES)
    code = "import sys; from quizapp.questions.catalogue import read_catalogue as read\n"
    code += "sys.exit(len(read(sys.argv[1:]).templates) != 2)"
    processes = [subprocess.Popen([sys.executable, "-c", code, folder]) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert tried() == []


def test_old_passes_are_cleared_away_unless_they_are_in_use(tried):
    tried()
    for mark in trials.trials_folder().iterdir():
        os.utime(mark, (0, 0))
    assert tried({"a.toml": template_text("Edited", "first")}) == ["a"]
    assert tried() == ["a"]
