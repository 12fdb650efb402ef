"""A goal, its diagnostic and its daily plan."""
