"""The site's name, its logo, and who may come in."""

from io import BytesIO
from urllib.parse import urlsplit

from PIL import Image
from sqlalchemy import func, select

from quizapp.services.accounts.teachers import invite_teacher
from quizapp.store.tables.learners import learners
from quizapp.web.context import site
from tests.fixtures.accounts import sign_in, sign_up
from tests.fixtures.administration import CONFIRMED, kinds_recorded
from tests.fixtures.banks import drawing
from tests.fixtures.classes import import_list, page_of, slips_in
from tests.fixtures.practice import words_of
from tests.fixtures.store import statements_from_now


def forbid(head, *rules):
    assert head.post("/admin/settings/rules", data=dict.fromkeys(rules, "no")).status_code == 303


def upload(head, picture):
    return head.post("/admin/settings/logo", data={"logo": (BytesIO(picture), "logo.jpg")})


def test_another_worker_has_the_new_name_and_logo_at_once(head, make_app):
    other_worker = make_app().test_client()
    assert page_of(other_worker.get("/")).findtext(".//title").endswith("· quizapp")
    head.post("/admin/settings/name", data={"name": "Rao & <Sons>"})
    upload(head, drawing(kind="JPEG", comment=b"private") + b"<script>")
    page = page_of(other_worker.get("/"))
    [brand] = page.find_class("brand")
    assert page.findtext(".//title").endswith("· Rao & <Sons>") and brand.text_content() == "Rao & <Sons>"
    logo = other_worker.get(brand.find("img").get("src")).data
    assert Image.open(BytesIO(logo)).size == (96, 96) and b"private" not in logo and b"<script>" not in logo
    head.post("/admin/settings/logo", data={"remove": "1"})
    assert "logo-" not in other_worker.get("/").text


def test_a_bad_name_or_logo_is_refused_and_nothing_is_recorded(head, database):
    before = kinds_recorded(database, head)
    assert "at most 40 characters" in words_of(head.post("/admin/settings/name", data={"name": "x" * 41}))
    assert "not a picture" in words_of(upload(head, b"<svg onload='alert(1)'/>"))
    assert kinds_recorded(database, head) == before


def test_settings_cost_someone_who_is_signed_in_no_query(head, app, make_client, learner):
    head.post("/admin/settings/name", data={"name": "Rao Classes"})
    forbid(head, "guests_allowed")
    client = make_client(learner)
    statements = statements_from_now(site(app).database)
    assert "Rao Classes" in client.get("/calculator", follow_redirects=True).text
    assert statements and all("sign_ins" in each for each in statements)


def test_with_no_guests_no_route_makes_one_and_no_page_offers_to(head, room, app, make_client, database):
    forbid(head, "guests_allowed", "sign_up_allowed")
    before = database.first(select(func.count()).select_from(learners))[0]
    joining = f"/join?code={room.taught.group.code}"
    roads = {
        joining: {"name": "New Comer"},
        "/mocks/start": {"pattern": "quick"},
        "/drills": {"range": "cubes-2-10"},
        "/goal/edit": {"exam": "ssc-cgl", "minutes": "30"},
        "/account/sign-up": {"username": "intruder", "password": "mango kite river"},
    }
    plain = {rule.rule: {} for rule in app.url_map.iter_rules() if not rule.arguments}
    offered = set()
    for address, sent in (plain | roads).items():
        for headers in ({}, {"X-Outbox": "1"}):
            posted = make_client().post(address, data=sent, headers=headers)
            assert not (headers and address in roads) or posted.status_code == 403, address
        shown = make_client().get(address)
        if shown.status_code == 200 and shown.mimetype == "text/html":
            offered |= {urlsplit(each).path for each in page_of(shown).xpath("//a/@href | //form/@action")}
    make_client().get("/practice", headers={"X-Outbox": "1"})
    assert database.first(select(func.count()).select_from(learners))[0] == before
    assert offered - {"", "/", "/join"} <= {
        "/account",
        "/account/people",
        "/account/sign-in",
        "/account/recover",
    }
    assert make_client().get("/practice?skill=x").location == "/account/sign-in?next=/practice?skill%3Dx"


def test_a_guest_who_has_work_goes_on_and_is_not_offered_a_closed_sign_up(head, room, make_student, learner):
    guest = make_student(room.admit(learner))
    guest.start(), guest.answer()
    forbid(head, "guests_allowed", "sign_up_allowed")
    guest.next(), guest.answer()
    assert len(guest.log) == 2
    for address in ("/", "/account", "/classes", "/account/sign-in", "/mocks/weekly"):
        assert "/account/sign-up" not in guest.client.get(address).text, address
    assert sign_up(guest.client).status_code == 403 and guest.client.learner.is_guest
    guest.client.post("/account/people", data={"new": "1"})
    assert "Choose your name" in words_of(guest.client.get("/", follow_redirects=True))
    guest.client.post("/account/people", data={"person": learner.id})
    assert guest.client.learner.id == learner.id


def test_a_signed_out_answer_is_never_taken_for_a_saved_one(head, make_student, learner, client):
    student = make_student(learner)
    student.start()
    forbid(head, "guests_allowed")
    assert client.post(student.address, data={"option": "0"}, headers={"X-Outbox": "1"}).status_code == 404


def test_slips_and_invitations_still_let_people_in(head, room, make_client, database, clock):
    forbid(head, "guests_allowed", "sign_up_allowed")
    [(_, username, password)] = slips_in(import_list(room.client, room.taught.id, "Roll,Name\n9,Kavya Nair"))
    assert sign_in(make_client(), username, password).status_code == 303
    invited = make_client()
    sign_up(invited, path=f"/account/teach?code={invite_teacher(database, head.learner.id, clock())}")
    assert invited.learner.is_teacher


def test_an_invitation_lapses_when_its_maker_may_no_longer_invite(
    head, room, make_administrator, client, database, clock
):
    deputy = make_administrator("deputy")
    links = [
        f"/account/teach?code={invite_teacher(database, each.learner.id, clock())}"
        for each in (room.client, deputy, head)
    ]

    def working():
        return [client.get(link).status_code == 200 for link in links]

    forbid(head, "teachers_invite")
    assert working() == [False, True, True]
    assert room.client.post("/account/invitations").status_code == 403
    assert all(
        "/invitations" not in room.client.get(page).text for page in ("/account", f"{room.url}/teachers")
    )
    head.post(f"/admin/accounts/{deputy.learner.id}/role", data={"role": "teacher", **CONFIRMED})
    assert working() == [False, False, True]
    assert "1 invitation from head" in words_of(head.get("/admin/settings"))
    head.post("/admin/invitations/cancel")
    assert working() == [False] * 3
