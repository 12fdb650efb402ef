"""Checkers that measure the drawn shapes, and never read the words of a picture."""
