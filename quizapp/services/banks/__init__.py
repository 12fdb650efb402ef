"""Teachers' own questions."""
