"""Worksheets: choosing questions, making parallel sets, saving them, and printing in the background."""
