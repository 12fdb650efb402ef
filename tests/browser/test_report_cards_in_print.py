from io import BytesIO

from pypdf import PdfReader

from quizapp.services.timed.submit import settle_due
from tests.fixtures.batches import score


def test_each_card_is_one_sheet_however_much_is_on_it(
    make_classroom, known_papers, make_page, check_page, make_learner, database, clock
):
    room = make_classroom(1)
    room.admit(make_learner(), "Venkata Subramaniam " * 3)
    for number in range(32):
        closes = f"{clock():%Y-%m-%d}T20:00"
        address = room.set("tests", title=f"Mock {number} " * 12, closes=closes)
        score(room.seats(address)[0], number % 2, wrong=3)
        clock.advance(days=1)
    settle_due(database, clock())
    page = make_page(room.taught.teacher, dark=True)
    page.goto(f"{address}/ranks")
    check_page(page)
    page.goto(f"{room.url}/report-cards/print?heading={'Centre ' * 8}")
    sheets = [
        " ".join(each.extract_text().split()) for each in PdfReader(BytesIO(page.pdf(format="A4"))).pages
    ]
    assert len(sheets) == 2 and all("Parent’s signature" in sheet for sheet in sheets)
    assert "2 tests are counted" in sheets[0] and "Simple interest" in sheets[0]
