"""`quizapp model`: measure the learner model on a log, or recompute it from the attempts."""

import json
import os
from contextlib import closing
from pathlib import Path

import click

from quizapp.errors import QuizError
from quizapp.learning import replay as measuring
from quizapp.learning.logs import BadLog, read_log
from quizapp.textfiles import NotText, decode

LARGEST_LOG_MB = 1000


@click.group()
def command() -> None:
    """Measure or rebuild the learner model."""


@command.command()
@click.argument("log", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option(
    "--predictions",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write one probability a line, for every row.",
)
@click.option("--encoding", help="The log's encoding, if it cannot be told from the file.")
@click.option("--as-site", is_flag=True, help="Learn as cautiously as the site does, with its tight priors.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def replay(log: Path, predictions: Path | None, encoding: str | None, as_site: bool, as_json: bool) -> None:
    """Predict each answer in LOG before learning from it, and score the predictions.

    LOG is a CSV file in time order, with the columns learner, item, skill and correct (1 or 0).
    If it has a split column, only the rows marked test are scored.
    """
    if predictions:
        _check_destination(predictions, log)
    run = measuring.replay_as_site if as_site else measuring.replay
    try:
        result = run(read_log(decode(_contents(log), encoding)))
        if not result.predictions:
            raise BadLog("The log has a header but no answers.")
        if not result.scored:
            raise BadLog("The log has a split column but no test rows, so there is nothing to score.")
    except (BadLog, NotText) as error:
        raise QuizError(f"{log}: {error}") from error
    if predictions:
        _write_whole(predictions, "".join(f"{chance!r}\n" for chance in result.predictions))

    auc, loss = measuring.auc(result.scored), measuring.log_loss(result.scored)
    gap = measuring.calibration_error(result.scored)
    rows, scored = len(result.predictions), len(result.scored)
    if as_json:
        figures = {"auc": auc, "log_loss": loss, "calibration_error": gap, "rows": rows, "scored": scored}
        click.echo(json.dumps(figures))
        return
    click.echo(f"Rows               {rows} ({scored} scored)")
    click.echo(f"AUC                {'needs both right and wrong answers' if auc is None else f'{auc:.4f}'}")
    click.echo(f"Log loss           {loss:.4f}")
    click.echo(f"Calibration error  {gap:.4f}")


@command.command()
def rebuild() -> None:
    """Recompute the model from the attempt log. The site can go on running."""
    from quizapp.services.attempt_log import learner_model
    from quizapp.store.migrate import open_database

    with closing(open_database(patience=60)) as database:
        attempts, learners = learner_model.rebuild(database)
    click.echo(f"Rebuilt the model. Attempts: {attempts}. Learners: {learners}.")


def _contents(log: Path) -> bytes:
    largest = LARGEST_LOG_MB * 1_000_000
    if log.stat().st_size > largest:
        raise BadLog(f"The log is larger than {LARGEST_LOG_MB} MB.")
    return log.read_bytes()


def _check_destination(path: Path, log: Path) -> None:
    if path.exists() and path.samefile(log):
        raise QuizError("--predictions names the log itself. Choose another file.")
    if not path.parent.is_dir():
        raise QuizError(f"Cannot write {path}: the folder {path.parent} does not exist.")


def _write_whole(path: Path, text: str) -> None:
    """An interrupted run leaves the old file, never half of the new one."""
    if path.exists() and not path.is_file():
        # A pipe or a device is written to, not replaced.
        path.write_text(text, encoding="ascii")
        return
    target = path.resolve()
    draft = target.with_name(f".predictions-{os.getpid()}.part")
    try:
        draft.write_text(text, encoding="ascii", newline="\n")
        draft.replace(target)
    except OSError as error:
        raise QuizError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        draft.unlink(missing_ok=True)
