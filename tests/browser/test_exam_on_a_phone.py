"""Thumbs, a small screen and the Back button."""

from dataclasses import replace
from fractions import Fraction

import pytest
from playwright.sync_api import expect
from sqlalchemy import update

from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.question import Option
from quizapp.store.tables.sittings import paper_questions
from tests.fixtures.exam_screen import on_question, pick, press, saved, scored, submit
from tests.fixtures.sittings import RIGHT, RULES, question


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def tap_twice(page, point):
    """The second is a click, so that the browser counts each as a first, as it does when they are slow."""
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 5)
    page.touchscreen.tap(*point)
    page.clock.run_for(450)
    page.mouse.click(*point)
    page.clock.run_for(1500)
    page.clock.resume()


def test_a_double_tap_on_the_palette_leaves_the_answer_beneath_alone(make_hall, sit):
    seat = make_hall(1, replace(RULES, questions=30))[0].start()
    page = sit(seat, fake_time=True, height=640, has_touch=True)
    pick(page, RIGHT)
    beneath = page.locator(".exam-question:visible .option").nth(RIGHT + 1).bounding_box()
    press(page, "Questions")
    points = [middle(tile) for tile in page.locator(".tiles button").all()]
    point = next(each for each in points[1:] if 0 < each[1] - beneath["y"] < beneath["height"])
    tap_twice(page, point)
    on_question(page, points.index(point) + 1)
    expect(page.locator(".exam-question:visible :checked")).to_have_count(0)
    page.touchscreen.tap(*point)
    expect(page.locator(".exam-question:visible :checked")).to_have_count(1)


@pytest.mark.parametrize(
    ("button", "no_going_back", "states"),
    [
        ("Save & Next", True, ["1: Not answered", "2: Not answered", "3: Not visited"]),
        ("Mark for Review & Next", False, ["1: Marked for review", "2: Not answered", "3: Not visited"]),
        ("Questions", False, ["1: Not answered", "2: Not visited", "3: Not visited"]),
    ],
)
def test_a_double_tap_presses_a_button_once(make_hall, sit, button, no_going_back, states):
    seat = make_hall(1, replace(RULES, questions=3, no_going_back=no_going_back))[0].start()
    page = sit(seat, fake_time=True, height=640, has_touch=True)
    saved(page)
    tap_twice(page, middle(page.get_by_role("button", name=button, exact=True)))
    assert [tile.get_attribute("aria-label") for tile in page.locator(".tiles button").all()] == states
    expect(page.locator("#ending")).to_be_hidden()


def test_options_behind_the_buttons_are_pointed_to(seat, sit, database, check_page):
    first = question()
    long = replace(
        first,
        text=first.text * 6,
        options=(*first.options, Option("None of these", Fraction(1), False, None)),
    )
    with database.write() as connection:
        connection.execute(update(paper_questions).filter_by(position=1).values(question=long.to_stored()))
    page = sit(seat, height=640)
    cue, last = page.locator("#more-below"), page.locator(".exam-question:visible .option").last
    expect(cue).to_be_in_viewport(ratio=1)
    expect(cue).to_contain_text("below")
    check_page(page)
    cue.click()
    expect(cue).to_be_hidden()
    box = last.bounding_box()
    assert box["y"] + box["height"] <= page.locator(".exam-buttons").bounding_box()["y"]
    press(page, "Save & Next")
    on_question(page, 2)
    expect(cue).to_be_hidden()


def test_drawn_options_stand_two_by_two_and_a_tap_on_one_is_marked(seat, sit, database, check_page):
    puzzle = next(each for each in load_catalogue().puzzles() if each.id == "figure-series")
    (drawn,) = puzzle.generate_set(1, 3, 4)
    with database.write() as connection:
        connection.execute(update(paper_questions).filter_by(position=1).values(question=drawn.to_stored()))
    page = sit(seat)
    pictures = page.locator(".exam-question:visible .option svg").all()
    boxes = [each.bounding_box() for each in pictures]
    assert len(boxes) == 4 and min(box["width"] for box in boxes) > 110
    assert boxes[0]["y"] == boxes[1]["y"] < boxes[2]["y"] == boxes[3]["y"]
    pictures[[option.correct for option in drawn.options].index(True)].click()
    saved(page)
    check_page(page)
    submit(page)
    scored(page, "1")


def test_back_closes_the_palette_or_the_dialog_and_then_leaves(seat, sit):
    page = sit(seat)
    press(page, "Questions")
    page.go_back()
    expect(page.locator("#palette")).to_be_hidden()
    on_question(page, 1)
    press(page, "Questions")
    press(page, "3: Not visited")
    press(page, "Questions")
    press(page, "Submit the paper")
    page.go_back()
    expect(page.locator("#ending")).to_be_hidden()
    on_question(page, 3)
    assert page.url.endswith("?q=3")
    press(page, "Questions")
    press(page, "Close")
    page.evaluate("history.back()")
    page.wait_for_url("about:blank")


def test_a_paper_closed_offline_resumes_at_the_question_on_the_screen(seat, sit):
    page = sit(seat, width=1280)
    page.evaluate("() => { fetch = () => Promise.reject(new TypeError()) }")
    press(page, "4: Not visited")
    press(page, "2: Not visited")
    pick(page, RIGHT)
    expect(page.locator("#offline")).to_contain_text("kept on this device")
    page.goto(seat.url)
    on_question(page, 2)


def test_the_calculator_gives_what_a_pocket_one_would(make_hall, sit):
    page = sit(make_hall(1, replace(RULES, calculator=True))[0].start())
    press(page, "Calculator")
    sums = {
        "1 ÷ 3 × 3 =": "1",
        "1 ÷ 3 × 3 − 1 =": "0",
        "3 1/x M+ C MR × 3 =": "1",
        "2 √ × 2 √ − 2 =": "0",
        "1 0 0 0 0 0 0 . 1 − 1 0 0 0 0 0 0 =": "0.1",
        "5 ± 3": "-53",
        "5 × ± 3 =": "-15",
        "5 ± ⌫ 7": "7",
        "2 + 3 = ± × 2 =": "-10",
        "1 ÷ 0 = + 1 =": "Error",
    }
    shown = {}
    for keys in sums:
        for key in ["C", *keys.split()]:
            page.locator(f'[data-key="{key}"]').dispatch_event("click")
        shown[keys] = page.locator("output").text_content()
    for key in "C12×3":
        page.locator(f'[data-key="{key}"]').click()
    page.keyboard.press("Enter")
    assert (shown, page.locator("output").text_content()) == (sums, "36")
