"""`quizapp restore`."""

from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Replace all the data with the backup in FILE.

    Stop the site first. The backup is checked before anything changes, and what it replaces is kept.
    """
    from quizapp.store.location import Location
    from quizapp.store.restore import restore

    kept = restore(Location.from_environment(), file)
    click.echo(f"Restored {file}.")
    if kept:
        click.echo(f"The data that it replaced is kept in {kept}")
