"""A site on which a teacher and a later release use the same ids."""

from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner
from lxml import html
from sqlalchemy import delete, select, update

from quizapp.cli import cli
from quizapp.exports.worksheet import Layout
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.ids import first_ids
from quizapp.services.common import site_catalogue
from quizapp.services.worksheets import printing, saved
from quizapp.services.worksheets.order import Order, Pick
from quizapp.store.id_record import add_to_record
from quizapp.store.migrate import open_database
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.installation import installation
from quizapp.web.context import site
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.assignments import rows_of
from tests.fixtures.classes import press
from tests.fixtures.own_content import pawning, template_text, write_files
from tests.fixtures.practice import Student, words_of
from tests.fixtures.site import token_for
from tests.fixtures.store import unpack
from tests.fixtures.worksheets import stored_sets

HERS, OURS = pawning("Her"), pawning("Our")


@pytest.fixture
def restart(install, make_app):
    def restart(own=None, added=None):
        install(own, added)
        return make_app()

    return restart


@pytest.fixture
def visit(database, clock):
    def visit(app, learner):
        client = app.test_client()
        client.set_cookie(SIGN_IN_COOKIE, token_for(app, learner))
        return Student(client, database, clock)

    return visit


def take_up(student, label):
    student.address = press(student.client, student.client.get("/"), label).request.path


def standing(student, title):
    """What the progress page says of one skill."""
    page = html.fromstring(student.client.get("/progress").text)
    [said] = [
        words for row in page.find_class("skill") if title in (words := " ".join(row.text_content().split()))
    ]
    return said


@pytest.mark.parametrize(
    ("before", "first", "second", "prefix"),
    [({"own": HERS}, "Her", "Our", "quizapp."), ({"added": OURS}, "Our", "Her", "own.")],
    ids=["hers first", "ours first"],
)
def test_history_stays_with_whoever_had_the_ids_first(
    restart, visit, make_class, before, first, second, prefix
):
    app, taught = restart(**before), make_class(1)
    form = {"skill": "pledges", "questions": "9", "due": "2026-01-06T20:00"}
    homework = (
        visit(app, taught.teacher).client.post(f"/classes/{taught.id}/homework/new", data=form).location
    )
    pupil = visit(app, taught.pupils[0])
    pupil.start(template="pawn-ticket")
    assert pupil.fall_into_a_trap()[0].mistake == "pledge-added"
    pupil.next()
    take_up(pupil, "Start")
    pupil.play(3)
    mastery, untouched = standing(pupil, f"{first} skill"), standing(pupil, f"{first} next")

    app = restart(HERS, OURS)
    assert site(app).catalogue.problems == []
    pupil = visit(app, taught.pupils[0])
    assert standing(pupil, f"{first} skill") == mastery
    assert (
        standing(pupil, f"{second} skill") == untouched.replace(f"{first} next", f"{second} skill") != mastery
    )
    notebook = words_of(pupil.client.get("/progress/mistakes"))
    assert f"{first} mistake" in notebook and f"{second} mistake" not in notebook
    take_up(pupil, "Continue")
    pupil.play(2)
    assert {row.template for row in pupil.log} <= {"pawn-ticket", f"{first}-stray"}
    assert "5 of 9 answered" in rows_of(visit(app, taught.teacher).client.get(homework))[0]

    for whose, qualifier in ((first, ""), (second, prefix)):
        for link in ({"template": f"{qualifier}pawn-ticket"}, {"trap": f"{qualifier}pledge-added"}):
            pupil.start(**link)
            assert pupil.question.title == f"{whose} template"
        assert f"{whose} mistake" in words_of(pupil.client.get(f"/learn/{qualifier}pledges"))
    assert pupil.fall_into_a_trap()[0].mistake == f"{prefix}pledge-added"
    assert f"{second} mistake" in words_of(pupil.client.get(f"/progress/mistakes/{prefix}pledge-added"))


def titles(app):
    templates = site(app).catalogue.templates
    return {name: template.title for name, template in templates.items() if name.endswith("pawn-ticket")}


def test_a_site_logs_what_it_left_out(restart, caplog):
    restart({"broken.toml": "title = "})
    assert "broken.toml: it is not valid TOML" in caplog.text


