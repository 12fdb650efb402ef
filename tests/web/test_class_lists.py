"""Importing a class list, its slips, and resetting passwords."""

import io
import json
from pathlib import Path

import pytest

from quizapp.exports.spreadsheets import Sheet, to_xlsx
from quizapp.services.accounts.teachers import set_teacher
from quizapp.services.classes import changes
from quizapp.services.classes.membership import enrol
from quizapp.store.errors import StoreUnavailable
from quizapp.store.tables.learners import learners
from tests.fixtures.accounts import sign_in
from tests.fixtures.classes import import_list, page_of, press, register_of, slips_in
from tests.fixtures.practice import words_of
from tests.fixtures.store import everything_in

CASES = Path(__file__).parents[1] / "cases" / "rosters"
LIST = "Roll No,Name\n007,Asha Rao\n008,Rahul Kumar\n009,Rahul Kumar"


@pytest.fixture
def taught(make_class):
    return make_class(0)


@pytest.fixture
def teacher(taught, make_client):
    return make_client(taught.teacher)


@pytest.fixture
def offer(teacher, taught):
    def send(source):
        data = {"pasted": source} if isinstance(source, str) else {"file": (io.BytesIO(source), "list")}
        return teacher.post(f"/classes/{taught.id}/import", data=data)

    return send


@pytest.fixture
def register(database, taught):
    return lambda: [(pupil.roll, pupil.name) for pupil in register_of(database, taught.id)]


def signs_in(make_client, slip):
    client = make_client()
    sign_in(client, *slip[1:])
    return client if client.learner else None


def test_a_preview_writes_nothing_and_each_slip_then_signs_its_pupil_in(
    offer, teacher, location, make_client
):
    before = everything_in(location)
    preview = offer(LIST)
    assert "3 students: 3 new" in words_of(preview) and everything_in(location) == before
    slips = slips_in(press(teacher, preview, "Add 3 students"))
    assert len({password for _, _, password in slips}) == 3
    for slip, roll in zip(slips, ("007", "008", "009"), strict=True):
        assert f"has you as {slip[0]}, roll number {roll}" in words_of(
            signs_in(make_client, slip).get("/classes")
        )
        assert slip[2] not in str(everything_in(location))


def test_the_same_class_saved_four_ways_is_added_once(offer, teacher, register):
    first, *others = (path.read_bytes() for path in sorted(CASES.glob("*.*")) if path.suffix != ".json")
    press(teacher, offer(first), "Add")
    assert register() == sorted(
        (it["roll"], it["name"]) for it in json.loads((CASES / "expected.json").read_bytes())
    )
    assert all("0 new, 5 already in the class." in words_of(offer(other)) for other in others)


def test_a_double_tap_adds_nobody_and_shows_the_same_slips(offer, teacher, register):
    preview = offer("Name\nRahul Kumar\nRahul Kumar\nAsha Rao")
    first, second = (slips_in(press(teacher, preview, "Add")) for _ in range(2))
    assert first == second and len(first) == len(register()) == 3


def test_a_pupil_who_only_resembles_one_in_the_class_is_added_if_ticked(offer, teacher, taught, register):
    import_list(teacher, taught.id, LIST)
    longer = "Roll,Name\n7,Aasha Rao\n8,Meena Iyer\n9,Rahul Kumar\n10,Neil Shah"
    press(teacher, offer(longer), "Add 1 student and those ticked", different="3")
    assert [name for _, name in register()[1:]] == ["Meena Iyer", "Rahul Kumar", "Rahul Kumar", "Neil Shah"]
    assert "Nobody was added" in words_of(press(teacher, offer(longer), "Add the ticked"))


def test_an_unclear_list_names_the_cause_and_the_teacher_picks_the_columns(offer, teacher, register):
    unclear = offer("1,Asha Rao,Mohan Rao\n2,Neil Shah,Vijay Shah")
    assert unclear.status_code == 400 and "Nobody has been added" in words_of(unclear)
    assert "no such column" in words_of(press(teacher, unclear, "Read it this way", name="9"))
    press(teacher, press(teacher, unclear, "Read it this way", name="2", roll="1"), "Add 2 students")
    assert register() == [("1", "Asha Rao"), ("2", "Neil Shah")]


def test_faulty_rows_are_left_out_one_after_another(offer, teacher, register):
    page = offer("Roll,Name\n1,Asha Rao\n2,#REF!\n3,????\n4,Neil Shah")
    for button in ("Leave out row 3", "Leave out row 4", "Add 2 students"):
        page = press(teacher, page, button)
    assert register() == [("1", "Asha Rao"), ("4", "Neil Shah")]


def test_pupils_who_share_a_row_get_their_own_slips_and_survive_a_second_reading(offer, teacher, register):
    page = offer("Roll,Name,Roll,Name\n1,Asha Rao,4,Om Das\n2,Neil Shah,5,Ria Sen\n3,Left School,,")
    page = press(teacher, page, "Read it this way", skip="4")
    assert "Row 4 is left out: left out by you (“3 Left School”)" in words_of(page)
    assert len({password for _, _, password in slips_in(press(teacher, page, "Add 4"))}) == 4
    assert register() == [("1", "Asha Rao"), ("2", "Neil Shah"), ("4", "Om Das"), ("5", "Ria Sen")]


