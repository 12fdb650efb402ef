"""The service worker and the kept paper, through the real proxy, which is stopped to go offline."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from io import BytesIO

import pytest
from playwright.sync_api import Error, expect

from quizapp.services.accounts.identity import open_sign_in
from quizapp.web.display import layout
from quizapp.web.http import static_files
from quizapp.web.identity import SIGN_IN_COOKIE
from tests.fixtures.banks import drawing
from tests.fixtures.exam_screen import on_question, pick, press, saved, scored, submit
from tests.fixtures.hosting import free_port
from tests.fixtures.phones import wait_until
from tests.fixtures.sittings import LOCKED, RIGHT, RULES, WRONG

INSTALLED = """async () => [
  navigator.serviceWorker.controller.scriptURL,
  ...(await (await caches.open("offline-page")).keys()).map((request) => request.url),
]"""


@pytest.fixture
def app(make_app):
    return make_app(proxies=1)


@pytest.fixture(scope="module")
def trusting_browser(_chromium):
    """A worker needs a certificate that the whole browser accepts, and the proxy's is its own."""
    browser, choice = _chromium
    launched = browser.browser_type.launch(args=["--ignore-certificate-errors"], **choice)
    yield launched
    launched.close()


class SecurePhone:
    def __init__(self, context, proxy, database, clock):
        self.context, self.proxy, self.database, self.clock, self.faults = context, proxy, database, clock, []
        self.page = self.new_tab()

    def new_tab(self):
        page = self.context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: "Security Policy" in line.text and self.faults.append(line.text))
        return page

    def sign_in(self, learner, remembered=True):
        with self.database.write() as connection:
            token = open_sign_in(connection, learner, self.clock(), remembered).token
        self.context.add_cookies([{"name": SIGN_IN_COOKIE, "value": token, "url": self.proxy.url}])

    def open_paper(self, seat):
        self.page.goto(seat.url)
        wait_until(lambda: self.page.evaluate("keptPaper.canBeReloaded"))

    def disconnect(self):
        self.context.set_offline(True)
        self.proxy.stop()

    def connect(self):
        self.proxy.start()
        self.context.set_offline(False)
        # A page that was loaded offline is not always told. One that was may be gone already.
        with suppress(Error):
            self.page.evaluate("dispatchEvent(new Event('online'))")

    def has_no_paper(self, seat):
        wait_until(lambda: "paper" not in self.page.evaluate("caches.keys()"))
        self.page.goto(seat.url)
        expect(self.page.locator("#offline-card")).to_be_visible()


@pytest.fixture
def phone(trusting_browser, live_server, make_proxy, database, clock):
    proxy = make_proxy(live_server.rpartition(":")[2])
    with trusting_browser.new_context(base_url=proxy.url, viewport={"width": 360, "height": 740}) as context:
        phone = SecurePhone(context, proxy, database, clock)
        yield phone
    assert not phone.faults


def chosen(page):
    return int(page.locator(".exam-question:visible input:checked").get_attribute("value"))


def test_a_paper_is_reloaded_offline_and_goes_on_to_its_result(phone, make_hall, clock, check_page):
    seat, page = make_hall(1, LOCKED)[0].start(), phone.page
    phone.sign_in(seat.learner)
    page.clock.install()
    phone.open_paper(seat)
    pick(page, RIGHT)
    saved(page)
    phone.disconnect()
    press(page, "Save & Next")
    pick(page, WRONG)
    expect(page.locator("#offline")).to_contain_text("Keep answering. Your answers are kept on this device")

    page.goto("/")
    expect(page.get_by_role("heading", name="Not connected")).to_be_visible()
    check_page(page)
    clock.advance(minutes=4)
    page.clock.fast_forward(4 * 60_000)
    page.get_by_role("link", name="Go on with the paper").click()
    on_question(page, 2)
    expect(page.locator("#clock")).to_contain_text("5:")
    assert chosen(page) == WRONG
    pick(page, RIGHT)
    press(page, "Previous question")
    expect(page.locator("#offline")).to_contain_text("kept on this device")
    page.reload()
    on_question(page, 1)
    assert chosen(page) == RIGHT and "Sum number 3" not in page.content()
    assert seat.answers == {1: RIGHT}

    # The section ends while offline. Its copy goes, and its answer does not.
    clock.advance(minutes=6, seconds=1)
    page.clock.fast_forward(6 * 60_000)
    expect(page.locator("#ending-title")).to_have_text("Time is up for Logic")
    phone.has_no_paper(seat)
    phone.connect()
    on_question(page, 3)
    saved(page)
    wait_until(lambda: seat.answers == {1: RIGHT, 2: RIGHT})

    # With the site down behind the proxy, it is the next section that is kept.
    wait_until(lambda: page.evaluate("keptPaper.canBeReloaded"))
    phone.proxy.stop()
    phone.proxy.start(site_port=free_port(), patience="1ms")
    page.reload()
    on_question(page, 3)
    assert "Sum number 1" not in page.content()
    phone.proxy.stop()
    phone.connect()
    clock.advance(minutes=20)
    page.reload()
    on_question(page, 5)
    submit(page)
    scored(page, "4")
    assert page.evaluate("caches.keys()") == ["offline-page"]


