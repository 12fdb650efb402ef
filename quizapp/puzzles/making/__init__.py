"""One function for each kind of puzzle, from a level and a random generator to a `Posed`."""