def test_the_preview_names_every_row_that_is_left_out(offer):
    words = words_of(offer(LIST + "".join(f"\nPage {page}" for page in range(1, 31))))
    assert all(f"(“Page {page}”)" in words for page in range(1, 31))


def test_rows_to_leave_out_must_be_numbers(offer, teacher, register):
    assert "as numbers" in words_of(press(teacher, offer(LIST), "Add", skip="two")) and register() == []


def test_the_teacher_picks_a_sheet(offer, teacher, register):
    book = to_xlsx(
        [Sheet("8A", [["Roll", "Name"], [1, "Asha Rao"]]), Sheet("8B", [["Name", "Roll"], ["Neil", 5]])]
    )
    press(teacher, press(teacher, offer(book), "Read it this way", sheet="8B"), "Add")
    assert register() == [("5", "Neil")]


def test_only_what_was_shown_is_imported(offer, teacher, register):
    again = press(teacher, offer(LIST), "Add", skip="2")
    assert "2 students: 2 new" in words_of(again) and register() == []


def test_a_failure_at_the_last_step_leaves_nothing_behind(offer, teacher, location, monkeypatch):
    def fail(*_):
        raise StoreUnavailable("The server's disk is full.")

    monkeypatch.setattr(changes, "after_joining", fail)
    preview, before = offer(LIST), everything_in(location)
    assert "disk is full" in words_of(press(teacher, preview, "Add"))
    assert everything_in(location) == before


@pytest.mark.parametrize(
    ("source", "status", "cause"),
    [
        ("", 400, "Choose a file"),
        (b"", 400, "empty"),
        (b"%PDF-1.7\n\x00", 400, "PDF"),
        (b"x" * 5_000_001, 400, "up to 5 MB"),
        (b"x" * 6_000_000, 413, "limit is 5 MB"),
        ("Roll,Name\n" + "".join(f"{roll},Asha Rao\n" for roll in range(1, 1002)), 400, "can hold 1,000"),
    ],
    ids=["nothing", "empty", "pdf", "large", "huge", "crowd"],
)
def test_what_cannot_be_imported_is_refused_with_its_cause(offer, source, status, cause):
    response = offer(source)
    assert response.status_code == status and cause in words_of(response)


def test_the_longest_name_that_a_list_may_hold_is_imported(teacher, taught, register):
    name = ("Venkata " * 15).strip()
    import_list(teacher, taught.id, f"Roll,Name\n1,{name}")
    assert register() == [("1", name)]


def test_a_reset_ends_the_old_password_and_sign_ins_once(teacher, taught, make_client, clock):
    old, other, _ = slips_in(first := import_list(teacher, taught.id, LIST))
    pupil = signs_in(make_client, old)
    page = teacher.get(f"/classes/{taught.id}/pupils/{pupil.learner.id}")
    [new] = slips_in(press(teacher, page, "Make a new slip"))
    assert pupil.learner is None and not signs_in(make_client, old)
    pupil = signs_in(make_client, new)
    assert slips_in(press(teacher, page, "Make a new slip")) == [new] and pupil.learner
    assert slips_in(teacher.get(first.request.url))[0] == other
    clock.advance(days=1)
    assert slips_in(teacher.get(first.request.url)) == [] and signs_in(make_client, other)


def test_no_slip_is_cancelled_unless_the_teacher_asks_for_a_new_one(teacher, taught, make_client):
    used, *unused = slips_in(import_list(teacher, taught.id, LIST))
    signs_in(make_client, used)
    form = teacher.get(f"/classes/{taught.id}/slips")
    assert len(page_of(form).xpath("//input[@name='pupil']")) == 3
    assert "Tick the students" in words_of(press(teacher, form, "Make new"))
    form = teacher.get(page_of(form).xpath("//a[starts-with(., 'Tick everyone')]/@href")[0])
    assert [slip[1] for slip in slips_in(press(teacher, form, "Make new"))] == [slip[1] for slip in unused]


@pytest.mark.parametrize("whose", ["own", "teacher", "another's issue", "now a teacher", "removed"])
def test_no_other_account_can_be_reset(
    teacher, taught, make_class, make_client, make_learner, database, clock, whose
):
    import_list(teacher, taught.id, LIST)
    fair, target, _ = register_of(database, taught.id)
    if whose == "now a teacher":
        set_teacher(database, target.username, True)
    elif whose == "removed":
        teacher.post(f"/classes/{taught.id}/pupils/{target.id}/remove")
    else:
        if whose == "another's issue":
            other = make_class(0)
            import_list(make_client(other.teacher), other.id, LIST)
            target = register_of(database, other.id)[0]
        else:
            target = make_learner("asha", teacher=whose == "teacher")
        with database.write() as connection:
            enrol(connection, taught.id, [(target.id, "Joined", "")], clock())
    before = everything_in(database.location)[learners.name]
    form = {"pupil": [fair.id, target.id], "nonce": "n" * 32}
    assert teacher.post(f"/classes/{taught.id}/slips", data=form).status_code == 403
    assert everything_in(database.location)[learners.name] == before
