import pytest
from sqlalchemy import select

from quizapp.services.accounts import password_throttle
from quizapp.services.accounts.teachers import invite_first_teacher
from quizapp.store.schema import all_tables
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.accounts import PASSWORD, recovery_code, sign_in, sign_up

pytestmark = pytest.mark.usefixtures("quick_hashes")


def test_a_guest_who_signs_up_is_the_same_learner_on_a_second_device(make_client, learner):
    phone, laptop = make_client(learner), make_client()
    sign_up(phone, " Asha ", name="आशा <b>")
    assert sign_in(laptop, "ASHA ").status_code == 303
    assert laptop.learner == phone.learner
    assert (laptop.learner.id, laptop.learner.username) == (learner.id, "asha")
    assert "आशा &lt;b&gt;" in laptop.get("/account").text


def test_a_guests_old_cookie_does_not_open_the_account(make_client, learner):
    copied = make_client(learner)
    sign_up(make_client(learner))
    assert copied.learner is None


def test_no_password_code_or_token_is_stored(client, database):
    secrets = [recovery_code(sign_up(client)), PASSWORD, client.get_cookie(SIGN_IN_COOKIE).value]
    sign_in(client, username=PASSWORD)
    with database.read() as connection:
        stored = repr([connection.execute(select(table)).all() for table in all_tables()])
    assert "$argon2id$" in stored
    assert [secret for secret in secrets if secret in stored] == []


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"username": ""}, "A username needs"),
        ({"username": "a b c"}, "A username needs"),
        ({"username": "a" * 31}, "A username needs"),
        ({"username": "аsha"}, "A username needs"),
        ({"password": "short"}, "8 to 128"),
        ({"password": "xyz" * 43}, "8 to 128"),
        ({"password": "12345678"}, "too easy"),
        ({"password": "Password@123"}, "too easy"),
        ({"username": "asha.verma", "password": "Asha.Verma"}, "too easy"),
        ({"name": "n" * 101}, "at most 100"),
    ],
)
def test_a_refused_sign_up_says_why_and_keeps_what_was_typed(client, fields, words):
    response = sign_up(client, **fields)
    assert (response.status_code, client.learner) == (400, None)
    assert words in response.text
    assert f'value="{fields.get("username", "asha")}"' in response.text
    assert PASSWORD not in response.text


def test_a_taken_username_is_refused_but_a_double_tap_is_not(make_client):
    first, again, stranger = make_client(), make_client(), make_client()
    sign_up(first)
    assert "is taken" in sign_up(stranger, "Asha", "some other words").text
    assert stranger.learner is None
    assert recovery_code(sign_up(again))
    assert again.learner == first.learner


def test_a_password_is_the_same_however_the_keyboard_spells_it(make_client):
    sign_up(make_client(), password="\u095bमीन और आसमान")
    assert sign_in(make_client(), password="ज\u093cमीन और आसमान").status_code == 303


@pytest.mark.parametrize(
    ("asked", "reached"),
    [
        ("/mocks?x=1", "/mocks?x=1"),
        ("//evil.test", "/"),
        ("/\\evil.test", "/"),
        ("/\t/evil.test", "/"),
        ("https://evil.test", "/"),
        ("/a\r\nSet-Cookie: x=1", "/"),
    ],
)
def test_sign_in_leads_only_to_our_own_pages(make_client, asked, reached):
    sign_up(make_client())
    assert sign_in(make_client(), query_string={"next": asked}).location == reached


def test_sign_out_needs_a_post_and_ends_the_sign_in_on_the_server(client):
    sign_up(client)
    token = client.get_cookie(SIGN_IN_COOKIE).value
    assert client.get("/account/sign-out").status_code == 405
    client.post("/account/sign-out")
    client.set_cookie(SIGN_IN_COOKIE, token)
    assert client.learner is None


def test_a_shared_computer_gets_a_cookie_that_ends_with_the_browser(client, clock):
    sign_up(client, shared="1")
    assert client.get_cookie(SIGN_IN_COOKIE).max_age is None
    clock.advance(hours=24)
    assert client.learner.username == "asha"
    clock.advance(days=2)
    assert client.learner is None


def test_changing_the_password_ends_other_sign_ins(make_client):
    here, there = make_client(), make_client()
    sign_up(here)
    sign_in(there)
    change = {"current_password": "not the password", "password": "three new words"}
    assert here.post("/account/password", data=change).status_code == 400
    assert there.learner is not None
    assert here.post("/account/password", data={**change, "current_password": PASSWORD}).status_code == 303
    assert (here.learner.username, there.learner) == ("asha", None)
    assert sign_in(there).status_code == 400
    assert sign_in(there, password="three new words").status_code == 303


