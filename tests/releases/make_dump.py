"""Writes this release's data as SQL, with a list of what the site must go on showing for it.

    python -m tests.releases.make_dump

Run it whenever a migration adds a table, once the school in tests/fixtures/school.py uses that table.
Keep the dumps of releases that have been published as they are.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from quizapp.services.practice import rounds
from quizapp.services.timed.queries import load_paper, load_sitting
from quizapp.store.location import Location
from quizapp.store.migrate import open_database
from quizapp.store.revisions import known_revisions
from quizapp.store.statements import upsert
from quizapp.store.tables.installation import installation
from tests.fixtures.accounts import PASSWORD
from tests.fixtures.school import PUPIL_NAME, School
from tests.fixtures.store import Clock

FOLDER = Path(__file__).parent


def pages_of(school):
    """For each username, addresses with words that they show."""
    database, pupil_id, round_id = school.database, school.pupil.learner.id, school.open_round.id

    def asked_in(sitting_id):
        with database.read() as connection:
            sitting = load_sitting(connection, sitting_id, pupil_id)
            return [
                _opening(each.text)
                for each in load_paper(connection, sitting.test.id, sitting.paper).values()
            ]

    waiting = rounds.question_at(database, pupil_id, round_id, 3)[1].question
    group = f"/classes/{school.group.id}"
    return {
        "asha": {
            "/account": [PUPIL_NAME],
            "/classes": ["Class 8 B", "Meera Iyer"],
            "/progress": ["Simple interest"],
            **{f"/progress/history/{n}": [_opening(text)] for n, text in enumerate(school.asked[:10], 1)},
            f"/practice/{round_id}/3": [_opening(waiting.text)],
            f"/sittings/{school.mock}/result": asked_in(school.mock),
            f"/sittings/{school.closed_sitting}/result": [
                "First unit test",
                *asked_in(school.closed_sitting),
            ],
            f"/sittings/{school.open_sitting}": ["Second unit test", *asked_in(school.open_sitting)],
        },
        "meera": {
            f"{group}/pupils": [PUPIL_NAME, "Harpreet Singh", "Joseph Mathew"],
            f"{group}/flags": ["Is it the amount or the interest?"],
            f"/worksheets/{school.worksheet}": ["Interest in ₹"],
            f"/worksheets/{school.worksheet}/files/gift": ["₹"],
        },
    }


def _opening(question):
    return question.partition("\n")[0]


def main():
    name, clock = known_revisions()[-1], Clock()
    with TemporaryDirectory() as folder, closing(open_database(Location(Path(folder)))) as database:
        school = School(database, clock)
        with database.write() as connection:
            # Only a site that has been on PostgreSQL keeps its key here.
            upsert(connection, installation, {"name": "secret_key", "value": "0" * 64})
        expected = {
            "made_at": clock().isoformat(),
            "password": PASSWORD,
            "sign_in": school.pupil.token,
            "open_question": f"/practice/{school.open_round.id}/3",
            "open_sitting": school.open_sitting,
            "pages": pages_of(school),
        }
        with closing(sqlite3.connect(database.location.sqlite_file)) as connection:
            sql = "\n".join(connection.iterdump())
    for suffix, text in (("sql", sql), ("json", json.dumps(expected, ensure_ascii=False, indent=2))):
        (FOLDER / f"{name}.{suffix}").write_text(f"{text}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
