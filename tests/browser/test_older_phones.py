"""The site in Chromium 102, and in today's Chromium without the things that Safari lacked before 15.4."""

import json
import re

import pytest
from playwright.sync_api import expect

from quizapp.maths.tree import fraction, number, power, root, row, sign
from quizapp.web.display.mathml import working
from quizapp.web.http.static_files import FOLDER
from tests.fixtures.answers import STEPPED
from tests.fixtures.exam_screen import on_question, pick, press, scored
from tests.fixtures.practice import serve
from tests.fixtures.sittings import RIGHT

OLD_SAFARI = """
delete SubmitEvent.prototype.submitter;
delete HTMLFormElement.prototype.requestSubmit;
for (const name of ["open", "showModal", "close"]) delete HTMLDialogElement.prototype[name];
"""
# Chromium 102 runs these, and Safari on iOS 14.5 does not.
NEWER_THAN_SAFARI = re.compile(
    r"\.at\(|\.findLast|structuredClone|Object\.hasOwn\(|requestSubmit|BroadcastChannel|navigator\.locks"
    r"|randomUUID|\.inert\b|\(\?<[=!]|static \{|requestIdleCallback|@layer|@container"
)


def test_every_kind_of_mathematics_is_drawn_in_its_place(old_phone):
    base = row(number("1"), sign("+"), fraction(number("5"), number("100")))
    node = row(power(base, number("2")), sign("−"), root(number("27"), number("3")), root(number("49")))
    old_phone.open("/formulas")
    assert not old_phone.run("'MathMLElement' in window"), "This engine is not old enough."
    box = old_phone.run(f"""
        document.querySelector("main").innerHTML = {json.dumps(working(node))};
        Object.fromEntries([...document.querySelectorAll("mn, mo, msqrt")].map((part) =>
          [part.matches("msqrt") ? "√" : part.textContent, part.getBoundingClientRect().toJSON()]))""")
    middle = {name: (each["top"] + each["bottom"]) / 2 for name, each in box.items()}
    assert box["5"]["bottom"] <= middle["1"] + 1 and middle["1"] - 1 <= box["100"]["top"]
    assert box["("]["height"] > 1.5 * box["1"]["height"]
    assert box["2"]["left"] >= box[")"]["right"] and box["2"]["bottom"] < middle["1"]
    assert box["3"]["right"] <= box["27"]["left"] and box["√"]["left"] + 5 < box["49"]["left"]
    lines = [("mfrac", "::before"), ("msqrt > *", None), ("mroot > *", None)]
    drawn = "([part, pseudo]) => getComputedStyle(document.querySelector(part), pseudo).borderTopWidth"
    assert old_phone.run(f"{json.dumps(lines)}.map({drawn})") == ["1px"] * 3


def test_it_can_read_every_script_and_every_rule_that_has_no_stand_in(old_phone):
    old_phone.ask("load", "about:blank")
    for script in FOLDER.glob("*.js"):
        assert old_phone.run(f"Boolean(new Function({json.dumps(script.read_text('utf-8'))}))"), script.name
    sheets = re.sub(r"(?s)/\*.*?\*/", "", "".join(each.read_text("utf-8") for each in FOLDER.glob("*.css")))
    tests = []
    for selector, body in re.findall(r"([^{}]+)\{([^{}]*)\}", sheets):
        if "@" in selector or "::-moz-" in selector:
            continue
        # A rule for :has() alone is an extra. In a list, it would take the other selectors with it.
        if ":has(" not in selector or "," in re.sub(r"\(.*\)", "", selector):
            tests.append([selector.strip(), None])
        # Where a property is given twice, or with a prefix too, the first is the stand-in.
        first = dict(reversed(re.findall(r"([-\w]+): ([^;]+);", body)))
        tests += [
            [None, f"{name}: {value}"] for name, value in first.items() if f"-webkit-{name}" not in first
        ]
    unknown = old_phone.run(f"""{json.dumps(tests)}.filter(([selector, declaration]) => {{
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(`${{selector}} {{}}`);
        return declaration ? !CSS.supports(declaration) : !sheet.cssRules.length;
    }}).map(String)""")
    assert len(tests) > 1000 and unknown == []


def test_nothing_is_used_that_an_older_iphone_lacks():
    files = [*FOLDER.glob("*.js"), *FOLDER.glob("*.css")]
    assert not [
        (file.name, used) for file in files for used in NEWER_THAN_SAFARI.findall(file.read_text("utf-8"))
    ]


def test_a_student_sees_her_settings_and_practises(old_phone, student):
    student.start()
    serve(student.database, STEPPED)
    old_phone.sign_in(student.client.learner)
    old_phone.open("/practice/settings")
    old_phone.tap(".segment input:not(:checked)")
    marked = "(input) => input.checked === (getComputedStyle(input).borderStyle === 'solid')"
    assert old_phone.run(f"[...document.querySelectorAll('.segment input')].map({marked})") == [True] * 5
    old_phone.open(student.address)
    right = next(place for place, option in enumerate(STEPPED.options) if option.correct)
    old_phone.tap(f"button.option[value='{right}']")
    old_phone.wait_for(".verdict.good")
    old_phone.open("/drills")
    old_phone.tap(".ranges button")
    old_phone.tap("[data-type='7']")
    assert old_phone.run("document.querySelector('.fact input').value") == "7"


def test_a_candidate_submits_a_paper_and_filters_its_solutions(old_phone, make_learner):
    old_phone.sign_in(make_learner())
    old_phone.open("/mocks")
    old_phone.tap(".pattern")
    old_phone.tap(".start .primary")
    # The address changes once the paper has been restored, which also shuts the palette.
    old_phone.wait_for(".live", "location.search === '?q=1'")
    for selector in (".option input", "#palette-toggle", ".submit", "#ending-yes"):
        old_phone.tap(selector)
    old_phone.wait_for(".solved")
    everything = old_phone.count_shown(".solved")
    old_phone.tap("[name=show][value=left]")
    assert old_phone.count_shown(".solved") == everything - 1


@pytest.fixture
def old_iphone(make_page):
    def open_page(learner, address):
        page = make_page(learner)
        page.add_init_script(OLD_SAFARI)
        page.goto(address)
        return page

    return open_page


def test_an_older_iphone_sends_the_option_that_was_tapped(old_iphone, student):
    student.start()
    serve(student.database, STEPPED)
    page = old_iphone(student.client.learner, student.address)
    page.get_by_role("button", name=STEPPED.answer.text).click()
    expect(page.locator(".verdict.good")).to_be_visible()


def test_an_older_iphone_asks_before_submitting_and_shields_the_paper_meanwhile(old_iphone, seat):
    page = old_iphone(seat.learner, seat.url)
    page.wait_for_url(re.compile(r"\?q=1$"))
    pick(page, RIGHT)
    press(page, "Mark for Review & Next")
    on_question(page, 2)
    press(page, "Questions")
    press(page, "Submit the paper")
    expect(page.locator("#ending.stand-in")).to_be_in_viewport(ratio=1)
    page.locator("#palette-close").dispatch_event("click")
    expect(page.get_by_role("button", name="1: Answered and marked")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator("#ending")).to_be_hidden()
    expect(page.locator(".submit")).to_be_focused()
    page.keyboard.press("Enter")
    press(page, "Yes, submit")
    scored(page, "1")
