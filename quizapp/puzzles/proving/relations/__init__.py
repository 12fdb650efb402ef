"""Checkers of puzzles about ranks, families and directions."""
