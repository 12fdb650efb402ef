"""Checkers, which see a puzzle as it is stated and share no code with its maker."""
