"""Exam patterns, paper assembly, deadlines and scoring."""
