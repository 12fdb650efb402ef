"""`quizapp worksheet`."""

import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random

import click

from quizapp.cli._selection import selected_templates, selection_options
from quizapp.exports.formats import FORMATS, export, format_of, key_path, replace_files
from quizapp.exports.worksheet import KEYS, SPACES, Layout, Progress, WorksheetError
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_set import MIX_OF_LEVEL, MIXES, first_set
from quizapp.services.worksheets.order import OPTION_COUNTS, Order, Pick, check_size


@click.command()
@selection_options
@click.option("--count", type=int, default=10, show_default=True, help="Questions in each set.")
@click.option("--sets", type=int, default=1, show_default=True, help="Parallel sets, up to 100.")
@click.option("--mix", type=click.Choice(list(MIXES)), help="The mix of levels.  [default: mixed]")
@click.option(
    "--options", type=click.Choice(OPTION_COUNTS), default=4, show_default=True, help="0 for written answers."
)
@click.option(
    "--space", type=click.Choice(list(SPACES)), default="none", show_default=True, help="For working."
)
@click.option("--title", default="Worksheet", show_default=True)
@click.option("--school", default="", help="Printed above the title.")
@click.option("--instructions", default="", help="Printed above the questions.")
@click.option("--key", type=click.Choice(list(KEYS)), default="answers", show_default=True)
@click.option("--two-sided", is_flag=True, help="Start each set on a new sheet.")
@click.option("--seed", type=int, help="Repeats a worksheet. Anyone who guesses it can make the key.")
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False, path_type=Path))
def command(
    topics: tuple[str, ...],
    skills: tuple[str, ...],
    templates: tuple[str, ...],
    audience: str | None,
    subject: str | None,
    level: int | None,
    count: int,
    sets: int,
    mix: str | None,
    options: int,
    space: str,
    title: str,
    school: str,
    instructions: str,
    key: str,
    two_sided: bool,
    seed: int | None,
    output: Path,
) -> None:
    """Make a worksheet, or a question bank for an LMS.

    The output's ending picks the format: .pdf, .docx, .xml (Moodle), .txt or .gift (GIFT),
    or .zip (QTI 1.2 for Canvas). For print, the key goes to NAME-key.pdf or NAME-key.docx.
    """
    format_name = format_of(output)
    layout = Layout(title, school, instructions, space, key, two_sided)
    check_size(count, sets)
    if level and mix:
        raise WorksheetError("Give either --level or --mix, not both.")
    if not output.absolute().parent.is_dir():
        raise WorksheetError(f"There is no folder {output.parent}.")
    catalogue = load_catalogue()
    chosen = selected_templates(topics, skills, templates, audience, subject)
    rng = Random(secrets.randbits(128) if seed is None else f"worksheet {seed}")
    levels = MIXES[MIX_OF_LEVEL[level] if level else mix or "mixed"]
    first = first_set(Drawer(catalogue, options, rng), chosen, count, levels)
    order = Order(layout, tuple(map(Pick.of, first)), sets, options)
    with _progress_bar() as progress:
        made = assemble(order, catalogue, rng, lambda share: progress(0.3 * share))
        files = export(made.worksheet, format_name, lambda share: progress(0.3 + 0.7 * share))
        progress(1)
    contents = {output: files.main} | ({key_path(output): files.key} if files.key else {})
    replace_files(contents)
    for path in contents:
        click.echo(f"Wrote {click.format_filename(path)}")
    kind = FORMATS[format_name]
    for note in filter(None, (made.note, files.left_out, kind.caution)):
        click.echo(note, err=True)
    if output.suffix.lower() != kind.suffix:
        click.echo(f"Moodle may refuse this file until you change its ending to {kind.suffix}.", err=True)
    if kind.printed and not files.key and key_path(output).exists():
        old = click.format_filename(key_path(output))
        click.echo(f"{old} is from an earlier worksheet. It is not the key to this one.", err=True)


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    with click.progressbar(
        length=100, label="Making", file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        yield lambda share: bar.update(int(100 * share) - bar.pos)
