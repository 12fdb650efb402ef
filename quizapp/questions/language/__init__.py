"""The small language of template files: expressions, their display, and text with gaps in it."""
