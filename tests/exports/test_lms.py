"""Each format is read back by a parser that is not ours, and compared with the questions that went in."""

import io
import json
import os
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from fractions import Fraction

import pytest
from lxml import etree, html

import quizapp
from quizapp.exports.formats import export
from quizapp.exports.paper import trap_note
from quizapp.exports.tex import inline
from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.maths.tree import to_text
from tests.exports.samples import AWKWARD, COMPOUND, EVERY_SHAPE, PICTURED, data_set, worksheet_of

NODE_PATH = os.environ.get("QUIZAPP_TEST_NODE_PATH")
DTD = os.environ.get("QUIZAPP_TEST_QTI_DTD")
WORKSHEET = worksheet_of(title=AWKWARD)
KINDS = ["choice"] * 4 + ["number"] * 3 + ["text"]


def shown(markup):
    """What a browser would show."""
    return html.fromstring(f"<div>{(markup or '').replace('<br>', chr(10))}</div>").text_content()


def read_moodle(content):
    kinds = {"multichoice": "choice", "numerical": "number", "shortanswer": "text"}
    for question in etree.fromstring(content).xpath("question[@type != 'category']"):
        answers = []
        for answer in question.findall("answer"):
            given = shown(answer.findtext("text"))
            if tolerance := answer.findtext("tolerance"):
                given = (float(given), float(tolerance))
            answers.append((given, answer.get("fraction") == "100", shown(answer.findtext("feedback/text"))))
        texts = (shown(question.findtext(f"{tag}/text")) for tag in ("questiontext", "generalfeedback"))
        yield kinds[question.get("type")], *texts, answers


def parse_gift(content):
    if not (NODE_PATH and shutil.which("node")):
        pytest.skip("needs node, and QUIZAPP_TEST_NODE_PATH naming a node_modules folder with gift-pegjs")
    script = "console.log(JSON.stringify(require('gift-pegjs').parse(require('fs').readFileSync(0, 'utf8'))))"
    run = subprocess.run(
        ["node", "-e", script], input=content, capture_output=True, env={**os.environ, "NODE_PATH": NODE_PATH}
    )
    assert not run.returncode, run.stderr.decode()
    return json.loads(run.stdout)


def read_gift(content):
    kinds = {"MC": "choice", "Numerical": "number", "Short": "text"}
    for question in parse_gift(content):
        if question["type"] == "Category":
            continue
        answers = []
        for choice in question["choices"]:
            given = choice["text"]
            given = (given["number"], given["range"]) if "range" in given else shown(given["text"])
            correct = choice["isCorrect"] and choice["weight"] in (None, 100)
            answers.append((given, correct, shown((choice["feedback"] or {}).get("text"))))
        texts = (shown(question[part]["text"]) for part in ("stem", "globalFeedback"))
        yield kinds[question["type"]], *texts, answers


def bare(content):
    root = etree.fromstring(content)
    for element in root.iter():
        element.tag = etree.QName(element).localname
    etree.cleanup_namespaces(root)
    return root


def assessment(content):
    package = zipfile.ZipFile(io.BytesIO(content))
    manifest = bare(package.read("imsmanifest.xml"))
    assert {"imsmanifest.xml", *manifest.xpath("//file/@href")} == set(package.namelist())
    return bare(package.read(manifest.xpath("//resource[@type='imsqti_xmlv1p2']/file/@href")[0]))


def read_qti(content):
    kinds = {
        "multiple_choice_question": "choice",
        "numerical_question": "number",
        "short_answer_question": "text",
    }
    for item in assessment(content).iter("item"):
        feedback = {
            each.get("ident"): shown(each.findtext(".//mattext")) for each in item.iter("itemfeedback")
        }
        assert set(item.xpath(".//@linkrefid")) == set(feedback)
        kind = kinds[item.findtext(".//fieldentry")]
        right = item.xpath(".//respcondition[setvar='100']//varequal/text()")
        answers = [(given, True, "") for given in right]
        if kind == "choice":
            labels = {
                each.get("ident"): shown(each.findtext(".//mattext")) for each in item.iter("response_label")
            }
            answers = [
                (text, label in right, feedback.get(f"{label}_fb", "")) for label, text in labels.items()
            ]
        elif kind == "number":
            low, high = (Fraction(item.findtext(f".//{end}")) for end in ("vargte", "varlte"))
            answers = [((float((low + high) / 2), float((high - low) / 2)), True, "")]
        yield kind, shown(item.findtext("presentation/material/mattext")), feedback["general_fb"], answers


READERS = {"moodle": read_moodle, "gift": read_gift, "qti": read_qti}


@pytest.fixture(scope="module", params=READERS)
def read_back(request):
    return request.param, list(READERS[request.param](export(WORKSHEET, request.param).main))


def test_every_question_arrives_with_its_text_and_solution(read_back):
    _, items = read_back
    assert [kind for kind, *_ in items] == KINDS
    for question, (_, text, solution, _) in zip(EVERY_SHAPE, items, strict=True):
        assert text.startswith(question.text)
        for expected in (*question.steps, *question.shortcut, question.answer.text):
            assert str(expected) in solution


def test_options_keep_their_order_their_one_right_answer_and_their_feedback(read_back):
    for question, (*_, answers) in zip(EVERY_SHAPE[:4], read_back[1], strict=False):
        write = to_text if read_back[0] == "gift" else inline
        assert [answer[:2] for answer in answers] == [
            (write(option.formula) if option.formula else option.text, option.correct)
            for option in question.options
        ]
        for option, (*_, feedback) in zip(question.options, answers, strict=True):
            trap = question.trap(option.mistake)
            assert trap.explanation in feedback if trap else not feedback


