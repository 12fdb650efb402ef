"""Taking a username, signing in, and getting back in.

Hashing is slow by design, so it happens between transactions and never inside one.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, select, update
from sqlalchemy.exc import IntegrityError

from quizapp.services.accounts import passwords, teachers
from quizapp.services.accounts.administrators import lock_roles
from quizapp.services.accounts.identity import SignIn, add_learner, load_learner, open_sign_in
from quizapp.services.accounts.password_throttle import Proof, prove_password
from quizapp.services.accounts.profile import as_username, checked_name, checked_username
from quizapp.services.accounts.site_settings import load_site_settings
from quizapp.services.common import throttle
from quizapp.services.common.errors import FieldError, Forbidden
from quizapp.services.common.tokens import fingerprint
from quizapp.store.database import Database
from quizapp.store.tables.learners import learners, sign_ins

# Enough for a whole college behind one address.
_SIGN_UPS = throttle.Limit("sign-ups", 3000, timedelta(hours=1), "Many accounts were just made from here.")
NO_SIGN_UP = "On this site only teachers make accounts. Ask your teacher for a slip."
_WRONG_PASSWORD = "That username and password do not match."


@dataclass(frozen=True)
class Asker:
    address: str
    now: datetime
    remembered: bool = True
    # The same for a form that is sent again, so that it gives the same recovery code with none being stored.
    seed: bytes | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Welcome:
    sign_in: SignIn
    recovery_code: str


def sign_up(
    database: Database,
    asker: Asker,
    username: str,
    password: str,
    name: str = "",
    guest_id: int | None = None,
    invitation: str | None = None,
) -> Welcome:
    """A guest keeps their number, and so all their history."""
    typed, username = username.strip(), checked_username(username)
    name = checked_name(name) or typed
    code, code_hash = passwords.issue_recovery_code(asker.seed)
    account = {
        "username": username,
        "display_name": name,
        "password_hash": passwords.hash_chosen(password, username),
        "recovery_hash": code_hash,
    }
    try:
        with database.write() as connection:
            if invitation is not None:
                lock_roles(connection)
            elif not load_site_settings(connection).sign_up_allowed:
                raise Forbidden(NO_SIGN_UP)
            throttle.spend(connection, _SIGN_UPS, asker.address, asker.now)
            guest = select(learners.c.id).where(learners.c.id == guest_id, learners.c.username.is_(None))
            learner_id = connection.scalar(guest.with_for_update()) or add_learner(connection, asker.now).id
            connection.execute(update(learners).where(learners.c.id == learner_id).values(account))
            if invitation is not None:
                teachers.use_invitation(connection, invitation, learner_id, asker.now)
            return Welcome(_only_sign_in(connection, learner_id, asker), code)
    except IntegrityError:
        pass
    # After a double tap or a lost reply, the name was taken by this same person, who never saw their code.
    proof = prove_password(database, username, password, asker.address, asker.now)
    if proof is None:
        raise FieldError("username", "That username is taken. Try another, or sign in if it is yours.")
    with database.write() as connection:
        if invitation is not None and not proof.learner.is_teacher:
            teachers.use_invitation(connection, invitation, proof.learner.id, asker.now)
        _change(connection, proof, recovery_hash=code_hash)
        learner = load_learner(connection, proof.learner.id)
        return Welcome(open_sign_in(connection, learner, asker.now, asker.remembered), code)


def sign_in(database: Database, asker: Asker, username: str, password: str) -> SignIn:
    proof = prove_password(database, as_username(username), password, asker.address, asker.now)
    if proof is None:
        raise FieldError("password", _WRONG_PASSWORD)
    with database.write() as connection:
        _change(connection, proof, password_hash=proof.password_hash)
        return open_sign_in(connection, proof.learner, asker.now, asker.remembered)


def confirm_password(database: Database, asker: Asker, username: str, password: str) -> Proof:
    proof = prove_password(database, username, password, asker.address, asker.now)
    if proof is None:
        raise FieldError("current_password", "That is not your current password.")
    return proof


def change_password(database: Database, proof: Proof, password: str, keep_token: str) -> None:
    """Ends every sign-in but the one that asked."""
    password_hash = passwords.hash_chosen(password, proof.learner.username or "")
    others = (sign_ins.c.learner_id == proof.learner.id) & (sign_ins.c.token_hash != fingerprint(keep_token))
    with database.write() as connection:
        _change(connection, proof, password_hash=password_hash)
        connection.execute(delete(sign_ins).where(others))


def replace_recovery_code(database: Database, proof: Proof, seed: bytes | None = None) -> str:
    code, code_hash = passwords.issue_recovery_code(seed)
    with database.write() as connection:
        _change(connection, proof, recovery_hash=code_hash)
    return code


def code_given_before(database: Database, asker: Asker, username: str) -> str | None:
    """The recovery code that this very form gave the account when it was first sent, if that still works."""
    code, code_hash = passwords.issue_recovery_code(asker.seed)
    theirs = (learners.c.username == username) & (learners.c.recovery_hash == code_hash)
    return code if database.first(select(learners.c.id).where(theirs)) else None


def recover(database: Database, asker: Asker, username: str, code: str, password: str) -> Welcome:
    """The code works once. It has 90 random bits, so guesses at it need no throttle."""
    username = as_username(username)
    theirs = (learners.c.username == username) & (learners.c.recovery_hash == passwords.recovery_hash(code))
    if database.first(select(learners.c.id).where(theirs)) is None:
        raise _not_recovered(database, asker, username)
    new_code, code_hash = passwords.issue_recovery_code(asker.seed)
    hashes = {"password_hash": passwords.hash_chosen(password, username), "recovery_hash": code_hash}
    with database.write() as connection:
        learner_id = connection.scalar(update(learners).where(theirs).values(hashes).returning(learners.c.id))
        if learner_id is not None:
            return Welcome(_only_sign_in(connection, learner_id, asker), new_code)
    raise _not_recovered(database, asker, username)


def _not_recovered(database: Database, asker: Asker, username: str) -> FieldError:
    """A form that is sent again lets nobody in: on a shared computer the next person can send it."""
    if code_given_before(database, asker, username):
        return FieldError(
            "form",
            "Your new password is already set. Sign in with it. "
            "If you have not saved your new recovery code, get another under Account.",
        )
    return FieldError("code", "That username and recovery code do not match. A code works only once.")


def _only_sign_in(connection: Connection, learner_id: int, asker: Asker) -> SignIn:
    connection.execute(delete(sign_ins).where(sign_ins.c.learner_id == learner_id))
    return open_sign_in(connection, load_learner(connection, learner_id), asker.now, asker.remembered)


def _change(connection: Connection, proof: Proof, **values: str) -> None:
    """Refuses if the password was changed while the old one was being checked."""
    unchanged = (learners.c.id == proof.learner.id) & (learners.c.password_hash == proof.password_hash)
    if connection.execute(update(learners).where(unchanged).values(values)).rowcount == 0:
        raise FieldError("password", "The password of this account has just been changed.")
