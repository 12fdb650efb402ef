"""`quizapp serve`."""

import gc
import logging
import sys
from dataclasses import replace

import click

_EVERY_ADDRESS = ("0.0.0.0", "::", "")


@click.command()
@click.option(
    "--host", metavar="H", help="The address to listen on.  [default: 127.0.0.1, this computer only]"
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port."
)
@click.option("--lan", is_flag=True, help="Serve the local network, and print a QR code for phones.")
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    metavar="N",
    help="How many processes serve.  [default: on Linux one for each core, up to 3; elsewhere 1]",
)
def command(host: str | None, port: int, lan: bool, workers: int | None) -> None:
    """Bring the data up to date, then serve the site."""
    # Start-up makes next to no garbage. `tune_process` lowers the threshold before the first request.
    gc.set_threshold(500_000)
    from quizapp.server.http_server import listen
    from quizapp.server.lan import lan_addresses
    from quizapp.server.workers import serve, stop_cleanly_when_told, worker_count
    from quizapp.store.in_use import folder_in_use
    from quizapp.web.app import create_app
    from quizapp.web.first_teacher import first_teacher_notice
    from quizapp.web.settings import Settings

    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    settings, workers = Settings.from_environment(), worker_count(workers)
    if host is None:
        host = "0.0.0.0" if lan else "127.0.0.1"
    with listen(host, port) as listener, folder_in_use(settings.location):
        port = listener.getsockname()[1]
        hosts = [host]
        if host in _EVERY_ADDRESS:
            hosts = (lan_addresses() if lan else []) or ["127.0.0.1"]
        urls = [f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}" for name in hosts]
        if lan and settings.public_url is None:
            # A teacher who opens the site as localhost must still print a code that phones can use.
            settings = replace(settings, public_url=urls[0])
        address = settings.public_url or urls[0]

        app = create_app(settings)
        stop_cleanly_when_told()
        click.echo(f"quizapp is ready at {urls[0]}")
        if address != urls[0]:
            click.echo(f"People reach it at {address}")
        if lan:
            _show_to_the_room(address, urls[1:])
        click.echo(
            f"Data is kept in {'PostgreSQL' if settings.location.database_url else settings.location.folder}"
        )
        if notice := first_teacher_notice(app, address):
            click.echo(notice)
        click.echo("Press Ctrl+C to stop.")
        serve(app, listener, workers)


def _show_to_the_room(address: str, others: list[str]) -> None:
    import segno

    if address.startswith("http://127."):
        click.echo("No network address was found, so phones cannot reach this computer. Is Wi-Fi on?")
        return
    click.echo("Phones on the same Wi-Fi can scan this:")
    segno.make_qr(address).terminal(out=sys.stdout, compact=True, border=2)
    if others:
        click.echo(f"If that does not open, try {' or '.join(others)}")
