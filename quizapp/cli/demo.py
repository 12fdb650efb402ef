"""`quizapp demo`."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

# Anyone who can reach the demo can enter it as a teacher.
_THIS_COMPUTER = "127.0.0.1"


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8001, show_default=True, help="0 takes any free port."
)
def command(port: int) -> None:
    """Serve a throwaway site with a simulated class. Your own data is not touched."""
    from quizapp.server.http_server import listen
    from quizapp.server.workers import serve, stop_cleanly_when_told
    from quizapp.services.demo.school import fill
    from quizapp.store.location import Location
    from quizapp.web.app import create_app
    from quizapp.web.context import site
    from quizapp.web.settings import Settings

    stop_cleanly_when_told()
    with (
        listen(_THIS_COMPUTER, port) as listener,
        TemporaryDirectory(prefix="quizapp-demo-", ignore_cleanup_errors=True) as folder,
    ):
        click.echo("Simulating three weeks of a class...")
        settings = Settings(Location(Path(folder)), demo=True)
        app = create_app(settings)
        fill(site(app).database, site(app).catalogue, settings.clock())
        click.echo(f"The demo is ready at http://{_THIS_COMPUTER}:{listener.getsockname()[1]}/demo")
        click.echo(f"Its data is in {folder}, which is deleted when the demo stops.")
        click.echo("Press Ctrl+C to stop.")
        serve(app, listener)
