"""`quizapp roster check`: read a class list and write nothing."""

import json
import re
from typing import BinaryIO

import click

from quizapp.errors import QuizError
from quizapp.rosters.reader import read_roster
from quizapp.rosters.roster import (
    MAX_BYTES,
    MAX_ROWS,
    Columns,
    Roster,
    UnclearRoster,
    column_letter,
    column_number,
)


class Column(click.ParamType):  # type: ignore[type-arg]  # generic only in the newest click
    name = "column"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if re.fullmatch("[A-Za-z]{1,2}", value):
            return column_number(value)
        if not re.fullmatch("[1-9][0-9]{0,2}", value):
            self.fail("give the column's letter or number, such as B or 2.", param, ctx)
        return int(value)


@click.group()
def command() -> None:
    """Work with class lists."""


@command.command()
@click.argument("file", type=click.File("rb"))
@click.option("--json", "as_json", is_flag=True, help='Print one array of {"roll", "name"}.')
@click.option(
    "--name-column", type=Column(), multiple=True, help="Such as B or 2. Repeat it to join columns."
)
@click.option("--roll-column", type=Column(), help="Goes with --name-column. Omit it for names alone.")
@click.option("--header-row", type=click.IntRange(0, MAX_ROWS), help="The row of headings, or 0 for none.")
@click.option(
    "--skip-row", type=click.IntRange(1, MAX_ROWS), multiple=True, help="Leave a row out. Repeatable."
)
@click.option("--sheet", help="The name of the sheet, in a workbook with several.")
@click.option("--encoding", help="For an old text file, such as windows-1252.")
def check(
    file: BinaryIO,
    as_json: bool,
    name_column: tuple[int, ...],
    roll_column: int | None,
    header_row: int | None,
    skip_row: tuple[int, ...],
    sheet: str | None,
    encoding: str | None,
) -> None:
    """Show the pupils in FILE (CSV, text or xlsx; - for standard input). Nothing is imported."""
    if roll_column and not name_column:
        raise QuizError("--roll-column needs --name-column too.")
    try:
        roster = read_roster(
            file.read(MAX_BYTES + 1),
            columns=Columns(name_column, roll_column) if name_column else None,
            header_row=header_row,
            sheet=sheet,
            skip_rows=skip_row,
            encoding=encoding,
        )
    except UnclearRoster as error:
        place, flag = (f"Sheet “{error.grid.sheet}”. ", "--sheet, ") if len(error.sheets) > 1 else ("", "")
        flags = f"(See {flag}--name-column, --roll-column, --header-row and --skip-row.)"
        raise QuizError(f"{place if error.row else ''}{error} {flags}") from error
    if as_json:
        pupils = [{"roll": pupil.roll, "name": pupil.name} for pupil in roster.pupils]
        click.echo(json.dumps(pupils, ensure_ascii=False))
    else:
        _show(roster)
    for skipped in roster.skipped:
        click.echo(f"Skipped row {skipped.row}: {skipped.explained}.", err=True)
    for note in roster.notes:
        click.echo(note, err=True)


def _show(roster: Roster) -> None:
    width = max(len(pupil.roll) for pupil in roster.pupils)
    for pupil in roster.pupils:
        click.echo(f"{pupil.roll:<{width}}  {pupil.name}" if width else pupil.name)
    count, sources = len(roster.pupils), "; ".join(map(_source, (roster.columns, *roster.beside)))
    click.echo(f"\n{count} pupil{'s' * (count != 1)}: {sources}.")


def _source(columns: Columns) -> str:
    rolls = f", roll numbers from column {column_letter(columns.roll)}" if columns.roll else ""
    return f"names from column {' + '.join(map(column_letter, columns.name))}{rolls}"
