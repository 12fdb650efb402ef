"""`quizapp templates list`, `show` and `check`."""

import json
import os
from pathlib import Path

import click

from quizapp.cli._preview import preview
from quizapp.cli._selection import catalogue_with_warnings
from quizapp.errors import QuizError
from quizapp.questions.catalogue import Catalogue, Template, read_catalogue, template_folders
from quizapp.questions.checks import (
    FEWEST_SETS,
    SAMPLES,
    Findings,
    check_template,
    without_sentence,
    without_shortcut,
)
from quizapp.questions.generator import draw, generate_set
from quizapp.questions.guessing import blind_scores, giveaways, in_large_topics
from quizapp.questions.includes import SUFFIX
from quizapp.questions.lessons import Lesson, read_lesson
from quizapp.questions.proofreading import doubled_fault, doubled_in, doubled_units, grouped_numbers
from quizapp.questions.puzzles.checks import PuzzleFindings, check_puzzle
from quizapp.questions.question import LEVELS

# A few templates can be examined more closely in the same time.
CLOSE_SAMPLES, FEW_TEMPLATES = 300, 15
# One template may lean, as when its key is always small. Evenness is asked of a catalogue.
CATALOGUE_SIZE = 25


@click.group()
def command() -> None:
    """List, read and check question templates."""


@command.command("list")
@click.option("--json", "as_json", is_flag=True, help="One array.")
def list_templates(as_json: bool) -> None:
    """List every template, in teaching order."""
    catalogue = catalogue_with_warnings()
    templates = catalogue.templates.values()
    if as_json:
        rows = [
            {
                "id": t.id,
                "topic": t.topic,
                "skill": t.skill,
                "title": t.title,
                "subject": catalogue.topics[t.topic].subject,
                "audiences": t.audiences,
            }
            for t in templates
        ]
        click.echo(json.dumps(rows, ensure_ascii=False))
        return
    for template in templates:
        click.echo(f"{template.id:34} {template.topic + '/' + template.skill:44} {template.title}")


@command.command()
@click.argument("ids", nargs=-1, required=True)
@click.option("--level", type=click.IntRange(1, 3), help="Only this level.")
@click.option("--seed", type=int, default=1, help="Another seed gives other numbers and wordings.")
@click.option(
    "--pictures",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Draw their figures in this PNG file instead. A skill's id gives its lesson's.",
)
def show(ids: tuple[str, ...], level: int | None, seed: int, pictures: Path | None) -> None:
    """Print a question from every case and level of these templates, with its shortcut and feedback."""
    catalogue = catalogue_with_warnings()
    if pictures:
        from quizapp.cli._pictures import save_pictures  # The exports are slow to import.

        count = save_pictures(catalogue, ids, (level,) if level else LEVELS, seed, pictures)
        click.echo(f"Figures in {pictures}: {count}.")
        return
    for template in map(catalogue.template, ids):
        for each in (level,) if level else LEVELS:
            if not isinstance(template, Template):
                for question in generate_set(template, each, seed):
                    click.echo("\n".join([f"{template.id}, level {each}", *preview(question), ""]))
                continue
            for case in template.cases(each):
                wording = case.wordings[(seed + each) % len(case.wordings)]
                drawn = draw(template, each, seed, forced=(case, wording))
                heading = template.id + "," + case.place.removeprefix(f"{template.path}:")
                flaws = [f"  Left out: {flaw}" for flaw in drawn.flaws]
                click.echo("\n".join([heading, *preview(drawn.question), *flaws, ""]))


