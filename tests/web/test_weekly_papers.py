"""The paper of the week. The clock begins on Monday 5 January 2026, at 10 am in India."""

import json
import re
from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest
from lxml import html
from sqlalchemy import func, select

from quizapp.exams.patterns import load_patterns, offered_patterns
from quizapp.exams.weeks import week_of, write_week
from quizapp.questions.catalogue import load_catalogue
from quizapp.services import own_data
from quizapp.services.accounts.old_guests import forget_unreachable_guests
from quizapp.services.weekly import papers, ranking
from quizapp.store.tables.learners import learners
from quizapp.store.tables.sittings import timed_tests
from quizapp.web.jobs import run_jobs_once
from tests.fixtures.accounts import sign_up
from tests.fixtures.practice import words_of
from tests.fixtures.sittings import come_back
from tests.fixtures.weekly import QUICK, Entrant

MONDAY = date(2026, 1, 5)
WEEK_ENDS = datetime(2026, 1, 11, 18, 30, tzinfo=UTC)
LAST_WEEK = f"{QUICK}?week={MONDAY}"


def figures(page):
    """Those of the card that compares."""
    stats = html.fromstring(page.text).xpath("//*[@id='compare']//*[@class='stat']")
    return {stat[0].text: " ".join(part.text for part in stat[1:]) for stat in stats}


def test_the_week_turns_at_midnight_in_india():
    assert week_of(WEEK_ENDS - timedelta(seconds=1)) == MONDAY
    assert week_of(WEEK_ENDS) == date(2026, 1, 12)
    assert [write_week(MONDAY), write_week(date(2025, 12, 29))] == ["5–11 Jan 2026", "29 Dec – 4 Jan 2026"]


def test_everyone_gets_one_paper_and_one_attempt_and_the_next_week_another(make_entrant, make_app, clock):
    asha, guest = make_entrant("asha").start().finish(3), make_entrant()
    guest.client = make_app(rng=Random(99)).test_client()
    assert guest.start().paper == asha.paper
    assert asha.client.post(QUICK).location == asha.seat.url
    assert "You have taken this paper" in words_of(asha.client.get(QUICK))
    clock.now = WEEK_ENDS
    assert asha.start().paper != guest.paper


def test_a_worker_that_loses_the_race_gives_out_the_winners_paper(
    make_entrant, make_learner, database, clock, monkeypatch
):
    draw, first = papers.draft_papers, make_entrant("asha")

    def overtaken(*arguments):
        monkeypatch.setattr(papers, "draft_papers", draw)
        order = (load_patterns()["quick"], MONDAY, clock(), Random(5))
        papers.start_this_weeks(database, load_catalogue(), make_learner().id, *order)
        return draw(*arguments)

    monkeypatch.setattr(papers, "draft_papers", overtaken)
    first.start()
    assert database.first(select(func.count(), func.max(timed_tests.c.id))) == (1, first.seat.test_id)


def test_nothing_but_a_total_tells_of_the_keys_before_the_week_ends(make_entrant, app, clock):
    """Two who get opposite halves of the paper right see the same."""
    good, bad = make_entrant("good").start(), make_entrant("poor").start()
    clock.advance(minutes=1)
    good.seat.finish(*good.answers(5, 5))
    bad.seat.finish(*bad.answers(0, 5), *bad.answers(10)[5:])
    clock.now = WEEK_ENDS - timedelta(seconds=1)
    run_jobs_once(app)

    def seen_by(entrant):
        client, sitting = entrant.client, entrant.seat.url
        refused = [
            client.get(f"{sitting}/result/1/flag"),
            client.get(f"{sitting}/again"),
            client.post(f"{sitting}/again"),
            client.post(f"/progress/bookmarks/test/{entrant.seat.id}/1"),
            client.post(LAST_WEEK, data={"unranked": "1"}),
        ]
        assert {each.status_code for each in refused} == {404}
        download = json.loads(client.get("/account/download").data)
        assert {name for name, rows in download.items() if rows} == {"downloaded_at", "learner"}
        progress = [f"/progress{page}" for page in ("", "/history", "/mistakes", "/bookmarks")]
        pages = ["/", "/mocks", "/mocks/weekly", QUICK, f"{sitting}/result", *progress]
        return [words_of(client.get(page)).replace(client.learner.display_name, "") for page in pages]

    assert seen_by(good) == seen_by(bad)
    clock.now = WEEK_ENDS
    assert "Worked solution" in words_of(bad.result) and "Practise what went wrong" in words_of(bad.result)
    assert "in a test" in words_of(bad.client.get("/progress/history"))


