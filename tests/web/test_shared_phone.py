"""Several people on one device, and a register that only the teacher changes."""

import csv

import pytest

from quizapp.web import waiting_guests
from tests.fixtures.accounts import PASSWORD, sign_in, sign_up
from tests.fixtures.classes import import_list, page_of, press, register_of, slips_in
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, change

pytestmark = pytest.mark.usefixtures("quick_hashes", "known_papers")


@pytest.fixture
def room(make_classroom):
    return make_classroom(0)


@pytest.fixture
def address(room):
    return room.set("tests")


def join(room, client, name, roll=""):
    data = {"name": name, "roll": roll}
    return client.post(f"/join?code={room.taught.group.code}", data=data, follow_redirects=True)


@pytest.fixture
def phone(room, address, client):
    """Asha has joined by code, and scored 2."""
    join(room, client, "Asha Rao", "7")
    room.seat(address, client.learner).start().finish(change(1, RIGHT), change(2, RIGHT))
    return client


def marks(room, address):
    rows = csv.DictReader(room.client.get(f"{address}/pupils.csv").data.decode("utf-8-sig").splitlines())
    return {row["Name"]: row["Marks"] for row in rows}


def register(room):
    return [(pupil.name, pupil.roll) for pupil in register_of(room.database, room.taught.id)]


def not_you(client, page):
    [link] = page_of(page).xpath("//a[starts-with(., 'Not you?')]/@href")
    return client.get(link)


def test_a_brother_who_leaves_and_joins_under_his_name_gets_his_own_paper(room, address, phone):
    sister = phone.learner
    press(phone, phone.get("/classes"), "Leave")
    joined = join(room, phone, "Ravi Rao", "8")
    assert marks(room, address) == {"Asha Rao": "2", "Ravi Rao": ""}
    room.seat(address, phone.learner).start().finish(change(1, RIGHT))
    press(phone, not_you(phone, joined), "Asha Rao")
    assert phone.learner == sister
    press(phone, phone.get(f"/join?code={room.taught.group.code}"), "Join again")
    assert marks(room, address) == {"Asha Rao": "2", "Ravi Rao": "1"}
    assert register(room) == [("Asha Rao", "7"), ("Ravi Rao", "8")]


def test_not_you_leads_to_a_place_of_ones_own_and_back(room, address, phone):
    people = {"Asha Rao": phone.learner}
    for name in ("Ravi Rao", "Mini Rao"):
        scanned = phone.get(f"/join?code={room.taught.group.code}", follow_redirects=True)
        press(phone, press(phone, not_you(phone, scanned), "Someone else"), "Join the class", name=name)
        people[name] = phone.learner
    assert marks(room, address) == {"Asha Rao": "2", "Ravi Rao": "", "Mini Rao": ""}
    for name, learner in people.items():
        chooser = not_you(phone, phone.get("/"))
        for _ in range(2):
            assert f"You are {name}." in words_of(press(phone, chooser, name))
        assert phone.learner == learner
    for page in ("/work", "/classes", "/account/sign-up", "/account/delete", room.seat(address, learner).url):
        assert "You are Mini Rao. Not you?" in words_of(phone.get(page)), page


def test_nobody_is_reached_from_a_device_that_does_not_hold_them(phone, make_client):
    other = make_client()
    other.post("/account/people", data={"person": phone.learner.id})
    assert other.learner is None


def test_a_full_device_takes_nobody_new_and_loses_nobody(room, phone, monkeypatch):
    monkeypatch.setattr(waiting_guests, "MOST_WAITING", 1)
    join(room, phone, "Ravi Rao")
    brother = phone.learner
    assert "too many" in words_of(press(phone, phone.get("/account/people"), "Someone else"))
    assert "too many" in words_of(join(room, phone, "Mini Rao"))
    assert phone.learner == brother and len(register(room)) == 2
    assert "You are Asha Rao" in words_of(press(phone, phone.get("/account/people"), "Asha Rao"))


def test_a_brother_with_a_slip_cannot_take_his_sisters_place(room, address, phone):
    [(_, username, password)] = slips_in(import_list(room.client, room.taught.id, "Roll,Name\n8,Ravi Rao"))
    asked = sign_in(phone, username, password, follow_redirects=True)
    assert "Asha Rao" in words_of(asked) and "Yes, add it" not in words_of(asked)
    phone.post("/account/guest-work", data={"choice": "bring"})
    assert marks(room, address) == {"Asha Rao": "2", "Ravi Rao": ""}


def test_a_second_tap_on_yes_does_not_bring_in_the_next_guest(room, phone, make_client):
    sign_up(make_client(), "ravi")
    join(room, phone, "Ravi Rao")
    asked = sign_in(phone, "ravi", follow_redirects=True)
    for _ in range(2):
        press(phone, asked, "Yes")
    assert [it.username for it in register_of(room.database, room.taught.id)] == [None, "ravi"]


@pytest.mark.parametrize("as_guest", [False, True])
def test_coming_back_changes_no_name_or_roll_and_sheds_no_work(room, address, client, clock, as_guest):
    [(_, username, password)] = slips_in(import_list(room.client, room.taught.id, "Roll,Name\n8,Ravi Rao"))
    room.set("homework")
    sign_in(client, username, password)
    press(client, client.get("/classes"), "Leave")
    clock.advance(days=3)
    if as_guest:
        client.post("/account/sign-out")
        join(room, client, "Ravi", "99")
        press(client, sign_in(client, username, password, follow_redirects=True), "Yes")
    else:
        join(room, client, "Batman", "99")
    assert register(room) == [("Ravi Rao", "8")] and "Overdue" in words_of(client.get("/"))
    assert "Absent" in room.rows(address)[0]


def test_no_two_pupils_come_to_share_a_roll_number(room, phone, make_client):
    other = make_client()
    join(room, other, "Bala", "8")
    page = f"{room.url}/pupils/{other.learner.id}"
    refused = room.client.post(page, data={"name": "Bala", "roll": "007"})
    assert refused.status_code == 400 and "Asha Rao has that roll number" in words_of(refused)
    room.client.post(f"{room.url}/pupils/{phone.learner.id}/remove")
    room.client.post(page, data={"name": "Bala", "roll": "7"})
    back = press(room.client, room.client.get(f"{room.url}/pupils"), "Put back")
    assert register(room) == [("Bala", "7"), ("Asha Rao", "")] and "no roll number" in words_of(back)


def test_deleting_an_account_hands_the_device_back_to_its_guest(phone, make_client):
    sister = phone.learner
    sign_up(make_client(), "ravi")
    press(phone, sign_in(phone, "ravi", follow_redirects=True), "No")
    phone.post("/account/delete", data={"current_password": PASSWORD})
    assert phone.learner == sister


def test_a_guest_is_offered_again_when_the_next_person_is_gone(room, phone):
    sister = phone.learner
    join(room, phone, "Ravi Rao")
    for _ in range(2):
        phone.post("/account/delete", data={"sure": "1"})
    [link] = page_of(phone.get("/")).xpath("//a[starts-with(@href, '/account/people')]/@href")
    press(phone, phone.get(link), "Asha Rao")
    assert phone.learner == sister


def test_a_delete_page_left_open_by_one_person_does_not_delete_the_next(room, phone):
    left_open = phone.get("/account/delete")
    join(room, phone, "Ravi Rao")
    assert "nothing was deleted" in words_of(press(phone, left_open, "Delete", sure="1"))
    assert len(register(room)) == 2
