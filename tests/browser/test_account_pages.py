import json

import pytest

from tests.fixtures.accounts import PASSWORD

pytestmark = pytest.mark.usefixtures("quick_hashes")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_guest_signs_up_signs_out_and_gets_back_in_with_the_code(make_page, learner, scripts):
    page = make_page(learner, scripts=scripts)
    page.goto("/account")
    page.get_by_role("link", name="Make an account").click()
    page.get_by_label("Username").fill("Asha")
    page.get_by_label("Password").fill(PASSWORD)
    if scripts:
        page.get_by_role("button", name="Show").click()
        assert page.get_by_label("Password").get_attribute("type") == "text"
    page.get_by_label("Password").press("Enter")
    code = page.locator("#recovery-code").inner_text()
    page.get_by_role("link", name="I have saved it").click()
    page.get_by_role("button", name="Sign out").click()

    page.goto("/account/sign-in")
    page.get_by_role("link", name="Forgot your password?").click()
    page.get_by_label("Username").fill("asha")
    page.get_by_label("Recovery code").fill(code)
    page.get_by_label("New password").fill("three new words")
    page.get_by_role("button", name="Set password").click()
    page.get_by_role("link", name="I have saved it").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download my data").click()
    assert json.loads(download.value.path().read_bytes())["learner"][0]["id"] == learner.id


def test_the_account_pages_are_accessible(make_page, make_learner, check_page):
    page = make_page(make_learner("meera", teacher=True), dark=True)
    for path in ("", "/details", "/delete", "/invitations"):
        page.goto(f"/account{path}")
        check_page(page)
    page.get_by_role("button", name="Make an invitation link").click()
    invited = make_page()
    invited.goto(page.locator("#invitation").inner_text())
    invited.get_by_label("Username").fill("x")
    invited.get_by_label("Password").fill(PASSWORD)
    invited.get_by_role("button", name="Make my teacher account").click()
    invited.get_by_text("A username needs").wait_for()
    check_page(invited)
