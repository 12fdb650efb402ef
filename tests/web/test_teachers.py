import re
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.services.accounts.teachers import invite_first_teacher
from tests.fixtures.accounts import sign_in, sign_up

pytestmark = pytest.mark.usefixtures("quick_hashes")


def invitation_in(text):
    link = urlsplit(re.search(r"http://\S+/account/teach\?code=[\w-]+", text)[0])
    return f"{link.path}?{link.query}"


@pytest.fixture
def teacher(make_client, make_learner):
    return make_client(make_learner("meera", teacher=True))


def test_the_first_run_prints_a_link_that_makes_one_teacher(
    start_server, location, make_client, database, clock
):
    served = start_server(location)
    link = invitation_in(served.greeting)
    from_another_start = f"/account/teach?code={invite_first_teacher(database, clock())}"
    first, second = make_client(), make_client()
    assert first.get(link).status_code == 200
    sign_up(first, path=link)
    assert first.learner.is_teacher
    assert [sign_up(second, "bala", path=path).status_code for path in (link, from_another_start)] == [
        404,
        404,
    ]
    assert sign_in(second, "bala").status_code == 400
    assert invite_first_teacher(database, clock()) is None


def test_a_teacher_invites_someone_who_already_has_an_account(teacher, make_client, make_learner):
    link = invitation_in(teacher.post("/account/invitations").text)
    invited, late = make_client(make_learner("ravi")), make_client(make_learner("zoya"))
    invited.get(link)
    assert not invited.learner.is_teacher
    invited.post(link)
    assert late.post(link).status_code == 404
    assert (invited.learner.is_teacher, late.learner.is_teacher) == (True, False)


def test_an_invitation_can_be_cancelled_and_runs_out(teacher, client, clock):
    cancelled = invitation_in(teacher.post("/account/invitations").text)
    teacher.post("/account/invitations/cancel")
    assert client.get(cancelled).status_code == 404
    link = invitation_in(teacher.post("/account/invitations").text)
    clock.advance(days=7)
    assert sign_up(client, path=link).status_code == 404


def test_nobody_can_make_themselves_a_teacher(client, database, clock):
    invite_first_teacher(database, clock())
    assert client.post("/account/invitations").location == "/account/sign-in"
    assert sign_up(client, path="/account/teach").status_code == 404
    sign_up(client, is_teacher="1")
    client.post("/account/details", data={"name": "A", "time_zone": "UTC", "is_teacher": "1"})
    assert client.post("/account/invitations").status_code == 403
    assert client.post("/account/teach?code=guess").status_code == 404
    assert not client.learner.is_teacher


def test_the_command_line_recovers_a_lost_account_even_while_it_is_locked(make_client, data_environment):
    thief, owner = make_client(), make_client()
    sign_up(thief)
    assert [sign_in(owner, password="wrong").status_code for _ in range(11)][-1] == 429
    password = re.search(r"is (\S+)", CliRunner().invoke(cli, ["account", "recover", "Asha"]).stdout)[1]
    assert thief.learner is None
    assert sign_in(owner, password=password.upper().replace("-", " ")).status_code == 303
    unknown = CliRunner().invoke(cli, ["account", "recover", "nobody"])
    assert (unknown.exit_code, "No account" in unknown.stderr) == (1, True)


def test_the_command_line_gives_and_takes_the_role(teacher, client, data_environment):
    link = invitation_in(teacher.post("/account/invitations").text)
    CliRunner().invoke(cli, ["account", "teacher", "meera", "--remove"])
    assert (teacher.learner.is_teacher, client.get(link).status_code) == (False, 404)
    CliRunner().invoke(cli, ["account", "teacher", "meera"])
    assert CliRunner().invoke(cli, ["account", "list"]).stdout.split() == ["meera", "teacher", "Meera"]
