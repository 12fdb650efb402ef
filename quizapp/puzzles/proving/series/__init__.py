"""Checkers of series, analogies and odd ones out. They know more rules than the makers use."""
