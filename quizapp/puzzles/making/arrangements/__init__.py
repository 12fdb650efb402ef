"""Seating, floor, schedule and matching puzzles: things that go into places, one clue at a time."""