def test_written_answers_are_plain_numbers_or_spellings(read_back):
    lakh, rate, loss, ratio = (
        [given for given, correct, _ in item[3] if correct] for item in read_back[1][4:]
    )
    assert (lakh, rate, loss) == ([(123456, 0)], [(16.66666667, 0.00666668)], [(-4, 0)])
    assert ratio[:2] == ["3:4", "3 : 4"]
    assert "minus sign before a loss" in read_back[1][6][1]


def test_a_typed_mistake_gets_feedback_except_in_canvas_which_would_mark_it_right(read_back):
    name, items = read_back
    wrong = [(given, feedback[:20]) for given, correct, feedback in items[4][3] if not correct]
    assert wrong == ([] if name == "qti" else [((120000, 0), "Simple interest used")])


def test_canvas_lists_typed_mistakes_after_any_wrong_answer():
    item = assessment(export(WORKSHEET, "qti").main).xpath("//item")[4]
    assert item.xpath(".//varequal/text()") == ["123456"]
    usual = item.findtext("itemfeedback[@ident='general_incorrect_fb']//mattext")
    assert "If you got ₹1,20,000:Simple interest used" in shown(usual)


@pytest.mark.skipif(not DTD, reason="QUIZAPP_TEST_QTI_DTD does not name the QTI 1.2 DTD")
def test_qti_is_valid():
    root = assessment(export(worksheet_of([*EVERY_SHAPE, *data_set(2), PICTURED]), "qti").main)
    etree.strip_elements(root, "selection_extension")
    dtd = etree.DTD(DTD)
    assert dtd.validate(etree.fromstring(etree.tostring(root))), dtd.error_log


def variants():
    one, two, three = (replace(COMPOUND, text=f"Variant {n}", givens={"principal": n}) for n in range(3))
    sets = (QuestionSet((one, EVERY_SHAPE[1], two)), QuestionSet((three, EVERY_SHAPE[1], one)))
    return Worksheet(Layout(title="8/A <b>"), sets)


PATHS = [
    f"$course$/top/8//A &lt;b&gt;/{name}"
    for name in ("Compound interest (ci-interest)", "Pick the formula (pick-formula)")
]


def test_moodle_has_one_category_for_each_template_with_no_variant_twice():
    quiz = etree.fromstring(export(variants(), "moodle").main)
    assert quiz.xpath("question/category/text/text()") == PATHS
    assert [each.get("type") == "category" for each in quiz] == [True, False, False, False, True, False]


def test_gift_has_the_same_categories():
    found = parse_gift(export(variants(), "gift").main)
    assert [each["title"] for each in found if each["type"] == "Category"] == PATHS
    assert len(found) == 6


def test_canvas_draws_from_each_group_as_many_as_a_set_holds():
    root = assessment(export(variants(), "qti").main)
    groups = root.xpath("assessment/section/section")
    assert [(each.findtext(".//selection_number"), len(each.findall("item"))) for each in groups] == [
        ("2", 3),
        ("1", 1),
    ]
    assert root.find("assessment").get("title") == "8/A <b>"


def test_feedback_has_the_sentence_and_labels_both_workings():
    question = quizapp.generate("ci-find-interest", 2, 1, options=0)
    worksheet = Worksheet(Layout(title="One"), (QuestionSet((question,)),))
    trap, text = question.traps[0], export(worksheet, "moodle").main.decode()
    assert re.search(f"{re.escape(trap.sentence)}.*Wrong:.*Right:", text)
    assert trap_note(trap) == f"{trap.name}. {trap.sentence}"


def test_moodle_takes_a_rupee_sign_before_a_sum_of_money_and_does_not_ask_for_one():
    lakh, *others = etree.fromstring(export(WORKSHEET, "moodle").main).xpath("question[@type='numerical']")
    units = [(unit.findtext("unit_name"), unit.findtext("multiplier")) for unit in lakh.find("units")]
    assert units == [("₹", "1"), ("Rs", "1")]
    assert [lakh.findtext(tag) for tag in ("unitsleft", "showunits", "unitgradingtype")] == ["1", "0", "0"]
    assert [each.find("units") for each in others] == [None, None]


def test_moodle_is_given_no_unit_that_could_hide_the_minus_of_a_loss():
    loss = replace(EVERY_SHAPE[6], answer=replace(EVERY_SHAPE[6].answer, unit="money-profit"))
    assert b"<units>" not in export(Worksheet(Layout(), (QuestionSet((loss,)),)), "moodle").main


def test_no_space_stands_alone_where_moodles_reader_would_drop_it():
    """It gets text in pieces, cut at each entity and where ASCII ends, and skips the blank ones."""
    question = quizapp.generate("ci-find-interest", 2, 1, options=0)
    traps = tuple(replace(trap, sentence="₹5 is a year's interest.") for trap in question.traps)
    sets = (QuestionSet((replace(question, traps=traps), *EVERY_SHAPE)),)
    written = export(Worksheet(Layout(title="लाभ & हानि & <b>"), sets), "moodle").main.decode()
    assert not re.findall(r"&\w+; +(?:&|[^\x00-\x7f])", written)
    assert f"{traps[0].name}. ₹5 is" in next(read_moodle(written.encode()))[3][-len(traps)][2]
