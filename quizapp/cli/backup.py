"""`quizapp backup`."""

from datetime import UTC, datetime
from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--keep",
    type=click.IntRange(min=1),
    metavar="N",
    help="FILE is a folder: add a dated backup to it, then delete all but the newest N made this way.",
)
def command(file: Path, keep: int | None) -> None:
    """Copy all the data to FILE. The site can keep running."""
    from quizapp.services.administration.backups import note_backup
    from quizapp.store.backup import back_up
    from quizapp.store.backup_series import add_to_series
    from quizapp.store.location import Location

    location = Location.from_environment()
    deleted: list[Path] = []
    if keep:
        file, deleted = add_to_series(location, file, keep)
    elif file.is_dir():
        raise click.UsageError(
            f"{file} is a directory. Name a file, or add --keep N for dated backups in it."
        )
    else:
        back_up(location, file)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 2**20:.1f} MB), and checked.")
    click.echo(f"The data came from {'PostgreSQL' if location.database_url else location.sqlite_file}.")
    for old in deleted:
        click.echo(f"Deleted the old backup {old.name}")
    if not note_backup(location, datetime.now(UTC)):
        click.echo("The backup is whole, but it could not be added to the site's record.", err=True)
