"""Proves seating, floor, schedule and matching puzzles by an exhaustive search over their sentences."""
