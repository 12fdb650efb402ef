"""`quizapp backup`."""

from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Copy all the data to FILE. The site can keep running."""
    from quizapp.store.backup import back_up
    from quizapp.store.location import Location

    location = Location.from_environment()
    back_up(location, file)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 2**20:.1f} MB), and checked.")
    click.echo(f"The data came from {'PostgreSQL' if location.database_url else location.sqlite_file}.")
