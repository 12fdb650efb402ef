"""Printed, filled in, photographed and read again. benchmarks/answer_sheets.py does this 200 times."""

import io
from random import Random

import pypdfium2
import pytest
from PIL import ExifTags, Image, ImageChops, ImageDraw, ImageFilter, ImageOps
from pypdf import PdfWriter

from benchmarks.sheet_marks import AWKWARD, Meant, fill_in
from benchmarks.sheet_photos import Shot, photocopy, photograph
from quizapp.bubbles import geometry
from quizapp.bubbles.files import pages_of
from quizapp.bubbles.geometry import BubbleRow, lay_out
from quizapp.bubbles.plan import BubbleSheet, plan_sheets
from quizapp.bubbles.reader import read_page
from quizapp.bubbles.readings import UnreadableScan
from quizapp.exports.bubble_sheets import write_bubble_sheets
from tests.fixtures.scans import encoded

ROWS = tuple(BubbleRow(f"{n + 1}(a)" if n == 3 else str(n + 1), (5, 2, 0, 4)[n % 4]) for n in range(130))
SHEET = BubbleSheet("123456789012345678", "आशा #Verma", "8B-17", "Set 2", ROWS)
EXPECTED = {SHEET.code: ROWS}
SECOND = lay_out(ROWS)[1]
SCALE = 7


@pytest.fixture(scope="module")
def printed():
    return write_bubble_sheets(plan_sheets("Unit test", "Class 8 B", [SHEET]))


@pytest.fixture
def page(printed):
    """The second, which has rows 101 to 130."""
    return pypdfium2.PdfDocument(printed)[1].render(scale=SCALE * 25.4 / 72).to_pil().convert("L")


def covered(page, *box, shade=255):
    ImageDraw.Draw(page).rectangle([each * SCALE for each in box], fill=shade)
    return page


def fault_of(read):
    with pytest.raises(UnreadableScan) as refused:
        read()
    return refused.value.fault


def test_a_long_sheet_has_the_students_name_and_the_papers_numbers_on_each_page(printed):
    first, second = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(printed))
    assert all(words in text for words in ("#Verma", "8B-17", "Set 2") for text in (first, second))
    assert "4(a)" in first and "Page 2 of 2" in second and "130" in second and "130" not in first
    assert first.count("Written answer") == 25
    readings = [read_page(draw(), EXPECTED) for draw in pages_of(printed)]
    rows = [(row.position, row.option, row.doubt) for reading in readings for row in reading.rows]
    assert rows == [(position, None, None) for position, row in enumerate(ROWS) if row.options]


@pytest.mark.parametrize("options", [2, 4, 5, 6])
def test_bubbles_keep_clear_of_each_other_and_of_the_squares(options):
    for page in lay_out([BubbleRow("1", options)] * 100):
        for row in page.rows:
            across = [page.rails[row.column], *row.bubbles, page.rails[row.column + 1]]
            assert min(map(float.__sub__, across[1:], across)) > 2 * geometry.BUBBLE_RADIUS + 1
            assert row.y + geometry.ROW_HEIGHT < geometry.CORNERS[2][1]


@pytest.mark.parametrize(("pencil", "turns"), [(True, 1), (False, 2)])
def test_a_bad_photo_of_a_bent_photocopy_is_read_and_every_awkward_mark_is_flagged(page, pencil, turns):
    rng = Random(turns)
    kinds = [*AWKWARD, "blank", "overflowing", "off-centre", *["filled"] * 20]
    marks = {
        row: Meant(kind, None if kind == "blank" else rng.randrange(len(row.bubbles)))
        for row, kind in zip((row for row in SECOND.rows if row.bubbles), kinds, strict=False)
    }
    shot = Shot(1600, 60, tilt=15, lean=(8, -8), quarter_turns=turns, bend=3, shadow=0.5)
    [draw] = pages_of(photograph(fill_in(photocopy(page, rng), marks, rng, pencil), shot, rng))
    reading = read_page(draw(), EXPECTED)
    read = list(zip(reading.rows, marks.values(), strict=True))
    assert (reading.sheet, reading.page) == (SHEET.code, 1)
    assert all(row.doubt and row.option is None for row, meant in read if meant.kind in AWKWARD)
    assert all(row.doubt or row.option == meant.option for row, meant in read)
    assert sum(bool(row.doubt) for row, _ in read) <= len(AWKWARD) + 2


def test_a_hidden_corner_costs_nothing_and_a_hidden_square_or_bubble_only_its_row(page):
    first, second = SECOND.rows[:2]
    covered(page, 175, 260, 210, 297, shade=120)
    covered(page, 9, first.y - 2, 15, first.y + 2)
    covered(page, second.bubbles[0] - 3, second.y - 3, second.bubbles[0] + 3, second.y + 3)
    doubts = {row.position: row.doubt for row in read_page(page, EXPECTED).rows if row.doubt}
    assert doubts == {100: "unaligned", 101: "unaligned"}


