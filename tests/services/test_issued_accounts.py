import re
import threading
from concurrent.futures import ThreadPoolExecutor

from sqlalchemy import event

from quizapp.services.accounts import credentials, passwords
from quizapp.services.accounts.issued_accounts import add_accounts, issue_passwords


def test_six_hundred_pupils_with_one_name_get_accounts_in_a_few_statements(database, clock):
    names = ["K. Ásha Rao", "आशा", *["Rahul Kumar"] * 598]
    issued = issue_passwords(len(names))
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    with database.write() as connection:
        pupils = add_accounts(connection, names, issued, clock())
    assert len(statements) < 8
    assert [pupil.display_name for pupil in pupils] == names
    assert len({pupil.username for pupil in pupils}) == 600
    assert re.fullmatch(r"asha\d+ pupil\d+ rahul\d+", " ".join(pupil.username for pupil in pupils[:3]))
    for pupil, password in list(zip(pupils, issued, strict=True))[::60]:
        signed_in = credentials.sign_in(
            database, credentials.Asker("", clock()), pupil.username, password.text
        )
        assert signed_in.learner == pupil


def test_a_chosen_password_gets_argon2id_at_full_strength():
    stored = passwords.hash_chosen("mango kite river", "asha")
    assert stored.startswith("$argon2id$v=19$m=19456,t=2,p=1$")
    assert passwords.matches(stored, "mango kite river")
    assert not passwords.matches(stored, "Mango kite river")


def test_only_a_few_passwords_are_hashed_at_once(monkeypatch):
    inside, crowds = [], []

    class Slow:
        def hash(self, password):
            inside.append(password)
            crowds.append(len(inside))
            threading.Event().wait(0.01)
            inside.remove(password)

    monkeypatch.setattr(passwords, "_for_chosen", Slow())
    with ThreadPoolExecutor(16) as pool:
        list(pool.map(lambda n: passwords.hash_chosen(f"mango kite {n}", "asha"), range(16)))
    assert max(crowds) <= passwords.HASHES_AT_ONCE <= 4
