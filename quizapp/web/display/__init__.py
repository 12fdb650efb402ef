"""Turning values into what pages show: mathematics, charts, times and the page's frame."""
