"""A teacher's work on a preview outlives her other changes, a reload and Back, and can be undone."""

from functools import lru_cache
from io import BytesIO

import pytest
from sqlalchemy import func, select
from werkzeug.datastructures import MultiDict

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.accounts.site_settings import SiteSettings, store_site_settings
from quizapp.services.common import allowances
from quizapp.services.common.throttle import spend
from quizapp.services.worksheets.saved import open_worksheet
from quizapp.store.tables.drafts import draft_steps, school_logos
from quizapp.web.forms.picks import pick_field
from quizapp.web.identity import SIGN_IN_COOKIE
from quizapp.web.jobs import run_jobs_once
from quizapp.web.views.worksheets import builder as views
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import add_fixed, drawing
from tests.fixtures.classes import page_of
from tests.fixtures.practice import words_of

SIMPLE, COMPOUND = "simple-interest", "ci-si-gap"
parsed = lru_cache(maxsize=1)(page_of)


@pytest.fixture(autouse=True)
def _jobs_wait_to_be_run(monkeypatch):
    monkeypatch.setattr(views, "start_waiting_jobs", lambda database, now: None)


class Tab:
    """A page that holds a draft, in a browser without scripts."""

    def __init__(self, client, address=f"/worksheets?count=5&skill={SIMPLE}"):
        self.client = client
        self.response = client.get(address, headers={"Accept": "text/html"}, follow_redirects=True)

    @property
    def form(self):
        return parsed(self.response).xpath("//main//form[@method='post']")[0]

    def all(self, name):
        return [value for each, value in self.form.form_values() if each == name]

    @property
    def picks(self):
        rows = (value for name, value in self.form.form_values() if name.startswith(("pick", "row-", "slot")))
        return [pick for row in rows for pick in row.split("|") if ":" in pick]

    @property
    def said(self):
        return " ".join(parsed(self.response).xpath("//*[@data-said or contains(@class, 'bad')]//text()"))

    def send(self, action="preview", **changes):
        fields = MultiDict(self.form.form_values()).to_dict(flat=False) | {"do": action}
        fields |= {name.replace("_n", "-"): value for name, value in changes.items()}
        return self.client.post(self.form.action, data=fields, follow_redirects=True)

    def press(self, action="preview", **changes):
        self.response = self.send(action, **changes)
        return self.picks

    def reload(self):
        self.response = self.client.get(self.response.request.url)
        return self.picks

    def made(self, database):
        worksheet = int(self.send("make").request.path.rpartition("/")[2])
        return worksheet, open_worksheet(database, self.client.learner.id, worksheet).order


def test_edits_outlive_every_setting_and_a_reload_and_are_what_is_made(client, database):
    tab = Tab(client)
    assert tab.picks == tab.reload() and client.learner is None
    removed = tab.picks[4]
    for edit in ("remove-4", "down-0", "swap-2"):
        edited = tab.press(edit)
    assert tab.press(count="8")[:4] == edited
    for change in ({"skill": [SIMPLE, COMPOUND]}, {"mix": "hard"}, {"options": "0"}, {"count": "6"}):
        picks = tab.press(**change)
        assert picks[:3] == edited[:3] and removed not in picks and tab.said == ""
    assert {pick.split(":")[1] for pick in picks[3:]} == {"3"} and tab.reload() == picks
    assert f'href="{tab.form.action}"' in Tab(client).response.text
    _, order = tab.made(database)
    assert "did not finish" not in Tab(client).response.text
    assert list(map(pick_field, order.picks)) == picks == tab.reload() and "You have made this" in tab.said


def test_a_newly_ticked_topic_gets_its_share(client):
    tab = Tab(client, "/worksheets?count=6&topic=interest")
    first = tab.press("redraw-0")[0]
    picks = tab.press(topic=["interest", "percentages"])
    topics = [load_catalogue().templates[pick.split(":")[0]].topic for pick in picks]
    assert picks[0] == first and topics.count("percentages") >= 2


def test_a_paper_takes_all_her_ticked_questions_and_a_tick_changes_no_more_than_it_must(
    room, database, clock
):
    for number in range(4):
        typed = {"options": (), "right": None, "answer": "5"} if number % 2 else {}
        add_fixed(database, room.taught.teacher, clock(), text=f"Her question {number}?", **typed)
    tab = Tab(room.client, "/worksheets?topic=interest&audience=class-8")
    [hers] = tab.form.xpath(".//input[@name='topic'][starts-with(@value, 'bank')]/@value")
    assert sum(pick.startswith("bank") for pick in tab.press(topic=["interest", "percentages", hers])) == 4
    tab.press("undo")
    before, after = tab.press("preset-unit-test"), tab.press(topic=["interest", hers])
    new = [place for place, pick in enumerate(after) if pick != before[place]]
    assert len(new) == 4 and all(after[place].startswith("bank") for place in new)
    # Those with options are in Section A, which has five places, and the others are not.
    assert [place < 5 for place in new] == [True, True, False, False]
    for number in range(4):
        section_a = words_of(tab.response).rpartition("Section B")[0]
        assert (f"Her question {number}?" in section_a.rpartition("Section A")[2]) == (number % 2 == 0)
    wider = tab.press(topic=["interest", "percentages", hers])
    assert [wider[place] for place in new] == [after[place] for place in new]
    kinds = load_catalogue().select(topics=["percentages"])
    assert {pick.split(":")[0] for pick in wider} & {kind.id for kind in kinds}


