"""The root of every error that a caller can cause."""


class QuizError(Exception):
    """Its message names the cause and is fit to show to the person who made the request."""
