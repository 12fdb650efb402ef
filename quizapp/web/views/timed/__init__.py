"""Mocks, the exam screen and results."""
