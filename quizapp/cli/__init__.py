"""The `quizapp` command. Each public module here is one command, found by its name and imported on use."""

import gc
import io
import os
import pkgutil
import sys
from importlib import import_module

import click

from quizapp.errors import QuizError


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        names = (module.name for module in pkgutil.iter_modules(__path__))
        return sorted(name.replace("_", "-") for name in names if not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except QuizError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            # The reader has all it wants, as with `| head`. Python would complain again when it flushes.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="quizapp")
def cli() -> None:
    """Aptitude practice with exact keys and named mistakes."""


def main() -> None:
    # A Windows pipe defaults to a code page that has no ₹.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Loading the catalogue makes many lasting objects, which the usual threshold would keep scanning.
    gc.set_threshold(100_000)
    cli(prog_name="quizapp")
