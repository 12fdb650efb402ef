"""The shell of a Word file: page, styles and footers, and the pieces of XML that fill it."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape

from quizapp.exports.archive import entry
from quizapp.exports.omml import equation
from quizapp.exports.word_pictures import Gallery
from quizapp.exports.worksheet import printable
from quizapp.maths.numerals import unbroken
from quizapp.maths.prose import Prose, pieces_of

if TYPE_CHECKING:
    from docx.document import Document

TWIPS_PER_MM = 56.7
WIDTH = 10200  # twips between the margins
INDENT = 440  # twips given to a question's number
TAB = "<w:r><w:tab/></w:r>"

_BODY = "word/document.xml"
_SLOT = "section goes here"
# name: points, bold, points before, left indent, first-line indent
_STYLES = {
    "School": (11, False, 0, 0, 0),
    "Masthead": (15, True, 2, 0, 0),
    "Pupil": (10.5, False, 12, 0, 0),
    "Instructions": (9.5, False, 6, 0, 0),
    "Question": (10.5, False, 9, INDENT, -INDENT),
    "Working": (10.5, False, 3, INDENT, 0),
    "Shared": (10.5, True, 14, 0, 0),
    "Data": (10, False, 2, 0, 0),
    "Cell": (8.5, False, 1, 0, 0),
}


def run(text: str, *, bold: bool = False, italic: bool = False) -> str:
    # Word styles Indian scripts by the "complex script" twin of each property.
    look = "<w:b/><w:bCs/>" * bold + "<w:i/><w:iCs/>" * italic
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(text).split("\n"))
    return f"<w:r><w:rPr>{look}</w:rPr>{'<w:br/>'.join(lines)}</w:r>"


def sentence(text: str, *, bold: bool = False, italic: bool = False) -> str:
    """A question's words, with any mathematics in them as equations."""
    return "".join(
        [
            run(unbroken(piece), bold=bold, italic=italic) if isinstance(piece, str) else equation(piece)
            for piece in pieces_of(text)
        ]
    )


def paragraph(style: str, content: str, *, keep: bool = False, extra: str = "") -> str:
    """`keep` holds it on the same page as the next."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep}{extra}</w:pPr>{content}</w:p>'


def tab_stops(*stops: tuple[str, str, int]) -> str:
    """Each stop is its alignment, its leader and its place."""
    tabs = (f'<w:tab w:val="{side}" w:leader="{leader}" w:pos="{at}"/>' for side, leader, at in stops)
    return f"<w:tabs>{''.join(tabs)}</w:tabs>"


def table(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    widths: Sequence[int],
    indent: int = 0,
    *,
    style: str = "Cell",
    keep: bool = False,
) -> str:
    def line(cells: Sequence[str], header: bool) -> str:
        written = (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>'
            f"{paragraph(style, _cell(cell, header or not column), keep=keep)}</w:tc>"
            for column, (cell, width) in enumerate(zip(cells, widths, strict=True))
        )
        return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * header}</w:trPr>{''.join(written)}</w:tr>"

    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{indent}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        '<w:tblCellMar><w:left w:w="50" w:type="dxa"/><w:right w:w="30" w:type="dxa"/></w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{line(headers, True) if headers else ''}"
        f"{''.join(line(cells, False) for cells in rows)}</w:tbl>"
    )


def _cell(text: str, bold: bool) -> str:
    return (sentence if isinstance(text, Prose) else run)(text, bold=bold)


def write_document(
    title: str, footers: Sequence[str], sections: Iterable[str], two_sided: bool, gallery: Gallery
) -> bytes:
    """Each section starts a new page and counts its pages from 1.

    The sections are streamed into the archive: held as a tree, thousands of solutions would fill the memory.
    """
    shell = io.BytesIO()
    _shell(title, footers, two_sided).save(shell)
    out = io.BytesIO()
    with zipfile.ZipFile(shell) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            if name != _BODY:
                target.writestr(entry(name), gallery.declared_in(name, source.read(name)))
        for path, png in gallery.files.items():
            target.writestr(entry(f"word/{path}"), png)
        opening, *endings = source.read(_BODY).split(f"<!--{_SLOT}-->".encode())
        with target.open(entry(_BODY), "w") as body:
            body.write(opening)
            for section, ending in zip(sections, endings, strict=True):
                body.write(section.encode() + ending)
    return out.getvalue()


def _shell(title: str, footers: Sequence[str], two_sided: bool) -> "Document":
    import docx
    from docx.enum.section import WD_SECTION
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls
    from docx.shared import Mm
    from lxml import etree

    document = docx.Document()
    about = document.core_properties
    about.title, about.author, about.comments = title, "", ""
    about.created = about.modified = datetime(2026, 1, 1, tzinfo=UTC)
    _add_styles(document)
    _replace_template_settings(document)
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = Mm(15)
    section.bottom_margin, section.footer_distance = Mm(18), Mm(9)
    section._sectPr.xpath("w:pgMar")[0].addnext(parse_xml(f'<w:pgNumType {nsdecls("w")} w:start="1"/>'))
    page = run("Page ") + f'<w:fldSimple w:instr="PAGE">{run("1")}</w:fldSimple>'
    for index, text in enumerate(footers):
        if index:
            section = document.add_section(WD_SECTION.ODD_PAGE if two_sided else WD_SECTION.NEW_PAGE)
        section._sectPr.addprevious(etree.Comment(_SLOT))
        section.footer.is_linked_to_previous = False
        line = paragraph("Cell", run(text) + TAB + page, extra=tab_stops(("right", "none", WIDTH)))
        footer = section.footer._element
        footer.replace(footer[0], parse_xml(line.replace("<w:p>", f"<w:p {nsdecls('w')}>")))
    return document


def _replace_template_settings(document: "Document") -> None:
    """The library's blank document is an American one from Word 2010, which opens in Compatibility Mode."""
    from docx.oxml.ns import qn

    settings = document.settings.element
    settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']")[0].set(qn("w:val"), "15")
    for unwanted in settings.xpath("w:compat/w:useFELayout"):
        unwanted.getparent().remove(unwanted)
    for language in (*settings.xpath("w:themeFontLang"), *document.styles.element.xpath("//w:lang")):
        language.attrib.clear()
        language.set(qn("w:val"), "en-IN")
        language.set(qn("w:bidi"), "hi-IN")  # the language of all complex scripts, Devanagari among them


def _add_styles(document: "Document") -> None:
    from docx.enum.style import WD_STYLE_TYPE
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls, qn
    from docx.shared import Pt, Twips

    normal = document.styles["Normal"]
    normal.font.name = "Calibri"
    normal.element.rPr.rFonts.set(qn("w:cs"), "Nirmala UI")  # Windows' font for Indian scripts
    normal.paragraph_format.space_after = Pt(0)
    normal.paragraph_format.line_spacing = 1
    for name, (points, bold, before, left, first) in _STYLES.items():
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = normal
        style.font.size, style.font.bold, style.font.cs_bold = Pt(points), bold, bold
        style.element.rPr.append(parse_xml(f'<w:szCs {nsdecls("w")} w:val="{int(points * 2)}"/>'))
        look = style.paragraph_format
        look.space_before, look.keep_together = Pt(before), True
        look.left_indent, look.first_line_indent = Twips(left), Twips(first)
