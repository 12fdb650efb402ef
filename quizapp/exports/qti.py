"""A QTI 1.2 package, as Canvas imports it: one quiz, with a question group for each template."""

import hashlib
import io
import zipfile
from collections.abc import Iterable
from xml.etree.ElementTree import Comment, Element

from quizapp.exports.archive import entry
from quizapp.exports.bank import Category, Item, categories, introduction
from quizapp.exports.elements import add, to_bytes
from quizapp.exports.markup import Markup
from quizapp.exports.pictures import pictures_of
from quizapp.exports.tex import inline
from quizapp.exports.typed_answers import Window, plain
from quizapp.exports.worksheet import Progress, Worksheet, quietly

_TYPES = {
    "multichoice": "multiple_choice_question",
    "numerical": "numerical_question",
    "shortanswer": "short_answer_question",
}
_RESPONSE = "response1"
_PACKAGE = "%24IMS-CC-FILEBASE%24"  # Canvas puts here the address of the files that it has imported


def write_bank(worksheet: Worksheet, left_out: str = "", progress: Progress = quietly) -> bytes:
    pictures = pictures_of(worksheet.figures(solved=True), progress)
    groups = categories(worksheet, Markup(inline, pictures, f"{_PACKAGE}/images"))
    files = {f"images/{each.name}": each.png for each in pictures.values()}
    title = worksheet.layout.title
    # Canvas overwrites whatever it has imported under the same identifier, so ours follows the content.
    ident = "q" + hashlib.sha256(repr((title, groups)).encode()).hexdigest()[:24]
    parts = {
        "imsmanifest.xml": _manifest(ident, files, left_out),
        f"{ident}/{ident}.xml": _assessment(ident, title, groups),
        f"{ident}/assessment_meta.xml": _settings(ident, worksheet, sum(group.draw for group in groups)),
    }
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for name, root in parts.items():
            package.writestr(entry(name), to_bytes(root))
        for name, png in files.items():
            package.writestr(entry(name), png)
    return out.getvalue()


def _manifest(ident: str, pictures: Iterable[str], left_out: str) -> Element:
    space = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    manifest = Element("manifest", identifier=f"{ident}_manifest", xmlns=space)
    if left_out:
        manifest.append(Comment(left_out))
    about = add(manifest, "metadata")
    add(about, "schema", "IMS Content")
    add(about, "schemaversion", "1.1.3")
    add(manifest, "organizations")
    resources = add(manifest, "resources")
    quiz = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    add(quiz, "file", href=f"{ident}/{ident}.xml")
    add(quiz, "dependency", identifierref=f"{ident}_meta")
    href = f"{ident}/assessment_meta.xml"
    kind = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
    add(add(resources, "resource", identifier=f"{ident}_meta", type=kind, href=href), "file", href=href)
    for number, path in enumerate(pictures, 1):
        picture = add(
            resources, "resource", identifier=f"{ident}_image{number}", type="webcontent", href=path
        )
        add(picture, "file", href=path)
    return manifest


def _settings(ident: str, worksheet: Worksheet, points: int) -> Element:
    quiz = Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    add(quiz, "title", worksheet.layout.title)
    add(quiz, "description", introduction(worksheet))
    add(quiz, "shuffle_answers", "false")
    add(quiz, "quiz_type", "assignment")
    add(quiz, "points_possible", str(points))
    add(quiz, "available", "false")
    return quiz


def _assessment(ident: str, title: str, groups: list[Category]) -> Element:
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    top = add(add(root, "assessment", ident=ident, title=title), "section", ident="root_section")
    for place, group in enumerate(groups, 1):
        section = add(top, "section", ident=f"{ident}_{place}", title=group.name)
        selection = add(section, "selection_ordering/selection")
        add(selection, "selection_number", str(group.draw))
        add(selection, "selection_extension/points_per_item", "1")
        for number, item in enumerate(group.items, 1):
            _add_item(section, f"{ident}_{place}_{number}", item)
    return root


def _add_html(parent: Element, path: str, text: str) -> None:
    add(parent, f"{path}/mattext", text, texttype="text/html")


def _add_item(section: Element, ident: str, item: Item) -> None:
    element = add(section, "item", ident=ident, title=item.name)
    about = add(element, "itemmetadata/qtimetadata")
    for label, value in (("question_type", _TYPES[item.kind]), ("points_possible", "1")):
        field = add(about, "qtimetadatafield")
        add(field, "fieldlabel", label)
        add(field, "fieldentry", value)
    shown = add(element, "presentation")
    _add_html(shown, "material", item.text)
    rules = add(element, "resprocessing")
    add(rules, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    _add_feedback(element, rules, "general_fb", item.solution)
    if item.kind == "multichoice":
        _add_options(element, shown, rules, item)
    else:
        _add_typed(shown, rules, item)
        # Canvas marks every listed number or spelling as right, whatever its score, so mistakes go here.
        if item.usual_mistakes:
            _add_feedback(element, rules, "general_incorrect_fb", item.usual_mistakes)


def _add_feedback(item: Element, rules: Element, ident: str, text: str, option: str | None = None) -> None:
    rule = add(rules, "respcondition", **{"continue": "Yes"})
    if option:
        add(rule, "conditionvar/varequal", option, respident=_RESPONSE)
    else:
        add(rule, "conditionvar/other")
    add(rule, "displayfeedback", feedbacktype="Response", linkrefid=ident)
    _add_html(add(item, "itemfeedback", ident=ident), "flow_mat/material", text)


def _full_marks(rules: Element) -> Element:
    """Returns the empty condition under which they are given."""
    rule = add(rules, "respcondition", **{"continue": "No"})
    condition = add(rule, "conditionvar")
    add(rule, "setvar", "100", action="Set", varname="SCORE")
    return condition


def _add_options(element: Element, shown: Element, rules: Element, item: Item) -> None:
    choices = add(add(shown, "response_lid", ident=_RESPONSE, rcardinality="Single"), "render_choice")
    labelled = {f"{element.get('ident')}_{n}": response for n, response in enumerate(item.responses, 1)}
    for label, response in labelled.items():
        _add_html(add(choices, "response_label", ident=label), "material", str(response.given))
        if response.feedback:
            _add_feedback(element, rules, f"{label}_fb", response.feedback, label)
    right = next(label for label, response in labelled.items() if response.correct)
    add(_full_marks(rules), "varequal", right, respident=_RESPONSE)


def _add_typed(shown: Element, rules: Element, item: Item) -> None:
    box = add(shown, "response_str", ident=_RESPONSE, rcardinality="Single")
    blank = add(box, "render_fib", fibtype="Decimal" if item.kind == "numerical" else "String")
    add(blank, "response_label", ident="answer1")
    for given in (response.given for response in item.responses if response.correct):
        if isinstance(given, Window):
            either = add(_full_marks(rules), "or")
            add(either, "varequal", plain(given.middle), respident=_RESPONSE)
            between = add(either, "and")
            add(between, "vargte", plain(given.middle - given.tolerance), respident=_RESPONSE)
            add(between, "varlte", plain(given.middle + given.tolerance), respident=_RESPONSE)
        else:
            add(_full_marks(rules), "varequal", given, respident=_RESPONSE)
