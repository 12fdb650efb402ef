#!/usr/bin/env python3
"""Set quizapp up in .venv, then run it.

    python3 run.py [--lan] [--port N]    serve the site
    python3 run.py test [ARGUMENTS]      run the tests; the arguments go to pytest
    python3 run.py COMMAND [ARGUMENTS]   any other quizapp command, such as `backup FILE`

This file keeps to syntax that an old Python can read, so that it can say that it is too old.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

NEEDED = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "quizapp-installed.txt"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: object, quietly: bool = False) -> bool:
    # Standard output is kept for the command that was asked for, which may be printing JSON.
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.call([str(part) for part in command], stdout=output, stderr=output) == 0
    except OSError:
        return False


def make_venv() -> None:
    import venv

    say("Making a private Python environment in .venv ...")
    try:
        venv.create(VENV, clear=True, symlinks=os.name != "nt")
    except OSError as error:
        sys.exit(f"Could not make {VENV}: {error.strerror}.")
    # Debian and Ubuntu ship Python without ensurepip; a pip outside can then install into the environment.
    succeeds(PYTHON, "-m", "ensurepip", "--default-pip", quietly=True)


def find_pip() -> "list[object]":
    for pip in ([PYTHON, "-m", "pip"], [sys.executable, "-m", "pip", "--python", PYTHON]):
        if succeeds(*pip, "--version", quietly=True):
            return list(pip)
    sys.exit(
        "This Python has no pip. On Debian or Ubuntu: sudo apt install python3-venv. Then run this again."
    )


def install(extras: "set[str]") -> None:
    """Does nothing if this pyproject.toml was already installed here, with these extras."""
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    if stamp[:1] == [recipe] and extras <= set(stamp[1:]):
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quietly=True):
        make_venv()
    wanted = sorted(extras | set(stamp[1:]))
    say("Installing what quizapp needs. The first time takes a minute or two ...")
    project = f"{ROOT}[{','.join(wanted)}]" if wanted else ROOT
    options = ["--quiet", "--disable-pip-version-check", "--editable"]
    if not succeeds(*find_pip(), "install", *options, project):
        sys.exit("The install failed; pip's message is above. Check the internet connection, then try again.")
    STAMP.write_text(" ".join([recipe, *wanted]))


def hand_over(*arguments: str) -> None:
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # So that a signal sent to this process reaches the server.
    child = subprocess.Popen(command)
    while True:
        try:
            sys.exit(child.wait())
        except KeyboardInterrupt:
            continue  # The child got Ctrl+C too, and is shutting down.


def main(arguments: "list[str]") -> None:
    if sys.version_info < NEEDED:
        have = ".".join(map(str, sys.version_info[:2]))
        sys.exit(
            f"quizapp needs Python 3.11 or newer, and this is {have}. Get it from https://www.python.org/"
        )
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__.rsplit("\n\n", 1)[0])
    elif arguments[:1] == ["test"]:
        install({"test", "postgres"} if os.environ.get("QUIZAPP_TEST_DATABASE_URL") else {"test"})
        os.chdir(ROOT)
        hand_over("-m", "pytest", *(arguments[1:] or ["-n", "auto", "--dist", "worksteal"]))
    else:
        needs_postgres = os.environ.get("QUIZAPP_DATABASE_URL") or arguments[:1] == ["move-to-postgres"]
        install({"postgres"} if needs_postgres else set())
        names_a_command = bool(arguments) and not arguments[0].startswith("-")
        hand_over("-m", "quizapp", *(arguments if names_a_command else ["serve", *arguments]))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
