"""A class from its making to its report, as its teacher and a pupil go through it."""

from playwright.sync_api import expect

from quizapp.questions.catalogue import load_catalogue
from quizapp.services.attempt_log.write import record_answers
from tests.fixtures.answers import graded


def test_a_class_is_filled_and_a_pupil_signs_in_and_flags_with_scripts_off(make_page, make_learner):
    teacher = make_page(make_learner("meena", teacher=True), scripts=False)
    teacher.goto("/classes")
    teacher.get_by_label("Name of the class").fill("8B")
    teacher.keyboard.press("Enter")
    teacher.get_by_role("link", name="Add a class list").click()
    rows = "Roll No,Name\n007,आशा राव\n008,Neil Shah\n009,Left School"
    teacher.get_by_label("A file").set_input_files(
        {"name": "8B.csv", "mimeType": "text/csv", "buffer": rows.encode("utf-16")}
    )
    teacher.get_by_role("button", name="Check the list").click()
    teacher.get_by_text("Choose the columns").click()
    teacher.get_by_label("Rows to leave out").fill("4")
    teacher.keyboard.press("Enter")
    teacher.get_by_role("button", name="Add 2 students").click()
    expect(teacher.locator(".slip")).to_have_count(2)
    username, password = teacher.locator(".slip dd").all_text_contents()[:2]

    pupil = make_page(scripts=False)
    pupil.goto("/account/sign-in?next=/practice")
    pupil.locator("[name=username]").fill(username)
    pupil.locator("[name=password]").fill(password.upper())
    pupil.keyboard.press("Enter")
    pupil.locator("button.option").first.click()
    pupil.get_by_role("link", name="Flag this question").click()
    pupil.get_by_label("What seems wrong?").fill("Two options look right.")
    pupil.get_by_role("button", name="Send the flag").click()
    expect(pupil.get_by_role("button", name="Next question")).to_be_visible()

    teacher.get_by_role("link", name="Flags").click()
    expect(teacher.locator("article")).to_contain_text("आशा राव")
    expect(teacher.locator("article")).to_contain_text("Two options look right.")


def test_a_report_of_every_skill_fits_a_phone(make_class, make_page, check_page, database, clock):
    taught = make_class(3)
    strong, weak, _ = taught.pupils
    skills = list(load_catalogue().skills)
    answers = [graded(weak, clock(), False, skill=skill) for skill in skills + skills[:1] * 5]
    answers += [graded(strong, clock(), skill=skills[0]) for _ in range(20)]
    with database.write() as connection:
        record_answers(connection, answers)
    page = make_page(taught.teacher, dark=True)
    for address in ("/pupils", f"/pupils/{weak.id}", ""):
        page.goto(f"/classes/{taught.id}{address}")
        check_page(page)
    name = page.locator(".heat").get_by_role("link", name="Pupil 2")
    name.scroll_into_view_if_needed()
    page.locator("#map .scroll").evaluate("box => box.scrollLeft = box.scrollWidth")
    expect(name).to_be_in_viewport()
