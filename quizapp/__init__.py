"""Aptitude questions with exact keys and named mistakes."""
