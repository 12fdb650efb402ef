"""`quizapp account`: what only the person who runs the server may do."""

from contextlib import closing
from datetime import UTC, datetime

import click


@click.group()
def command() -> None:
    """List accounts, recover a lost one, or make a teacher or an administrator."""


@command.command("list")
def list_() -> None:
    """Every account, teachers first."""
    from quizapp.services.accounts.issued_accounts import list_accounts
    from quizapp.store.migrate import open_database

    with closing(open_database()) as database:
        accounts = list_accounts(database)
    for account in accounts:
        name = "".join(filter(str.isprintable, account.display_name))  # A name must not steer the terminal.
        click.echo(f"{account.username:<31}{'teacher' if account.is_teacher else 'learner':<9}{name}")
    if administrators := [account.username or "" for account in accounts if account.is_administrator]:
        click.echo(f"Administrators: {', '.join(administrators)}", err=True)
    if not accounts:
        click.echo("There are no accounts yet.", err=True)


@command.command()
@click.argument("username")
def recover(username: str) -> None:
    """Give an account a new password, and sign it out everywhere."""
    from quizapp.services.accounts.issued_accounts import recover_account
    from quizapp.store.migrate import open_database

    with closing(open_database()) as database:
        password = recover_account(database, username)
    click.echo(f"The new password for {username} is {password}")
    click.echo("After signing in, they can change it and get a new recovery code on the Account page.")


@command.command()
@click.argument("username")
@click.option("--remove", is_flag=True, help="Take the role away instead.")
def teacher(username: str, remove: bool) -> None:
    """Make an account a teacher."""
    from quizapp.services.administration.roles import give_or_take_role
    from quizapp.store.migrate import open_database

    with closing(open_database()) as database:
        account = give_or_take_role(database, username, "teacher", not remove, datetime.now(UTC))
    click.echo(f"{username} is {'no longer' if remove else 'now'} a teacher.")
    if account.is_administrator:
        click.echo(f"{username} is an administrator too.", err=True)


@command.command()
@click.argument("username")
@click.option("--remove", is_flag=True, help="Take the role away instead. They stay a teacher.")
def administrator(username: str, remove: bool) -> None:
    """Make an account an administrator, and so a teacher too."""
    from quizapp.services.administration.roles import give_or_take_role
    from quizapp.store.migrate import open_database

    with closing(open_database()) as database:
        give_or_take_role(database, username, "administrator", not remove, datetime.now(UTC))
    click.echo(f"{username} is {'no longer' if remove else 'now'} an administrator.")
    if not remove:
        click.echo("They can see every class, and its students are told so. Their pages are under Account.")
