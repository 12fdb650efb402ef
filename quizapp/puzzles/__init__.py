"""Reasoning puzzles: `making` poses them, and `proving` solves them again from their clues alone."""
