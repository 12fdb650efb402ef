"""Makers of series, analogies and odd ones out, in letters and in numbers."""
