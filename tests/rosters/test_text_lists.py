import json
from pathlib import Path

import pytest

from quizapp.rosters.reader import read_roster
from quizapp.rosters.roster import MAX_BYTES, Columns, RosterError, UnclearRoster

CASES = Path(__file__).parents[1] / "cases" / "rosters"
TWO = [("007", "Asha Rao"), ("008", "Neil Das")]
BODY = "007,Asha Rao\n008,Neil Das\n"


def pupils(source, **choices):
    return [(pupil.roll, pupil.name) for pupil in read_roster(source, **choices).pupils]


@pytest.mark.parametrize("name", ["clean.csv", "excel-unicode.txt", "excel-utf8.csv", "title-and-gaps.csv"])
def test_the_samples_read_alike(name):
    expected = json.loads((CASES / "expected.json").read_bytes())
    assert pupils((CASES / name).read_bytes()) == [(pupil["roll"], pupil["name"]) for pupil in expected]


@pytest.mark.parametrize(
    "heading",
    [
        "Roll",
        "ROLL NO.",
        "roll_number",
        "RollNo",
        "Roll #",
        "R. No.",
        "Class Roll No",
        "Student's Roll No",
        "Reg. No.",
        "Register Number",
        "Enrollment No",
        "Student ID",
        "ID",
        "USN",
        "Exam Roll No",
        "Adm. No",
        "S.No",
        "Sl. No.",
        "अनुक्रमांक",
        "रोल नंबर",
        "रोल नं.",
        "क्रमांक",
        "क्र०सं०",
        "Roll No / अनुक्रमांक",
        "Roll No (2026)",
        "Student Number",
    ],
)
def test_usual_roll_headings(heading):
    assert pupils(f"{heading},Name\n{BODY}") == TWO


@pytest.mark.parametrize(
    "heading",
    [
        "NAME",
        "Name:",
        "Name of the Student",
        "Student’s Name",
        "StudentName",
        "student_name",
        "Full Name",
        "Candidate Name",
        "Pupil",
        "Student",
        "Name (in capital letters)",
        "Name (as per Aadhaar)",
        "नाम",
        "छात्र का नाम",
        "छात्र/छात्रा का नाम",
        "विद्यार्थी का नाम",
        "Name / नाम",
        "Name of Child",
        "Name*",
    ],
)
def test_usual_name_headings(heading):
    assert pupils(f"Roll,{heading}\n{BODY}") == TWO


@pytest.mark.parametrize(
    "heading",
    [
        "Father's Name",
        "Name of Father",
        "Name (Father)",
        "Mother Name",
        "F. Name",
        "Parent/Guardian Name",
        "School Name",
        "Username",
        "Nickname",
        "पिता का नाम",
        "माता का नाम",
        "S.No",
        "क्रमांक",
        "क्र.सं.",
        "Admission No",
        "Section",
        "Mobile No",
        "Email ID",
        "Student ID",
        "University Roll No",
        "Name in Hindi",
    ],
)
@pytest.mark.parametrize("values", [("1", "2"), ("Ram Rao", "Om Das")])
def test_an_extra_column_is_never_taken_for_the_name_or_roll(heading, values):
    assert pupils(f"{heading},Name,Roll No\n{values[0]},Asha Rao,007\n{values[1]},Neil Das,008") == TWO


