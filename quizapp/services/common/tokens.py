"""Random tokens, of which the store keeps only a fingerprint."""

import hashlib
import secrets


def new_token() -> str:
    return secrets.token_urlsafe(24)


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
