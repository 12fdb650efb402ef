"""Running a site until it is told to stop."""

import signal
import sys
from typing import Any

import click


def stop_cleanly_when_told() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # Waitress then finishes what it has begun.


def run_until_stopped(app: Any, server: Any) -> None:
    from quizapp.web.context import site
    from quizapp.web.jobs import start_jobs
    from quizapp.web.server import tune_process

    stop_cleanly_when_told()
    click.echo("Press Ctrl+C to stop.")
    tune_process()
    stop = start_jobs(app)
    try:
        server.run()
    finally:
        stop.set()
        site(app).ahead.stop()
        site(app).database.close()
