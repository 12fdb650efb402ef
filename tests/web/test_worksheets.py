import pytest
from lxml import html

from quizapp.services.worksheets import printing
from quizapp.web.views.worksheets import builder as views
from tests.exports.samples import AWKWARD
from tests.fixtures.own_content import write_files
from tests.fixtures.worksheets import TABLES, stored_sets


@pytest.fixture(autouse=True)
def _jobs_wait_to_be_run(monkeypatch):
    monkeypatch.setattr(views, "start_waiting_jobs", lambda database, now: None)


class Builder:
    """The page as a browser without scripts has it."""

    def __init__(self, client, url="/worksheets?count=4"):
        self.client = client
        self.read(client.get(url))

    def read(self, response):
        self.response, self.page = response, html.fromstring(response.text)
        self.picks = self.page.xpath("//input[@name='pick']/@value")
        self.texts = self.page.xpath("//p[contains(@class, 'asked')]/text()")

    def press(self, action, **changes):
        fields = {}
        for name, value in self.page.get_element_by_id("builder").form_values():
            fields.setdefault(name, []).append(value)
        self.read(self.client.post("/worksheets", data={**fields, **changes, "do": action}))
        return self.response

    def value(self, name):
        return self.page.get_element_by_id(name).value


def test_looking_makes_no_guest(client):
    assert len(Builder(client).texts) == 4
    assert client.learner is None


def test_one_question_can_be_redrawn_moved_or_removed_and_the_rest_stay(client):
    builder = Builder(client)
    a, b, c, d = builder.picks
    builder.press("redraw-1")
    new = builder.picks[1]
    assert builder.picks == [a, new, c, d] and new != b
    assert new.rpartition(":")[0] == b.rpartition(":")[0]
    builder.press("up-3")
    assert builder.picks == [a, new, d, c]
    builder.press("remove-0")
    builder.press("preview", title="New title")
    assert builder.picks == [new, d, c] and builder.value("count") == "3"
    builder.press("preview", count="9")
    assert len(builder.picks) == 9 and {new, d, c} <= set(builder.picks)


def test_a_new_selection_draws_a_new_preview(client):
    builder = Builder(client)
    builder.press("preview", mix="hard")
    assert [pick.split(":")[1] for pick in builder.picks] == ["3"] * 4


def test_the_same_choice_ticked_another_way_keeps_the_preview(client):
    builder = Builder(client, "/worksheets?count=4&topic=interest&skill=simple-interest")
    picks, ticked = builder.picks, "//*[contains(@class, 'picker')]//input[@checked]/@value"
    assert builder.page.xpath(ticked) == ["simple-interest"]
    kinds = builder.page.xpath("//li[label/input[@value='simple-interest']]//input[@name='template']/@value")
    builder.press("preview", skill=[], template=kinds)
    assert builder.picks == picks and builder.page.xpath(ticked) == kinds


def test_what_was_previewed_is_printed_and_any_process_can_serve_it(client, make_app, database, clock):
    builder = Builder(client)
    previewed = builder.texts
    address = builder.press("make", sets="3", title=AWKWARD, format="word").location
    assert '<noscript><meta http-equiv="refresh"' in client.get(address).text
    assert client.get(f"{address}/files/word").location == address
    printing.run_job(database, *printing.claim_jobs(database, clock()), clock())

    stored = stored_sets(database, client.learner.id, int(address.rpartition("/")[2]))
    assert [question.text for question in stored.sets[0].questions] == previewed and len(stored.sets) == 3
    client.application = make_app()
    page = html.fromstring(client.get(address).text)
    assert page.findtext(".//h1") == AWKWARD and not page.xpath("//noscript")
    sheet, key = (client.get(link) for link in page.xpath("//*[@id='files']//a/@href"))
    assert sheet.data[:2] == key.data[:2] == b"PK" and sheet.data != key.data
    assert "-key.docx" in key.headers["Content-Disposition"] and key.headers["Cache-Control"] == "no-store"
    assert Builder(client, f"{address}/copy").texts == previewed


