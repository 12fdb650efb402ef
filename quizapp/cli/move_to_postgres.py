"""`quizapp move-to-postgres`."""

import click


@click.command()
@click.argument("url", required=False)
def command(url: str | None) -> None:
    """Copy the SQLite data into an empty PostgreSQL database.

    URL is QUIZAPP_DATABASE_URL unless given. Stop the site first. The SQLite file is left in place.
    """
    from quizapp.store.location import Location
    from quizapp.store.restore import move_to_postgres

    location = Location.from_environment()
    url = url or location.database_url
    if not url:
        raise click.UsageError("Set QUIZAPP_DATABASE_URL, or give a URL like postgresql://user@host/database")
    counts = move_to_postgres(location.folder, url)
    for table, count in sorted(counts.items()):
        click.echo(f"{count:>10}  {table}")
    click.echo("Every count is the same in both. Serve with QUIZAPP_DATABASE_URL set to use PostgreSQL.")
