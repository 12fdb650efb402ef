import pytest
from playwright.sync_api import expect

from tests.fixtures.sittings import RIGHT, change


@pytest.mark.parametrize("scripts", [True, False])
def test_a_teacher_sets_homework_and_a_pupil_does_it(room, make_page, check_page, scripts):
    teacher, pupil = (make_page(who, scripts=scripts) for who in (room.taught.teacher, room.pupils[0]))
    teacher.goto(f"{room.url}/homework/new")
    teacher.get_by_label("Level").select_option("class-8")
    whole = teacher.locator("[name=topic][value=interest]")
    topic = teacher.locator("li", has=whole)
    whole.check()
    if scripts:
        topic.locator("summary").click()
        expect(topic.get_by_label("Instalments")).to_be_hidden()
        topic.get_by_label("Simple interest", exact=True).uncheck()
        expect(whole).to_have_js_property("indeterminate", True)
        expect(topic.locator("summary")).to_contain_text(f"{topic.locator(':checked:enabled').count()} of")
        check_page(teacher)
    teacher.get_by_label("Questions", exact=True).fill("1")
    teacher.get_by_role("button", name="Set the homework").click()
    expect(teacher.get_by_role("link", name="3 Not started")).to_be_visible()

    pupil.goto("/")
    if scripts:
        check_page(pupil)
    pupil.get_by_role("button", name="Start").click()
    pupil.locator("button.option").first.click()
    pupil.get_by_role("link", name="Finish the homework").click()
    expect(pupil.get_by_text("Homework done")).to_be_visible()
    teacher.reload()
    expect(teacher.get_by_role("row", name="Pupil 1")).to_contain_text("Done")


def test_the_live_view_follows_the_class_and_says_when_it_cannot(room, known_papers, make_page, check_page):
    address, page = room.set("tests"), make_page(room.taught.teacher, dark=True)
    page.clock.install()
    page.goto(address)

    def later(words):
        for _ in range(100):
            page.clock.fast_forward(5000)
            if page.get_by_text(words).count():
                return
            page.wait_for_timeout(100)
        raise AssertionError(f"The page never said: {words}")

    seat = room.seats(address)[0].start()
    seat.save(change(1, RIGHT))
    later("1 of 5 saved")
    check_page(page)
    page.context.set_offline(True)
    later("Cannot reach the server")
    page.context.set_offline(False)
    seat.finish()
    room.client.post(f"{address}/close")
    later("Average")
