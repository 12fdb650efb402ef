"""How long the progress pages take for a learner with 2,000 attempts, and for one with 20,000."""

import argparse
import json
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from flask import Flask
from flask.testing import FlaskClient

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.generator import generate
from quizapp.questions.question import LEVELS
from quizapp.services.accounts.identity import start_guest
from quizapp.services.attempt_log.write import GradedAnswer, record_answers
from quizapp.store.location import Location
from quizapp.web.app import create_app
from quizapp.web.context import site
from quizapp.web.identity import SIGN_IN_COOKIE
from quizapp.web.settings import Settings

SIZES = (2_000, 20_000)
PAGES = ("/progress", "/progress/history", "/progress/mistakes")
ANSWERS_A_DAY = 40
REQUESTS = 40


def learner_with(app: Flask, count: int) -> FlaskClient:
    """Someone who has practised every day until today, and is right three times in four."""
    database, rng, now = site(app).database, Random(1), datetime.now(UTC)
    sign_in = start_guest(database, now)
    templates = load_catalogue().templates.values()
    questions = [(template, generate(template, level, 1)) for template in templates for level in LEVELS]
    answers = []
    for place in range(count):
        template, question = rng.choice(questions)
        correct = rng.random() < 0.75
        option = rng.choice([option for option in question.options if option.correct == correct])
        answer = GradedAnswer(
            learner_id=sign_in.learner.id,
            source="practice",
            occasion=sign_in.learner.id,
            position=place,
            question=question,
            option=question.options.index(option),
            correct=correct,
            mistake=option.mistake,
            seconds=rng.uniform(15, 90),
            answered_at=now - timedelta(days=(count - place) / ANSWERS_A_DAY),
            difficulty=template.difficulty,
            exam_seconds=template.seconds,
        )
        answers.append(answer)
    with database.write() as connection:
        record_answers(connection, answers)
    client = app.test_client()
    client.set_cookie(SIGN_IN_COOKIE, sign_in.token)
    return client


def milliseconds(client: FlaskClient, page: str) -> float:
    started = time.perf_counter()
    response = client.get(page)
    if response.status_code != 200 or 'class="empty"' in response.text:
        raise SystemExit(f"{page} did not show the learner's work.")
    return 1000 * (time.perf_counter() - started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true")
    as_json = parser.parse_args().json
    results = {}
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Settings(Location(Path(folder))))
        clients = [learner_with(app, size) for size in SIZES]
        for page in PAGES:
            # Taking turns spreads a busy moment of the machine over both.
            turns = [[milliseconds(client, page) for client in clients] for _ in range(REQUESTS)]
            short, long = map(median, zip(*turns, strict=True))
            results[page] = {
                "ms_2000": round(short, 2),
                "ms_20000": round(long, 2),
                "ratio": round(long / short, 2),
            }
        site(app).database.close()
    if as_json:
        print(json.dumps(results))
    else:
        for page, result in results.items():
            print(f"{page}: {result['ms_2000']} ms, then {result['ms_20000']} ms ({result['ratio']}×)")


if __name__ == "__main__":
    main()