@pytest.mark.parametrize(
    "text",
    [
        "roll|name\n007|Asha Rao\n008|Neil Das",
        "| Roll | Name |\n|---|---|\n| 007 | Asha Rao |\n| 008 | Neil Das |",
        "sep=;\nroll;name\n007;Asha Rao\n008;Neil Das",
        "Green School, Pune, 2026, Term 1\n\nroll\tname\n007\tAsha Rao\n008\tNeil Das",
        "Students\nName,Mrs Iyer\nRoll,Name\n" + BODY,
        ",,,\n,Roll,,Name\n,007,,Asha Rao\n,,,\n,008,,Neil Das\n",
        'roll,name\n="007",Asha Rao\n"=""008""",Neil Das',
        "roll,name\n'007,Asha\xa0Rao\u200b\n००८,\u200d Neil   Das",
        '"Roll\nNo", "Name"\n007, "Asha\nRao"\n008, "Neil Das"',
        "Roll,Last Name,First Name\n007,Rao,Asha\n008,Das,Neil",
        "Roll,First,Middle,Surname\n007,Asha,-,Rao\n008,Neil,Das,",
        "Roll,Surname,Name,Father's Name\n007,Rao,Asha,Ram\n008,Das,Neil,Om",
        "Roll,Name,Surname\n007,Asha Rao,Rao\n008,Neil Das,Das",
        "Roll,First name,Last name,Full name\n007,A,R,Asha Rao\n008,N,D,Neil Das",
        "roll,fname,lname\n007,Asha,Rao\n008,Neil,Das",
        "अनुक्रमांक,प्रथम नाम,उपनाम\n007,Asha,Rao\n008,Neil,Das",
        "Roll,Name,\n,First,Last\n007,Asha,Rao\n008,Neil,Das",
        "Roll,Father,Student\n,Name,Name\n007,Ram,Asha Rao\n008,Om,Neil Das",
        "Roll,Name,1,2,3\n007,Asha Rao,P,A,P\n008,Neil Das,P,P,P",
        "Roll,Name,Maths,Science\n,,Max 50,Max 50\n007,Asha Rao,4,5\n008,Neil Das,6,7",
        "Roll,Name,Remark\n" + BODY + ",,checked",
        "Roll,Name\n(1),(2)\n" + BODY,
        "8 B\nRoll,Name\n007,Asha Rao\nPage 1 of 2\n8 B\nROLL NO,NAME\n008,Neil Das",
        "Roll,Name\nGirls,\n007,Asha Rao\n,Boys\n008,Neil Das",
        "S.No,Roll,Name\n1,007,Asha Rao\n2,008,Neil Das\n3,,\n4,,",
        "Roll,Name\n" + BODY + "007,Asha Rao",
        BODY,
        "Class 8 B register\n" + BODY + "Total: 2",
        "Asha Rao\t007\nNeil Das\t008",
        "007,Asha Rao,F,9876543210\n008,Neil Das,M,9876543211",
        "007. Asha Rao\n008) Neil Das",
        "Roll No Student Name\n007 Asha Rao\n008 - Neil Das",
        "Roll  Name      Father\n007   Asha Rao  Ram Rao\n008   Neil Das  Om Das",
    ],
)
def test_a_list_as_people_save_it_reads_like_a_clean_one(text):
    assert pupils(text) == TWO


@pytest.mark.parametrize(
    "footer",
    [
        "Total: 2",
        "Total,2",
        "2,Total",
        ",Total students = 2",
        "कुल छात्र,2",
        "Boys: 1,Girls: 1",
        "Class Teacher,Mrs Iyer",
        ",(Mrs. Iyer)",
        "Signature of Principal",
        "Printed on 01/02/2026",
        "Date:,01/02/2026",
        "-----",
    ],
)
def test_a_footer_is_skipped_and_reported(footer):
    text = f"Roll,Name\n{BODY}\n{footer}"
    assert pupils(text) == TWO
    assert [skipped.row for skipped in read_roster(text).skipped] == [5]


@pytest.mark.parametrize(
    "name",
    [
        "Kul Bahadur",
        "योग राज",
        "Page",
        "Sid",
        "Na",
        "Student 12",
        "=1+1",
        "@Om",
        "അവന്\u200d",
        "क्\u200cष",
        "D'Sa",
    ],
)
def test_an_unusual_name_is_kept_as_it_is(name):
    assert pupils(f"Roll,Name\n{BODY}009,{name}") == [*TWO, ("009", name)]


def test_rolls_that_read_like_labels_are_kept():
    assert pupils("Roll,Name\nSTD-01,Asha\nSTD-02,Neil") == [("STD-01", "Asha"), ("STD-02", "Neil")]


