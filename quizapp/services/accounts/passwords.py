"""Choosing, issuing and checking passwords and recovery codes."""

import os
import re
import secrets
import threading
import unicodedata

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from quizapp.services.common.errors import FieldError
from quizapp.services.common.tokens import fingerprint

SHORTEST, LONGEST = 8, 128
# Half the cores at most, so that a rush of sign-ins leaves the rest to those who are answering.
HASHES_AT_ONCE = min(max((os.cpu_count() or 1) // 2, 1), 4)

_turns = threading.BoundedSemaphore(HASHES_AT_ONCE)
_for_chosen = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
# An issued password has 54 random bits and needs little stretching, so a school's worth is quick to make.
_for_issued = PasswordHasher(time_cost=1, memory_cost=1024, parallelism=1)
_LETTERS = "abcdefghjkmnpqrstuvwxyz"  # No i, l or o: they are misread on a printed slip.
_COMMON_WORDS = {"password", "qwerty", "qwertyui", "qwertyuiop", "iloveyou", "abcd", "abcdefgh", "admin"}


def hash_chosen(password: str, username: str) -> str:
    password = _as_typed(password)
    if not SHORTEST <= len(password) <= LONGEST:
        raise FieldError("password", f"A password needs {SHORTEST} to {LONGEST} characters.")
    if _is_a_first_guess(password.lower(), username):
        raise FieldError("password", "That password is too easy to guess. A few unrelated words work well.")
    with _turns:
        return _for_chosen.hash(password)


def issue_password(seed: bytes | None = None) -> tuple[str, str]:
    """A password to print on a slip, and its hash."""
    password = _random_groups(3) if seed is None else password_from(seed)
    return password, _for_issued.hash(_as_copied(password))


def password_from(seed: bytes) -> str:
    """The seed must be as secret as the password, and at least 16 bytes long."""
    return _groups(int.from_bytes(seed), 3)


def matches(password_hash: str | None, password: str) -> bool:
    if password_hash is None or len(password) > 4 * LONGEST:
        return False
    try:
        if not _for_issued.check_needs_rehash(password_hash):
            return _for_issued.verify(password_hash, _as_copied(password))
        with _turns:
            return _for_chosen.verify(password_hash, _as_typed(password))
    except (VerificationError, InvalidHashError):
        return False


def issue_recovery_code(seed: bytes | None = None) -> tuple[str, str]:
    """A code to show once, and its hash. A seed is as for `password_from`."""
    code = (_random_groups(5) if seed is None else _groups(int.from_bytes(seed), 5)).upper()
    return code, recovery_hash(code)


def recovery_hash(code: str) -> str:
    return fingerprint(_as_copied(code))


def _is_a_first_guess(password: str, username: str) -> bool:
    word = password.rstrip("0123456789@!")
    counting = password in "01234567890" or password in "9876543210" or len(set(password)) < 3
    return counting or password == username or word in _COMMON_WORDS


def _random_groups(count: int) -> str:
    return _groups(secrets.randbelow(len(_LETTERS) ** (4 * count)), count)


def _groups(number: int, count: int) -> str:
    base = len(_LETTERS)
    letters = "".join(_LETTERS[number // base**place % base] for place in range(4 * count))
    return "-".join(letters[start : start + 4] for start in range(0, len(letters), 4))


def _as_typed(password: str) -> str:
    """Two keyboards can spell one Hindi letter with different code points."""
    return unicodedata.normalize("NFKC", password)


def _as_copied(code: str) -> str:
    """Capitals, spaces and dashes do not matter in something copied from paper."""
    return re.sub(r"[\W_]", "", _as_typed(code)).lower()
