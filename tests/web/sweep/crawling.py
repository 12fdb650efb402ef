"""Finding a request that works for every route, by following links and filling in forms as people do."""

import re
from collections import deque
from dataclasses import replace
from urllib.parse import parse_qsl, unquote, urljoin, urlsplit

from lxml import html
from werkzeug.exceptions import HTTPException

from quizapp.exports.presets import PRESETS
from quizapp.web.http import csrf
from tests.fixtures.accounts import PASSWORD
from tests.fixtures.store import THOROUGH
from tests.web.sweep.asking import Ask

# Of addresses alike but for their ids. Several, since an open and a finished paper show different forms.
MOST_ALIKE = 20 if THOROUGH else 4
# Kept small, since drawing questions is most of the sweep's work.
SIZES = ("count", "questions")
# For the same reason. Adding a section to a short worksheet leads to all the fields that a preset has.
LONG_PAPERS = () if THOROUGH else tuple(f"preset-{name}" for name in PRESETS)
CLASS_LIST = "Roll No,Name\n21,Kavya Nair\n22,Imran Khan"
MARKS = "Roll,Q1 marks\n7,1"
QUESTIONS = "1. What is 2 + 3?\n(a) 5\n(b) 6\nAnswer: (a)"


def family(name):
    """`option-1` and `option-2` are one field."""
    return re.sub(r"[0-9]+", "#", name)


def routes_of(app):
    return {
        (rule.rule, method)
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }


def route_of(app, ask):
    """The route, and the values in its path."""
    rule, values = app.url_map.bind("").match(unquote(ask.path), ask.method, return_rule=True)
    return (rule.rule, ask.method), values


class Crawl:
    def __init__(self, asker):
        self.asker, self.app = asker, asker.app
        self.working = {}  # by route: the asks that got past its guards, each with its outcome
        self.everything = []
        self._tried, self._ids = {}, {}

    def visit(self, addresses):
        self._follow(_link(who, address) for address in addresses for who in self.asker.sign_ins)
        for rule, method in sorted(routes_of(self.app) - self.working.keys()):
            # No page leads here, so try the ids that other addresses had.
            for who in self.asker.sign_ins:
                ids = self._ids.get(who, {})
                path = re.sub(r"<(?:.+?:)?(\w+)>", lambda part, ids=ids: str(ids.get(part[1], 1)), rule)
                self._follow([Ask(who, method, path)])
        return self

    def _follow(self, asks):
        waiting = deque(asks)
        while waiting:
            ask = waiting.popleft()
            try:
                route, ids = route_of(self.app, ask)
            except HTTPException:
                continue
            alike = self._tried.setdefault(_kind_of(ask, route), {})
            if ask.path in alike or sum(alike.values()) >= MOST_ALIKE:
                continue
            outcome = self.asker.send(ask)
            self.everything.append((ask, outcome))
            first, last = outcome.replies[0], outcome.replies[-1]
            alike[ask.path] = first.status_code not in (401, 403, 404) and "/sign-in" not in (
                first.location or ""
            )
            if not alike[ask.path]:
                continue
            self.working.setdefault(route, []).append((ask, outcome))
            self._ids.setdefault(ask.who, {}).update(ids)
            if last.mimetype == "text/html" and last.status_code == 200:
                waiting.extend(_asks_on(html.fromstring(last.text), last.request.url, ask.who))


def _kind_of(ask, route):
    names = frozenset(family(name) for name, _ in (*ask.query, *ask.form))
    if "drawn_for" in names and not THOROUGH:
        # A paper in the making has many fields that come and go. These tell its shapes apart.
        names &= {"row-#", "topic-#", "drawn_for-#", "slot"}
    return route, names, ask.button, ask.who


def _link(who, address):
    parts = urlsplit(address)
    return Ask(who, "GET", parts.path, tuple(parse_qsl(parts.query)))


def _asks_on(page, url, who):
    for address in page.xpath("//a/@href | //link/@href"):
        if not urlsplit(address).scheme:
            yield _link(who, urljoin(url, address))
    for form in page.forms:
        fields = _filled(form)
        for button in form.xpath(".//button[not(@type='button')]") or [form]:
            if button.get("value") in LONG_PAPERS:
                continue
            ask = _link(who, urljoin(url, button.get("formaction") or form.get("action") or ""))
            pressed = [(button.get("name"), button.get("value", ""))] if button.get("name") else []
            ask = replace(ask, button=family(str(pressed)))
            if button.get("formmethod", form.method).upper() == "POST":
                yield replace(ask, method="POST", form=(*fields, *pressed))
            else:
                yield replace(ask, query=(*fields, *pressed))


def _filled(form):
    fields = [(name, value.strip()) for name, value in form.form_values() if name != csrf.FIELD]
    given = {family(name) for name, value in fields if value}
    given |= {family(name) for name in form.xpath(".//*[@checked]/@name")}
    for control in form.inputs:
        name = control.name
        if name in SIZES and control.get("type") not in ("hidden", "radio") and control.tag == "input":
            value = "3"
        elif not name or family(name) in given or not (value := _entry_for(control, form)):
            continue
        fields = [*(field for field in fields if field[0] != name), (name, value)]
        given.add(family(name))
    return fields


def _entry_for(control, form):
    kind, required = control.get("type", control.tag), "required" in control.attrib
    if kind == "password":
        return PASSWORD
    if kind == "textarea" and "Q1" in control.get("placeholder", ""):
        return MARKS
    if kind == "textarea":
        return QUESTIONS if "Answer:" in control.get("placeholder", "") else CLASS_LIST
    if control.name == "formula":
        return "a% × b"
    if kind == "radio" or (
        kind == "checkbox" and (required or form.xpath("count(.//*[@name=$n])", n=control.name) > 1)
    ):
        return control.get("value", "on")
    if kind == "select":
        return control.value_options[-1] if required else None
    if control.get("inputmode") == "numeric" and form.method == "POST":
        return "3"
    if required and kind != "file":
        return "asha" if form.xpath(".//*[@autocomplete='current-password']") else "kavya"
    return None