def test_a_dropped_edit_is_reported_and_comes_back_by_undo_or_with_the_setting(client):
    tab = Tab(client)
    edited = tab.press("down-3")
    assert tab.press(count="1") == edited[3:4] and "dropped a question that you had edited" in tab.said
    assert tab.press(count="7")[:5] == edited and tab.said == ""
    longer = tab.picks
    assert not set(tab.press(skill=COMPOUND)) & set(edited) and "dropped 2 questions" in tab.said
    tab.press(title="Friday")
    assert "dropped 2 questions" in tab.said
    tab.press("undo")
    assert tab.press("undo") == longer and tab.all("skill") == [SIMPLE]


def test_undo_goes_back_step_by_step_and_a_form_sent_twice_counts_once(client):
    tab = Tab(client)
    seen = [tab.picks, *(tab.press(edit) for edit in ("redraw-1", "up-2", "shuffle"))]
    tab.send("remove-0")
    assert tab.press("remove-0") == seen[-1][1:] and tab.all("count") == ["4"]
    for before in reversed(seen):
        tab.send("undo")
        assert tab.press("undo") == before
    assert tab.all("count") == ["5"] and "Undo" not in tab.form.xpath(".//button/text()")


def test_a_tab_that_is_behind_says_so_and_the_other_tabs_work_is_one_undo_away(client, database):
    one = Tab(client)
    one.press("down-0")
    two = Tab(client, one.response.request.url)
    hers, shown = one.press("remove-4"), two.picks
    assert "Nothing was undone" in words_of(two.send("undo")) and one.reload() == hers
    assert two.press("remove-0") == shown[1:] and "did not have your latest changes" in two.said
    assert two.press("undo") == hers
    two.send("redraw-0")
    assert two.press("redraw-0")[1:] == hers[1:] and two.said == "It has new numbers."
    assert list(map(pick_field, one.made(database)[1].picks)) == hers


def test_make_shows_questions_that_have_not_been_seen_in_place_of_saving_them(client):
    tab = Tab(client)
    assert len(tab.press("make", count="6")) == 6 and "Not made yet" in tab.said and client.learner is None


def test_a_draft_opens_only_for_its_maker_and_only_for_a_week(
    client, make_client, learner, app, clock, database
):
    for own in (client, make_client(learner)):
        tab = Tab(own)
        other = Tab(make_client(), tab.response.request.url)
        assert "That draft is not here" in words_of(other.response)
        assert not set(other.picks) & set(tab.picks) and tab.picks == tab.reload()
    picks = tab.picks
    own.delete_cookie(SIGN_IN_COOKIE)
    assert not set(Tab(own, tab.response.request.url).picks) & set(picks)
    clock.advance(days=8)
    run_jobs_once(app)
    assert database.first(select(func.count()).select_from(draft_steps))[0] == 0


def test_the_builder_goes_on_and_says_so_when_a_draft_cannot_be_stored(client, database, clock):
    tab, limit = Tab(client), allowances.DRAFT_KILOBYTES.together
    with database.write() as connection:
        spent = spend(connection, limit, "127.0.0.1", clock())
        spend(connection, limit, "127.0.0.1", clock(), limit.allowance - spent)
    assert len(tab.press("remove-0")) == 4 and "will be lost if you reload" in tab.said
    assert len(Tab(client).picks) == 5


