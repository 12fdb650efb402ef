import base64
import json
from dataclasses import replace

import pytest

from quizapp.banks.illustrations import read_illustration
from quizapp.errors import QuizError
from quizapp.exports.formats import export
from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.questions.fixed import FixedOption, FixedQuestion, FixedSet, FixedSource
from tests.banks.samples import brief, clear, png, read, unclear
from tests.exports.samples import COMPOUND


@pytest.mark.parametrize(
    ("gift", "question"),
    [
        ("Ice is {~warm =cold} to touch.", "Ice is _____ to touch. | warm | *cold"),
        ("7 is prime.{T}", "7 is prime. | *True | False"),
        ("::a:: 9 is prime. {FALSE#No.#Yes.}", "9 is prime. | True | *False"),
        ("Rate?{~%100%5% ~%-25%6% ~%50%7%}", "Rate? | *5% | 6% | 7%"),
        ("Pi?{#3.14:0.005}", "Pi? = 3.14"),
        ("Pi?{#3.13..3.15}", "Pi? = 3.14"),
        ("Year?{#=%50%1950 =1947:0#Yes}", "Year? = 1947"),
        ("Half?{=a part =1/2 =0.5}", "Half? = 1/2"),
        ("Is a<b and b>c \\{so\\}?{=x<y ~\\\\n}", "Is a<b and b>c {so}? | *x<y | \\n"),
        ("[html]<p>2<sup>3</sup>&nbsp;&lt;b&gt;<script>go()</script></p>{#8}", "2^3 <b> = 8"),
        ("[plain]What does <b> do?{=bold ~break}", "What does <b> do? | *bold | break"),
    ],
)
def test_gift(gift, question):
    assert brief(gift) == [question]


@pytest.mark.parametrize(
    ("gift", "cause"),
    [
        ("Discuss.{}", "written answer"),
        ("Pair.{=a -> b =c -> d}", "matching"),
        ("Which?{~%50%a ~%50%b ~c}", "several right options"),
        ("Which?{=a =b ~c}", "several right options"),
        ("Which?{~a ~b}", "No key"),
        ("Capital?{=Delhi}", "give options"),
        ("Any?{#1..5}", "within 2 of 3"),
        ("Root?{#=2 =-2}", "Several different"),
        ("Open {=a ~b", "braces"),
        ("Just words.", "description"),
    ],
)
def test_gift_that_cannot_be_held_is_flagged(gift, cause):
    [problem] = unclear(f"::a::Fine?{{T}}\n\n{gift}").values()
    assert cause in problem


def moodle(text, kind="numerical", rest='<answer fraction="100"><text>5</text></answer>', files=""):
    field = f'<questiontext format="html"><text><![CDATA[{text}]]></text>{files}</questiontext>'
    return f'<quiz><question type="{kind}">{field}{rest}</question></quiz>'


@pytest.mark.parametrize(
    ("tex", "typed"),
    [
        (r"\(\frac{a+b}{2}\)", "(a + b)/2"),
        (r"3\(\frac12\)", "3 1/2"),
        (r"\(\dfrac{1}{2}x - \sqrt{5}\)", "(1/2)x - sqrt(5)"),
        (r"$$\left(\frac{2}{3}\right)^{-2} \times 10^{n+1}$$", "(2/3)^-2 × 10^(n + 1)"),
        (r"\(\sqrt[3]{8} \div \frac{1}{4}\)", "cbrt(8) ÷ (1/4)"),
        (r"\(\sin 30^\circ, \log_2 8, 5\%\)", "sin 30°, log₂ 8, 5%"),
        ("$5 or $6", "$5 or $6"),
    ],
)
def test_simple_tex_is_typed_out(tex, typed):
    assert clear(moodle(tex))[0].text == typed


