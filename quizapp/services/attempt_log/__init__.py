"""The log of every answer, and the learner model that is worked out from it."""
