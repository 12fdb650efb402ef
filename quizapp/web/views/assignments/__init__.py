"""Homework, class tests and class worksheets."""
