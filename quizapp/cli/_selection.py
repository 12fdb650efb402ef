"""The options that choose templates, shared by the commands that need them."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from quizapp.errors import QuizError
from quizapp.questions.catalogue import AUDIENCES, QUANT, SUBJECTS, Catalogue, load_catalogue
from quizapp.questions.source import QuestionSource

Command = TypeVar("Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--topic", "topics", multiple=True, metavar="ID", help="A topic. May be repeated."),
    click.option("--skill", "skills", multiple=True, metavar="ID", help="A skill. May be repeated."),
    click.option("--template", "templates", multiple=True, metavar="ID", help="A template. May be repeated."),
    click.option(
        "--audience", type=click.Choice(list(AUDIENCES)), help="Only what suits this class or exam."
    ),
    click.option(
        "--subject", type=click.Choice(list(SUBJECTS)), help="With nothing else named, quant is the default."
    ),
    click.option("--level", type=click.IntRange(1, 3), help="1 is the easiest. Mixed if left out."),
)


def selection_options(command: Command) -> Command:
    """Adds the arguments topics, skills, templates, audience, subject and level."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def catalogue_with_warnings() -> Catalogue:
    catalogue = load_catalogue()
    for problem in catalogue.problems:
        click.echo(f"Left out: {problem}", err=True)
    return catalogue


def selected_templates(
    topics: Sequence[str],
    skills: Sequence[str],
    templates: Sequence[str],
    audience: str | None,
    subject: str | None,
) -> list[QuestionSource]:
    """Each kind of option narrows the others: --topic interest --skill ci-si-gap is that one skill."""
    catalogue = catalogue_with_warnings()
    named = catalogue.select(topics, skills, templates, audience, subject or QUANT)
    chosen = [
        template
        for template in named
        if (not topics or template.topic in topics)
        and subject in (None, catalogue.topics[template.topic].subject)
        and (not skills or template.skill in skills)
        and (not templates or template.id in templates)
    ]
    if not chosen:
        raise QuizError("No template fits all of those choices. See `quizapp templates list`.")
    return chosen
