import io
from random import Random

from docx import Document
from PIL import Image
from pypdf import PdfReader

from quizapp.exports.formats import export
from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import Layout
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.assignments.sheets import load_parts, owners_of
from quizapp.services.attempt_log.write import traps_held
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.order import Order, Pick
from quizapp.services.worksheets.printing import claim_jobs, run_job
from quizapp.services.worksheets.saved import order_worksheet
from tests.fixtures.assignments import id_in
from tests.fixtures.banks import drawing
from tests.fixtures.classes import page_of, press
from tests.fixtures.practice import words_of


def parts_of(room, address):
    return load_parts(room.database, room.taught.group, id_in(address))


def worksheet_of(room, address):
    return assemble(parts_of(room, address)[0].order, load_catalogue(), Random(1)).worksheet


def test_each_name_is_printed_on_its_own_set_even_with_an_emoji_in_it(room, make_learner):
    room.admit(make_learner(), "Zoya 👍🏽❤️ 𝓚han")
    worksheet = worksheet_of(room, room.set("sheets", key="none"))
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(export(worksheet, "pdf").main)).pages]
    names = ["Pupil 1", "Pupil 2", "Pupil 3", "Zoya Khan"]
    assert [[name for name in names if name in page] for page in pages] == [[name] for name in names]
    assert len({each.questions[0].text for each in worksheet.sets}) == 4


def test_a_large_class_comes_in_parts_that_ask_the_same_things(make_classroom):
    room = make_classroom(205)
    assert "205 come in 3 parts" in room.words(f"{room.url}/sheets/new")
    address = room.set("sheets")
    orders = [part.order for part in parts_of(room, address)]
    assert [pupil.roll for order in orders for pupil in order.pupils] == [str(n) for n in range(1, 206)]
    assert len({order.picks for order in orders}) == 1
    last = words_of(press(room.client, room.client.get(f"{address}?start=201"), "Make the PDF"))
    assert "students 201 to 205" in last and "Making the PDF" in last
    assert "for 205 students" in room.words(f"{room.url}/work")


def test_a_remedial_sheet_follows_each_pupils_own_misses(room, make_student):
    first, second = map(make_student, room.pupils[:2])
    first.start(skill="simple-interest")
    first.play(4)
    first.start(skill="compound-interest")
    trap, _ = first.fall_into_a_trap()
    second.start(skill="multiples")
    second.play(3, right=False)
    address = room.set("sheets", kind="remedial", skill=[], count="6")
    worksheet = worksheet_of(room, address)
    one, two, three = (each.questions for each in worksheet.sets)
    pages = PdfReader(io.BytesIO(export(worksheet, "pdf").main)).pages
    assert trap.name in pages[0].extract_text() and "to watch for" not in pages[-1].extract_text()
    word = Document(io.BytesIO(export(worksheet, "word").main))
    assert any(trap.remedy in paragraph.text for paragraph in word.paragraphs)
    assert {each.skill for each in one} == {"compound-interest"}
    assert sum(trap.mistake in traps_held(each) for each in one) >= 2
    assert [each.skill for each in two] == ["si-reverse"] * 2 + ["multiples"] * 4
    assert {each.skill for each in three} == {"compound-interest", "multiples"}
    assert len(one) == len(two) == len(three) == 6
    words = room.words(address)
    assert trap.name in words and words.count("No answers yet") == 1
    assert "Pupil 3 (3) No answers yet: a general sheet" in words

    narrowed = worksheet_of(room, room.set("sheets", kind="remedial", skill="simple-interest"))
    assert {each.skill for sheet in narrowed.sets for each in sheet.questions} == {"simple-interest"}


def test_what_cannot_be_printed_is_refused_with_its_cause(room, make_classroom):
    for response, words in [
        (room.send("sheets", kind="remedial", skill=[]), "no weak skills to choose from"),
        (room.send("sheets", kind="remedial", count="21"), "from 1 to 20"),
        (room.send("sheets", skill=[]), "Tick at least one skill"),
        (room.send("sheets", options="9"), "Choose one of these"),
        (room.send("sheets", title="x" * 121), "120 characters"),
        (make_classroom(0).send("sheets"), "no students yet"),
    ]:
        assert response.status_code == 400 and words in words_of(response)


