"""Rounds of adaptive practice, and a learner's progress."""