def test_the_next_person_on_the_phone_finds_no_paper(phone, make_hall, make_learner, database):
    seat, page = make_hall(1, replace(RULES, no_going_back=True))[0].start(), phone.page
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE learners SET username = 'asha'")
    phone.sign_in(seat.learner)

    def offline_after(steps):
        phone.open_paper(seat)
        steps()
        phone.has_no_paper(seat)
        phone.connect()
        on_question(page, seat.sitting.position)

    def signing_out():
        page.goto("/account")
        phone.disconnect()
        assert "paper" in page.evaluate("caches.keys()")
        press(page, "Sign out")
        expect(page.locator("#outbox-state")).to_contain_text("No network. You are still signed in.")

    def not_you():
        pick(page, RIGHT)
        press(page, "Save & Next")
        wait_until(lambda: page.evaluate("keptStore.state()")["position"] == 2)
        phone.disconnect()
        page.goto(f"{seat.url}?q=1")
        on_question(page, 2)
        page.goto("/")
        page.get_by_role("link", name="Not you?").click()
        expect(page.locator("#changing-person")).to_be_visible()

    def submitting():
        phone.disconnect()
        submit(page)
        expect(page.locator("#ending-words")).to_contain_text("Not submitted")

    def closing_a_shared_computer():
        phone.sign_in(seat.learner, remembered=False)
        phone.open_paper(seat)
        phone.disconnect()
        page.reload()
        on_question(page, 2)
        page.evaluate("sessionStorage.clear()")
        page.reload()
        expect(page.locator("#offline-card")).to_be_visible()

    for steps in (signing_out, not_you, submitting, closing_a_shared_computer):
        offline_after(steps)

    phone.open_paper(seat)
    phone.sign_in(make_learner("bala"))
    page.goto("/")
    phone.disconnect()
    phone.has_no_paper(seat)


def test_a_new_release_replaces_the_old_and_a_deleted_account_leaves_nothing(
    phone, make_hall, head, monkeypatch
):
    seat, page = make_hall(1, RULES)[0].start(), phone.page
    phone.sign_in(seat.learner)
    phone.open_paper(seat)

    def installed():
        return set(page.evaluate(INSTALLED))

    old, load = installed(), static_files._load
    # Every file gets a new version, as if its text had changed.
    monkeypatch.setattr(static_files, "_load", lambda name: replace(load(name), version="next"))
    monkeypatch.setattr(layout, "_asset", cache(layout._asset.__wrapped__))
    head.post("/admin/settings/logo", data={"logo": (BytesIO(drawing()), "logo.png")})
    page.goto("/")
    wait_until(lambda: not installed() & old)
    assert len(installed()) == len(old)

    # The paper that the old release kept still opens, with the scripts that it came with.
    phone.disconnect()
    page.goto(seat.url)
    pick(page, RIGHT)
    phone.connect()
    wait_until(lambda: seat.answers == {1: RIGHT})

    page.goto("/account/delete")
    wait_until(lambda: page.evaluate("caches.keys()") == ["offline-page"])
    page.get_by_label("Yes, delete everything").check()
    press(page, "Delete for ever")
    page.wait_for_url(lambda address: "delete" not in address)
    phone.context.new_cdp_session(page).send("Network.clearBrowserCache")
    phone.disconnect()
    phone.has_no_paper(seat)
    assert page.locator(".brand img").evaluate("logo => logo.naturalWidth") == 96
