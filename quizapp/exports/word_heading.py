"""The headings of a Word file: over a set or a key, and over each section."""

from quizapp.exports import paper, rubric
from quizapp.exports.word_column import WIDTH, WordColumn
from quizapp.exports.word_document import TAB, paragraph, run, tab_stops
from quizapp.exports.word_pictures import Gallery
from quizapp.exports.worksheet import Layout, NamePlate

RULE = '<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="1" w:color="000000"/></w:pBdr>'
_AT_RIGHT = tab_stops(("right", "none", WIDTH))
_SIDE = 1900  # twips on each side of a centred title
_POINTS_A_MM = 72 / 25.4


def masthead(layout: Layout, label: str, gallery: Gallery) -> str:
    label = run(label.replace(" ", "\u00a0"))
    if paper.is_formal(layout):
        return _centred(layout, label, gallery)
    school = paragraph("School", run(layout.school)) if layout.school else ""
    return school + paragraph("Masthead", run(layout.title) + TAB + label, extra=_AT_RIGHT)


def _centred(layout: Layout, label: str, gallery: Gallery) -> str:
    """A table without lines holds the logo, the names and the set side by side."""
    centre, logo = '<w:jc w:val="center"/>', paper.logo_figure(layout)
    shown = gallery.show(logo, paper.logo_scale(logo) * _POINTS_A_MM) if logo else ""
    school = paragraph("Masthead", run(layout.school), extra=centre) if layout.school else ""
    cells = (
        (_SIDE, paragraph("Cell", shown)),
        (
            WIDTH - 2 * _SIDE,
            school + paragraph("Examination" if school else "Masthead", run(layout.title), extra=centre),
        ),
        (_SIDE, paragraph("Examination", label, extra='<w:jc w:val="right"/>')),
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width, _ in cells)
    row = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>{body}</w:tc>'
        for width, body in cells
    )
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{WIDTH}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid><w:tr>{row}</w:tr></w:tbl>"
    )


def set_heading(layout: Layout, label: str, pupil: NamePlate, gallery: Gallery) -> str:
    parts = [masthead(layout, label, gallery)]
    time, total = rubric.facts(layout)
    if time or total:
        parts.append(paragraph("Pupil", run(time, bold=True) + TAB + run(total, bold=True), extra=_AT_RIGHT))
    blanks = (("Name ", pupil.name), ("  Roll no. ", pupil.roll), ("  Date ", ""))
    stops = [
        ("left", "none" if filled else "underscore", at)
        for (_, filled), at in zip(blanks, (5400, 7900, WIDTH), strict=True)
    ]
    lines = "".join(run(label) + run(filled, bold=True) + TAB for label, filled in blanks)
    parts.append(paragraph("Pupil", lines, extra=tab_stops(*stops)))
    said = (rubric.general_instructions(layout), pupil.advice)
    parts += (paragraph("Instructions", run(text)) for text in said if text)
    return "".join(parts) + paragraph("Cell", "", extra=RULE)


def section_heading(heading: rubric.SectionHeading | None, column: WordColumn, said: bool = True) -> str:
    """Without `said`, only its title and its marks."""
    if heading is None:
        return ""
    look = RULE.replace('w:sz="8"', 'w:sz="4"') + tab_stops(("right", "none", column.width))
    title = run(heading.title) + TAB + run(heading.worth)
    top = paragraph("Section", title, keep=True, extra=look) if heading.title else ""
    shown = said and heading.rubric
    return top + (paragraph("Instructions", run(heading.rubric, italic=True), keep=True) if shown else "")