def test_her_ids_wait_for_her_while_her_files_are_away(restart):
    restart(HERS)
    assert titles(restart(added=OURS)) == {"quizapp.pawn-ticket": "Our template"}
    assert titles(restart(HERS, OURS)) == {
        "pawn-ticket": "Her template",
        "quizapp.pawn-ticket": "Our template",
    }


def test_history_from_the_first_release_holds_her_ids_though_her_folder_is_forgotten(
    restart, visit, learner, database
):
    student = visit(restart(HERS), learner)
    student.start(template="pawn-ticket")
    student.fall_into_a_trap()
    with database.write() as connection:  # As that release left it: no record, and questions with no version.
        connection.execute(delete(installation).where(installation.c.name.startswith("id ")))
        question = connection.scalar(select(attempts.c.question))
        del question["version"]
        connection.execute(update(attempts).values(question=question))
    ours = site(restart(added=OURS)).catalogue.template("quizapp.pawn-ticket")
    assert (ours.topic, ours.skill, *ours.mistakes_at(1)) == (
        "quizapp.pawning",
        "quizapp.pledges",
        "quizapp.pledge-added",
    )


def test_of_two_servers_that_start_at_once_the_slower_follows_the_faster(restart, database, monkeypatch):
    def overtaken(record):
        with database.write() as connection:
            add_to_record(connection, {("template", "pawn-ticket"): "quizapp"})
        return load_catalogue(record)

    monkeypatch.setattr(site_catalogue, "load_catalogue", overtaken)
    assert titles(restart(HERS, OURS)) == {"pawn-ticket": "Our template", "own.pawn-ticket": "Her template"}


def test_check_says_where_the_site_and_the_command_line_differ(restart, install, location, monkeypatch):
    restart(added=OURS)
    path = install(HERS, OURS) / "pawning/pledges/pawn-ticket.toml"

    def said():
        return (
            CliRunner().invoke(cli, ["templates", "check", "--samples", "30", str(path)]).stderr.splitlines()
        )

    clash = f"{path}: quizapp also has a template “pawn-ticket”."
    usual = f"{clash} Yours keeps that id, and quizapp's is “quizapp.pawn-ticket”. Both load."
    monkeypatch.setenv("QUIZAPP_DATA_DIR", str(path.parent / "no-site"))
    assert said() == [usual]
    monkeypatch.setenv("QUIZAPP_DATA_DIR", str(location.folder))
    monkeypatch.setenv("QUIZAPP_DATABASE_URL", location.database_url or "")
    assert said() == [
        f"On the command line: {usual}",
        f"On your site: {clash} It was the first on this site to have that id, "
        "so yours is “own.pawn-ticket”. Both load.",
    ]


def test_the_worksheet_worker_follows_the_sites_record(app, database, learner, clock, tmp_path, monkeypatch):
    ours = next(t for t in site(app).catalogue.templates.values() if ("template", t.id) not in first_ids())
    monkeypatch.setenv(
        "QUIZAPP_TEMPLATES", str(write_files(tmp_path / "own", {f"{ours.id}.toml": template_text("Hers")}))
    )
    order = Order(Layout(), (Pick(ours.id, 2), Pick(f"own.{ours.id}", 2)), 1)
    worksheet = saved.order_worksheet(database, learner.id, order, clock(), "here", "gift")
    for thread in printing.start_waiting_jobs(database, clock()):
        thread.join()
    [only] = stored_sets(database, learner.id, worksheet).sets
    assert {question.title for question in only.questions} == {ours.title, "Hers"}


def test_her_ids_are_found_in_the_tests_that_the_first_release_set(install, tmp_path):
    text = (Path(__file__).parents[1] / "releases/0006.sql").read_text(encoding="utf-8")
    renamed = {
        "si-time-from-amount": "pawn-ticket",
        "si-reverse": "pledges",
        '"topic":"interest"': '"topic":"pawning"',
    }
    for old, new in renamed.items():
        text = text.replace(old, new)
    location = unpack(write_files(tmp_path, {"dump.sql": text}) / "dump.sql", tmp_path)
    install(added=OURS)
    with closing(open_database(location)) as database:
        ours = site_catalogue.open_catalogue(database).template("quizapp.pawn-ticket")
    assert (ours.topic, ours.skill) == ("quizapp.pawning", "quizapp.pledges")
