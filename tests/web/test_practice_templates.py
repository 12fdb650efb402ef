"""Practice while a teacher's templates are edited, deleted or broken."""

import re
from dataclasses import replace
from itertools import count

import pytest

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.language.limits import TemplateError
from quizapp.services.practice import next_question
from quizapp.web.context import site
from tests.fixtures.practice import words_of

ORIGINAL = next(iter(load_catalogue().templates.values())).path.read_text(encoding="utf-8")


@pytest.fixture
def publish(tmp_path, monkeypatch, app):
    """Replaces the teacher's folder, as if they had edited it and restarted the site."""
    numbers = count()

    def publish(**templates):
        folder = tmp_path / f"own-{next(numbers)}"
        folder.mkdir()
        for name, text in templates.items():
            (folder / f"{name}.toml").write_text(text, encoding="utf-8")
        monkeypatch.setenv("QUIZAPP_TEMPLATES", str(folder))
        assert load_catalogue().problems == []
        app.extensions["quizapp"] = replace(site(app), catalogue=load_catalogue())

    return publish


@pytest.fixture
def break_templates(monkeypatch):
    """A template can pass its trial when it is loaded, and still fail on other numbers."""
    generate = next_question.generate

    def break_templates(*names):
        def failing(template, *request):
            if template.id in names:
                raise TemplateError("no numbers suit")
            return generate(template, *request)

        monkeypatch.setattr(next_question, "generate", failing)

    return break_templates


@pytest.mark.parametrize("deleted", [False, True])
def test_an_open_question_is_marked_as_it_was_served(publish, student, deleted):
    publish(mine=ORIGINAL)
    student.start(template="mine")
    served = student.question
    edited = re.sub(r'say = "', 'say = "Edited. ', ORIGINAL)
    assert edited != ORIGINAL
    publish(**{} if deleted else {"mine": edited})

    feedback = words_of(student.answer())
    assert "Correct" in feedback and served.steps[0].say in feedback and "Edited" not in feedback
    following = words_of(student.next())
    assert (student.question.template != "mine") == ("not available just now" in following) == deleted
    assert (student.question.content_hash != served.content_hash) or deleted
    assert served.steps[0].say in words_of(student.client.get(f"/progress/history/{student.log[0].id}"))
    assert student.client.get("/progress").status_code == 200


def test_a_broken_template_is_passed_over(publish, break_templates, student, caplog):
    publish(sound=ORIGINAL, broken=ORIGINAL)
    break_templates("broken")
    student.start(template=["sound", "broken"])
    student.play(4)
    assert {row.template for row in student.log} == {"sound"}
    assert "broken: no numbers suit" in caplog.text


def test_practice_goes_on_when_all_that_was_chosen_is_broken(publish, break_templates, student):
    publish(broken=ORIGINAL)
    break_templates("broken")
    assert "not available just now" in words_of(student.start(template="broken"))
    assert "Correct" in words_of(student.answer())
