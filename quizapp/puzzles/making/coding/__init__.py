"""Puzzles whose material is English words: codes, dictionary order and the places of letters."""
