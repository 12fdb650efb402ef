"""A puzzle's content file and its code, as a source of ordinary questions."""
