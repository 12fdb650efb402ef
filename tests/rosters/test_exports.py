"""Lists as other programs export them, as PDFs copy, and as registers are laid out."""

import json
from pathlib import Path

import pytest

from quizapp.exports.spreadsheets import Sheet, to_xlsx
from quizapp.rosters.reader import read_roster
from quizapp.rosters.roster import Columns, RosterError, UnclearRoster
from tests.rosters.test_text_lists import pupils

CASES = Path(__file__).parents[1] / "cases"
SAMPLES = sorted([*(CASES / "rosters" / "exports").iterdir(), *(CASES / "rosters-no-roll").iterdir()])
NAMES = ["Asha Rao", "Neil Das", "Om Sen"]
NUMBERED = [("101", "Asha Rao"), ("102", "Neil Das"), ("103", "Om Sen")]
UNNUMBERED = [("", name) for name in NAMES]
KOLIBRI = (
    "Database ID (UUID),Username (USERNAME),Password (PASSWORD),Full name (FULL_NAME),User type (USER_TYPE),"
    "Identifier (IDENTIFIER),Birth year (BIRTH_YEAR),Learner enrollment (ENROLLED_IN)\n"
)
UDISE = (
    "List of All Students\nClass,Section,Name,Gender,Initialised at SDMS,Student PEN,Student State Code,"
    "Father Name,AADHAAR No.,Name As per AADHAAR,APAAR ID\n(1),(2),(3),(4),(5),(6),(7),(8),(9),(10),(11)\n"
)


def each(line):
    """The line once for each of the three pupils."""
    fields = (
        {"n": n, "roll": roll, "name": name, "first": name.split()[0], "last": name.split()[1]}
        for n, (roll, name) in enumerate(NUMBERED, 1)
    )
    return "".join(line.format(**own) + "\n" for own in fields)


@pytest.mark.parametrize("path", [it for it in SAMPLES if it.suffix != ".json"], ids=lambda it: it.name)
def test_a_sample_needs_no_options(path):
    expected = json.loads((path.parent / "expected.json").read_bytes())
    assert pupils(path.read_bytes()) == [(pupil["roll"], pupil["name"]) for pupil in expected]


@pytest.mark.parametrize(
    "text",
    [
        "Student,ID,SIS User ID,SIS Login ID,Section,Essay (7),Current Score\n,,,,,Manual Posting,\n"
        + "    Points Possible,,,,,10.00,(read only)\n"
        + each("{name},55{n},{roll},u{n},8B,{n}.00,{n}0")
        + '"Student, Test",999,,4f2a,8B,,',
        "Student,ID,SIS User ID,SIS Login ID\nPoints Possible,,,\n" + each("{name},{roll},,u{n}"),
        KOLIBRI
        + "9f,iyer,*,Uma Iyer,CLASS_COACH,,1980,\n"
        + each("a{n},u{n},*,{name},LEARNER,{roll},2011,8A"),
        "पूरा नाम (FULL_NAME),पहचानकर्ता (IDENTIFIER)\n" + each("{name},{roll}"),
        "Identifier,Full name,ID number,Status\n" + each("Participant 7{n},{name},{roll},Submitted"),
        "Last name,First name,ID number,Grade/10\n" + each("{last},{first},{roll},{n}") + "Group average,,,2",
        UDISE + each("VIII,B,{name},Male,2026-27,{roll},NA,Ram {last},****664{n},{name},****69{n}"),
        "Name,Student PEN,Admission No.\n" + each("{name},2322088028{n},{roll}"),
        "Timestamp,Score,1. What is your name?,2. Please write your roll no. (e.g. 12)\n"
        + each("2025/08/12 10:0{n}:00 AM GMT+5:30,{n} / 5,{name},{roll}")
        + "2025/08/13 9:00:00 AM GMT+5:30,5 / 5,ASHA  RAO,0101",
        "Timestamp,अपना नाम लिखें,अपना रोल नंबर लिखें\n" + each("8/12/2025 10:0{n}:00,{name},{roll}"),
        "Roll No,Name,1,2\n,,Mon,Tue\n"
        + each("{roll},{name},P,A")
        + "No. of students present,,3,0\n,Absent,0,3\n,Attendance %,100,0\nP = Present\n,Sign of HM",
        "Name,S.No,Roll No\n" + each("{name},{n},{roll}") + "Total,3\nPresent,2",
        "Name,Roll No\n" + each("{name},{roll}") + "Boys,2\nGirls,1",
        "S.No,Roll No,Name,12-08\n" + each("{n},{roll},{name},P") + ",3,Total,3\n,,Percentage,100",
        "Green School\nSl. No. Roll No Name of the Student Gender Date of Birth Signature\n"
        + each("{n}. {roll} {name} F 0{n}/02/2011")
        + "Page 1 of 1",
        "No. Roll No Student Name Class Father's Name\n" + each("{n} {roll} {name} 8B Ram Kumar {last}"),
        "Roll No First Name Last Name Maths\n" + each("{roll} {name} 4{n}"),
        "Name Roll No\n" + each("{name} {roll}"),
        "Class 8 B\nS.No\nRoll No\nName\n" + each("{n}\n{roll}\n{name}") + "Page 1 of 1",
        *(each(line) for line in ("{name} {roll}", "{name} ({roll})", "{name}: {roll}", "{name}-{roll}")),
        *(
            each(line)
            for line in ("• {name} – {roll}", "({roll}) {name}", "{roll}-{name}", "- {roll}. {name}")
        ),
        "Class 8 B\n" + each("{name} Roll No. {roll}") + "Total: 3",
        "Roll,Name,,Roll,Name\n101,Asha Rao,,103,Om Sen\n102,Neil Das,,,\nTotal,3",
        "No,Roll,Name,Father,No,Roll,Name,Father\n1,101,Asha Rao,Ram,3,103,Om Sen,Raj\n2,102,Neil Das,Dev",
        "Roll,Last Name,First Name,Roll,Last Name,First Name\n101,Rao,Asha,103,Sen,Om\n102,Das,Neil",
        "Roll No,Girls,Roll No,Boys\n101,Asha Rao,102,Neil Das\n,,103,Om Sen",
        "Roll,Name,,\n101,Asha Rao,103,Om Sen\n102,Neil Das,,",
        "Roll,Name,102,Neil Das\n101,Asha Rao,103,Om Sen",
        "101\tAsha Rao\t103\tOm Sen\n102\tNeil Das",
        "Roll,Name,Roll,Name,Roll,Name\n101,Asha Rao,102,Neil Das,103,Om Sen",
        "Roll No Name Roll No Name\n101 Asha Rao 103 Om Sen\n102 Neil Das",
        "101 Asha Rao 103 Om Sen\n102 Neil Das",
        "101. Asha Rao\t103. Om Sen\n102. Neil Das",
        "Roll numbers and names of students\n" + each("{roll} {name}"),
        to_xlsx([Sheet("8B", [[f"{roll}. {name}"] for roll, name in NUMBERED])]),
    ],
    ids=lambda text: ascii(text[:30]) if isinstance(text, str) else "workbook",
)
def test_an_export_gives_its_pupils_and_their_numbers(text):
    assert pupils(text) == NUMBERED


