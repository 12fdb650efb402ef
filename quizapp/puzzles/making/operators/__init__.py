"""Puzzles in which the signs of a sum are disguised, interchanged or missing."""