@command.command()
@click.argument("path", required=False, type=click.Path(exists=True, resolve_path=True, path_type=Path))
@click.option(
    "--samples", type=click.IntRange(2 * FEWEST_SETS, 100_000), help="Questions to draw at each level."
)
def check(path: Path | None, samples: int | None) -> None:
    """Prove the templates and lessons in a file or folder, or all of them."""
    folders = template_folders()
    outside = path is not None and not any(path.is_relative_to(folder) for folder in folders)
    if path is not None and outside:
        folders = (*folders, path if path.is_dir() else path.parent)
    catalogue = read_catalogue(folders, later_wins=outside, trial=False)
    inside = "" if path is None else (f"{path}:", f"{path}{os.sep}")
    faults = [problem for problem in catalogue.problems if problem.startswith(inside)]
    templates = [t for t in catalogue.from_files() if path is None or t.path.is_relative_to(path)]
    puzzles = [each for each in catalogue.puzzles() if path is None or each.path.is_relative_to(path)]
    lessons = [
        skill for skill, file in catalogue.lessons.items() if path is None or file.is_relative_to(path)
    ]
    notices = _notices(catalogue, folders, inside)
    if not (templates or puzzles or lessons or faults or notices):
        raise QuizError(f"{path} holds no template. A template is a file whose name ends in .toml.")
    samples = samples or (CLOSE_SAMPLES if len(templates) + len(puzzles) <= FEW_TEMPLATES else SAMPLES)
    roots = [path] if path else folders
    faults += [fault for root in roots for file in root.rglob(f"*{SUFFIX}") for fault in _shared_slips(file)]
    questions = []
    for template in templates:
        report = check_template(template, samples)
        click.echo(_summary(report))
        faults += report.faults
        questions += report.questions[: 3 * CLOSE_SAMPLES]
    for puzzle in puzzles:
        found = check_puzzle(puzzle, samples)
        click.echo(_puzzle_summary(puzzle.id, found, samples))
        faults += found.faults
        questions += found.questions[: 3 * CLOSE_SAMPLES]
    for skill in lessons:
        try:
            faults += _lesson_slips(catalogue.lessons[skill], read_lesson(catalogue, skill))
        except QuizError as error:
            faults.append(str(error))
    for topic, within in in_large_topics(questions).items():
        faults += [f"{topic}: {fault}" for fault in giveaways(blind_scores(within))]
    if len(templates) >= CATALOGUE_SIZE:
        scores = blind_scores(questions)
        faults += giveaways(scores)
        click.echo(
            "Guessing without reading: " + ", ".join(f"{way} {s:.1%}" for way, (s, _) in scores.items())
        )
    if templates and not faults:
        general = sum(len(without_sentence(template)) for template in templates)
        slow = without_shortcut(questions)
        click.echo(f"Mistakes with no sentence: {general}. Questions with no shortcut: {slow:.0%}.")
    for notice in notices:
        click.echo(notice, err=True)
    for clash in catalogue.clashes:
        click.echo(f"In QUIZAPP_TEMPLATES this would be left out: {clash}", err=True)
    for fault in faults:
        click.echo(fault, err=True)
    if faults:
        raise QuizError(f"{len(faults)} {'check' if len(faults) == 1 else 'checks'} failed.")
    click.echo(f"All checks pass. Templates: {len(templates) + len(puzzles)}. Lessons: {len(lessons)}.")


def _shared_slips(path: Path) -> list[str]:
    try:
        return grouped_numbers(path)
    except QuizError:
        return []  # The catalogue has reported it.


def _lesson_slips(path: Path, lesson: Lesson) -> list[str]:
    faults = grouped_numbers(path)
    for number, part in enumerate(lesson.parts, 1):
        found = doubled_in([*part.paragraphs, part.example, *part.then, *(step.say for step in part.steps)])
        if part.question:
            found += [each for own in doubled_units(part.question).values() for each in own]
        if found:
            faults.append(doubled_fault(f"{path}: parts[{number}]", found))
    return faults


def _notices(catalogue: Catalogue, folders: tuple[Path, ...], inside: str | tuple[str, ...]) -> list[str]:
    """What came of each name that quizapp uses too, and whether it is otherwise on this machine's site."""
    notices = [notice for notice in catalogue.notices if notice.startswith(inside)]
    if not notices:
        return []
    from quizapp.store.id_record import record_at  # SQLAlchemy is slow to import.
    from quizapp.store.location import Location

    try:
        record = record_at(Location.from_environment())
    except QuizError as error:
        return [
            *notices,
            f"The site may have settled these ids otherwise, but its data cannot be read. {error}",
        ]
    if all(record.get(name, side) == side for name, side in catalogue.ids.owners.items()):
        return notices
    on_site = read_catalogue(folders, later_wins=True, trial=False, record=record).notices
    return [
        *(notice if notice in on_site else f"On the command line: {notice}" for notice in notices),
        *(
            f"On your site: {notice}"
            for notice in on_site
            if notice.startswith(inside) and notice not in notices
        ),
    ]


def _puzzle_summary(name: str, report: PuzzleFindings, samples: int) -> str:
    line = f"{'FAIL' if report.faults else 'ok':4} {name}"
    if (draws := 1 + report.redraws.total() / samples / len(LEVELS)) > 2:
        line += f"\n     {draws:.1f} tries a puzzle, mostly for {report.redraws.most_common(1)[0][0]}"
    return line


def _summary(report: Findings) -> str:
    line = f"{'FAIL' if report.faults else 'ok':4} {report.template.id}"
    if report.sets:
        sets, even = ("/".join(map(str, counts.values())) for counts in (report.sets, report.even_sets))
        line += f": {sets} sets in {report.samples} draws a level, as if {even} were equally likely"
    if max(report.draws.values(), default=1) > 2:
        tries = "/".join(f"{draws:.1f}" for draws in report.draws.values())
        line += f"\n     {tries} tries a question, mostly for {report.refusals.most_common(1)[0][0]}"
    if not report.faults and (general := without_sentence(report.template)):
        line += f"\n     no sentence for {', '.join(general)}"
    if share := without_shortcut(report.questions):
        line += f"\n     no shortcut in {share:.0%} of questions"
    for exception, reason in report.template.shape.exceptions.items():
        line += f"\n     exception {exception}: {reason}"
    return line
