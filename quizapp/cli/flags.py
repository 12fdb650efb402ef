"""`quizapp flags`."""

import json
import unicodedata
from contextlib import closing
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from quizapp.services.classes.flags import Flag


@click.command()
@click.option("--open", "open_only", is_flag=True, help="Leave out those that a teacher has dealt with.")
@click.option("--json", "as_json", is_flag=True, help="Print one object a line, with the whole question.")
def command(open_only: bool, as_json: bool) -> None:
    """List the questions that learners have flagged, as they were served."""
    from quizapp.services.classes.flags import every_flag
    from quizapp.store.migrate import open_database

    count = 0
    with closing(open_database()) as database:
        for flag in every_flag(database, open_only):
            click.echo(json.dumps(_as_object(flag), ensure_ascii=False) if as_json else _as_text(flag))
            count += 1
    if not as_json:
        click.echo(f"{count or 'No'} {'open ' * open_only}flag{'s' * (count != 1)}.")


def _as_object(flag: "Flag") -> dict[str, Any]:
    return {
        "id": flag.id,
        "flagged_at": flag.flagged_at.isoformat(),
        "by": flag.name,
        "note": flag.note,
        "dealt_with": flag.settled_at is not None,
        "source": flag.served.source,
        "given": flag.served.given,
        "question": flag.served.question.to_dict(),
    }


def _as_text(flag: "Flag") -> str:
    question, state = flag.served.question, "dealt with" if flag.settled_at else "open"
    lines = [
        f"{question.template}, level {question.level}, seed {question.seed}",
        *question.text.splitlines(),
        *(f"({letter}) {option.text}" for letter, option in zip("ABCDEF", question.options, strict=False)),
        f"Key: {question.answer.text}",
        f"Given: {flag.served.given or 'nothing'}",
        f"Note: {' '.join(flag.note.split()) or 'none'}",
    ]
    when = f"{flag.flagged_at:%Y-%m-%d %H:%M} UTC"
    head = f"Flag {flag.id} ({state}), {when}, by {flag.name} ({flag.served.source})"
    return "\n  ".join([head, *map(_harmless, lines)]) + "\n"


def _harmless(text: str) -> str:
    """A learner's words must not steer the terminal."""
    return "".join(" " if unicodedata.category(sign) == "Cc" else sign for sign in text)
