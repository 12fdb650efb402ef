"""Mathematics that is kept as it is written: reading it, setting it, comparing it and building it."""
