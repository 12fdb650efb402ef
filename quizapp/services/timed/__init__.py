"""Timed tests, from setting the papers to the results. A mock is a test with one candidate."""
