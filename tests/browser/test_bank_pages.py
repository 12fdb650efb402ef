from playwright.sync_api import expect

from tests.fixtures.banks import drawing


def test_a_teacher_types_a_sum_and_makes_variations_of_it(room, make_page, check_page):
    page = make_page(room.taught.teacher)
    page.goto("/bank/new")
    page.get_by_label("Question", exact=True).fill("A can holds 5 litres. How much do 3 cans hold?")
    page.get_by_text("Or a typed answer").click()
    page.get_by_label("Answer", exact=True).fill("15 l")
    expect(page.locator("#preview")).to_contain_text("asks for: litres")

    page.get_by_text("Passage or picture").click()
    photo, box = {"name": "can.png", "mimeType": "image/png"}, page.get_by_label("Add a picture")
    box.set_input_files(photo | {"buffer": bytes(8 * 2**20 + 1)})
    expect(page.get_by_role("alert")).to_contain_text("over 8 MB")
    box.set_input_files(photo | {"buffer": drawing()})
    page.get_by_label("Remove this picture").check()
    check_page(page)
    page.get_by_role("button", name="Save", exact=True).click()

    page.get_by_role("link", name="Make variations of this").click()
    page.get_by_label("Formula for the answer").fill("a + b")
    expect(page.locator("#verdict")).to_contain_text("gives 8 litres")
    page.get_by_label("Formula for the answer").fill("a x b")
    expect(page.locator("#verdict")).to_contain_text("That gives your key", timeout=20_000)
    expect(page.locator(".samples > li")).to_have_count(10)
    check_page(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".bank-items > li")).to_have_count(2)
    check_page(page)


def test_a_teacher_imports_a_file_and_gives_a_missing_key(room, make_page, check_page):
    page = make_page(room.taught.teacher, dark=True)
    page.goto("/bank/import")
    rows = b"Question,A,B,Answer\nWhich is even?,3,8,B\nWhich is odd?,3,8,\n"
    page.get_by_label("A file").set_input_files({"name": "q.csv", "mimeType": "text/csv", "buffer": rows})
    page.get_by_role("button", name="Read the questions").click()
    expect(page.get_by_text("No key is given")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="A is right in row 3").click()
    page.get_by_role("button", name="Add 2 questions").click()
    expect(page.get_by_text("2 questions were added")).to_be_visible()