def test_a_recovery_code_works_once_however_it_is_typed(make_client):
    lost, found = make_client(), make_client()
    code = recovery_code(sign_up(lost))
    assert code not in lost.get("/account").text

    def recover(code):
        return sign_up(found, password="three new words", path="/account/recover", code=code)

    assert recover("").status_code == 400
    next_code = recovery_code(recover(code.lower().replace("-", " ")))
    assert (found.learner.username, lost.learner) == ("asha", None)
    assert recover(code).status_code == 400
    replaced = recovery_code(
        found.post("/account/recovery-code", data={"current_password": "three new words"})
    )
    assert (recover(next_code).status_code, recover(replaced).status_code) == (400, 200)


def test_guessing_locks_one_account_for_a_while_even_across_processes(make_client, make_app, clock):
    sign_up(make_client())
    sign_up(make_client(), "bala")
    two_servers = [make_client(), make_app().test_client()]
    statuses = [sign_in(two_servers[n % 2], password=f"guess {n}").status_code for n in range(11)]
    assert statuses == [400] * 10 + [429]
    assert "Try again in 5 minutes" in sign_in(make_client()).text
    assert sign_in(make_client(), "bala").status_code == 303
    assert sign_in(make_client(), address="10.0.0.9").status_code == 303
    clock.advance(minutes=5)
    assert sign_in(make_client()).status_code == 303


def test_signing_in_often_is_not_guessing(client):
    sign_up(client)
    assert {sign_in(client).status_code for _ in range(15)} == {303}


def test_an_address_that_tries_many_accounts_gets_fewer_tries_but_the_school_still_signs_in(
    client, monkeypatch
):
    monkeypatch.setattr(password_throttle, "SUSPICIOUS", 5)
    sign_up(client)
    for number in range(6):
        sign_in(client, f"pupil{number}")
    assert [sign_in(client, "teacher").status_code for _ in range(3)] == [400, 400, 429]
    assert sign_in(client).status_code == 303


def test_one_ipv6_connection_is_one_address(client):
    statuses = [sign_in(client, address=f"2001:db8::{n + 1}").status_code for n in range(11)]
    assert statuses[-2:] == [400, 429]


def test_a_learner_sets_their_name_and_time_zone(make_client, learner):
    client = make_client(learner)
    assert client.post("/account/details", data={"name": "A", "time_zone": "../etc"}).status_code == 400
    client.post("/account/details", data={"name": " Asha\n\u202eV ", "time_zone": "Asia/Dubai"})
    assert (client.learner.display_name, client.learner.zone.key) == ("Asha V", "Asia/Dubai")


def test_deleting_an_account_needs_its_password_and_frees_the_name_but_not_the_number(client):
    sign_up(client)
    before = client.learner
    assert client.post("/account/delete", data={"sure": "1"}).status_code == 400
    assert client.post("/account/delete", data={"current_password": PASSWORD}).status_code == 303
    assert sign_in(client).status_code == 400
    sign_up(client)
    assert client.learner.id > before.id


@pytest.mark.parametrize("junk", [None, "\x00\u202e%s{{7*7}}İ", "ﷺ" * 700], ids=["missing", "odd", "long"])
def test_no_account_page_fails_on_junk(app, make_client, make_learner, junk):
    names = ("username", "password", "current_password", "name", "code", "time_zone", "choice", "next")
    fields = dict.fromkeys(names, junk) if junk else {}
    query = {"next": f"/{junk}"[:200], "code": str(junk)[:200]}
    paths = [rule.rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/account")]
    assert len(paths) > 10
    for learner in (None, make_learner(), make_learner("meera", teacher=True)):
        for path in paths:
            client = make_client(learner)
            assert client.get(path, query_string=query).status_code < 500
            assert client.post(path, query_string=query, data=fields).status_code < 500


@pytest.mark.parametrize("page", ["sign-up", "teach", "recover", "recovery-code"])
def test_reloading_the_recovery_code_shows_the_same_code_and_it_works(
    client, make_client, database, clock, page
):
    address, form = f"/account/{page}", {"username": "asha", "password": PASSWORD}
    if page == "teach":
        address += f"?code={invite_first_teacher(database, clock())}"
    elif page != "sign-up":
        form |= {"code": recovery_code(sign_up(client)), "current_password": PASSWORD}
    form["csrf_token"] = client.csrf_token()
    first, reloaded = (client.post(address, data=form) for _ in range(2))
    assert reloaded.status_code == 200 and recovery_code(reloaded) == recovery_code(first) != form.get("code")
    assert sign_up(make_client(), path="/account/recover", code=recovery_code(first)).status_code == 200


def test_resending_a_recovery_after_signing_out_tells_the_truth_and_lets_nobody_in(client):
    form = {"username": "asha", "password": "three new words", "code": recovery_code(sign_up(client))}
    form["csrf_token"] = client.csrf_token()
    client.post("/account/recover", data=form)
    client.post("/account/sign-out")
    assert "new password is already set" in client.post("/account/recover", data=form).text
    assert client.learner is None