@pytest.mark.parametrize("top", ["", "Name\n", "Green Valley School\n"])
def test_names_alone_have_no_roll_and_keep_their_commas(top):
    roster = read_roster(f"{top}Asha Rao\nD'Souza, Neil\nAsha Rao\n")
    assert [(p.roll, p.name) for p in roster.pupils] == [
        ("", "Asha Rao"),
        ("", "D'Souza, Neil"),
        ("", "Asha Rao"),
    ]
    assert "2 students are named Asha Rao" in roster.notes[-1]


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        ("Roll,Name\n007,Asha\n7,Neil", 3, "in row 2"),
        ("Roll,Name,Section\n1,Asha,A\n1,Asha,B", 3, "duplicate"),
        ("Roll,Name\n007,Asha\n008,", 3, "no name"),
        ("Roll,Name\n007,Asha\n,Neil", 3, "no roll number"),
        ("Roll,Name\n007,Asha\nNeil Das", 3, "no name"),
        ("Roll,Name,Father\n007,Asha,Ram\n,,Neil Das", 3, "no name"),
        ("Roll,Name\n007,Asha\n008,D'Souza, Neil", 3, "quotation marks"),
        ("Roll,Name,Phone\n007,Asha,\n008,D'Souza, Neil,\n009,Om,", 3, "quotation marks"),
        ('Roll,Name\n007,"Asha\n008,Neil"', 2, "run together"),
        ("Roll,Name\nAsha,007", 2, "no letters"),
        ("Roll,Name\n007,???? ????", 2, "CSV UTF-8"),
        ("Roll,Name\n007,#REF!", 2, "spreadsheet error"),
        ("Roll,Name\n2.10823E+11,Asha", 2, "digits are lost"),
        ("Roll,Name\n08-Jan,Asha", 2, "date"),
        ("Roll,Name\n1," + "a" * 121, 2, "120 characters"),
        ("Roll,Name,Name\n1,Asha,Om\n2,Neil,Raj", 1, "column B .* or C"),
        ("Old Roll No,New Roll No,Name\n1,2,Asha", 1, "column A .* or B"),
        ("S.No,Admission No,Name\n1,4411,Asha", 1, "roll number could be"),
        ("S.No,Code,Name\n1,A7,Asha\n2,A9,Om", 1, "roll number could be"),
        ("Roll,Father's Name\n1,Ram", 1, "headed “Name”"),
        ("Roll,Name,\n1,Asha,Rao\n2,Neil,Das", 1, "rest of each name"),
        ("Roll,Name,Father\n1,Asha,Ram\nRoll,Father,Name\n2,Om,Neil", 3, "does not look like a roll"),
        ("1,Asha\nRoll,Name\n2,Neil", 1, "above the header"),
        ("1,Asha,Ram\n2,Neil,Om", 1, "no header"),
        ("1,007,Asha\n2,008,Neil", 1, "no header"),
        ("Asha,45\nNeil,38", 1, "no header"),
        ("Roll,Name\n", 1, "no students"),
    ],
)
def test_a_doubtful_list_names_the_row_and_carries_the_grid(text, row, cause):
    with pytest.raises(UnclearRoster, match=cause) as caught:
        read_roster(text)
    assert caught.value.row == row
    assert any(caught.value.grid.rows[row - 1])


def test_the_teachers_choices_settle_a_doubtful_list():
    text = "a,b,c,d\n1,Rao,Asha,007\nx,y,z,w\n2,Das,Neil,008"
    assert pupils(text, columns=Columns((3, 2), 4), header_row=1, skip_rows=[3]) == TWO
    assert pupils("Roll,Name\n,Asha", columns=Columns((2,), 1)) == [("", "Asha")]


@pytest.mark.parametrize(
    "choices",
    [
        {"columns": Columns(())},
        {"columns": Columns((1,), 1)},
        {"columns": Columns((10**30,))},
        {"columns": Columns((2,), 0)},
        {"header_row": -1},
        {"header_row": 10**30},
        {"sheet": "8B"},
    ],
)
def test_an_impossible_choice_is_refused(choices):
    with pytest.raises(UnclearRoster):
        read_roster(BODY, **choices)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF.*save as"),
        (b"\xd0\xcf\x11\xe0\xa1", r"\.xls\).*save as"),
        (b"<html><table>", "web page.*save as"),
        ("Asha\ud800", "not valid"),
        ('Roll,Name\n1,"Asha\n2,Neil\n3,Om', "Row 2 .* never closed"),
        (b"a" * (MAX_BYTES + 1), "5 MB"),
        ("a\n" * 10_001, "10,000 rows"),
        ("a," * 501, "500 columns"),
        ("Roll,Name\n" + "".join(f"{n},Om\n" for n in range(5001)), "5,000 students"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_what_cannot_be_a_class_list_is_refused_by_name(source, cause):
    with pytest.raises(RosterError, match=cause):
        read_roster(source)