def test_rank_percentile_and_averages_count_only_accounts_that_answered(make_entrant, database, clock):
    scores = [9, 7, 7, 7, 5, 4, 3, 2, 1, 1]
    field = [make_entrant(f"pupil{n}").start().finish(right, 1, 10 + n) for n, right in enumerate(scores)]
    guest, blank = make_entrant().start().finish(8), make_entrant("blank").start().finish(0)
    clock.now = WEEK_ENDS
    for tied in field[1:4]:
        assert figures(tied.result) == {
            "Rank": "2 of 10",
            "Percentile": "90.0",
            "Average": "4.6 out of 10",
            "Best": "9 out of 10",
        }
    page = field[0].result
    question = html.fromstring(page.text).get_element_by_id("q8").text_content()
    assert "10% right · average mark 0.10 · average time 0:12" in question
    assert "pupil1" not in page.text.lower()
    assert figures(guest.result)["Rank would be"] == "2 of 11, with you"
    assert "because you answered no question" in words_of(blank.result)

    own_data.delete_learner(database, field[0].seat.learner.id)
    assert figures(field[1].result) == {"Rank": "1 of 9"}
    assert "average mark" not in words_of(field[1].result)


@pytest.mark.usefixtures("quick_hashes")
def test_an_account_sees_its_score_and_rank_so_far_unless_that_would_give_a_key_away(make_entrant):
    field = [make_entrant(f"pupil{right}").start().finish(right, 10 - right) for right in range(10)]
    shown = figures(field[7].result)
    assert (shown["Rank"], shown["Percentile"]) == ("3 of 10", "80.0")
    assert re.search(r"Your score ?7 ?out of 10", words_of(field[7].result))
    assert "average time" not in words_of(field[7].result)
    for probe in (make_entrant("probe").start().finish(4), make_entrant().start().finish(10)):
        assert "out of 10" not in words_of(probe.result) and "Rank " not in words_of(probe.result)


def test_a_guest_who_signs_up_is_ranked(make_entrant, clock):
    guest, asha = make_entrant().start().finish(8), make_entrant("asha").start().finish(5)
    assert "only accounts are ranked" in words_of(guest.result)
    sign_up(guest.client, "ravi")
    clock.now = WEEK_ENDS
    assert [figures(each.result) for each in (guest, asha)] == [{"Rank": "1 of 2"}, {"Rank": "2 of 2"}]


@pytest.mark.parametrize("guest_first", [True, False])
def test_of_a_guests_paper_and_its_accounts_the_earlier_is_ranked(make_entrant, database, clock, guest_first):
    guest, account = make_entrant(), make_entrant("asha")
    first, second = (guest, account) if guest_first else (account, guest)
    first.start().finish(2)
    second.start().finish(10)
    other = make_entrant("ravi").start().finish(5)
    assert own_data.merge_guest(database, guest.seat.learner.id, account.seat.learner.id)
    guest.client = account.client
    assert account.client.post(QUICK).location == first.seat.url
    clock.now = WEEK_ENDS
    assert [figures(each.result) for each in (first, other)] == [{"Rank": "2 of 2"}, {"Rank": "1 of 2"}]
    assert "has an earlier attempt" in words_of(second.result)