def test_a_name_that_cannot_be_printed_is_reported_and_its_correction_is_printed(room, make_learner):
    mei = room.admit(make_learner(), "Mei 李小龍 आशा", "4")
    room.admit(make_learner(), "ᱥᱟᱱ", "")
    address = room.set("sheets", key="none")

    def printed():
        for claim in claim_jobs(room.database, room.clock()):
            run_job(room.database, claim, room.clock())
        pdf = room.client.get(f"/worksheets/{id_in(address)}/files/pdf").data
        return [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]

    before, words = printed(), room.words(address)
    assert "“Mei 李小龍 आशा (4)” could not be printed in full. Set 4 has “Mei आशा (4)” instead." in words
    assert "“ᱥᱟᱱ” could not be printed in full. Set 5 has a blank line for the name." in words
    room.client.post(f"{room.url}/pupils/{mei.id}", data={"name": "Mei Lee", "roll": "44"})
    press(room.client, room.client.get(address), "Make the PDF")
    after = printed()
    assert "Mei Lee" in after[3] and "44" in after[3] and after[:3] == before[:3]
    assert "Mei" not in room.words(address)


def test_a_saved_paper_gets_the_names_of_a_class_in_parts_that_fit(make_classroom):
    room, other = make_classroom(70), make_classroom(1)
    layout = Layout("Term", minutes=90, columns=2, sections=(PaperSection.alike("A", 78, 2, pairs=2),))
    paper = Order(layout, tuple(Pick("diff-principal-2y", 2, seed) for seed in range(80)), sets=2)
    worksheet = order_worksheet(room.database, room.taught.teacher.id, paper, room.clock(), None)
    made = press(room.client, room.client.get(f"/worksheets/{worksheet}"), "Make the sheets")
    assert "78 questions for 70 students" in words_of(made) and "their own numbers" in words_of(made)
    first, second = parts = parts_of(room, made.request.path)
    assert {(part.order.layout, part.order.picks) for part in parts} == {(layout, paper.picks)}
    assert (first.order.sets, second.first_pupil, second.remedial) == (62, 63, False)
    assert [owner.roll for owner in owners_of(room.database, second)] == [str(n) for n in range(63, 71)]
    again = press(
        room.client, room.client.get(f"{made.request.path}/copy", follow_redirects=True), "Make the s"
    )
    assert (
        again.request.path != made.request.path and parts_of(room, again.request.path)[0].order == first.order
    )
    assert other.client.post(f"{other.url}/sheets/new", data={"copy_of": worksheet}).status_code == 404


def test_class_sheets_can_have_two_columns_and_her_logo(room, head, make_client):
    def previewed(client):
        page = page_of(client.get("/worksheets?count=1&skill=simple-interest"))
        return [Image.open(io.BytesIO(client.get(each).data)).size for each in page.xpath("//main//img/@src")]

    assert "logo" not in room.words(f"{room.url}/sheets/new")
    wide = io.BytesIO()
    Image.new("RGB", (400, 200), "navy").save(wide, "PNG")
    head.post("/admin/settings/logo", data={"logo": (io.BytesIO(wide.getvalue()), "logo.png")})
    assert "Print the school’s logo" in room.words(f"{room.url}/sheets/new")
    assert set(previewed(room.client)) == {(420, 210)} and not previewed(make_client(room.pupils[0]))
    room.client.post("/worksheets", data={"count": "1", "logo_file": (io.BytesIO(drawing()), "logo.png")})
    assert (420, 210) not in previewed(room.client)
    form = room.client.get(f"{room.url}/sheets/new?kind=remedial&count=1&skill=simple-interest")
    for changes, wanted in (({"two_columns": "1"}, (2, True)), ({"logo": []}, (1, False))):
        [part] = parts_of(room, press(room.client, form, "Make the sheets", **changes).request.path)
        assert (part.order.layout.columns, bool(part.order.layout.logo)) == wanted
    refused = press(room.client, form, "Make the sheets", copy_of=part.worksheet_id)
    assert "cannot take other names" in words_of(refused)
