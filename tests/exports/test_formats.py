import errno
import os
from pathlib import Path

import pytest

from quizapp.exports.formats import format_of, key_path, replace_files
from quizapp.exports.worksheet import Layout, WorksheetError


@pytest.fixture
def old(tmp_path):
    paths = [tmp_path / "a.pdf", key_path(tmp_path / "a.pdf")]
    for path in paths:
        path.write_bytes(b"old")
    return paths


def folder(tmp_path):
    return {path.name: path.read_bytes() for path in tmp_path.iterdir()}


def test_both_files_are_replaced(old, tmp_path):
    replace_files(dict.fromkeys(old, b"new"))
    assert folder(tmp_path) == {"a.pdf": b"new", "a-key.pdf": b"new"}


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
def test_a_failure_with_the_key_leaves_both_old_files(old, tmp_path, monkeypatch, owner, step):
    real, calls = getattr(owner, step), []

    def fail_second(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise OSError(errno.ENOSPC, "No space left")
        return real(*arguments)

    monkeypatch.setattr(owner, step, fail_second)
    with pytest.raises(WorksheetError, match=r"a-key\.pdf: No space left"):
        replace_files(dict.fromkeys(old, b"new"))
    assert folder(tmp_path) == {"a.pdf": b"old", "a-key.pdf": b"old"}


def test_the_ending_picks_the_format():
    assert [format_of(Path(name)) for name in ("a.PDF", "a.b.docx", "a.zip")] == ["pdf", "word", "qti"]
    assert format_of(Path("a.txt")) == format_of(Path("a.gift")) == "gift"
    with pytest.raises(WorksheetError, match=r"\.txt \(GIFT\)"):
        format_of(Path("a.rtf"))


def test_headings_lose_only_what_cannot_be_printed():
    layout = Layout(title=" a\x00\ud800\r\nb\u200d ", instructions="one\r\ntwo")
    assert (layout.title, layout.instructions) == ("a b\u200d", "one\ntwo")


@pytest.mark.parametrize(
    "bad", [{"title": "x" * 121}, {"instructions": "x\n" * 13}, {"key": "all"}, {"space": ""}]
)
def test_a_layout_past_its_limits_is_refused(bad):
    with pytest.raises(WorksheetError, match=next(iter(bad))):
        Layout(**bad)
