"""Class lists, read as teachers save them."""