@pytest.mark.parametrize(
    "text",
    [
        "Last Name,First Name,Email Address,Fractions,Essay\nDate,,,,\nPoints,,,10,100\n"
        + each("{last},{first},u{n}@example.org,{n},7{n}"),
        "Last Name,First Name,Email,Essay,Note\nDate,,,1-Aug-2025,ok\nPoints,,,10,ok\n"
        + each("{last},{first},u{n}@example.org,{n},ok"),
        "Last Name,First Name,Email Address,Essay\nDate,,,Sep 1\nClass average,,,72%\n"
        + each("{last},{first},u{n}@example.org,7{n}"),
        "Last name,First name,Email address,Started on,Time taken,Q. 1 /1.00\n"
        + each("{last},{first},u{n}@example.org,1 May 2025 9:0{n} AM,4{n} secs,0.{n}0")
        + "Rao,Asha,u1@example.org,2 May 2025 9:00 AM,9 secs,1.00\nOverall average,,,,,0.40",
        KOLIBRI + each("a{n},u{n},*,{name},LEARNER,,2011,8{n}"),
        UDISE + each("Class 8,B,{name},Male,2026-27,NA,NA,Ram {last},****664{n},{name},NA"),
        "Timestamp,Your name,What is 6 x 7?\n" + each("8/12/2025 10:0{n}:00,{name},4{n}"),
        "Roll No,Name\n" + each("Not allotted,{name}") + "Total,3",
        "Name,Maths\n" + each("{name},{n}") + "Total,6\nAverage,2",
        *(each(bullet + "{name}") for bullet in ("- ", "-", "* ", "\uf0b7\t", "➢ ", "✅", "a) ", "◦")),
        "Remarks,Name\n,Asha Rao\nabsent,Neil Das\n,Om Sen",
        "Name,Class\n" + each("{name},8B") + "Present,2",
        "Name,Section\n" + each("• {name},B"),
        "Name,,Name\nAsha Rao,,Om Sen\nNeil Das",
        "Girls,Boys\nAsha Rao,Neil Das\n,Om Sen",
        "S.No,Name,S.No,Name\n1,Asha Rao,1,Om Sen\n2,Neil Das",
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_an_export_without_roll_numbers_is_given_none(text):
    assert pupils(text) == UNNUMBERED


@pytest.mark.parametrize(
    "name", ["Date", "Total", "Points", "Max", "Nil", "Average", "Total Singh", "Date V"]
)
@pytest.mark.parametrize(
    "layout",
    [
        "Roll,Name\n1,Asha Rao\n2,Neil Das\n3,{}",
        "Roll,Name\n1,{}\n2,Asha Rao\n3,Neil Das",
        "Name,Email,Quiz\nAsha Rao,a@example.org,4\nNeil Das,n@example.org,3\n{},x@example.org,7",
        "Last Name,First Name,Email\n{},,x@example.org\nRao,Asha,a@example.org\nDas,Neil,n@example.org",
        "Name,Gender\nAsha Rao,F\nNeil Das,M\n{},M",
        "Asha Rao\n{}\nNeil Das",
        "Roll,Name,Gender\n5,Asha Rao,F\n6,Neil Das,M\n2,{},M",
        "Asha Rao - 1\nNeil Das - 2\n{} - 3",
    ],
)
def test_a_pupil_is_never_dropped_for_their_name(layout, name):
    assert sorted(found for _, found in pupils(layout.format(name))) == sorted([name, *NAMES[:2]])


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        ("Name,Maths\nAsha,4\nNeil,5\nTotal,7", 4, "could be a student, or a total"),
        ("Name,Gender,Marks\nAsha,F,4\nTotal,,3\nOm,M,5", 3, "could be a student, or a total"),
        ("Name\nAsha\nNeil\nTotal", 4, "could be a student, or a total"),
        ("Timestamp,Name,Roll\n8/12/2025 10:01:00,Asha,\n8/12/2025 10:02:00,Neil,2", 2, "no roll number"),
        ("Class,Name,Roll\nClass VIII,Asha,\nClass VIII,Neil,2", 2, "no roll number"),
        ("Timestamp,Name,Roll\n1:01,Asha,1\n1:02,Neil,1", 3, "duplicate"),
        ("Timestamp,Name,Roll,Section\n1:01,Asha,1,A\n1:02,Asha,1,B", 3, "duplicate"),
        ("Timestamp,Email,Name,Roll\n1:01,a@x.in,Asha,1\n1:02,a@x.in,Asha,11", 3, "another roll number"),
        ("Roll,Name,Roll,Name\n1,Asha,1,Om\n2,Neil,2,Raj", 2, "two classes"),
        ("1,Asha,4411,Ram\n2,Neil,4412,Om", 1, "no header"),
        ("S.No Roll No Name\n1 101 Asha\nRao\n2 102 Neil Das", 3, "no roll number"),
        ("1 101 Asha Rao\n2 102 Neil Das", 1, "roll number could be"),
        ("Asha Rao - 45\nNeil Das - 38", 1, "roll number could be"),
    ],
)
def test_what_could_be_read_two_ways_is_asked_about(text, row, cause):
    with pytest.raises(UnclearRoster, match=cause) as caught:
        read_roster(text)
    assert caught.value.row == row


