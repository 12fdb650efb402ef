"""Bubble sheets for a class test: printing them, taking in photos, and filling the grid of paper marks."""
