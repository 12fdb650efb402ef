import json
from math import exp, log
from random import Random

import pytest
from click.testing import CliRunner

from quizapp.cli import cli
from quizapp.learning import replay
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.attempt_log.write import record_answers
from quizapp.store.tables.attempts import learner_models
from tests.fixtures.answers import graded

HEADER = "learner,item,skill,correct\n"
CLEAN = HEADER + "asha,q1,rate,1\nasha,q2,rate,0\nravi,q1,rate,1\nravi,q3,time,0\nasha,q3,time,1\n"


@pytest.fixture
def run(tmp_path):
    def run(content, *arguments):
        (tmp_path / "log.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return CliRunner().invoke(cli, ["model", "replay", str(tmp_path / "log.csv"), *map(str, arguments)])

    return run


def test_each_row_is_predicted_before_it_is_learnt_from(run, tmp_path):
    def predictions(text):
        run(text, "--predictions", tmp_path / "p.txt")
        return [float(line) for line in (tmp_path / "p.txt").read_text().splitlines()]

    first = predictions(CLEAN)
    assert len(first) == 5
    assert first[:2] == pytest.approx([0.5, 0.613869], abs=5e-7)
    assert predictions(CLEAN[:-2] + "0\n") == first
    assert sorted(path.name for path in tmp_path.iterdir()) == ["log.csv", "p.txt"]


def test_only_test_rows_are_scored_but_all_are_learnt_from(run):
    figures = json.loads(
        run("learner,item,skill,correct,split\na,1,s,1,train\na,2,s,0,Test\n", "--json").stdout
    )
    assert figures == {
        "auc": None,
        "log_loss": pytest.approx(-log(1 - 0.613869), abs=1e-5),
        "calibration_error": pytest.approx(0.613869, abs=1e-6),
        "rows": 2,
        "scored": 1,
    }


def test_the_model_finds_who_is_strong_and_what_is_hard(run):
    rng = Random(1)
    abilities, difficulties = ([rng.gauss(0, 1) for _ in range(count)] for count in (60, 40))
    rows = [
        f"{learner},{item},{item % 4},{int(rng.random() < 1 / (1 + exp(difficulty - ability)))}\n"
        for learner, ability in enumerate(abilities)
        for item, difficulty in enumerate(difficulties)
    ]
    figures = json.loads(run(HEADER + "".join(rows), "--json").stdout)
    assert figures["auc"] > 0.72
    assert figures["calibration_error"] < 0.05


def test_auc_counts_a_tie_as_half():
    assert replay.auc([(0.2, False), (0.5, False), (0.5, True), (0.9, True)]) == 3.5 / 4


def test_calibration_errors_in_different_bins_do_not_cancel():
    assert replay.calibration_error([(0.25, True), (0.75, False)]) == 0.75


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(";1\n", ";1,0\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Term 1 answers,,,\n\n" + CLEAN.replace("\n", "\n,,,\n\n"),
        CLEAN.replace(HEADER, ' Learner ,"ITEM", Skill,Correct\n').replace(",", ", "),
        CLEAN.replace(",1\n", ",TRUE\n").replace(",0\n", ",0.0\n"),
        CLEAN.replace("\n", ",\n").rstrip(),
        CLEAN.replace("ravi,q3", HEADER + "ravi,q3"),
        CLEAN.replace("asha", '"Rao, Asha"'),
        CLEAN.replace("asha", "Jose\u0301", 1).replace("asha", "Jos\u00e9"),
        CLEAN.replace(",1\n", ",1E+00\n").replace(",0\n", ",0.00e+00\n"),
        "\n".join(",".join(["x", *reversed(line.split(","))]) for line in CLEAN.splitlines()),
    ],
)
def test_a_log_as_people_save_it_reads_like_a_clean_one(run, saved):
    clean = run(CLEAN).stdout
    assert "5 scored" in clean
    assert run(saved).stdout == clean


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "The log is empty"),
        (HEADER, "no answers"),
        ("learner,item,correct\na,1,1\n", "Row 1: the header has no column named skill"),
        ("learner,item,skill,correct,correct\na,1,s,1,0\n", "more than one column named correct"),
        (CLEAN + "\na,1,s,0.5\n", "Row 8: correct must be 1 or 0, not '0.5'"),
        (CLEAN + "a,1,s\n", "Row 7: found 3 values where the header has 4"),
        (CLEAN + "a,1,s,1,0\n", "Row 7: found 5 values"),
        (CLEAN + "a,,s,1\n", "Row 7: item is empty"),
        (CLEAN + '"a,1,s,1\nb,1,s,1\n', "Row 7: a quotation mark"),
        ("learner,item,skill,correct,split\na,1,s,1,\n", "Row 2: split is empty"),
        ("learner,item,skill,correct,split\na,1,s,1,train\n", "no test rows"),
        (b"PK\x03\x04", "not a text file"),
    ],
)
def test_a_malformed_log_is_refused_with_its_row_and_cause(run, tmp_path, content, message):
    (tmp_path / "p.txt").write_text("earlier")
    result = run(content, "--json", "--predictions", tmp_path / "p.txt")
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
    assert (tmp_path / "p.txt").read_text() == "earlier"


def test_predictions_never_replace_the_log_and_need_a_folder_that_exists(run, tmp_path):
    assert "the log itself" in run(CLEAN, "--predictions", tmp_path / "log.csv").stderr
    assert (tmp_path / "log.csv").read_text() == CLEAN
    assert "does not exist" in run(CLEAN, "--predictions", tmp_path / "no" / "p.txt").stderr


@pytest.mark.usefixtures("data_environment")
def test_rebuild_restores_a_damaged_model_to_what_it_was_live(database, learner, clock):
    def model():
        with database.read() as connection:
            return load_model(connection, learner.id), dict(read_shared(connection).terms)

    for number in range(12):
        with database.write() as connection:
            record_answers(connection, [graded(learner, clock(), number % 4 > 0)])
    live = model()
    with database.write() as connection:
        connection.execute(learner_models.update().values(state={"version": 0}))
    result = CliRunner().invoke(cli, ["model", "rebuild"])
    assert "Attempts: 12. Learners: 1." in result.stdout
    assert model() == live


def test_as_the_site_one_learner_s_answer_says_less_about_the_next_learner(run, tmp_path):
    def third_prediction(*flags):
        log = HEADER + "asha,q1,rate,1\nmeena,q1,rate,1\nravi,q1,rate,0\n"
        assert run(log, "--predictions", tmp_path / "out", *flags).exit_code == 0
        return float((tmp_path / "out").read_text().split()[2])

    assert 0.5 < third_prediction("--as-site") < 0.56 < 0.65 < third_prediction()
