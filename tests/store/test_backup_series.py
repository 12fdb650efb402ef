"""`quizapp backup --keep N FOLDER`."""

import pytest

from quizapp.store.backup_series import add_to_series
from quizapp.store.errors import StoreError
from quizapp.store.location import Location
from tests.fixtures.store import sqlite_only
from tests.store.test_backup import run

pytestmark = sqlite_only


def test_only_its_own_oldest_backups_are_deleted(location, new_location, tmp_path):
    anothers, _ = add_to_series(new_location(), tmp_path, 1)
    first, _ = add_to_series(location, tmp_path, 2)
    look_alike = tmp_path / "quizapp-20200101-000000-000000.sqlite3"
    look_alike.write_bytes(first.read_bytes())
    second, deleted = add_to_series(location, tmp_path, 2)
    assert deleted == []
    third, deleted = add_to_series(location, tmp_path, 2)
    assert deleted == [first]
    assert set(tmp_path.glob("*.sqlite3")) == {anothers, look_alike, second, third}
    # One that was taken away does not count as kept.
    third.unlink()
    assert add_to_series(location, tmp_path, 2)[1] == []
    assert f"Deleted the old backup {second.name}" in run(location, "backup", "--keep", 1, tmp_path).stdout
    assert len(list(tmp_path.glob("*.sqlite3"))) == 3


def test_nothing_is_deleted_when_the_new_backup_fails(location, tmp_path):
    for _ in range(2):
        add_to_series(location, tmp_path, 2)
    before = set(tmp_path.iterdir())
    location.sqlite_file.write_bytes(b"damaged" * 1000)
    with pytest.raises(StoreError):
        add_to_series(location, tmp_path, 1)
    assert set(tmp_path.iterdir()) == before


def test_a_damaged_list_cannot_name_another_file(location, tmp_path):
    add_to_series(location, tmp_path, 1)
    (tmp_path / "marks.xlsx").touch()
    [listing] = tmp_path.glob(".*")
    listing.write_bytes(b"marks.xlsx\n\xff\x00\n" + bytes(location.sqlite_file))
    assert add_to_series(location, tmp_path, 1)[1] == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["--keep", 0, "."], "x>=1"), (["--keep", 3, "absent"], "not a folder"), (["."], "add --keep")],
)
def test_a_wrong_command_says_what_is_wrong(tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    result = run(Location(tmp_path), "backup", *arguments)
    assert result.exit_code and words in result.stderr
