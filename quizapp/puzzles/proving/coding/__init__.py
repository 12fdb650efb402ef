"""Checks the puzzles on codes, dictionary order and the places of letters."""
