"""A student's goal, and the diagnostic, daily plan and expected score that lead up to it."""
