"""The shell of a Word file: page, styles and footers, and the pieces of XML that fill it."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape

from quizapp.exports.archive import entry
from quizapp.exports.omml import equation
from quizapp.exports.word_column import GUTTER, WIDTH, WordColumn
from quizapp.exports.worksheet import printable
from quizapp.maths.numerals import unbroken
from quizapp.maths.prose import Prose, pieces_of

if TYPE_CHECKING:
    from docx.document import Document
    from docx.section import Section

TWIPS_PER_MM = 56.7
TAB = "<w:r><w:tab/></w:r>"

_BODY = "word/document.xml"
_SLOT = "section goes here"
# name: points, points in two columns, bold, points before
_STYLES = {
    "School": (11, 11, False, 0),
    "Masthead": (15, 15, True, 2),
    "Examination": (12.5, 12.5, True, 2),
    "Pupil": (10.5, 10.5, False, 12),
    "Instructions": (9.5, 9, False, 6),
    "Section": (11.5, 10.5, True, 14),
    "Question": (10.5, 9.5, False, 9),
    "Working": (10.5, 9.5, False, 3),
    "Shared": (10.5, 9.5, True, 14),
    "Data": (10, 9, False, 2),
    "Cell": (8.5, 8.5, False, 1),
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
    title: str, footers: Sequence[str], sections: Iterable[str], two_sided: bool, column: WordColumn
) -> bytes:
    """Each footer's section starts a new page and counts its pages from 1. In two columns it is a pair
    of sections: a heading across the page, and what follows in the columns.

    The sections are streamed into the archive: held as a tree, thousands of solutions would fill the memory.
    """
    shell, gallery = io.BytesIO(), column.gallery
    _shell(title, footers, two_sided, column).save(shell)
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


def _shell(title: str, footers: Sequence[str], two_sided: bool, column: WordColumn) -> "Document":
    import docx
    from docx.enum.section import WD_SECTION
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls
    from docx.shared import Mm

    document = docx.Document()
    about = document.core_properties
    about.title, about.author, about.comments = title, "", ""
    about.created = about.modified = datetime(2026, 1, 1, tzinfo=UTC)
    _add_styles(document, column)
    _replace_template_settings(document)
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = Mm(15)
    section.bottom_margin, section.footer_distance = Mm(18), Mm(9)
    page = run("Page ") + f'<w:fldSimple w:instr="PAGE">{run("1")}</w:fldSimple>'
    for index, text in enumerate(footers):
        if index:
            section = document.add_section(WD_SECTION.ODD_PAGE if two_sided else WD_SECTION.NEW_PAGE)
        _begin(section, columns=False)
        section.footer.is_linked_to_previous = False
        line = paragraph("Cell", run(text) + TAB + page, extra=tab_stops(("right", "none", WIDTH)))
        footer = section.footer._element
        footer.replace(footer[0], parse_xml(line.replace("<w:p>", f"<w:p {nsdecls('w')}>")))
        if column.compact:
            _begin(document.add_section(WD_SECTION.CONTINUOUS), columns=True)
    return document


def _begin(section: "Section", columns: bool) -> None:
    """A new section is a copy of the one before, whose columns and page numbers it must lose."""
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls
    from lxml import etree

    settings = section._sectPr
    for copied in settings.xpath("w:pgNumType | w:cols"):
        settings.remove(copied)
    own = f'w:cols w:num="2" w:sep="1" w:space="{GUTTER}"' if columns else 'w:pgNumType w:start="1"'
    settings.xpath("w:pgMar")[0].addnext(parse_xml(f"<{own} {nsdecls('w')}/>"))
    settings.addprevious(etree.Comment(_SLOT))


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


def _add_styles(document: "Document", column: WordColumn) -> None:
    from docx.enum.style import WD_STYLE_TYPE
    from docx.enum.text import WD_TAB_ALIGNMENT
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls, qn
    from docx.shared import Pt, Twips

    normal = document.styles["Normal"]
    normal.font.name = "Calibri"
    normal.element.rPr.rFonts.set(qn("w:cs"), "Nirmala UI")  # Windows' font for Indian scripts
    normal.paragraph_format.space_after = Pt(0)
    normal.paragraph_format.line_spacing = 1
    for name, (usual, compact, bold, before) in _STYLES.items():
        points = compact if column.compact else usual
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = normal
        style.font.size, style.font.bold, style.font.cs_bold = Pt(points), bold, bold
        style.element.rPr.append(parse_xml(f'<w:szCs {nsdecls("w")} w:val="{int(points * 2)}"/>'))
        look = style.paragraph_format
        look.space_before, look.keep_together = Pt(before * (0.7 if column.compact else 1)), True
        if name in ("Question", "Working"):
            look.left_indent = Twips(column.indent)
            look.first_line_indent = Twips(-column.indent if name == "Question" else 0)
            if column.marked:
                # With a right indent to keep the words clear of the marks, LibreOffice hides the marks.
                look.tab_stops.add_tab_stop(Twips(column.indent))
                look.tab_stops.add_tab_stop(Twips(column.width), WD_TAB_ALIGNMENT.RIGHT)