def test_the_sharp_corner_of_a_shadow_is_not_taken_for_a_filled_bubble(page):
    light = Image.new("L", page.size, 255)
    for row, back in zip(SECOND.rows[0:24:4], (0.8, 1.0, 1.2, 1.4, 1.6, 1.8), strict=True):
        x = row.bubbles[-1] - back
        box = [each * SCALE for each in (x - 18, row.y - 18, x + 18, row.y + 18)]
        ImageDraw.Draw(light).pieslice(box, -42, 42, fill=115)
    rows = read_page(ImageChops.multiply(page, light), EXPECTED).rows
    assert {row.option for row in rows} == {None}
    assert "shadow" in {row.doubt for row in rows}


def test_a_row_is_not_called_blank_or_plain_when_the_answer_is_slight_or_beside_the_circles(page):
    rows = [row for row in SECOND.rows if len(row.bubbles) == 4]
    traced, ticked, dotted, pale, shaded, rewritten, crossed = (
        (row.bubbles[-1] * SCALE, row.y * SCALE) for row in rows
    )
    ink, light = Image.new("L", page.size, 255), Image.new("L", page.size, 255)
    pen = ImageDraw.Draw(ink)
    pen.circle(traced, 2.7 * SCALE, outline=60, width=2)
    x, y = ticked
    pen.line([(x - 29, y), (x - 24, y + 8), (x - 17, y - 16)], fill=60, width=2)
    pen.circle(dotted, 1.5, fill=90)
    pen.circle(pale, 2.1 * SCALE, fill=246)
    x, y = shaded
    ImageDraw.Draw(light).rectangle((x, y - 60, x + 300, y + 60), fill=140)
    pen.circle(rewritten, 2.1 * SCALE, fill=60)
    x, y = rewritten
    pen.text((x + 5 * SCALE, y), "b", fill=60, font_size=4 * SCALE, anchor="lm")
    pen.circle(crossed, 2.1 * SCALE, fill=60)
    x, y = crossed
    for way in (14, -14):
        pen.line([(x - 14, y - way), (x + 14, y + way)], fill=60, width=3)
    photo = ImageChops.multiply(ImageChops.multiply(page, ink), light.filter(ImageFilter.BoxBlur(10)))
    doubts = {row.position: row.doubt for row in read_page(photo, EXPECTED).rows}
    expected = ["stray", "stray", "shape", "faint", "shadow", "stray", "stray"]
    assert [doubts.pop(row.position) for row in rows] == expected
    assert set(doubts.values()) <= {None, "shadow"}


def test_rows_that_have_moved_by_a_whole_line_are_not_taken_for_their_neighbours(page):
    rows = (0, 45 * SCALE, page.width, 266 * SCALE)
    page.paste(ImageChops.offset(page.crop(rows), 0, -round(geometry.ROW_HEIGHT * SCALE)), rows)
    assert fault_of(lambda: read_page(page, EXPECTED)) == "unclear"


def test_a_mirrored_photo_and_a_picture_with_clear_paper_are_read_like_any_other(page):
    first = SECOND.rows[0]
    ImageDraw.Draw(page).circle((first.bubbles[1] * SCALE, first.y * SCALE), 2.2 * SCALE, fill=40)
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 5
    clear = Image.merge("LA", (Image.new("L", page.size), ImageOps.invert(page)))
    turned = encoded(page.transpose(Image.Transpose.TRANSPOSE), "JPEG", exif=exif)
    for content in (turned, encoded(clear, "PNG", compress_level=1)):
        rows = read_page(pages_of(content)[0](), EXPECTED).rows
        assert [(row.option, row.doubt) for row in rows] == [(1, None)] + [(None, None)] * (len(rows) - 1)


def test_each_kind_of_unusable_photo_has_its_own_fault(page, printed):
    pair = Image.new("L", (2 * page.width, page.height))
    pair.paste(page)
    pair.paste(pages_of(printed)[0]().resize(page.size), (page.width, 0))
    assert fault_of(lambda: read_page(page, {})) == "other-sheet"
    assert fault_of(lambda: read_page(pair, EXPECTED)) == "several"
    assert fault_of(lambda: read_page(page.reduce(3), EXPECTED)) == "too-small"
    assert fault_of(lambda: read_page(page.crop((0, 0, page.width, 300)), EXPECTED)) == "corners"
    assert fault_of(lambda: read_page(Image.new("L", (1, 1)), EXPECTED)) == "no-codes"


def test_each_kind_of_unusable_file_has_its_own_fault():
    def pdf(pages, password=None):
        writer = PdfWriter()
        for _ in range(pages):
            writer.add_blank_page(595, 842)
        if password:
            writer.encrypt(password, algorithm="RC4-128")
        writer.write(out := io.BytesIO())
        return out.getvalue()

    huge = Image.new("1", (8001, 8000))
    files = [
        (b"\0\0\0\x18ftypheic\0\0\0\0", "heic"),
        (b"roll,name", "not-a-picture"),
        (encoded(Image.linear_gradient("L"), "JPEG")[:500], "damaged"),
        (b"%PDF-1.7 and no more", "damaged"),
        (pdf(1, "secret"), "locked"),
        (pdf(101), "too-many-pages"),
        (encoded(huge, "PNG", compress_level=1), "too-many-pixels"),
    ]
    for content, fault in files:
        assert fault_of(lambda content=content: pages_of(content)[0]()) == fault