def test_a_preset_is_changed_in_every_way_and_its_copy_is_the_same_paper(client, database):
    tab = Tab(client, "/worksheets?count=3&topic=interest")
    hers = tab.press("redraw-1")[1]
    assert tab.press("preset-unit-test")[0] == hers and "Maximum marks: 25" in words_of(tab.response)
    with_choice = tab.press("or-1")
    moved = tab.press("down-1")
    assert moved[1:4] == [with_choice[3], *with_choice[1:3]]
    tab.press(row_marks_n1=["", "", "", "", "2½"], minutes="45", two_columns="1")
    tab.press("drop-section-2")
    tab.press("add-section")
    tab.press("own-skills-4")
    own = {"skill_n4": COMPOUND, "count_n4": "2", "attempt_n4": "1", "instructions_n4": "Be neat."}
    assert tab.press(**own, logo_file=(BytesIO(drawing()), "logo.png"))[:6] == moved[:6]
    assert "Maximum marks: 22½" in words_of(tab.response)
    worksheet, order = tab.made(database)
    first, *_, last = order.layout.sections
    assert (first.marks, first.either, last.attempt, last.skills) == (
        (1, 1, 1, 1, 2.5),
        (2,),
        1,
        (COMPOUND,),
    )
    assert (order.layout.minutes, order.layout.columns) == (45, 2) and order.layout.logo
    assert list(map(pick_field, order.picks)) == tab.picks
    assert "1 set of 13 questions" in words_of(client.get("/worksheets/saved")) and len(order.picks) == 15
    assert Tab(client, f"/worksheets/{worksheet}/copy").made(database)[1] == order


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"marks_n1": "0"}, "more than 0 marks"),
        ({"row_marks_n1": ["x", ""]}, "Write marks as a number"),
        ({"attempt_n1": "3"}, "from 1 to 2 of its questions"),
        ({"attempt_n1": "1", "row_marks_n1": ["3", ""]}, "must carry the same marks"),
        ({"count_n1": ""}, "from 1 to 100"),
        ({"minutes": "601"}, "from 1 to 600"),
        ({"sections": "2", "section_n2": "B", "count_n2": "99"}, "at most 100 questions"),
    ],
)
def test_a_fault_in_a_paper_is_named_and_costs_no_question(client, changes, cause):
    tab = Tab(client, f"/worksheets?count=2&skill={SIMPLE}")
    picks = tab.press("add-section")
    assert tab.press("make", **changes)[:2] == picks and cause in words_of(tab.response)
    assert client.learner is None


def test_a_logo_outlives_a_refused_form_and_starts_her_next_paper_until_it_is_removed(
    client, make_client, app, clock, database
):
    tab = Tab(client)
    tab.press("make", logo_file=(BytesIO(b"words"), "logo.png"))
    assert "The logo was not added" in tab.said
    tab.press("make", logo_file=(BytesIO(drawing()), "logo.png"), sets="0")
    [address] = set(tab.form.xpath(".//img/@src"))
    assert client.get(address).mimetype.startswith("image/") and make_client().get(address).status_code == 404
    assert Tab(client).all("logo") == tab.all("logo") != [""]
    tab.press("drop-logo")
    assert Tab(client).all("logo") == tab.all("logo") == [""]
    tab.press("undo")
    assert address in tab.response.text
    clock.advance(days=8)
    run_jobs_once(app)
    assert database.first(select(school_logos)) is None


def test_a_class_tests_paper_is_kept_in_the_same_way(make_classroom):
    room = make_classroom(1)
    tab = Tab(room.client, f"{room.url}/tests/new?skill={SIMPLE}&questions=4")
    first = tab.press("draft")
    assert "Undo" not in tab.form.xpath(".//button/text()")
    tab.press("down-0")
    tab.send("remove-3")
    edited = tab.press("remove-3")
    assert edited == [first[1], first[0], first[2]] == tab.reload()
    [link] = page_of(Tab(room.client, f"{room.url}/tests/new").response).xpath("//a[contains(., 'not set')]")
    assert Tab(room.client, link.get("href")).picks == edited
    assert tab.press("settings") == edited and tab.all("questions") == ["3"]
    longer = tab.press("", questions="5", skill=[SIMPLE, COMPOUND])
    assert len(longer) == 5 and longer[:2] == edited[:2] and "Not set yet" in tab.said
    tab.press("settings")
    assert tab.press("draft", skill=COMPOUND, minutes="") == longer
    assert not set(tab.press("draft", minutes="20")) & set(edited) and "dropped 2 questions" in tab.said
    assert [tab.press("undo") for _ in range(2)] == [longer, edited]
    assert "The test is set" in words_of(tab.send(""))
    assert tab.reload() == edited and "It is not set yet" not in words_of(tab.response)


def test_a_copied_paper_follows_a_change_to_its_settings(room):
    test = id_in(room.set("tests", questions="2", typed="0"))
    tab = Tab(room.client, f"{room.url}/tests/new?copy={room.taught.id}:{test}&paper=same")
    copied, longer = tab.picks, tab.press("", questions="3")
    assert len(longer) == 3 and set(copied) < set(longer) and "Not set yet" in tab.said


def test_a_new_paper_starts_with_the_school_of_her_last_or_else_the_sites_name(room, database):
    def school(address="/worksheets?count=1"):
        page = room.client.get(address, follow_redirects=True)
        return page_of(page).xpath("//input[@name='school']")[0].value or ""

    assert school() == ""
    with database.write() as connection:
        store_site_settings(connection, SiteSettings(name="Asha Academy"))
    assert school() == "Asha Academy"
    for name in ("First School", "Model School"):
        Tab(room.client).press("make", school=name, format="gift")
    room.set("sheets")
    assert school() == school(f"{room.set('tests')}/print") == "Model School"
    assert school("/worksheets?count=1&school=Another") == "Another"
