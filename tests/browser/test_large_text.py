"""Every kind of page that a pupil or a teacher can reach by links, with text at twice its size."""

import re
from urllib.parse import urlsplit

from tests.fixtures.answers import STEPPED
from tests.fixtures.practice import serve
from tests.fixtures.school import School
from tests.web.test_guided import miss_until_helped

# What passes the edge of the screen, outside any box that scrolls, and words squeezed into a column.
OFF_THE_SCREEN = """() => {
  document.documentElement.style.fontSize = "200%";
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const held = (part) => part !== document.body &&
    (getComputedStyle(part).overflowX !== "visible" || held(part.parentElement));
  const passes = (box) => box.width && (box.right > 361 || box.left < -1);
  const texts = (part) => [...part.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE);
  const lines = (node) => { const range = new Range(); range.selectNode(node); return range; };
  const off = [...document.body.querySelectorAll("*")].filter((part) =>
    (passes(part.getBoundingClientRect()) && !held(part.parentElement)) ||
    (texts(part).some((node) => passes(lines(node).getBoundingClientRect())) && !held(part)));
  const squeezed = (node) => {
    const count = lines(node).getClientRects().length;
    return count > 2 && node.data.trim().length < 3 * count && /[a-z]{4}/.test(node.data);
  };
  const name = (part) => [part.localName, ...part.classList].join(".");
  off.push(...[...document.body.querySelectorAll("*")].filter((part) => texts(part).some(squeezed)));
  const outermost = off.filter((part) => !off.includes(part.parentElement));
  return [...new Set(outermost.map((part) => `${name(part.parentElement)} > ${name(part)}`))];
}"""
LINKS = "[...document.links].map((link) => link.pathname)"


def kind_of(path):
    return re.sub(r"(/learn/|/calculator/(?!compare)|/mistakes/).*|\d+", r"\1*", path)


def test_nothing_runs_off_a_phones_screen(make_page, make_client, database, clock):
    school = School(database, clock)
    faults, seen = {}, set()
    for person in (school.pupil, school.teacher):
        page, client = make_page(person.learner), make_client(person.learner)
        waiting = ["/", "/practice", "/mocks/rules?pattern=quick", f"/sittings/{school.open_sitting}"]
        while waiting:
            path = waiting.pop(0)
            kind = (kind_of(path), path.startswith("/classes") and person is school.teacher)
            if kind in seen or client.head(path, follow_redirects=True).mimetype != "text/html":
                continue
            seen.add(kind)
            page.goto(path)
            waiting += page.evaluate(LINKS)
            if off := page.evaluate(OFF_THE_SCREEN):
                faults[urlsplit(page.url).path] = off
        seen.remove(("/", False))
    assert len(seen) > 40
    assert not faults, "\n".join(f"{path}: {off}" for path, off in faults.items())


def test_nor_does_a_drill_or_a_guided_question(make_page, student):
    student.start()
    miss_until_helped(student)
    serve(student.database, STEPPED)
    page = make_page(student.client.learner)
    for address, button, shown in [
        (student.address, "Do one with help", "#step-number"),
        ("/drills", "1/2 to 1/10", ".keypad"),
    ]:
        page.goto(address)
        page.get_by_role("button", name=button).click()
        page.wait_for_selector(shown)
        assert page.evaluate(OFF_THE_SCREEN) == []