def test_a_paper_under_way_at_the_end_keeps_its_time_through_an_outage(make_entrant, database, clock):
    early, reading = make_entrant("early").start().finish(4), make_entrant("reading")
    clock.now = WEEK_ENDS - timedelta(minutes=1)
    come_back(database, clock)
    rules_page, last = reading.client.get(QUICK), make_entrant("last").start()
    full = timedelta(minutes=load_patterns()["quick"].rules.minutes)
    assert last.seat.sitting.time_left(clock()) == full
    clock.advance(hours=1)
    come_back(database, clock)
    assert last.seat.sitting.time_left(clock()) == full
    assert reading.press_start(page=rules_page).location == QUICK
    assert "Your paper is submitted" in words_of(early.result)
    assert "has just ended" in words_of(reading.client.get(LAST_WEEK))
    last.seat.save(*last.answers(6))
    clock.now += full + timedelta(minutes=1)
    assert figures(early.result) == {"Rank": "2 of 2"}


def test_locked_sections_keep_their_time_past_the_week_and_their_own_marks(make_entrant, clock, monkeypatch):
    monkeypatch.setattr(ranking, "ENOUGH_TO_COMPARE", 2)
    clock.now = WEEK_ENDS - timedelta(minutes=1)
    asha, ravi = (make_entrant(name).start("/mocks/weekly/ibps-po-aptitude") for name in ("asha", "ravi"))
    clock.advance(minutes=19)
    asha.seat.save(*asha.answers(7))
    ravi.seat.finish(*ravi.answers(0, 14))
    clock.advance(minutes=20)
    asha.seat.finish(*asha.answers(42)[35:])
    page = asha.result
    assert figures(page)["Best"] == "14 out of 70"
    assert "Quantitative You 6 · average 1½" in words_of(page)
    assert "Reasoning You 8 · average 4" in words_of(page)
    assert "average mark 0.57" in html.fromstring(page.text).get_element_by_id("q36").text_content()


def test_a_past_paper_is_found_and_marked_at_once_without_a_rank(make_entrant, clock):
    asha, late = make_entrant("asha").start().finish(5), make_entrant("late")
    clock.advance(days=15)
    assert LAST_WEEK in late.client.get("/mocks/weekly").text
    assert late.start(LAST_WEEK).paper == asha.paper
    assert figures(late.finish(9).result) == {"Rank would be": "1 of 2, with you"}
    assert "after its week" in words_of(late.result) and "Nobody else was ranked" in words_of(asha.result)
    assert late.client.post(LAST_WEEK, data={"unranked": "1"}).location == late.seat.url
    assert "You got 5 / 10" in words_of(asha.client.get("/mocks/weekly"))


@pytest.mark.parametrize("week", ["2026-01-12", "2026-01-06", "2025-12-29", "soon", "0001-01-01"])
def test_no_paper_is_made_for_another_week(client, database, week):
    assert client.get(f"{QUICK}?week={week}").status_code == 404
    client.post(f"{QUICK}?week={week}")
    assert database.first(select(timed_tests)) is None


def test_a_guest_whom_nobody_can_reach_is_not_kept_for_their_paper(make_entrant, database, clock):
    make_entrant().start().finish(1)
    clock.advance(days=800)
    forget_unreachable_guests(database, clock())
    assert database.first(select(learners)) is None


def test_every_pattern_has_one(client):
    listed = client.get("/mocks/weekly").text
    for pattern in offered_patterns(load_catalogue()):
        assert f'"/mocks/weekly/{pattern.id}"' in listed
        assert "Start the test" in client.get(f"/mocks/weekly/{pattern.id}").text


def test_it_is_not_started_beside_another_mock(make_client, learner, database, clock):
    entrant = Entrant(make_client(learner), database, clock).start("/mocks/rules?pattern=quick")
    assert "another mock test under way" in words_of(entrant.client.post(QUICK))
    assert QUICK in entrant.finish(3).result.text
