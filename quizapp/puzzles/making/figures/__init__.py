"""Puzzles that are drawn: mirror images, folded paper, series, hidden figures, counting and dice."""
