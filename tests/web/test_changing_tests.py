"""Changes to a class test that cannot do what they say are refused."""

import pytest

from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import RIGHT, change


@pytest.fixture
def address(room, known_papers):
    """Open from 10:00 to 11:00, for 20 minutes."""
    return room.set("tests", minutes="20")


def test_extra_time_is_not_saved_for_someone_who_can_no_longer_start(room, address, clock):
    writing, absent, _ = room.seats(address)
    writing.start()
    page = room.client.get(f"{address}/settings")
    press(room.client, page, "Save the extra time", pupil=writing.learner.id)
    room.client.post(f"{address}/close")
    refused = press(room.client, page, "Save the extra time", pupil=absent.learner.id)
    assert refused.status_code == 400 and "can no longer start" in words_of(refused)
    assert absent.sitting.extra_minutes == 0
    assert page_of(refused).xpath("//select[@name='pupil']/option/@value") == ["", str(writing.learner.id)]


@pytest.mark.parametrize(
    ("minutes_on", "opens", "closes", "saved"),
    [
        (0, "", "10:02", False),
        (0, "10:58", "11:00", False),
        (0, "", "10:20", True),
        (55, "", "11:05", True),  # Short, but longer than it was.
        (55, "", "10:58", False),
        (120, "", "12:02", False),  # Nobody sat it, so it may reopen, but not for two minutes.
    ],
)
def test_a_window_is_never_changed_to_less_than_the_paper_needs(
    room, address, clock, minutes_on, opens, closes, saved
):
    clock.advance(minutes=minutes_on)
    times = {"opens": opens and f"2026-01-05T{opens}", "closes": f"2026-01-05T{closes}"}
    words = words_of(room.client.post(f"{address}/window", data=times, follow_redirects=True))
    assert ("The times are changed" if saved else "lasts 20 minutes but would be open for only") in words


def test_a_test_that_someone_has_begun_cannot_open_tomorrow(room, address, clock):
    tomorrow = {"opens": "2026-01-06T10:00", "closes": "2026-01-06T11:00"}
    first, second, _ = room.seats(address)
    first.start()
    assert "already started" in words_of(room.client.post(f"{address}/window", data=tomorrow))
    assert second.sitting.stage(clock()) == "ready"


def test_an_archived_classs_test_cannot_be_started_but_can_be_finished(room, address, make_client):
    writing, waiting, _ = room.seats(address)
    writing.start()
    pupil = make_client(waiting.learner)
    page = pupil.get(waiting.url)
    room.client.post(f"{room.url}/archive")
    refused = press(pupil, page, "Start the test")
    assert waiting.sitting.started_at is None
    assert "archived" in words_of(refused) and "archived" in words_of(pupil.get(waiting.url))
    writing.finish(change(1, RIGHT))
    assert writing.sitting.score == 1
    room.client.post(f"{room.url}/archive", data={"undo": "1"})
    press(pupil, page, "Start the test")
    assert waiting.sitting.started_at