@pytest.mark.parametrize("name", ["Date", "Max", "Points"])
@pytest.mark.parametrize("rows", ["Asha,F,4\n{},,3\nOm,M,5", "Asha,F,4\nOm,M,5\n{},,3"])
def test_an_empty_cell_does_not_make_a_name_a_heading(rows, name):
    assert ("", name) in pupils("Name,Gender,Marks\n" + rows.format(name))


def test_a_pupil_called_max_is_counted_in_the_total():
    assert pupils("Name,Roll\nAsha,101\nMax,102\nTotal,2") == [("101", "Asha"), ("102", "Max")]


def test_a_name_that_runs_into_the_fathers_is_refused():
    with pytest.raises(RosterError, match="run together"):
        read_roster("Roll No Name Father's Name\n1 Asha Rao Ram Rao\n2 Neil Das Om Das")


def test_each_row_left_out_is_quoted():
    roster = read_roster((CASES / "rosters-no-roll" / "classroom-grades.csv").read_bytes())
    assert [(each.row, each.text) for each in roster.skipped] == [(2, "Date"), (3, "Points")]


def test_names_that_were_not_read_are_pointed_out():
    chosen = read_roster("Roll,Name,Roll,Name\n1,Asha,1,Om\n2,Neil,2,Raj", columns=Columns((2,), 1))
    unheaded = read_roster("Roll,Name,,\n1,Asha,,Om\n2,Neil,,Raj")
    for roster in (chosen, unheaded):
        assert len(roster.pupils) == 2
        assert roster.notes[0].startswith("Column D (“Om”) was not read")


def test_some_pupils_may_be_said_to_have_no_number():
    assert pupils("Name,Admission No.\nAsha,4411\nNeil,NA") == [("4411", "Asha"), ("", "Neil")]