def test_moodle_tables_lists_pictures_and_units():
    text = '<table><tr><th><p>A</p></th><th>B</th></tr><tr><td>1</td><td>2</td></tr></table><ol type="I">'
    text += '<li><p>One</p></li><li>Two</li></ol><img src="@@PLUGINFILE@@/a%20b.png" alt="A bar">How far?'
    file = f'<file name="a b.png" encoding="base64">{base64.b64encode(png()).decode()}</file>'
    rest = '<answer fraction="100"><text>5</text></answer><units><unit><multiplier>1</multiplier>'
    rest += "<unit_name>km</unit_name></unit></units><tags><tag><text>maps</text></tag></tags>"
    [item] = read(moodle(text, rest=rest, files=file))
    assert (item.problems, item.tags, item.fixed.passage) == ((), ("maps",), "A | B\n1 | 2")
    assert item.fixed.questions == (FixedQuestion("I. One\nII. Two\nHow far?", answer="5 km"),)
    assert item.fixed.pictures[0].description == "A bar"


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (moodle(r"\(\int x\)"), "formula"),
        (moodle('See <img src="https://example.org/a.png">'), "not inside the file"),
        (moodle('See <img src="data:image/png;base64,AAAA">'), "could not be used"),
        (moodle("Hear <audio></audio>"), "cannot be shown"),
        (moodle("Fill", "cloze"), "several blanks"),
        (moodle("Drag", "ddwtos"), "ddwtos"),
    ],
)
def test_moodle_that_cannot_be_held_is_flagged(xml, cause):
    assert cause in unclear(xml)["Question 1"]


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<?xml version="1.0"?><!DOCTYPE quiz [<!ENTITY a "b">]><quiz>&a;</quiz>', "entities"),
        ("<quiz>\n<question></quiz>", "line 2"),
        ('<?xml version="1.0"?><Workbook/>', "not Moodle XML"),
    ],
)
def test_other_xml_is_refused(xml, cause):
    with pytest.raises(QuizError, match=cause):
        read(xml)


def exported(questions, name):
    return export(Worksheet(Layout(), (QuestionSet(tuple(questions)),)), name).main


def asked(fixed):
    about = {"difficulty": 0, "audiences": (), "weight": 1, "seconds": 60, "content_hash": "c", "level": 3}
    return FixedSource(id="own", topic="t", skill="s", title="Own", fixed=fixed, **about).generate_set(
        3, 1, 4
    )


OWN = FixedSet(
    (
        FixedQuestion(
            "Is x^2 < 3/4 {or} <b> ~ = #?",
            (FixedOption("2*", "Not so: 1/2 is less."), FixedOption("sqrt(5)"), FixedOption("3 : 4")),
            right=1,
            solution="Square it.\nCompare.",
        ),
        FixedQuestion("How far?", answer="5 km", unit="km"),
        FixedQuestion("What ratio?", answer="3 : 4", unit="ratio"),
        FixedQuestion("What change?", answer="12% loss", unit="profit"),
    ),
    "Read this.\nYear | Sales\n2020 | 40",
)


@pytest.mark.parametrize("name", ["moodle", "gift"])
def test_a_teachers_own_set_reads_back(name):
    [item] = read(exported(asked(OWN), name))
    # GIFT holds mathematics as plain signs.
    stored = (
        json.dumps(item.fixed.to_stored(), ensure_ascii=False).replace("²", "^2").replace("√5", "sqrt(5)")
    )
    assert (item.problems, item.level, FixedSet.from_stored(json.loads(stored))) == ((), 3, OWN)


def test_a_picture_reads_back_from_moodle():
    fixed = FixedSet(OWN.questions[1:2], pictures=(read_illustration(png(), "A red bar"),))
    [item] = read(exported(asked(fixed), "moodle"))
    assert (item.problems, item.fixed.questions) == ((), fixed.questions)
    assert [picture.description for picture in item.fixed.pictures] == ["A red bar"]


@pytest.mark.parametrize("name", ["moodle", "gift"])
def test_our_own_questions_read_back(name):
    [chosen], [typed] = (
        clear(exported([COMPOUND], name)),
        clear(exported([replace(COMPOUND, options=())], name)),
    )
    assert (chosen.text, chosen.right) == (COMPOUND.text, 1)
    assert "leaves out interest on interest" in chosen.options[0].note
    assert chosen.solution.startswith("Grow the sum. A = 8,000 × ")
    assert (typed.text, typed.answer, typed.unit) == (COMPOUND.text, "₹1,261", "money")
