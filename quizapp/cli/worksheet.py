"""`quizapp worksheet`."""

import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from random import Random

import click

from quizapp.cli._selection import selected_templates, selection_options
from quizapp.errors import QuizError
from quizapp.exams.rules import read_marks
from quizapp.exports.formats import FORMATS, export, format_of, key_path, replace_files
from quizapp.exports.presets import PRESETS
from quizapp.exports.sections import PaperSection
from quizapp.exports.worksheet import KEYS, SPACES, Layout, Progress, WorksheetError
from quizapp.figures.illustration import Illustration
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.worksheets.assembly import assemble
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_paper import first_paper
from quizapp.services.worksheets.first_set import MIX_OF_LEVEL, MIXES, first_set
from quizapp.services.worksheets.order import OPTION_COUNTS, Order, Pick, check_size

_USUAL_COUNT = 10


@click.command()
@selection_options
@click.option(
    "--preset",
    type=click.Choice(list(PRESETS)),
    help="A paper with sections, marks and choices. "
    + " ".join(f"{each.label}." for each in PRESETS.values()),
)
@click.option("--count", type=int, help="Questions in each set.  [default: 10]")
@click.option("--sets", type=int, default=1, show_default=True, help="Parallel sets, up to 100.")
@click.option("--mix", type=click.Choice(list(MIXES)), help="The mix of levels.  [default: mixed]")
@click.option(
    "--options", type=click.Choice(OPTION_COUNTS), default=4, show_default=True, help="0 for written answers."
)
@click.option(
    "--space", type=click.Choice(list(SPACES)), default="none", show_default=True, help="For working."
)
@click.option("--title", help="[default: Worksheet, or the preset's]")
@click.option("--school", default="", help="Printed above the title.")
@click.option("--instructions", help="Printed above the questions.")
@click.option("--minutes", "--time", type=int, help="The time allowed, in minutes.")
@click.option("--marks", help="For each question, such as 2 or 1/2. Or a list, such as 1,1,2,3.")
@click.option("--logo", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="A PNG or JPEG.")
@click.option("--columns", type=click.IntRange(1, 2), default=1, show_default=True, help="2 saves paper.")
@click.option("--key", type=click.Choice(list(KEYS)), help="[default: answers, or solutions with a preset]")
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
    preset: str | None,
    count: int | None,
    sets: int,
    mix: str | None,
    options: int,
    space: str,
    title: str | None,
    school: str,
    instructions: str | None,
    minutes: int | None,
    marks: str | None,
    logo: Path | None,
    columns: int,
    key: str | None,
    two_sided: bool,
    seed: int | None,
    output: Path,
) -> None:
    """Make a worksheet, or a question bank for an LMS.

    The output's ending picks the format: .pdf, .docx, .xml (Moodle), .txt or .gift (GIFT),
    or .zip (QTI 1.2 for Canvas). For print, the key goes to NAME-key.pdf or NAME-key.docx.
    """
    format_name = format_of(output)
    if preset and (count is not None or marks is not None):
        raise WorksheetError("A preset has its own questions and marks. Leave out --count and --marks.")
    usual = PRESETS[preset].layout if preset else Layout()
    sections = _sections(usual.sections, marks, count, options, MIX_OF_LEVEL[level] if level else mix or "")
    layout = Layout(
        usual.title if title is None else title,
        school,
        usual.instructions if instructions is None else instructions,
        space,
        key or usual.key,
        two_sided,
        usual.minutes if minutes is None else minutes,
        sections,
        _read_logo(logo) if logo else None,
        columns,
    )
    count = sum(section.size for section in sections) or (_USUAL_COUNT if count is None else count)
    check_size(count, sets)
    if level and mix:
        raise WorksheetError("Give either --level or --mix, not both.")
    if not output.absolute().parent.is_dir():
        raise WorksheetError(f"There is no folder {output.parent}.")
    catalogue = load_catalogue()
    chosen = selected_templates(topics, skills, templates, audience, subject)
    rng = Random(secrets.randbits(128) if seed is None else f"worksheet {seed}")
    levels = MIXES[MIX_OF_LEVEL[level] if level else mix or "mixed"]
    drawer = Drawer(catalogue, options, rng)
    if preset or (sections and len(set(sections[0].marks)) > 1):
        first = first_paper(drawer, chosen, sections)
    else:
        first = first_set(drawer, chosen, count, levels)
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


def _sections(
    preset: tuple[PaperSection, ...], marks: str | None, count: int | None, options: int, mix: str
) -> tuple[PaperSection, ...]:
    if marks is None:
        return tuple(replace(each, options=each.options and options, mix=mix) for each in preset)
    listed = tuple(map(read_marks, marks.split(",")))
    if len(listed) == 1:
        count = _USUAL_COUNT if count is None else count
        check_size(count, 1)
        listed *= count
    elif count not in (None, len(listed)):
        raise WorksheetError(f"--marks lists {len(listed)} questions, but --count is {count}.")
    return (PaperSection("", listed, options, mix=mix),)


def _read_logo(path: Path) -> Illustration:
    # Imported here, since a worksheet without a logo need not wait for the imaging library to load.
    from quizapp.banks.illustrations import MAX_UPLOAD_BYTES
    from quizapp.services.worksheets.logo import read_logo

    try:
        with path.open("rb") as file:
            return read_logo(file.read(MAX_UPLOAD_BYTES + 1))
    except OSError as error:
        raise WorksheetError(f"Could not read {path}: {error.strerror}.") from None
    except QuizError as error:
        raise WorksheetError(f"{path.name}: {error}") from None


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    with click.progressbar(
        length=100, label="Making", file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        yield lambda share: bar.update(int(100 * share) - bar.pos)
