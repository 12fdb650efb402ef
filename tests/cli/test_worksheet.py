import io

import pytest
from click.testing import CliRunner
from docx import Document
from lxml import etree
from PIL import Image
from pypdf import PdfReader

from quizapp.cli import cli
from quizapp.questions.catalogue import load_catalogue
from tests.fixtures.own_content import write_files
from tests.fixtures.worksheets import TABLES


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line, *more: CliRunner().invoke(
        cli, ["worksheet", *line.split(), *more], catch_exceptions=False
    )


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("-o a.pdf", ["a-key.pdf", "a.pdf"]),
        ("-o a.docx --key solutions --options 0", ["a-key.docx", "a.docx"]),
        ("-o a.docx --key none", ["a.docx"]),
        ("-o a.xml", ["a.xml"]),
        ("-o a.gift --options 0", ["a.gift"]),
        ("-o a.zip --options 6", ["a.zip"]),
    ],
)
def test_the_ending_picks_the_files(run, tmp_path, line, names):
    assert run(f"--count 3 --sets 2 {line}").exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == names


def test_gift_is_written_under_either_ending_with_what_moodle_will_do_to_it(run, tmp_path):
    text, gift = (run(f"--count 3 --seed 1 -o a.{ending}").stderr for ending in ("txt", "gift"))
    assert (tmp_path / "a.txt").read_bytes() == (tmp_path / "a.gift").read_bytes()
    assert "shuffles" in text and "ending" not in text
    assert "change its ending to .txt" in gift


def test_gift_names_the_pictures_that_it_left_out(run, tmp_path, monkeypatch):
    monkeypatch.setenv("QUIZAPP_TEMPLATES", str(write_files(tmp_path / "own", TABLES)))
    assert "figures of 2 questions are left out" in run("--template length --count 2 -o a.txt").stderr


def test_the_selection_and_level_are_followed(run, tmp_path):
    template = next(iter(load_catalogue().templates))
    run(f"--template {template} --level 2 --count 3 --sets 2 -o a.xml")
    quiz = etree.parse(tmp_path / "a.xml")
    (category,) = quiz.xpath("//category/text/text()")
    assert template in category
    assert quiz.xpath("//tag/text/text()") == ["level-2"] * 6


def test_only_a_given_seed_repeats_a_worksheet(run, tmp_path):
    def made(line):
        run(f"-o a.gift {line}")
        return (tmp_path / "a.gift").read_bytes()

    assert made("--seed 7") == made("--seed 7") != made("--seed -7")
    assert made("") != made("")


def test_every_template_prints_with_its_solution(run, tmp_path):
    count = min(len(load_catalogue().templates), 200)
    assert run(f"--count {count} --key solutions --seed 1 -o a.pdf").exit_code == 0
    key = PdfReader(io.BytesIO((tmp_path / "a-key.pdf").read_bytes()))
    assert any(f"{count}." in page.extract_text() for page in key.pages[-2:])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("-o a.rtf", "ending"),
        ("-o nowhere/a.pdf", "no folder"),
        ("--sets 101 -o a.pdf", "1 to 100 sets"),
        ("--count 0 -o a.pdf", "1 to 500 questions"),
        ("--count 500 --sets 100 -o a.pdf", "10,000"),
        ("--skill no-such-skill -o a.pdf", "no-such-skill"),
        ("--level 1 --mix hard -o a.pdf", "not both"),
        ("--title 漢字 -o a.pdf", "in the title"),
    ],
)
def test_a_refusal_names_its_cause_and_leaves_the_old_file(run, tmp_path, line, cause):
    (tmp_path / "a.pdf").write_bytes(b"old")
    result = run(line)
    assert result.exit_code and cause in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_key_left_from_an_earlier_worksheet_is_pointed_out(run):
    run("--count 1 -o a.docx")
    assert "a-key.docx is from an earlier worksheet" in run("--count 1 --key none -o a.docx").stderr


def test_a_preset_takes_a_time_a_logo_and_two_columns(run, tmp_path):
    Image.new("RGB", (90, 60), "navy").save(tmp_path / "logo.png")
    assert (
        run(
            "--preset unit-test --topic interest --time 45 --logo logo.png --columns 2 --key none -o a.pdf"
        ).exit_code
        == 0
    )
    page = PdfReader(tmp_path / "a.pdf").pages[0]
    assert len(page.images) == 1
    assert all(said in page.extract_text() for said in ("Unit test", "45 minutes", "Maximum marks: 25"))


@pytest.mark.parametrize(("marks", "total"), [("1/2 --count 5", "2½"), ("1,2,5", "8")])
def test_marks_are_for_every_question_or_for_each(run, tmp_path, marks, total):
    assert run(f"--topic interest --marks {marks} --key none -o a.docx").exit_code == 0
    assert f"\tMaximum marks: {total}" in [each.text for each in Document(tmp_path / "a.docx").paragraphs]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("--preset unit-test --count 5", "Leave out --count"),
        ("--marks 1,2 --count 5", "lists 2 questions"),
        ("--marks two", "Write marks as a number"),
        ("--minutes 0", "1 to 600 minutes"),
        ("--logo logo.png", "logo.png: That is not a picture"),
    ],
)
def test_a_paper_that_cannot_be_made_is_refused(run, tmp_path, line, said):
    (tmp_path / "logo.png").write_text("<svg/>")
    refused = run(f"{line} -o a.pdf")
    assert refused.exit_code and said in refused.stderr