def test_gift_downloads_under_the_ending_that_moodle_knows(client, database, clock):
    address = Builder(client).press("make", title="Sums", format="gift").location
    printing.run_job(database, *printing.claim_jobs(database, clock()), clock())
    assert "Moodle shuffles the options" in client.get(address).text
    download = client.get(f"{address}/files/gift")
    assert "$CATEGORY" in download.text and ".txt" in download.headers["Content-Disposition"]


def test_a_stimulus_is_previewed_once_and_what_was_previewed_is_saved(
    monkeypatch, tmp_path, make_app, client, database, clock
):
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(write_files(tmp_path / "own", TABLES)))
    client.application = make_app()
    builder = Builder(client, "/worksheets?count=4&template=cycles&template=length&mix=easy")
    assert len(builder.page.xpath("//table[@class='data-table']")) == len(builder.page.xpath("//h4")) == 1
    middle = next(place for place, pick in enumerate(builder.picks) if pick.endswith("/2"))
    kept = builder.texts[:middle] + builder.texts[middle + 1 :]
    builder.press(f"remove-{middle}")
    address = builder.press("make", format="gift").location
    printing.run_job(database, *printing.claim_jobs(database, clock()), clock())
    (stored,) = stored_sets(database, client.learner.id, int(address.rpartition("/")[2])).sets
    assert (
        [question.wording for question in stored.questions]
        == kept
        == Builder(client, f"{address}/copy").texts
    )
    assert "figures of 1 question are left out" in client.get(address).text


def test_only_its_owner_can_reach_a_worksheet(client, make_client, make_learner):
    address = Builder(client).press("make").location
    for other in (make_client(), make_client(make_learner()), make_client(make_learner("t", teacher=True))):
        for path in ("", "/copy", "/files/pdf", "/files/pdf/key"):
            assert other.get(address + path).status_code == 404
        for path in ("/files", "/delete"):
            assert other.post(address + path, data={"format": "word"}).status_code == 404
        assert address not in other.get("/worksheets/saved").text
    assert address in client.get("/worksheets/saved").text
    assert client.post(f"{address}/files", data={"format": "exe"}).status_code == 400
    client.post(f"{address}/delete")
    assert client.get(address).status_code == 404


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"count": "0"}, "from 1 to 100"),
        ({"count": "²"}, "from 1 to 100"),
        ({"sets": "9" * 5000}, "from 1 to 100"),
        ({"sets": ""}, "from 1 to 100"),
        ({"count": "51", "sets": "100"}, "the most is 5,000"),
        ({"school": "x" * 121}, "120 characters"),
        ({"options": "9"}, "Choose one"),
        ({"space": "x"}, "Choose one"),
        ({"skill": "gone"}, "no longer offered"),
    ],
)
def test_a_bad_field_is_named_and_nothing_typed_is_lost(client, changes, cause):
    builder = Builder(client)
    response = builder.press("make", title=AWKWARD, **changes)
    assert response.status_code == 400 and cause in response.text
    assert builder.value("title") == AWKWARD
    assert client.learner is None


@pytest.mark.parametrize("action", ["remove-99", "up-0", "down-3", "redraw-x", ""])
@pytest.mark.parametrize("picks", [["gone:1:1", "x", "a:9:" + "9" * 99], []])
def test_a_stale_preview_is_mended(client, action, picks):
    builder = Builder(client)
    assert builder.press(action, pick=picks + builder.picks[:1] * 2).status_code == 200
    assert len(set(builder.picks)) == 4


def test_too_many_orders_are_refused_on_the_builder(client):
    for _ in range(3):
        Builder(client).press("make")
    builder = Builder(client)
    response = builder.press("make", title="Mine")
    assert response.status_code == 429 and "still being made" in response.text
    assert builder.value("title") == "Mine"
