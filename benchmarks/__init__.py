"""Measurements. Each module with a `main` is run as a script; the others serve them."""
