"""`quizapp backup`."""

from pathlib import Path

import click


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Copy all the data to FILE. The site can keep running."""
    from quizapp.store.backup import back_up
    from quizapp.store.location import Location

    back_up(Location.from_environment(), file)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 2**20:.1f} MB), and checked.")
