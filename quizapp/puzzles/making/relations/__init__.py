"""Makers of puzzles about ranks, families and directions."""
